//! The Poisson distribution over a window, and how near to it a crowd drawn
//! from n devices is.

use elect_maths::ln;

use crate::interval::Interval;

/// The most counts in a window. It takes a mean of millions to need more.
const WIDEST: f64 = 200_000.0;

/// A window always holds all but this much, so that dividing by its sum is as
/// good as dividing by the whole.
const MOST_OUTSIDE: f64 = 1e-18;

/// The chances of consecutive counts.
pub(super) struct Weights {
    first: u64,
    chances: Vec<f64>,
    /// At least the chance of all other counts.
    pub outside: f64,
}

impl Weights {
    /// All but at most `outside` of a Poisson distribution. `None` if that
    /// takes too many counts.
    pub fn new(mean: f64, outside: f64) -> Option<Self> {
        let outside = outside.clamp(f64::MIN_POSITIVE * WIDEST * WIDEST, MOST_OUTSIDE);
        if 2.0 * reach(mean, outside) > WIDEST {
            return None;
        }
        // Past a count of this weight, the ratios of neighbours keep each tail
        // below mean + 1 times as much.
        let least = outside / (4.0 * (mean + 1.0));
        let mut first = mean as u64;
        let mut chances = vec![1.0];
        let mut weight = 1.0;
        while first > 0 && weight > least {
            weight *= first as f64 / mean;
            chances.push(weight);
            first -= 1;
        }
        chances.reverse();
        weight = 1.0;
        while weight > least {
            weight *= mean / (first + chances.len() as u64) as f64;
            chances.push(weight);
        }
        let sum: f64 = chances.iter().sum();
        for chance in &mut chances {
            *chance /= sum;
        }
        Some(Self {
            first,
            chances,
            outside,
        })
    }

    /// Each count with its chance.
    pub fn iter(&self) -> impl Iterator<Item = (u64, f64)> {
        (self.first..).zip(self.chances.iter().copied())
    }

    /// The relative error of a sum over the window. Each step from the mode
    /// rounds twice and inherits the two roundings of the mean; that counts
    /// again in the divisor, and two sums add a rounding for each count.
    pub fn rounding(&self) -> f64 {
        5.0 * f64::EPSILON * (self.chances.len() + 2) as f64
    }
}

/// A Poisson count is farther than this from its `mean` with probability at
/// most `chance`, by Bernstein's inequality.
pub(super) fn reach(mean: f64, chance: f64) -> f64 {
    let depth = ln(2.0 / chance);
    (2.0 * mean * depth).sqrt() + depth + 1.0
}

/// No outcome is more than this many times likelier for crowds drawn from `n`
/// devices than for Poisson crowds, if the share `joining` joins one of them.
pub(super) fn most_excess(n: f64, joining: f64) -> f64 {
    // The ratio is P(Poisson(n − n·joining) = those left) / P(Poisson(n) = n).
    let by_stirling = 3.0 * n.sqrt();
    // The share has been rounded once for each of some hundred instances.
    let staying = 1.0 - joining * (1.0 + 1e-12);
    if staying > 0.0 {
        by_stirling.min((1.0 + 4.0 * f64::EPSILON) / staying)
    } else {
        by_stirling
    }
}

/// The chance of an event for crowds drawn from `n` devices, if for Poisson
/// crowds of the same total `mean` it is `poisson`. The share `mean_error` is
/// how far off the means may be. `tiny` is an absolute error of no concern.
pub(super) fn drawn_from(
    n: f64,
    mean: f64,
    mean_error: f64,
    poisson: Interval,
    tiny: f64,
) -> Interval {
    // The ratio of the two laws depends only on the total crowd. It is greatest
    // at the mean, where it is at least 1, and the step at distance d from
    // there changes it by the share d / (n − mean).
    let reach = reach(mean, tiny);
    let loss = 2.0 * reach * reach / (n - mean).max(0.0);
    // An event of this chance shifts the crowds by at most so much in all, and
    // that is the slope of its logarithm in those of the means.
    let shift = self::reach(mean, poisson.low.max(tiny));
    let drift = 2.0 * shift * mean_error;
    let low = (poisson.low - 2.0 * tiny).max(0.0) * (1.0 - loss - drift).max(0.0);
    let high = (poisson.high + tiny) * most_excess(n, mean / n) * (1.0 + drift);
    (Interval::outward(low, high) * Interval::around(1.0, 4.0 * f64::EPSILON)).capped_at(1.0)
}
