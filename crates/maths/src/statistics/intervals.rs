//! Confidence intervals for a mean and for a share.

use super::normal_tail;
use super::tails::{student_density, student_tail};
use crate::powi;

/// The normal quantile of a 95% interval.
pub const Z_95: f64 = 1.959_963_984_540_054;

/// From this many degrees of freedom, the first term of Fisher's expansion is
/// within 2 parts in 10^6 of a 95% quantile.
const EXPANSION_FROM: f64 = 1000.0;

/// With one degree of freedom a step of Newton's method only doubles the
/// quantile, so it can take dozens of steps to come near.
const MAX_NEWTON_STEPS: u32 = 200;

/// What the normal quantile `z`, of 0 or more, becomes when the variance is
/// estimated from `count` values: the same quantile of Student's distribution.
pub fn student(z: f64, count: f64) -> f64 {
    let freedom = count - 1.0;
    if freedom <= 0.0 || freedom >= EXPANSION_FROM {
        return z + (powi(z, 3) + z) / (4.0 * freedom.max(1.0));
    }
    // The tail is convex, and heavier than the normal one. So Newton's method
    // rises from `z` to the answer without passing it.
    let wanted = normal_tail(z);
    let mut quantile = z;
    for _ in 0..MAX_NEWTON_STEPS {
        let excess = student_tail(quantile, freedom) - wanted;
        let step = excess / student_density(quantile, freedom);
        quantile += step;
        // The error after a step is about the square of that step.
        if step <= 1e-9 * quantile {
            break;
        }
    }
    quantile
}

/// Wilson's interval for a `share` of `count` trials, at the normal quantile
/// `z`. It has a width even when the share is 0 or 1.
pub fn wilson(share: f64, count: f64, z: f64) -> (f64, f64) {
    let pull = z * z / count;
    let centre = share + pull / 2.0;
    let half = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    let low = (centre - half) / (1.0 + pull);
    let high = (centre + half) / (1.0 + pull);
    (low.max(0.0).min(share), high.min(1.0).max(share))
}
