//! Distributions of a device's energy, kept in logarithms so that a tail of 1/n has a value.

use elect_channel::Coins;
use elect_maths::draws::exponential;
use rand::RngExt;

/// Probabilities below e to this power are cut from the low end. They cannot affect a maximum.
pub(crate) const LN_NEGLIGIBLE: f64 = -100.0;
/// Products of two probabilities above e to this power are normal floats.
const LN_SAFE_TO_MULTIPLY: f64 = -340.0;

/// A distribution on whole numbers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Law {
    least: u64,
    ln_probabilities: Vec<f64>,
}

impl Law {
    pub fn constant(value: u64) -> Self {
        Self {
            least: value,
            ln_probabilities: vec![0.0],
        }
    }

    /// `probabilities[i]` is the chance of `least + i`.
    pub fn new(least: u64, probabilities: &[f64]) -> Self {
        Self::from_logarithms(
            least,
            probabilities
                .iter()
                .map(|chance| elect_maths::ln(*chance))
                .collect(),
        )
    }

    /// [`Self::new`], for chances that may be below the least float.
    pub fn from_logarithms(least: u64, ln_probabilities: Vec<f64>) -> Self {
        Self {
            least,
            ln_probabilities,
        }
        .trimmed(f64::MIN, f64::MIN)
    }

    /// The greatest value, and the logarithm of its probability.
    pub fn top(&self) -> (u64, f64) {
        let last = self.ln_probabilities.len() - 1;
        (self.least + last as u64, self.ln_probabilities[last])
    }

    pub fn mean(&self) -> f64 {
        let above_least: f64 = (0..)
            .zip(&self.ln_probabilities)
            .map(|(i, ln)| f64::from(i) * elect_maths::exp(*ln))
            .sum();
        self.least as f64 + above_least
    }

    /// The law of the sum of two independent draws, without its top end below e^`ln_floor`.
    pub fn plus(&self, other: &Self, ln_floor: f64) -> Self {
        let (a, b) = (&self.ln_probabilities, &other.ln_probabilities);
        let is_safe = |ln: &f64| *ln > LN_SAFE_TO_MULTIPLY || *ln == f64::NEG_INFINITY;
        let ln_probabilities = if ln_floor > LN_SAFE_TO_MULTIPLY || a.iter().chain(b).all(is_safe) {
            convolve(a, b)
        } else {
            convolve_logarithms(a, b)
        };
        Self {
            least: self.least + other.least,
            ln_probabilities,
        }
        .trimmed(LN_NEGLIGIBLE, ln_floor)
    }

    /// The law of the sum of `times` independent draws.
    pub fn times(&self, times: u64, ln_floor: f64) -> Self {
        match times {
            0 => Self::constant(0),
            1 => self.clone(),
            _ => {
                let half = self.times(times / 2, ln_floor);
                half.plus(&half, ln_floor)
                    .plus(&self.times(times % 2, ln_floor), ln_floor)
            }
        }
    }

    fn trimmed(mut self, ln_low_floor: f64, ln_high_floor: f64) -> Self {
        let lns = &mut self.ln_probabilities;
        lns.truncate(
            lns.iter()
                .rposition(|&ln| ln >= ln_high_floor)
                .map_or(1, |last| last + 1),
        );
        let cut = lns.iter().position(|&ln| ln >= ln_low_floor).unwrap_or(0);
        lns.drain(..cut);
        self.least += cut as u64;
        self
    }
}

fn convolve(a: &[f64], b: &[f64]) -> Vec<f64> {
    let plain: Vec<f64> = a.iter().map(|ln| elect_maths::exp(*ln)).collect();
    let mut sums = vec![0.0; a.len() + b.len() - 1];
    for (shift, weight) in b
        .iter()
        .map(|ln| elect_maths::exp(*ln))
        .enumerate()
        .filter(|(_, weight)| *weight > 0.0)
    {
        sums[shift..]
            .iter_mut()
            .zip(&plain)
            .for_each(|(sum, term)| *sum += weight * term);
    }
    sums.into_iter().map(elect_maths::ln).collect()
}

fn convolve_logarithms(a: &[f64], b: &[f64]) -> Vec<f64> {
    let cell = |sum: usize| {
        let in_b = sum.saturating_sub(a.len() - 1)..=sum.min(b.len() - 1);
        ln_sum(in_b.map(|j| a[sum - j] + b[j]))
    };
    (0..a.len() + b.len() - 1).map(cell).collect()
}

/// The logarithm of a sum, from the logarithms of its terms.
pub(crate) fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    // Terms 50 below the largest are lost in its rounding.
    largest
        + elect_maths::ln(
            terms
                .filter(|&ln| ln > largest - 50.0)
                .map(|ln| elect_maths::exp(ln - largest))
                .sum::<f64>(),
        )
}

/// A law made ready for drawing from.
#[derive(Debug)]
pub(crate) struct Sampler {
    pub law: Law,
    /// P(X ≤ e).
    at_most: Vec<f64>,
    /// ln(−ln P(X ≤ e)), which keeps its digits however near 1 that probability is.
    ln_hazards: Vec<f64>,
}

impl Sampler {
    pub fn new(law: Law) -> Self {
        let lns = &law.ln_probabilities;
        let add = |sum: &mut f64, ln: &f64| {
            *sum += elect_maths::exp(*ln);
            Some(*sum)
        };
        let at_most: Vec<f64> = lns.iter().scan(0.0, add).collect();
        let (mut ln_hazards, mut ln_above) = (vec![0.0; lns.len()], f64::NEG_INFINITY);
        for value in (0..lns.len()).rev() {
            ln_hazards[value] = match ln_above {
                ..-40.0 => ln_above,
                ..-0.7 => elect_maths::ln(-elect_maths::ln_1p(-elect_maths::exp(ln_above))),
                _ => elect_maths::ln(-elect_maths::ln(at_most[value])),
            };
            ln_above = ln_sum([ln_above, lns[value]].into_iter());
        }
        Self {
            law,
            at_most,
            ln_hazards,
        }
    }

    pub fn draw(&self, coins: &mut Coins) -> u64 {
        let [below_top @ .., _] = &self.at_most[..] else {
            unreachable!("a law has a value")
        };
        if below_top.is_empty() {
            return self.law.least;
        }
        let uniform: f64 = coins.random();
        self.law.least + below_top.partition_point(|&at_most| at_most <= uniform) as u64
    }

    /// The largest of e^`ln_count` independent draws: one draw from P(X ≤ e)^count.
    pub fn draw_max(&self, coins: &mut Coins, ln_count: f64) -> u64 {
        let ln_threshold = elect_maths::ln(exponential(coins)) - ln_count;
        self.law.least
            + self
                .ln_hazards
                .partition_point(|&ln_hazard| ln_hazard > ln_threshold) as u64
    }
}
