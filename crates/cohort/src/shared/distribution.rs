//! Distributions of a device's energy, and of sums of such energies.
//!
//! The largest energy among n devices lies where the tail is about 1/n, which
//! may be far below the least float. So probabilities are kept as logarithms.
//! To keep the tables short, a sum drops the values at its top end whose
//! probability is below a *floor*, which the caller chooses.

use elect_maths::{exp, ln};

/// Probabilities below e to this power, about 10^-43, are dropped from the low
/// end of a sum, where they cannot affect a maximum. It is also the floor for
/// any sum that only a few devices draw from.
pub(crate) const LN_NEGLIGIBLE: f64 = -100.0;
/// The product of two probabilities above e to this power is still a normal
/// float, the least of which is about e^-708.
const LN_SAFE_TO_MULTIPLY: f64 = -340.0;
/// A term whose logarithm is this far below that of the largest is under 2^-72
/// of it, and is lost when the sum is rounded.
const LN_LOST_IN_ROUNDING: f64 = 50.0;

/// A distribution on whole numbers. It has at least one value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Distribution {
    least: u64,
    /// Of `least`, `least + 1`, and so on.
    ln_probabilities: Vec<f64>,
}

impl Distribution {
    pub fn constant(value: u64) -> Self {
        Self {
            least: value,
            ln_probabilities: vec![0.0],
        }
    }

    /// `probabilities[i]` is the chance of `least + i`.
    pub fn new(least: u64, probabilities: &[f64]) -> Self {
        Self::from_logarithms(least, probabilities.iter().copied().map(ln).collect())
    }

    /// [`Self::new`], for chances that may be below the least float.
    pub fn from_logarithms(least: u64, ln_probabilities: Vec<f64>) -> Self {
        let mut distribution = Self {
            least,
            ln_probabilities,
        };
        // Only an impossible value, at −∞, is below the least finite float.
        distribution.trim(f64::MIN, f64::MIN);
        distribution
    }

    pub fn least(&self) -> u64 {
        self.least
    }

    pub fn greatest(&self) -> u64 {
        self.least + (self.ln_probabilities.len() - 1) as u64
    }

    /// From the least value to the greatest.
    pub fn ln_probabilities(&self) -> &[f64] {
        &self.ln_probabilities
    }

    pub fn ln_probability_of_greatest(&self) -> f64 {
        self.ln_probabilities[self.ln_probabilities.len() - 1]
    }

    pub fn mean(&self) -> f64 {
        let mut above_least = 0.0;
        for (offset, &ln_probability) in self.ln_probabilities.iter().enumerate() {
            above_least += offset as f64 * exp(ln_probability);
        }
        self.least as f64 + above_least
    }

    /// The sum of a draw from this and an independent one from `other`, with
    /// the floor e^`ln_floor`.
    pub fn plus(&self, other: &Self, ln_floor: f64) -> Self {
        // Plain floats are quicker. They will do if no product can underflow,
        // or if any that does is below the floor anyway.
        let plain_floats_suffice = ln_floor > LN_SAFE_TO_MULTIPLY
            || (self.is_safe_to_multiply() && other.is_safe_to_multiply());
        let ln_probabilities = if plain_floats_suffice {
            convolve_as_floats(&self.ln_probabilities, &other.ln_probabilities)
        } else {
            convolve_as_logarithms(&self.ln_probabilities, &other.ln_probabilities)
        };
        let mut sum = Self {
            least: self.least + other.least,
            ln_probabilities,
        };
        sum.trim(LN_NEGLIGIBLE, ln_floor);
        sum
    }

    /// The sum of `times` independent draws, with the floor e^`ln_floor`.
    pub fn repeated(&self, times: u64, ln_floor: f64) -> Self {
        match times {
            0 => Self::constant(0),
            1 => self.clone(),
            _ => {
                let half = self.repeated(times / 2, ln_floor);
                let remainder = self.repeated(times % 2, ln_floor);
                half.plus(&half, ln_floor).plus(&remainder, ln_floor)
            }
        }
    }

    fn is_safe_to_multiply(&self) -> bool {
        self.ln_probabilities
            .iter()
            .all(|&ln_p| ln_p > LN_SAFE_TO_MULTIPLY || ln_p == f64::NEG_INFINITY)
    }

    /// Drops the values at each end that are less likely than its limit.
    fn trim(&mut self, ln_low_limit: f64, ln_high_limit: f64) {
        let table = &mut self.ln_probabilities;
        let last = table.iter().rposition(|&ln_p| ln_p >= ln_high_limit);
        table.truncate(last.unwrap_or(0) + 1);
        let first = table.iter().position(|&ln_p| ln_p >= ln_low_limit);
        let dropped = first.unwrap_or(0);
        table.drain(..dropped);
        self.least += dropped as u64;
    }
}

/// Takes and gives logarithms, but multiplies plain probabilities.
fn convolve_as_floats(ln_first: &[f64], ln_second: &[f64]) -> Vec<f64> {
    let first: Vec<f64> = ln_first.iter().copied().map(exp).collect();
    let mut sums = vec![0.0; ln_first.len() + ln_second.len() - 1];
    for (shift, &ln_weight) in ln_second.iter().enumerate() {
        let weight = exp(ln_weight);
        if weight > 0.0 {
            for (sum, term) in sums[shift..].iter_mut().zip(&first) {
                *sum += weight * term;
            }
        }
    }
    sums.into_iter().map(ln).collect()
}

fn convolve_as_logarithms(ln_first: &[f64], ln_second: &[f64]) -> Vec<f64> {
    let length = ln_first.len() + ln_second.len() - 1;
    let mut ln_sums = Vec::with_capacity(length);
    for total in 0..length {
        let least_second = total.saturating_sub(ln_first.len() - 1);
        let greatest_second = total.min(ln_second.len() - 1);
        let ln_terms = (least_second..=greatest_second)
            .map(|second| ln_first[total - second] + ln_second[second]);
        ln_sums.push(ln_sum(ln_terms));
    }
    ln_sums
}

/// The logarithm of a sum, from the logarithms of its terms.
pub(crate) fn ln_sum(ln_terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let ln_largest = ln_terms.clone().fold(f64::NEG_INFINITY, f64::max);
    let mut relative_sum = 0.0;
    for ln_term in ln_terms {
        if ln_term > ln_largest - LN_LOST_IN_ROUNDING {
            relative_sum += exp(ln_term - ln_largest);
        }
    }
    ln_largest + ln(relative_sum)
}

/// [`ln_sum`] of two terms.
pub(crate) fn ln_add(ln_first: f64, ln_second: f64) -> f64 {
    ln_sum([ln_first, ln_second].into_iter())
}
