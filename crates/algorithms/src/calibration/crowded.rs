//! A proven bound on phase I's failure that keeps falling exponentially with the crowd, where
//! inclusion–exclusion runs out of digits. docs/deterministic.md derives it.

use std::f64::consts::TAU;

/// Every tilt gives a true bound, so stopping early only loosens it.
const TILT_STEPS: u32 = 6;

/// An upper bound on ln P(at most `few` IDs are assigned), when all of `devices` join.
pub(crate) fn ln_few_ids(slots: f64, listens: u32, devices: f64, few: f64) -> f64 {
    let (calls, hearings) = (devices, devices * f64::from(listens));
    let (a, b) = (calls / slots, hearings / slots);
    // Markov's inequality on weight^(IDs); this weight is the best one for a Poisson count.
    let weight = if few > 0.0 {
        (few / (slots * a * b * elect_maths::exp(-a - b))).min(1.0)
    } else {
        0.0
    };
    let markov = if few > 0.0 {
        -few * elect_maths::ln(weight)
    } else {
        0.0
    };

    let discount = |x: f64, y: f64| (1.0 - weight) * elect_maths::exp(-x - y);
    let (mut x, mut y) = (a, b);
    for _ in 0..TILT_STEPS {
        let d = discount(x, y);
        let kept = 1.0 - x * y * d;
        (x, y) = (a * kept / (1.0 - y * d), b * kept / (1.0 - x * d));
    }
    let tilt = |x: f64, mean: f64| x - mean - mean * elect_maths::ln(x / mean);
    let each_slot = tilt(x, a) + tilt(y, b) + elect_maths::ln_1p(-x * y * discount(x, y));
    let stirling = |k: f64| elect_maths::ln(TAU * k) / 2.0 + 1.0 / (12.0 * k);
    let none_on_own_slot = hearings * elect_maths::ln_1p(-1.0 / slots);
    (slots * each_slot + stirling(calls) + stirling(hearings) - none_on_own_slot + markov).min(0.0)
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
            let exact = elect_maths::ln(
                PhaseOne {
                    slots,
                    listens,
                    devices,
                    joining: 1.0,
                }
                .no_id(),
            );
            let slack = ln_few_ids(slots, listens, devices, 0.0) - exact;
            let stirling = elect_maths::ln(TAU * devices * f64::from(listens).sqrt());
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
