//! The baselines against exact values, at sizes and trial counts beyond the
//! device engine.

use std::f64::consts::{E, LN_2};

use elect_channel::{Outcome, Round, Streams, Trial};
use elect_maths::{exp, exp2, ln_1p, log2, powi};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::comparison::is_censored;
use super::evidence::{Evidence, fits, same_distribution};
use super::{cohort_trials, prepare, refusal, trials};
use crate::shared::distribution::{ln_add, ln_sum};
use crate::{Cohort, Unsupported};

const BASELINES: [&str; 9] = [
    "aloha",
    "decay",
    "halving",
    "willard",
    "nakano-olariu",
    "monte-carlo-sweep",
    "lavault",
    "monte-carlo-log-star",
    "monte-carlo-log-log-star",
];

/// Where no device sleeps, these are also the times.
fn energies(trials: &[Trial]) -> Vec<u64> {
    trials.iter().map(|trial| trial.energy_max).collect()
}

#[test]
fn aloha_is_geometric_across_the_limits_of_floats() {
    for n in ["7*10^15", "3*2^63", "2^1024", "3*2^1074", "2^2^48"] {
        let times = energies(&trials("aloha", n, &[], 50_000));
        fits(&times, |time| 1.0 - powi(1.0 - 1.0 / E, time as i32)).assert_agrees(n);
    }
}

fn censored_with_chance(trials: &[Trial], chance: f64) -> Evidence {
    let censored: Vec<u64> = trials.iter().map(|t| is_censored(t).into()).collect();
    fits(&censored, |value| [1.0 - chance, 1.0][value as usize])
}

#[test]
fn monte_carlo_sweep_never_halts_with_its_exact_chance() {
    for (repeats, chance) in [("1", 0.0267277), ("2", 0.000714370)] {
        let trials = trials("monte-carlo-sweep", "2", &[("repeats", repeats)], 500_000);
        censored_with_chance(&trials, chance).assert_agrees(repeats);
        assert!(censored_with_chance(&trials, 1.5 * chance).differs());
    }
}

#[test]
fn halving_takes_log_n_and_a_half_rounds() {
    for (n, log2_n) in [
        ("10^9", log2(1e9)),
        ("2^1024", 1024.0),
        ("2^2^48", exp2(48.0)),
    ] {
        let times = energies(&trials("halving", n, &[], 50_000));
        let total_excess: f64 = times.iter().map(|&time| time as f64 - log2_n).sum();
        let excess = total_excess / times.len() as f64;
        // Five standard errors, with a variance of about 3.1.
        assert!((excess - 0.5).abs() < 0.04, "{n}: {excess}");
    }
}

/// The steps of a search beyond 2k, at log n = 1.5 · 2^k + 341.25. Those sizes
/// look alike in the last bisections.
fn steps_beyond_two_for_each_doubling(algorithm: &str, k: u32) -> Vec<i64> {
    let n = format!("2^{}.25", (3_u64 << (k - 1)) + 341);
    energies(&trials(algorithm, &n, &[], 20_000))
        .into_iter()
        .map(|steps| steps as i64 - 2 * i64::from(k))
        .collect()
}

/// One step on the way up, and one on the way down.
#[test]
fn a_search_takes_two_steps_for_each_doubling_of_log_n() {
    for algorithm in ["willard", "nakano-olariu"] {
        let small = steps_beyond_two_for_each_doubling(algorithm, 12);
        let large = steps_beyond_two_for_each_doubling(algorithm, 47);
        same_distribution(small, large).assert_agrees(algorithm);
    }
}

/// By energy, the logarithms of the chances for a device of `lavault` that
/// hears nothing, announcements aside. It goes slot by slot, which is not the
/// sampler's route.
fn exact_lavault_energy(slots_by_iteration: &[u32]) -> Vec<f64> {
    // For a device that has not sent in this iteration, and for one that has.
    let mut quiet = vec![f64::NEG_INFINITY; 220];
    quiet[0] = 0.0;
    for &slots in slots_by_iteration {
        let mut sent = vec![f64::NEG_INFINITY; quiet.len()];
        for slot in 1..=slots {
            let ln_awake = -f64::from(slot) * LN_2;
            let ln_asleep = ln_1p(-exp(ln_awake));
            for energy in (1..quiet.len()).rev() {
                let wakes_and_has_sent = ln_add(sent[energy - 1], quiet[energy - 1] - LN_2);
                let wakes_and_has_not = quiet[energy - 1] - LN_2;
                sent[energy] = ln_add(sent[energy] + ln_asleep, wakes_and_has_sent + ln_awake);
                quiet[energy] = ln_add(quiet[energy] + ln_asleep, wakes_and_has_not + ln_awake);
            }
            quiet[0] += ln_asleep;
        }
        // Those who sent listen for a witness.
        for energy in 1..quiet.len() {
            quiet[energy] = ln_add(quiet[energy], sent[energy - 1]);
        }
    }
    quiet
}

/// At n = 2^1024, all the slots of these iterations are jammed.
#[test]
fn the_largest_energy_of_lavault_has_its_exact_distribution() {
    let slots = [2, 4, 8, 16, 32, 64, 128, 256, 512];
    let announcements = slots.len();
    let rounds = slots.iter().map(|&slots| u128::from(slots) + 2).sum();
    let ln_chances = exact_lavault_energy(&slots);
    let at_most = |energy: u64| {
        let above = &ln_chances[energy as usize - announcements + 1..];
        exp(-exp(ln_sum(above.iter().copied()) + 1024.0 * LN_2))
    };
    let (setup, n) = prepare("lavault", "2^1024", &[("alpha", "2")]);
    let sample = energies(&cohort_trials(&setup, &n, Round::new(rounds), 20_000));
    fits(&sample, at_most).assert_agrees("lavault");
    assert!(fits(&sample, |energy| at_most(energy + 1)).differs());
}

/// The expected time is finite if α times the chance that an iteration fails is
/// below 1. With α = 15 even the first iteration has slots enough.
#[test]
fn lavault_succeeds_often_enough_for_alpha_up_to_1_15() {
    for waking in ["independent", "once"] {
        for n in ["3", "6", "2^10.5"] {
            let trials = trials("lavault", n, &[("alpha", "15"), ("waking", waking)], 1200);
            let iterations: u64 = trials.iter().map(|t| t.iterations.unwrap()).sum();
            let elected = trials.iter().filter(|t| t.outcome == Outcome::Elected);
            let failure = 1.0 - elected.count() as f64 / iterations as f64;
            assert!(failure > 0.0, "{waking}, n = {n}: {failure}");
            assert!(1.15 * failure < 1.0, "{waking}, n = {n}: {failure}");
        }
    }
}

#[test]
fn log_star_elects_at_the_third_checkpoint_with_bounded_energy() {
    for (n, count) in [("2^64", 300), ("2^1024", 30)] {
        for trial in trials("monte-carlo-log-star", n, &[], count) {
            assert_eq!(trial.outcome, Outcome::Elected);
            assert_eq!(trial.iterations, Some(3));
            // Two jammed instances, a live one with its ranking, a checkpoint,
            // and three announcements.
            assert!(trial.energy_max <= 6 + (4 + 20) + 5 + 3, "{trial:?}");
            // Three announcements, and one instance in expectation.
            assert!((trial.energy_mean - 6.0).abs() < 1e-6, "{trial:?}");
        }
    }
}

#[test]
fn log_log_star_pays_for_its_tests_and_one_announcement() {
    // These lie between the checkpoints 32 and 64, and 64 and 256. Each search
    // doubles to the eighth, and bisects twice.
    for (n, checkpoint) in [("2^50", 64_u128), ("2^150", 256)] {
        for trial in trials("monte-carlo-log-log-star", n, &[], 20) {
            assert_eq!(trial.iterations, Some(1));
            let instances = 10 * checkpoint * checkpoint;
            assert!((instances..2 * instances).contains(&trial.rounds.get()));
            assert!((trial.energy_mean - 7.0).abs() < 1e-3, "{trial:?}");
        }
    }
}

#[test]
fn sizes_out_of_reach_are_refused() {
    for (algorithm, n, reason) in [
        ("decay", "2^2^48", Unsupported::TooLong(Round::new(1 << 26))),
        ("lavault", "2^8193", Unsupported::TooMany(8192)),
        ("monte-carlo-log-star", "2^2^48", Unsupported::TooMany(8192)),
        (
            "monte-carlo-log-log-star",
            "2^8193",
            Unsupported::TooMany(8192),
        ),
        ("halving", "1", Unsupported::TooFew),
    ] {
        assert_eq!(refusal(algorithm, n, &[], Round::HORIZON), Some(reason));
    }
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
        let (setup, n) = prepare(algorithm, &format!("2^{:.3}", exp2(log2_log2_n)), &[]);
        let cohort = Cohort::new(&setup, &n, Round::new(max_rounds)).unwrap();
        let coins = Streams::new(1, &n.to_string()).trial(0);
        let (trial, table) = cohort.trace(&mut coins.clone()).unwrap();
        prop_assert_eq!(cohort.run(&mut coins.clone()).unwrap(), trial);
        prop_assert!(table.rows.iter().all(|row| row.len() == table.header.len()));
        prop_assert!(cohort.neglected() <= 1e-9 && trial.rounds.get() <= max_rounds);

        let is_elected = trial.outcome == Outcome::Elected;
        prop_assert!(!is_elected || !table.rows.is_empty());
        prop_assert_eq!(trial.leaders, u64::from(is_elected));
        prop_assert_eq!(trial.energy_leader.is_some(), is_elected);
        prop_assert!(trial.energy_leader <= Some(trial.energy_max));
        prop_assert!(u128::from(trial.energy_max) <= trial.rounds.get());
        prop_assert!(trial.energy_mean.is_finite());
    }
}
