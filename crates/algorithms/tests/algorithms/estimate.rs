//! `estimate`: the failure bound, measured where it is tight.

use elect_algorithms::{Constants, Estimate};
use elect_channel::Outcome;
use elect_maths::{exp2, powi};

use crate::support::{assert_frequency, assert_mean, count_outcome, count_where, setup, trials};

/// The calibration's own figure, which `elect plan` shows. For these constants
/// it is at the low end.
fn stated_failure(n: usize, keys: &[(&'static str, &str)]) -> f64 {
    let facts = setup("estimate", n, keys).facts(&(n as u128).into());
    let (_, stated) = facts
        .iter()
        .find(|(name, _)| name.starts_with("true failure"))
        .unwrap();
    stated.parse().unwrap()
}

/// How many of `count` trials elect nobody. All must be safe, and of one
/// length.
fn failures(n: usize, keys: &[(&'static str, &str)], count: u64) -> usize {
    let trials = trials("estimate", n, keys, count);
    for trial in &trials {
        assert!(trial.leaders <= 1 && trial.rounds == trials[0].rounds);
        assert_ne!(trial.outcome, Outcome::Censored);
    }
    count_outcome(&trials, Outcome::Failed)
}

/// The length of the election that fails with probability 2^-`bits`.
fn rounds(constants: Constants, estimate: &str, bits: f64) -> f64 {
    let protocol = Estimate::new(constants, &estimate.parse().unwrap(), exp2(-bits));
    protocol.unwrap().instance().rounds().get() as f64
}

#[test]
fn the_failure_rate_is_as_calibrated_at_the_low_end_and_less_at_the_high_end() {
    for (constants, estimate, failure, count) in [
        ("paper", 2, 0.25, 20_000),
        ("paper", 8, 0.25, 20_000),
        ("paper", 64, 0.25, 20_000),
        ("paper", 32, 1.0 / 64.0, 20_000),
        ("lean", 3, 0.25, 50_000),
        ("lean", 16, 0.25, 50_000),
        ("lean", 1000, 0.25, 20_000),
        ("lean", 128, 1.0 / 64.0, 100_000),
        ("lean", 2, 1.0 / 4096.0, 500_000),
        ("lean", 16, 1.0 / 4096.0, 500_000),
    ] {
        let estimate_text = estimate.to_string();
        let failure_text = failure.to_string();
        let keys = [
            ("constants", constants),
            ("estimate", &estimate_text),
            ("failure", &failure_text),
        ];
        let stated = stated_failure(estimate, &keys);
        assert!(
            stated <= failure && stated > failure / 8.0,
            "{keys:?}: {stated}"
        );
        assert_frequency(
            failures(estimate / 2 + 1, &keys, count),
            count as usize,
            stated,
            &format!("{keys:?}"),
        );
        if estimate > 2 {
            assert!(
                (failures(estimate, &keys, count / 4) as f64) < failure * (count / 4) as f64,
                "{keys:?}"
            );
        }
    }
}

#[test]
fn repetitions_stop_at_the_first_leader() {
    // With two devices and two slots, each repetition succeeds with probability
    // exactly 1/2.
    let trials = trials(
        "estimate",
        2,
        &[("constants", "lean"), ("failure", "2^-10")],
        40_000,
    );
    for repetition in 1..=4 {
        let stopped = count_where(&trials, |trial| trial.iterations == Some(repetition));
        assert_frequency(
            stopped,
            trials.len(),
            powi(0.5_f64, repetition as i32),
            "repetitions",
        );
    }
}

#[test]
fn only_the_sample_spends_energy() {
    // Two devices hardly ever meet, and one that joins alone spends exactly 3.
    let trials = trials(
        "estimate",
        2,
        &[("constants", "lean"), ("estimate", "4096")],
        400_000,
    );
    assert_mean(
        trials.iter().map(|trial| trial.energy_mean),
        3.0 * 0.9 * 18.0 / 4096.0,
        "energy",
    );
}

#[test]
fn time_grows_like_log_one_over_f_whatever_the_estimate() {
    for constants in [Constants::PAPER, Constants::LEAN] {
        let unit = rounds(constants, "2^40", 2.0) / 2.0;
        for estimate in ["2", "50", "1000", "2^40", "2^2^48"] {
            for bits in [2.0, 12.0, 100.0] {
                assert!(
                    (0.1..3.0).contains(&(rounds(constants, estimate, bits) / bits / unit)),
                    "{estimate} {bits}"
                );
            }
        }
    }
}
