//! Searches for the ladder that serves the worst n best.
//!
//! It samples the sizes and proves nothing. `elect-exact` bounds the chance of
//! the ladder that it finds, at every n.

use elect_maths::{exp, exp2, ln_1p};

use super::{LEMMA_CHANCE, Ladder, Promise};

/// A little over the lemma's chance, since the worst n may lie between the
/// samples, and the proved bound is a little below the truth.
const AIM: f64 = LEMMA_CHANCE * 1.002;
/// An endless ladder with a wider step misses [`AIM`] between its exponents.
const WIDEST_STEP: f64 = 4.13;

/// A round counts only if its exponent is less than this far below log n, where
/// it is nearly always a collision.
const JAMMED: f64 = 6.0;
/// Nor does one count that is this far above, and nearly always silent.
const DESERTED: f64 = 24.0;
/// A crowded ladder does best if it is longer than the range of sizes, but by
/// fewer octaves than this.
const MOST_OVERHANG: f64 = 12.0;

/// These find a worst chance near 1/4 to within a part in 2000.
const SAMPLES_AN_OCTAVE: f64 = 16.0;
/// Each scan keeps two of its parts, so all of them narrow the search
/// 4^7-fold.
const SCANS: u32 = 7;
const PARTS_A_SCAN: u32 = 8;
/// These place a ladder about as closely as the scans size it.
const BISECTIONS: u32 = 12;

/// The shortest ladder found that gives every n the lemma's chance.
pub(super) fn shortest(promise: Promise) -> Ladder {
    let mut rounds = ((promise.octaves() / WIDEST_STEP) as u64).max(1);
    loop {
        let ladder = best(promise, rounds);
        if worst_chance(promise, ladder) >= AIM {
            return ladder;
        }
        rounds += 1;
    }
}

/// The best ladder found of so many rounds.
pub(super) fn best(promise: Promise, rounds: u64) -> Ladder {
    if rounds == 1 {
        return balanced(promise, rounds, promise.octaves());
    }
    let most_slack = promise.octaves().min(DESERTED + JAMMED);
    let (mut low, mut high) = (-MOST_OVERHANG, most_slack);
    let (mut best_slack, mut best_chance) = (0.0, 0.0);
    for _ in 0..SCANS {
        let part = (high - low) / f64::from(PARTS_A_SCAN);
        for index in 0..=PARTS_A_SCAN {
            let slack = (low + part * f64::from(index)).min(high);
            let chance = worst_chance(promise, balanced(promise, rounds, slack));
            if chance > best_chance {
                (best_slack, best_chance) = (slack, chance);
            }
        }
        (low, high) = (best_slack - part, (best_slack + part).min(most_slack));
    }
    balanced(promise, rounds, best_slack)
}

/// The ladder that is `slack` octaves shorter than the range of sizes, placed
/// so that both ends of the range have the same chance.
fn balanced(promise: Promise, rounds: u64, slack: f64) -> Ladder {
    let step = match rounds {
        1 => 0.0,
        _ => (promise.octaves() - slack) / Ladder::steps_in(rounds),
    };
    let starting_at = |first| Ladder {
        rounds,
        first,
        step,
    };
    // No n of 2 or more gains from a probability above 1/2.
    let mut low = (promise.log2_least + slack.min(0.0)).max(1.0);
    let mut high = promise.log2_least + slack.max(0.0) + 1.0;
    for _ in 0..BISECTIONS {
        let middle = low.midpoint(high);
        let ladder = starting_at(middle);
        if chance(ladder, promise.log2_least) > chance(ladder, promise.log2_most) {
            low = middle;
        } else {
            high = middle;
        }
    }
    starting_at(low)
}

/// The least chance at sizes near the ends of the range. Those further in
/// repeat them, a step apart, with more rounds on either side.
fn worst_chance(promise: Promise, ladder: Ladder) -> f64 {
    let reach = (2.0 * ladder.step).min(promise.octaves());
    let reach = reach.min(2.0 * (DESERTED + JAMMED));
    let mut worst = 1.0_f64;
    for sample in 0..=(reach * SAMPLES_AN_OCTAVE) as u32 {
        let inset = f64::from(sample) / SAMPLES_AN_OCTAVE;
        worst = worst.min(chance(ladder, promise.log2_least + inset));
        worst = worst.min(chance(ladder, promise.log2_most - inset));
    }
    worst
}

/// The chance that one pass has a lone transmission.
fn chance(ladder: Ladder, log2_n: f64) -> f64 {
    let mut failure = 1.0;
    let others = 1.0 - exp2(-log2_n);
    // The cast saturates, and makes 0 of what is no number.
    let jammed_rounds = ((log2_n - JAMMED - ladder.first) / ladder.step) as u64;
    for round in jammed_rounds..ladder.rounds {
        let exponent = ladder.exponent_of(round);
        if exponent > log2_n + DESERTED || failure < f64::EPSILON {
            break;
        }
        let senders = exp2((log2_n - exponent).min(2.0 * JAMMED));
        // (1 − p)^n = e^(−senders·crowding), and crowding tends to 1.
        let probability = exp2(-exponent).max(f64::EPSILON);
        let crowding = -ln_1p(-probability) / probability;
        failure *= 1.0 - senders * exp(-senders * crowding * others);
    }
    1.0 - failure
}
