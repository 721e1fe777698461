//! The baselines against exact values, at sizes and trial counts beyond the device engine.

use std::f64::consts::{E, LN_2};

use elect_channel::{Outcome, Round, Streams, Trial};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Keys, LEVEL, cohort_trials, fits, prepare, same_distribution};
use crate::law::ln_sum;
use crate::{Cohort, Unsupported};

const BASELINES: [&str; 8] = [
    "aloha",
    "decay",
    "halving",
    "willard",
    "nakano-olariu",
    "monte-carlo-sweep",
    "lavault",
    "monte-carlo-log-star",
];

fn trials(algorithm: &str, n: &str, keys: Keys, count: u64) -> Vec<Trial> {
    let (setup, n) = prepare(algorithm, n, keys);
    cohort_trials(&setup, &n, Round::HORIZON, count)
}

fn energies(trials: &[Trial]) -> Vec<u64> {
    trials.iter().map(|trial| trial.energy_max).collect()
}

#[test]
fn aloha_is_geometric_across_the_limits_of_floats() {
    for n in ["7*10^15", "3*2^63", "2^1024", "3*2^1074", "2^2^48"] {
        let rounds = energies(&trials("aloha", n, &[], 50_000));
        assert!(
            fits(&rounds, |t| 1.0
                - elect_maths::powi(1.0 - 1.0 / E, t as i32))
                > LEVEL,
            "{n}"
        );
    }
}

#[test]
fn the_sweep_never_halts_with_its_exact_chance() {
    for (repeats, chance) in [("1", 0.0267277), ("2", 0.000714370)] {
        let trials = trials("monte-carlo-sweep", "2", &[("repeats", repeats)], 500_000);
        let censored: Vec<u64> = trials
            .iter()
            .map(|trial| (trial.outcome == Outcome::Censored).into())
            .collect();
        let fit = |chance: f64| fits(&censored, |value| [1.0 - chance, 1.0][value as usize]);
        assert!(
            fit(chance) > LEVEL && fit(1.5 * chance) < LEVEL,
            "C = {repeats}"
        );
    }
}

#[test]
fn halving_takes_log_n_and_a_half_rounds() {
    for (n, log2_n) in [
        ("10^9", elect_maths::log2(1e9_f64)),
        ("2^1024", 1024.0),
        ("2^2^48", elect_maths::exp2(48_f64)),
    ] {
        let rounds = energies(&trials("halving", n, &[], 50_000));
        let excess = rounds
            .iter()
            .map(|&rounds| rounds as f64 - log2_n)
            .sum::<f64>()
            / 50_000.0;
        // Five standard errors, with a variance of about 3.1.
        assert!((excess - 0.5).abs() < 0.04, "{n}: {excess}");
    }
}

/// Sizes whose logarithms are 1.5 · 2^k + 341.25 look alike in the last bisections. So the
/// larger takes two more steps for each doubling: one up, and one down.
#[test]
fn a_search_takes_two_steps_for_each_doubling_of_log_n() {
    for algorithm in ["willard", "nakano-olariu"] {
        let steps = |k: u32| {
            let n = format!("2^{}.25", (3_u64 << (k - 1)) + 341);
            let all = energies(&trials(algorithm, &n, &[], 20_000));
            all.into_iter()
                .map(|steps| steps as i64 - 2 * i64::from(k))
                .collect()
        };
        assert!(
            same_distribution([steps(12), steps(47)]) > LEVEL,
            "{algorithm}"
        );
    }
}

/// The law of one device's energy, slot by slot, by another route than the sampler's.
#[test]
fn the_largest_energy_of_lavault_has_its_exact_law() {
    let add = |a: f64, b: f64| ln_sum([a, b].into_iter());
    let (mut quiet, mut rounds) = (vec![f64::NEG_INFINITY; 220], 0);
    quiet[0] = 0.0;
    for slots in (1..=9).map(|iteration| 1 << iteration) {
        let mut sent = vec![f64::NEG_INFINITY; quiet.len()];
        for ln_awake in (1..=slots).map(|slot| -f64::from(slot) * LN_2) {
            let ln_asleep = elect_maths::ln_1p(-elect_maths::exp(ln_awake));
            for e in (1..quiet.len()).rev() {
                let sends = add(sent[e - 1], quiet[e - 1] - LN_2) + ln_awake;
                sent[e] = add(sent[e] + ln_asleep, sends);
                quiet[e] = add(quiet[e] + ln_asleep, quiet[e - 1] + ln_awake - LN_2);
            }
            quiet[0] += ln_asleep;
        }
        (1..quiet.len()).for_each(|e| quiet[e] = add(quiet[e], sent[e - 1]));
        rounds += slots as u128 + 2;
    }
    let (setup, n) = prepare("lavault", "2^1024", &[("alpha", "2")]);
    let sample = energies(&cohort_trials(&setup, &n, Round::new(rounds), 20_000));
    let at_most = |energy: u64| {
        let ln_above = ln_sum(quiet[(energy - 9) as usize + 1..].iter().copied());
        elect_maths::exp(-elect_maths::exp(ln_above + 1024.0 * LN_2))
    };
    assert!(fits(&sample, at_most) > LEVEL);
    assert!(fits(&sample, |energy| at_most(energy + 1)) < LEVEL);
}

/// Its expected time is finite if α times the chance that an iteration fails is below 1.
#[test]
fn lavault_succeeds_often_enough_for_alpha_up_to_1_15() {
    for waking in ["independent", "once"] {
        for n in ["3", "6", "2^10.5"] {
            let trials = trials("lavault", n, &[("alpha", "15"), ("waking", waking)], 1200);
            let mean = trials.iter().filter_map(|t| t.iterations).sum::<u64>() as f64 / 1200.0;
            assert!(1.15 * (1.0 - 1.0 / mean) < 1.0, "{waking}, n = {n}: {mean}");
        }
    }
}

#[test]
fn log_star_elects_at_the_third_checkpoint_with_bounded_energy() {
    for (n, count) in [("2^64", 300), ("2^1024", 30)] {
        for trial in trials("monte-carlo-log-star", n, &[], count) {
            assert_eq!(
                (trial.outcome, trial.iterations),
                (Outcome::Elected, Some(3))
            );
            // Two jammed instances, one live with its ranking, a checkpoint, three announcements.
            assert!(trial.energy_max <= 6 + (4 + 20) + 5 + 3, "{trial:?}");
            // Three announcements, and one instance in expectation.
            assert!((trial.energy_mean - 6.0).abs() < 1e-6, "{trial:?}");
        }
    }
}

#[test]
fn sizes_out_of_reach_are_refused() {
    let refusal = |algorithm, n| {
        let (setup, n) = prepare(algorithm, n, &[]);
        Cohort::new(&setup, &n, Round::HORIZON).err()
    };
    assert_eq!(
        refusal("decay", "2^2^48"),
        Some(Unsupported::TooLong(Round::new(1 << 26)))
    );
    assert_eq!(
        refusal("lavault", "2^8193"),
        Some(Unsupported::TooMany(8192))
    );
    assert_eq!(
        refusal("monte-carlo-log-star", "2^2^48"),
        Some(Unsupported::TooMany(8192))
    );
    assert_eq!(refusal("halving", "1"), Some(Unsupported::TooFew));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_trial_is_consistent_and_equals_its_trace(
        algorithm in prop::sample::select(&BASELINES[..]),
        log2_log2_n in 0.0..10.1_f64,
        max_rounds in prop_oneof![0..40_u128, 0..100_000_u128, Just(u128::MAX)],
    ) {
        let (setup, n) = prepare(algorithm, &format!("2^{:.3}", elect_maths::exp2(log2_log2_n)), &[]);
        let cohort = Cohort::new(&setup, &n, Round::new(max_rounds)).unwrap();
        let coins = || Streams::new(1, &n.to_string()).trial(0);
        let (trial, table) = cohort.trace(&mut coins()).unwrap();
        prop_assert_eq!(cohort.run(&mut coins()).unwrap(), trial);
        prop_assert!(table.rows.iter().all(|row| row.len() == table.header.len()));
        prop_assert!(cohort.neglected() <= 1e-9 && trial.rounds.get() <= max_rounds);
        prop_assert_eq!(trial.leaders, u64::from(trial.outcome == Outcome::Elected));
        prop_assert!(trial.energy_leader <= Some(trial.energy_max));
        prop_assert!(u128::from(trial.energy_max) <= trial.rounds.get());
        prop_assert!(trial.energy_mean.is_finite());
    }
}
