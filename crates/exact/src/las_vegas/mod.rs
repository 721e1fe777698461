//! To be written.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;

use crate::computed::Computed;

/// `None` if `setup` is none of this module's algorithms.
pub(crate) fn compute(_setup: &Setup, _n: &Size) -> Option<Computed> {
    None
}
