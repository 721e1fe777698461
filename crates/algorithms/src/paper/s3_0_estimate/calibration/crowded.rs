//! A proven bound on phase I's failure that keeps falling exponentially with
//! the crowd, where inclusion–exclusion runs out of digits.
//! docs/deterministic.md derives it.
//!
//! The bound holds for any x, y > 0, which stand for a slot's mean calls and
//! mean listens under a tilted Poisson distribution. A fixed-point iteration
//! moves them towards the pair that makes it least.

use std::f64::consts::TAU;

use elect_maths::{exp, ln, ln_1p};

/// Every tilt gives a true bound, so stopping early only loosens it.
const TILT_ITERATIONS: u32 = 6;

/// An upper bound on ln P(at most `few` IDs are assigned), when all of
/// `devices` join.
pub(crate) fn ln_few_ids(slots: f64, listens: u32, devices: f64, few: f64) -> f64 {
    let hearings = devices * f64::from(listens);
    let mean_calls = devices / slots;
    let mean_listens = hearings / slots;

    // Markov's inequality on weight^(IDs). With a weight of 0 it is the chance
    // of no ID.
    let mut weight = 0.0;
    let mut ln_markov = 0.0;
    if few > 0.0 {
        // This weight is the best one for a Poisson count.
        let mean_ids = slots * mean_calls * mean_listens * exp(-mean_calls - mean_listens);
        weight = (few / mean_ids).min(1.0);
        ln_markov = -few * ln(weight);
    }

    let mut x = mean_calls;
    let mut y = mean_listens;
    for _ in 0..TILT_ITERATIONS {
        let d = discount(weight, x, y);
        let kept = 1.0 - x * y * d;
        (x, y) = (
            mean_calls * kept / (1.0 - y * d),
            mean_listens * kept / (1.0 - x * d),
        );
    }
    let each_slot =
        ln_tilt(x, mean_calls) + ln_tilt(y, mean_listens) + ln_1p(-x * y * discount(weight, x, y));
    let none_on_own_slot = hearings * ln_1p(-1.0 / slots);
    let bound = slots * each_slot + ln_stirling(devices) + ln_stirling(hearings) - none_on_own_slot
        + ln_markov;
    bound.min(0.0)
}

/// Times xy, this is what a slot's mean weight loses to the case of one call
/// and one listen.
fn discount(weight: f64, x: f64, y: f64) -> f64 {
    (1.0 - weight) * exp(-x - y)
}

/// What it costs, for one slot, to put `tilted` in place of the true `mean`.
fn ln_tilt(tilted: f64, mean: f64) -> f64 {
    tilted - mean - mean * ln(tilted / mean)
}

/// Stirling's upper bound on ln(k! / (k/e)^k).
fn ln_stirling(k: f64) -> f64 {
    ln(TAU * k) / 2.0 + 1.0 / (12.0 * k)
}

#[cfg(test)]
mod tests {
    use super::super::PhaseOne;
    use super::*;

    #[test]
    fn lies_above_the_exact_chance_by_little_more_than_stirlings_factors() {
        for (slots, listens, devices) in [
            (2.0, 1, 2.0),
            (64.0, 1, 33.0),
            (64.0, 1, 64.0),
            (96.0, 1, 96.0),
            (128.0, 1, 65.0),
            (200.0, 2, 50.0),
            (6000.0, 30, 60.0),
            (12800.0, 30, 65.0),
        ] {
            let phase = PhaseOne {
                slots,
                listens,
                devices,
                joining: 1.0,
            };
            let exact = ln(phase.no_id());
            let slack = ln_few_ids(slots, listens, devices, 0.0) - exact;
            let stirling = ln(TAU * devices * f64::from(listens).sqrt());
            assert!(
                0.0 < slack && slack < stirling + 2.0,
                "{slots} {listens} {devices}: {slack}"
            );
        }
    }

    #[test]
    fn allowing_more_ids_loosens_it_until_it_says_nothing() {
        let bounds = [0.0, 30.0, 300.0, 1400.0].map(|few| ln_few_ids(1e4, 1, 1e4, few));
        assert!(bounds.is_sorted_by(|a, b| a < b), "{bounds:?}");
        // 10^4 / e² = 1353 IDs are expected.
        assert_eq!(bounds[3], 0.0);
    }
}
