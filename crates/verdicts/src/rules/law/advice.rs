//! When a range is too narrow to judge a law, finds one that would do.

use elect_algorithms::catalogue::ID_SPACE;
use elect_maths::{exp2, log2};

use super::LawClaim;
use crate::data::{Observation, Series};
use crate::formula::Magnitude;

/// A range is tried with this many sizes, so that the answer rests on its ends
/// and hardly on the number of sizes.
const LEVELS: usize = 24;

/// Sizes go up to 2^2^48.
const MOST_LOG_LOG: u32 = 48;

/// An ID space goes up to 2^120, which is short of 2^2^7.
const MOST_LOG_LOG_OF_ID_SPACE: u32 = 6;

/// What to sweep in place of `series`, as the end of a sentence.
pub(super) fn wider_range(claim: &LawClaim, series: &Series<'_>) -> String {
    if let ([axis], Some(level)) = (claim.along.as_slice(), series.levels.first())
        && let Some(top) = least_top(claim, axis, level.first())
    {
        let bottom = level.first().text(axis);
        return format!("sweep {axis} from {bottom} to 2^2^{top} or more, with loglog spacing");
    }
    "widen the range at both ends".into()
}

/// The least k at which a range from `first` to 2^2^k would separate the
/// candidates. `None` if there is none, or if `axis` is no size.
fn least_top(claim: &LawClaim, axis: &str, first: &Observation) -> Option<u32> {
    let bottom = log2(first.log2_size(axis)?).max(1.0);
    let most = if axis == ID_SPACE.name {
        MOST_LOG_LOG_OF_ID_SPACE
    } else {
        MOST_LOG_LOG
    };
    for top in (bottom as u32).saturating_add(1)..=most {
        let candidates = claim.candidates(LEVELS, &|level, column| {
            if column == axis {
                Some(size_at(level, bottom, f64::from(top)))
            } else {
                first.magnitude(column)
            }
        });
        if candidates.obstacle().is_none() {
            return Some(top);
        }
    }
    None
}

/// One of [`LEVELS`] sizes whose log log is evenly spaced from `bottom` to
/// `top`.
fn size_at(level: usize, bottom: f64, top: f64) -> Magnitude {
    let log_log = bottom + (top - bottom) * level as f64 / (LEVELS - 1) as f64;
    Magnitude::from_log2(exp2(log_log))
}
