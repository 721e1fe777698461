//! To be written.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;

use crate::computed::Computed;

/// `None` if `setup` is none of this module's algorithms.
pub(crate) fn compute(_setup: &Setup, _n: &Size) -> Option<Computed> {
    None
}

/// The chance that none of `instances` elects a leader among `n` devices.
///
/// Its ends are within 10^-9 of each other, relatively, unless the high end is
/// at most `negligible`, or the work would be past all reason.
pub(crate) fn instances_failure(
    _instances: &elect_algorithms::Instances,
    _n: &Size,
    _negligible: f64,
) -> crate::Interval {
    crate::Interval::at_most(1.0)
}
