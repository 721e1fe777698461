//! The third method, beside the two engines: what no sample can show is
//! computed from the real schedule.
//!
//! The mean time of a Las Vegas election is often carried by iterations far too
//! rare to sample. [`compute`] gives that mean, the tail P(T > t) and the
//! chance of failing, each within an [`Interval`] that is sure to hold it.
//!
//! | folder | computes |
//! |---|---|
//! | `estimates` | the chance that the instances of §3 and §3.1 elect nobody |
//! | `las_vegas` | the elections of §4 and §5, iteration by iteration |
//! | `baselines` | the known algorithms, and any `Uniform` protocol |
//! | `lone` | the best chance of a lone transmission that any schedule has |
//! | `worst_repetitions` | the repetitions that the worst IDs need in §3.2 |
//!
//! It reads the plans that the engines read, and shares no code with their
//! samplers. docs/exact.md has the methods and their limits.
//!
//! This crate is a seam within the project, and may change in any release.

mod baselines;
mod computed;
mod estimates;
mod interval;
mod las_vegas;
mod lone;
mod tail;
mod worst_repetitions;

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;

pub use computed::{Computed, TOLERANCE};
pub use interval::Interval;
pub use lone::LoneBounds;
pub use tail::{DEEPEST_LOG2, Tail, TailStep};
pub use worst_repetitions::Bracket;

/// All that can be computed of `setup` with `n` devices, on the normal channel.
///
/// It describes the algorithm itself, which goes on for as long as it takes. A
/// `max_rounds` or a horizon cuts off trials, and changes nothing here.
pub fn compute(setup: &Setup, n: &Size) -> Computed {
    estimates::compute(setup, n)
        .or_else(|| las_vegas::compute(setup, n))
        .or_else(|| baselines::compute(setup, n))
        .or_else(|| worst_repetitions::compute(setup, n))
        .unwrap_or_default()
}

/// Roughly the memory that [`compute`] takes, where that is over a few MB.
pub fn rough_bytes(setup: &Setup, n: &Size) -> u64 {
    worst_repetitions::rough_bytes(setup, n)
}
