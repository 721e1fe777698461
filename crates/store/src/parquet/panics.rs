//! polars panics on some damaged files, and a damaged file must only be redone.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use polars::prelude::{PolarsResult, polars_err};

thread_local! {
    /// Whether this thread is within [`catching_panics`].
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read`. If it panics, that becomes an error, and nothing is printed.
pub(super) fn catching_panics<T>(read: impl FnOnce() -> PolarsResult<T>) -> PolarsResult<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(silence_caught_panics);
    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_CATCHING.set(was_catching);
    result.unwrap_or_else(|_| Err(polars_err!(ComputeError: "the file is damaged")))
}

fn silence_caught_panics() {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !IS_CATCHING.get() {
            usual_hook(info);
        }
    }));
}
