//! The chance of no lone ball in a good bin, as a sum of positive terms.
//!
//! Give each of the M bins an independent Poisson(r) number of balls. Given
//! that they total n, they are thrown as ours are, whatever r is. So the chance
//! is
//!
//! P(no good bin has 1) · P(total is n | no good bin has 1) / P(total is n).
//!
//! r is chosen so that n is the mean of the middle total. That factor is then
//! not small, and the far ends of its distribution can be dropped.

use std::f64::consts::TAU;

use elect_maths::{exp, exp_m1, ln, ln_1p};

use super::Throw;
use crate::baselines::bounds::exp_within;
use crate::interval::Interval;

/// The work is about 600 products for each ball in the good bins.
const MOST_GOOD_BALLS: f64 = (1 << 20) as f64;
/// With this rate, no good bin is likely to have a lone ball, and inclusion and
/// exclusion has served.
const MOST_RATE: f64 = 64.0;
/// At such a rate, a bin has more balls with a chance below 10^-70.
const MOST_IN_A_BIN: u32 = 256;
/// Chances below this are dropped from the ends of a distribution.
const NEGLIGIBLE: f64 = 1e-34;
/// All that is dropped: from under 2^16 entries of each of under 2^34 blocks of
/// bins.
const DROPPED: f64 = NEGLIGIBLE * (1_u64 << 50) as f64;
/// Any rate is right, so this many halvings are ample.
const BISECTIONS: u32 = 80;
/// From here on, four terms of Stirling's series are right to 10^-16.
const STIRLING_FROM: f64 = 32.0;

pub(super) fn no_lone_ball(throw: Throw) -> Interval {
    let rate = balancing_rate(throw);
    let ln_none = throw.good * ln_1p(-rate * exp(-rate));
    let (ln_total, total_error) = ln_poisson(throw.balls, throw.bins * rate);
    let error = total_error + 8.0 * f64::EPSILON * ln_none.abs();
    let outer_factors = exp_within(ln_none - ln_total, error);
    let is_too_long = throw.good * rate_without_lone(rate) > MOST_GOOD_BALLS;
    if is_too_long || rate > MOST_RATE || outer_factors.high < f64::MIN_POSITIVE {
        return Interval::at_most(outer_factors.high.min(1.0));
    }
    let (in_good, rounding) = good_balls(rate, throw.good as u64);
    let other_rate = (throw.bins - throw.good) * rate;
    let mut middle = Interval::at_most(DROPPED);
    for (balls, &chance) in (in_good.first..).zip(&in_good.chances) {
        let rest = throw.balls - balls as f64;
        if rest == 0.0 && other_rate == 0.0 {
            middle = middle + Interval::exactly(chance);
        } else if rest >= 0.0 && other_rate > 0.0 {
            let (ln_rest, error) = ln_poisson(rest, other_rate);
            middle = middle + Interval::exactly(chance) * exp_within(ln_rest, error);
        }
    }
    (outer_factors * middle * Interval::around(1.0, rounding)).capped_at(1.0)
}

/// The mean of Poisson(`rate`), given that it is not 1.
fn rate_without_lone(rate: f64) -> f64 {
    -rate * exp_m1(-rate) / (1.0 - rate * exp(-rate))
}

fn balancing_rate(Throw { balls, bins, good }: Throw) -> f64 {
    let (mut low, mut high) = (0.0_f64, balls / bins + 1.0);
    for _ in 0..BISECTIONS {
        let rate = low.midpoint(high);
        if good * rate_without_lone(rate) + (bins - good) * rate < balls {
            low = rate;
        } else {
            high = rate;
        }
    }
    high
}

/// ln P(Poisson(`mean`) = `count`), and a bound on its error. That allows for
/// one rounding of `mean`.
fn ln_poisson(count: f64, mean: f64) -> (f64, f64) {
    let gap = mean - count;
    let value = if count < STIRLING_FROM {
        let factorial: f64 = (1..=count as u32).map(f64::from).product();
        count * ln(mean) - mean - ln(factorial)
    } else {
        // The large terms of count·ln(mean) − mean − ln(count!) cancel.
        let ln_ratio = if gap > -count / 2.0 {
            ln_1p(gap / count)
        } else {
            ln(mean / count)
        };
        let x = 1.0 / (count * count);
        let series = 1.0 / 12.0 - x * (1.0 / 360.0 - x * (1.0 / 1260.0 - x / 1680.0));
        count * ln_ratio - gap - ln(TAU * count) / 2.0 - series / count
    };
    // No term exceeds this, as 31! < e^80.
    let largest = 2.0 * gap.abs() + value.abs() + 120.0;
    (value, 8.0 * f64::EPSILON * largest)
}

/// The distribution of the balls in a block of good bins, none with just one.
struct Block {
    /// The balls that `chances` begins with.
    first: u64,
    chances: Vec<f64>,
}

impl Block {
    fn one_bin(rate: f64) -> Self {
        let mut chances = vec![1.0, 0.0];
        let mut weight = rate;
        for balls in 2..=MOST_IN_A_BIN {
            weight *= rate / f64::from(balls);
            chances.push(weight);
        }
        Self::trimmed(0, &chances)
    }

    fn trimmed(first: u64, weights: &[f64]) -> Self {
        let total: f64 = weights.iter().sum();
        let matters = |weight: &f64| *weight >= NEGLIGIBLE * total;
        let start = weights.iter().position(matters).unwrap_or(0);
        let end = weights.iter().rposition(matters).unwrap_or(0);
        Self {
            first: first + start as u64,
            chances: weights[start..=end].iter().map(|w| w / total).collect(),
        }
    }

    fn joined(&self, other: &Self) -> Self {
        let mut weights = vec![0.0; self.chances.len() + other.chances.len() - 1];
        for (balls, ours) in self.chances.iter().enumerate() {
            for (weight, theirs) in weights[balls..].iter_mut().zip(&other.chances) {
                *weight += ours * theirs;
            }
        }
        Self::trimmed(self.first + other.first, &weights)
    }
}

/// The balls in `bins` good bins, and the relative error of each chance.
///
/// The blocks are doubled, and scaled to sum to 1. An entry of a block of
/// length l has under 3l roundings of its own. As only its ratio to the empty
/// block's entry counts, a chance gains them twice for each copy of the block
/// that has a ball, and its scale does too.
fn good_balls(rate: f64, bins: u64) -> (Block, f64) {
    let one_bin = Block::one_bin(rate);
    let mut block = Block::one_bin(rate);
    let mut lengths = vec![(bins, block.chances.len())];
    for bit in (0..bins.ilog2()).rev() {
        block = block.joined(&block);
        lengths.push((1 << bit, block.chances.len()));
        if (bins >> bit) & 1 == 1 {
            block = block.joined(&one_bin);
            lengths.push((1 << bit, block.chances.len()));
        }
    }
    let most_balls = block.first + block.chances.len() as u64;
    let mut roundings = 0.0;
    for (copies, length) in lengths {
        roundings += 12.0 * length as f64 * copies.min(most_balls) as f64;
    }
    (block, roundings * f64::EPSILON / 2.0 + DROPPED)
}
