//! The capacities and repetitions that the calibration extrapolates are safe.

use elect_algorithms::{Basic, Constants, Estimate, Size};
use elect_maths::{exp2, log2};

use super::super::members::Count;
use super::super::memory::no_id;
use super::super::phase::{Crowd, Phase};
use super::super::{LOWEST_FLOOR, estimate_failure};

/// It stands for ñ → ∞.
const LARGE: u128 = 1 << 100;

fn plan(constants: Constants, estimate: u128, bits: u32) -> Estimate {
    Estimate::new(constants, &estimate.into(), exp2(-f64::from(bits))).unwrap()
}

fn capacity(constants: Constants, bits: u32) -> u64 {
    plan(constants, LARGE, bits).instance().basic().capacity()
}

/// The least true confidence at five evenly spaced n in (ñ/2, ñ], or a lower
/// bound on it if it is above `bits`.
fn true_bits(constants: Constants, estimate: u128, bits: u32) -> f64 {
    let plan = plan(constants, estimate, bits);
    let fewest = estimate / 2 + 1;
    let mut worst = exp2(-f64::from(bits));
    for step in 0..=4 {
        let n = Size::from(fewest + (estimate - fewest) * step / 4);
        worst = worst.max(estimate_failure(&plan, Count::of(&n), worst).high);
    }
    -log2(worst)
}

/// Estimates that repeat, that are near the capacity, and that are large.
fn estimates(constants: Constants, bits: u32) -> Vec<u128> {
    let capacity = u128::from(capacity(constants, bits));
    let mut estimates = vec![3, 5, capacity / 2, capacity * 3 / 4, LARGE];
    estimates.extend([capacity - 2, capacity - 1, capacity, capacity + 1]);
    estimates.extend((1..=capacity.ilog2() + 5).map(|j| 1 << j));
    estimates
}

fn assert_safe(constants: Constants, bits: u32) {
    for estimate in estimates(constants, bits) {
        let asked = f64::from(bits);
        let true_bits = true_bits(constants, estimate, bits);
        // Two devices can fail with probability exactly f.
        assert!(
            true_bits >= asked - 1e-9,
            "{constants} at ñ = {estimate} has {true_bits} bits of {bits}"
        );
    }
}

/// The confidence of `capacity` for a large ñ and n just above ñ/2.
fn bits_at_half(constants: Constants, capacity: u64) -> f64 {
    let phase = Phase::of(&Basic::new(constants, capacity));
    let crowd = Crowd::Poisson(constants.sampling() * capacity as f64 / 2.0);
    -log2(
        no_id(phase, crowd, LOWEST_FLOOR)
            .value_within(1e-9)
            .unwrap(),
    )
}

fn least_capacity(constants: Constants, bits: u32) -> u64 {
    // Confidence is nearly proportional to capacity, so this is close.
    let chosen = capacity(constants, bits);
    let mut least = (chosen as f64 * f64::from(bits) / bits_at_half(constants, chosen)) as u64;
    while bits_at_half(constants, least) >= bits.into() {
        least -= 1;
    }
    while bits_at_half(constants, least) < bits.into() {
        least += 1;
    }
    least
}

#[test]
fn extrapolated_choices_are_safe() {
    for bits in [13, 14, 20, 40, 84, 116] {
        assert_safe(Constants::LEAN, bits);
    }
    for bits in [13, 20, 40] {
        assert_safe(Constants::PAPER, bits);
    }
}

/// The same sum at 160 digits gave these.
#[test]
fn the_least_capacities_are_the_known_ones() {
    for (bits, least) in [(20, 174), (40, 347), (84, 727)] {
        assert_eq!(least_capacity(Constants::LEAN, bits), least);
    }
}

#[test]
#[ignore = "takes a minute; it prints the margins of docs/calibration.md"]
fn a_survey_finds_no_unsafe_choice() {
    for bits in 13..=256 {
        assert_safe(Constants::LEAN, bits);
    }
    for bits in (13..=32).chain([40, 48, 64, 84, 116, 160, 208, 256]) {
        assert_safe(Constants::PAPER, bits);
    }
    for constants in [Constants::LEAN, Constants::PAPER] {
        for bits in [13, 20, 40, 84, 116, 256] {
            println!(
                "{constants}, 2^-{bits}: n′ = {}, with {:.1} bits; {} would do",
                capacity(constants, bits),
                bits_at_half(constants, capacity(constants, bits)),
                least_capacity(constants, bits),
            );
        }
    }
}
