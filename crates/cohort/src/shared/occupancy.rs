//! How many slots get exactly one call, when a crowd calls at random.
//!
//! Slots are interchangeable, so it is enough to count the empty and the lone
//! ones. Most of a large crowd's calls are placed in bulk, and the rest are
//! thrown one by one.

use elect_channel::Coins;
use elect_maths::draws::{exponential, multinomial};
use elect_maths::{exp, ln_1p};
use rand::RngExt;

/// With fewer slots or callers than this, throwing the calls one by one is
/// quicker.
const IN_BULK_FROM: u64 = 150;
/// The bulk aims this many standard deviations below the crowd. More would
/// leave more calls to throw one by one; fewer would overshoot more often.
const BULK_SHORTFALL: f64 = 1.5;
/// Poisson weights, which start at e^-mean, stay well within a float up to this
/// mean.
const MAX_BULK_LOAD: f64 = 200.0;
/// The Poisson weights end below this. Even among 2^26 slots, the chance of a
/// rarer count is under 10^-26.
const LEAST_WEIGHT: f64 = 1e-35;
/// Calls are skipped once under one slot in this many is open. A skip costs a
/// logarithm, so it pays only if it passes over several calls.
const SKIP_BELOW_ONE_IN: u64 = 8;

/// The slots after some of the calls.
#[derive(Clone, Copy, Default)]
struct Occupancy {
    calls: u64,
    empty: u64,
    lone: u64,
}

/// Throws `crowd` calls into `slots`, and counts the slots with exactly one.
pub(crate) fn lone_slots(coins: &mut Coins, slots: u64, crowd: u64) -> u64 {
    let start = if slots.min(crowd) >= IN_BULK_FROM {
        place_in_bulk(coins, slots, crowd)
    } else {
        Occupancy {
            empty: slots,
            ..Occupancy::default()
        }
    };
    throw_the_rest(coins, slots, crowd, start)
}

/// Gives every slot a Poisson number of calls, a little under `crowd` in all.
/// Given their total, the calls lie exactly as if they had been thrown, so a
/// total that is too large can be drawn again.
fn place_in_bulk(coins: &mut Coins, slots: u64, crowd: u64) -> Occupancy {
    let aim = crowd as f64 - BULK_SHORTFALL * (crowd as f64).sqrt();
    let weights = poisson_weights((aim / slots as f64).min(MAX_BULK_LOAD));
    loop {
        let mut drawn = Occupancy::default();
        multinomial(coins, slots, &weights, |calls, count| {
            drawn.calls += calls as u64 * count;
            match calls {
                0 => drawn.empty += count,
                1 => drawn.lone += count,
                _ => {}
            }
        });
        if drawn.calls <= crowd {
            return drawn;
        }
    }
}

/// The chances of 0, 1, 2, … calls, until they are past the mean and
/// negligible.
fn poisson_weights(mean: f64) -> Vec<f64> {
    let mut weight = exp(-mean);
    let mut weights = vec![weight];
    while weight > LEAST_WEIGHT || (weights.len() as f64) < mean {
        weight = weight * mean / weights.len() as f64;
        weights.push(weight);
    }
    weights
}

/// Gives the lone slots once all of the `crowd` have called. A slot is *open*
/// while it is empty or lone; a call into any other changes nothing.
fn throw_the_rest(coins: &mut Coins, slots: u64, crowd: u64, start: Occupancy) -> u64 {
    let mut calls_left = crowd - start.calls;
    let mut empty = start.empty;
    let mut lone = start.lone;
    while calls_left > 0 && empty + lone > 0 {
        let open = empty + lone;
        let mut targets = slots;
        if SKIP_BELOW_ONE_IN * open < slots {
            // The calls before the next that hits an open slot are geometric.
            let skipped = exponential(coins) / -ln_1p(-(open as f64) / slots as f64);
            calls_left = calls_left.saturating_sub(skipped as u64);
            if calls_left == 0 {
                break;
            }
            targets = open;
        }
        // The empty slots are numbered first, and then the lone ones. An empty
        // one becomes lone, and a lone one closes. Arithmetic does that without
        // a branch, which the processor could not predict.
        let slot = coins.random_range(0..targets);
        let was_empty = u64::from(slot < empty);
        let was_open = u64::from(slot < open);
        lone = lone + 2 * was_empty - was_open;
        empty -= was_empty;
        calls_left -= 1;
    }
    lone
}
