//! Binomial draws that stay true for 2^100 trials with a tiny chance each.
//!
//! The usual samplers round 1 − p, and so are biased once p nears 2^-53.

use std::f64::consts::LN_2;

use rand::{Rng, RngExt};

use super::gamma;
use crate::{exp, ln_1p};

/// Below this mean, walking up the distribution function is quicker than
/// splitting.
const INVERT_BELOW: f64 = 24.0;

/// The successes among `trials`, each with probability `chance`.
///
/// `trials` is a whole number, given as a float so that it may pass 2^64.
///
/// ```
/// use elect_maths::{draws::binomial, exp2};
///
/// // Of 2^100 devices, each transmits with probability 2^-90.
/// let mut coins = rand_pcg::Pcg64Mcg::new(1);
/// let senders = binomial(&mut coins, exp2(100.0), exp2(-90.0));
/// assert!((900..1150).contains(&senders));
/// ```
///
/// # Panics
///
/// If 2^63 successes or more are expected, which might not fit the result.
pub fn binomial(coins: &mut impl Rng, trials: f64, chance: f64) -> u64 {
    if trials < 1.0 || chance <= 0.0 {
        return 0;
    }
    let mean = trials * chance;
    assert!(
        mean < i64::MAX as f64,
        "{mean} successes are too many to count"
    );
    if chance > 0.5 {
        return trials as u64 - binomial(coins, trials, 1.0 - chance);
    }
    if mean < INVERT_BELOW {
        return binomial_by_inversion(coins, trials, chance);
    }
    // A trial succeeds if its uniform number is below `chance`. Draw the
    // uniform of rank ⌊mean⌋, which leaves in doubt only the few between it and
    // `chance`.
    let rank = mean.floor();
    let below = gamma(coins, rank);
    let pivot = below / (below + gamma(coins, trials + 1.0 - rank));
    if pivot <= chance {
        let chance_above = (chance - pivot) / (1.0 - pivot);
        let more = binomial(coins, trials - rank, chance_above);
        (rank as u64).saturating_add(more)
    } else {
        let chance_below = (pivot - chance) / pivot;
        (rank as u64 - 1).saturating_sub(binomial(coins, rank - 1.0, chance_below))
    }
}

fn binomial_by_inversion(coins: &mut impl Rng, trials: f64, chance: f64) -> u64 {
    let mut rest: f64 = coins.random();
    // P(0) is at least 1 − mean, which settles most rare events without a
    // logarithm.
    if rest < 1.0 - trials * chance {
        return 0;
    }
    let odds = chance / (1.0 - chance);
    let mut successes = 0.0;
    // Fair coins are common, and the constant has the bits of the logarithm.
    let ln_failure = if chance == 0.5 { -LN_2 } else { ln_1p(-chance) };
    let mut probability = exp(trials * ln_failure);
    while rest >= probability && successes < trials && probability > f64::MIN_POSITIVE {
        rest -= probability;
        probability *= odds * (trials - successes) / (successes + 1.0);
        successes += 1.0;
    }
    successes as u64
}

/// Deals `count` items into classes, by weights that sum to 1.
///
/// `place` is told a class and a number of items for it. It may be told of a
/// class more than once, or never.
pub fn multinomial(
    coins: &mut impl Rng,
    mut count: u64,
    weights: &[f64],
    mut place: impl FnMut(usize, u64),
) {
    if count < weights.len() as u64 {
        for _ in 0..count {
            place(categorical(coins, weights), 1);
        }
        return;
    }
    // Summed upwards, since subtracting would lose the small weights.
    let mut weight_through = Vec::with_capacity(weights.len());
    let mut sum = 0.0;
    for weight in weights {
        sum += weight;
        weight_through.push(sum);
    }
    for class in (0..weights.len()).rev() {
        if count == 0 {
            break;
        }
        let share = binomial(coins, count as f64, weights[class] / weight_through[class]);
        // Past 2^53 the float may have rounded the count up.
        let share = share.min(count);
        place(class, share);
        count -= share;
    }
}

/// One class, by weights that sum to 1.
pub fn categorical(coins: &mut impl Rng, weights: &[f64]) -> usize {
    class_at(coins.random(), weights)
}

/// The same as [`categorical`], draw for draw, but quicker for many draws.
pub struct Categorical<'a> {
    weights: &'a [f64],
    /// The sums of the last weight, the last two, and so on.
    sums: Vec<f64>,
}

impl<'a> Categorical<'a> {
    /// For weights that sum to 1.
    pub fn new(weights: &'a [f64]) -> Self {
        let mut sums = Vec::with_capacity(weights.len());
        let mut sum = 0.0;
        for weight in weights.iter().rev() {
            sum += weight;
            sums.push(sum);
        }
        Self { weights, sums }
    }

    /// One class.
    #[inline]
    pub fn draw(&self, coins: &mut impl Rng) -> usize {
        self.class_at(coins.random())
    }

    #[inline]
    fn class_at(&self, uniform: f64) -> usize {
        // Summing and subtracting round differently, by less than this.
        let doubt = 2.0 * f64::EPSILON * self.sums.len() as f64;
        let passed = self.sums.partition_point(|&sum| sum < uniform - doubt);
        match self.sums.get(passed) {
            Some(&sum) if sum > uniform + doubt => self.sums.len() - 1 - passed,
            _ => class_at(uniform, self.weights),
        }
    }
}

fn class_at(uniform: f64, weights: &[f64]) -> usize {
    let mut rest = uniform;
    for (class, weight) in weights.iter().enumerate().rev() {
        rest -= weight;
        if rest < 0.0 {
            return class;
        }
    }
    // Rounding left the sum a little short of 1.
    weights.iter().position(|&weight| weight > 0.0).unwrap_or(0)
}

#[test]
fn the_search_finds_the_class_of_the_walk_at_every_edge() {
    let weights = [0.0, 0.1, 1e-20, 0.2, 0.0, 0.3, 0.4 - 1e-15, 1e-300, 0.0];
    let search = Categorical::new(&weights);
    for &edge in &search.sums {
        for step in -40..=40 {
            let uniform = (edge + f64::from(step) * f64::EPSILON / 2.0).max(0.0);
            assert_eq!(search.class_at(uniform), class_at(uniform, &weights));
        }
    }
}
