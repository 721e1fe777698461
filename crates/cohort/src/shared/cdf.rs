//! Draws from a [`Distribution`]: one value, or the largest of very many.

use elect_channel::Coins;
use elect_maths::draws::exponential;
use elect_maths::{exp, ln, ln_1p};
use rand::RngExt;

use super::distribution::{Distribution, ln_add};

/// For a tail t below e to this power, −ln(1 − t) rounds to t.
const LN_TINY_TAIL: f64 = -40.0;
/// About ln ½. Below it the tail is the smaller of the two sides, and so the
/// one that is known to more digits.
const LN_SMALL_TAIL: f64 = -0.7;

/// A distribution with its cumulative distribution function, F, tabulated.
#[derive(Debug)]
pub(crate) struct Cdf {
    pub distribution: Distribution,
    /// F at each value.
    at_most: Vec<f64>,
    /// ln(−ln F) at each value. It keeps its digits however near 1 F is.
    ln_hazards: Vec<f64>,
}

impl Cdf {
    pub fn new(distribution: Distribution) -> Self {
        let ln_probabilities = distribution.ln_probabilities();
        let mut at_most = Vec::with_capacity(ln_probabilities.len());
        let mut sum = 0.0;
        for &ln_probability in ln_probabilities {
            sum += exp(ln_probability);
            at_most.push(sum);
        }

        let mut ln_hazards = vec![0.0; ln_probabilities.len()];
        let mut ln_tail = f64::NEG_INFINITY;
        for value in (0..ln_probabilities.len()).rev() {
            ln_hazards[value] = ln_hazard(at_most[value], ln_tail);
            ln_tail = ln_add(ln_tail, ln_probabilities[value]);
        }
        Self {
            distribution,
            at_most,
            ln_hazards,
        }
    }

    /// One draw. A constant takes no coins.
    pub fn draw(&self, coins: &mut Coins) -> u64 {
        // The greatest value takes whatever rounding leaves short of 1.
        let below_greatest = &self.at_most[..self.at_most.len() - 1];
        if below_greatest.is_empty() {
            return self.distribution.least();
        }
        let uniform: f64 = coins.random();
        let offset = below_greatest.partition_point(|&at_most| at_most <= uniform);
        self.distribution.least() + offset as u64
    }

    /// The largest of m = e^`ln_count` independent draws, as one draw from F^m.
    ///
    /// That is the first value at which F^m reaches a uniform U, or in
    /// logarithms, at which ln(−ln F) falls to ln(−ln U) − ln m.
    pub fn draw_max(&self, coins: &mut Coins, ln_count: f64) -> u64 {
        let ln_threshold = ln(exponential(coins)) - ln_count;
        let offset = self
            .ln_hazards
            .partition_point(|&ln_hazard| ln_hazard > ln_threshold);
        self.distribution.least() + offset as u64
    }
}

/// ln(−ln F), from both F and ln(1 − F).
fn ln_hazard(at_most: f64, ln_tail: f64) -> f64 {
    if ln_tail < LN_TINY_TAIL {
        ln_tail
    } else if ln_tail < LN_SMALL_TAIL {
        ln(-ln_1p(-exp(ln_tail)))
    } else {
        ln(-ln(at_most))
    }
}
