//! polars panics on some damaged files, and a damaged file must only be redone.

use elect_channel::catch_quietly;
use polars::prelude::{PolarsResult, polars_err};

/// Runs `read`. If it panics, that becomes an error, and nothing is printed.
pub(super) fn catching_panics<T>(read: impl FnOnce() -> PolarsResult<T>) -> PolarsResult<T> {
    catch_quietly(read).unwrap_or_else(|_| Err(polars_err!(ComputeError: "the file is damaged")))
}
