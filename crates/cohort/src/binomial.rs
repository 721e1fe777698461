//! Binomial draws that stay true for 2^100 trials with a tiny chance each.
//!
//! `rand_distr`'s sampler rounds 1 − p, and so is biased once p nears 2^-53.

use elect_channel::Coins;
use rand::RngExt;
use rand_distr::{Distribution, Gamma};

/// Below this mean, walking up the distribution function is quicker than splitting.
const INVERT_BELOW: f64 = 24.0;

/// The successes among `trials`, a whole number, each with probability `chance`.
pub(crate) fn binomial(coins: &mut Coins, trials: f64, chance: f64) -> u64 {
    if trials < 1.0 || chance <= 0.0 {
        return 0;
    }
    if chance > 0.5 {
        return trials as u64 - binomial(coins, trials, 1.0 - chance);
    }
    let mean = trials * chance;
    if mean < INVERT_BELOW {
        return invert(coins, trials, chance);
    }
    // A trial succeeds if its uniform number is below `chance`. Draw the uniform of rank ⌊mean⌋,
    // which leaves in doubt only the few between it and `chance`.
    let rank = mean.floor();
    let below = gamma(coins, rank);
    let pivot = below / (below + gamma(coins, trials + 1.0 - rank));
    if pivot <= chance {
        rank as u64 + binomial(coins, trials - rank, (chance - pivot) / (1.0 - pivot))
    } else {
        rank as u64 - 1 - binomial(coins, rank - 1.0, (pivot - chance) / pivot)
    }
}

fn gamma(coins: &mut Coins, shape: f64) -> f64 {
    Gamma::new(shape, 1.0)
        .expect("both ranks are at least 1")
        .sample(coins)
}

fn invert(coins: &mut Coins, trials: f64, chance: f64) -> u64 {
    let mut rest: f64 = coins.random();
    // P(0) is at least 1 − mean, which settles most rare events without a logarithm.
    if rest < 1.0 - trials * chance {
        return 0;
    }
    let odds = chance / (1.0 - chance);
    let (mut successes, mut probability) = (0.0, (trials * (-chance).ln_1p()).exp());
    while rest >= probability && successes < trials && probability > f64::MIN_POSITIVE {
        rest -= probability;
        probability *= odds * (trials - successes) / (successes + 1.0);
        successes += 1.0;
    }
    successes as u64
}

/// Deals `count` items into classes with the given weights, and tells `place` each class's share.
pub(crate) fn multinomial(
    coins: &mut Coins,
    mut count: u64,
    weights: &[f64],
    mut place: impl FnMut(usize, u64),
) {
    if (count as usize) < weights.len() {
        return (0..count).for_each(|_| place(categorical(coins, weights), 1));
    }
    // Summed upwards, since subtracting would lose the small weights.
    let add = |sum: &mut f64, weight: &f64| {
        *sum += weight;
        Some(*sum)
    };
    let through: Vec<f64> = weights.iter().scan(0.0, add).collect();
    let mut class = weights.len();
    while count > 0 {
        class -= 1;
        let share = binomial(coins, count as f64, weights[class] / through[class]);
        place(class, share);
        count -= share;
    }
}

/// One class, by weights that sum to 1.
pub(crate) fn categorical(coins: &mut Coins, weights: &[f64]) -> usize {
    let mut rest: f64 = coins.random();
    let is_drawn = |weight: &f64| {
        rest -= weight;
        rest < 0.0
    };
    weights
        .iter()
        .rposition(is_drawn)
        .or_else(|| weights.iter().position(|&weight| weight > 0.0))
        .unwrap_or(0)
}
