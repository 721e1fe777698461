//! The baselines have one distribution on both engines, and these tests would
//! notice if they did not.

use elect_algorithms::Size;
use elect_channel::{Options, Outcome, Round, Streams};

use super::comparison::Comparison;
use super::{cohort_trials, prepare};
use crate::mutation::Mutation;

const LOG_STAR: &str = "monte-carlo-log-star";
const LOG_LOG_STAR: &str = "monte-carlo-log-log-star";
const CLOSE: (&str, &str) = ("checkpoint_growth", "close");
const RECEIVER_CD: (&str, &str) = ("model", "Receiver-CD");
const ONCE: (&str, &str) = ("waking", "once");

/// The control is the cohort engine with a third more devices, or one more.
#[track_caller]
fn assert_agreement_with_power(mut comparison: Comparison) {
    comparison.assert_agreement();
    let n = comparison.n.to_u128().unwrap();
    comparison.n = Size::from(n + n.div_ceil(3));
    comparison.assert_difference("a wrong n");
}

#[test]
fn the_always_awake_baselines_agree() {
    for (algorithm, n, keys) in [
        ("aloha", "2", &[][..]),
        ("aloha", "37", &[("estimate", "20")]),
        ("decay", "2", &[("n_max", "1000")]),
        ("decay", "45", &[]),
        ("monte-carlo-sweep", "3", &[]),
        ("monte-carlo-sweep", "20", &[("repeats", "2")]),
        ("halving", "2", &[]),
        ("halving", "150", &[]),
        ("willard", "2", &[RECEIVER_CD]),
        ("willard", "90", &[]),
        ("nakano-olariu", "2", &[]),
        ("nakano-olariu", "45", &[RECEIVER_CD]),
    ] {
        let count = if n.len() == 1 { 20_000 } else { 8000 };
        assert_agreement_with_power(Comparison::new(algorithm, n, keys, count));
    }
}

#[test]
fn lavault_agrees_with_and_without_jammed_slots() {
    for waking in [("waking", "independent"), ONCE] {
        assert_agreement_with_power(Comparison::new("lavault", "2", &[waking], 20_000));
        Comparison::new("lavault", "25", &[waking, ("alpha", "1.3")], 5000).assert_agreement();
    }
    Comparison::new("lavault", "600", &[ONCE, ("alpha", "1.5")], 1000).assert_agreement();
    let jammed = Comparison::new("lavault", "600", &[("alpha", "1.5")], 1500);
    jammed.assert_agreement();
    jammed.assert_notices(Mutation::NoJammedWakes);
}

#[test]
fn log_star_agrees_with_and_without_jammed_instances() {
    assert_agreement_with_power(Comparison::new(LOG_STAR, "2", &[], 50_000));
    assert_agreement_with_power(Comparison::new(LOG_STAR, "20", &[], 10_000));
    Comparison::new(
        LOG_STAR,
        "2^13",
        &[("slots_per_bit", "8"), ("tower_base", "1.2")],
        150,
    )
    .assert_agreement();
    let jammed = Comparison::new(
        LOG_STAR,
        "1200",
        &[("slots_per_bit", "2"), ("tower_base", "1.2")],
        2000,
    );
    jammed.assert_agreement();
    jammed.assert_notices(Mutation::DroppedEcho);
}

#[test]
fn log_star_agrees_where_the_live_instances_span_many_checkpoints() {
    Comparison::new(LOG_STAR, "100", &[CLOSE], 1500).assert_agreement();
}

#[test]
fn log_log_star_agrees_wherever_its_search_ends() {
    assert_agreement_with_power(Comparison::new(LOG_LOG_STAR, "3", &[], 10_000));
    // The first test is silent about half the time.
    let undecided = Comparison::new(LOG_LOG_STAR, "90", &[RECEIVER_CD], 2000);
    undecided.assert_agreement();
    undecided.assert_notices(Mutation::TimidTests);
    let jammed = Comparison::new(LOG_LOG_STAR, "1200", &[CLOSE, ("slots_per_bit", "2")], 600);
    jammed.assert_agreement();
    jammed.assert_notices(Mutation::TimidTests);
}

#[test]
fn log_log_star_agrees_when_cut_in_its_search_or_at_a_checkpoint() {
    for cut in [1, 2, 407, 408] {
        Comparison::censored(LOG_LOG_STAR, "12", &[], 1500, Round::new(cut)).assert_agreement();
    }
}

#[test]
fn censoring_agrees_wherever_the_cut_falls() {
    for (algorithm, keys, cuts) in [
        ("decay", &[][..], 2..6),
        ("monte-carlo-sweep", &[], 2..5),
        ("halving", &[], 2..4),
        ("willard", &[RECEIVER_CD], 3..8),
        ("lavault", &[], 7..10),
        (LOG_STAR, &[], 402..404),
    ] {
        for cut in cuts {
            Comparison::censored(algorithm, "6", keys, 3000, Round::new(cut)).assert_agreement();
        }
    }
}

#[test]
fn a_hopeless_trial_is_censored_at_one_horizon() {
    for (algorithm, n, key, horizon) in [
        ("aloha", "2", ("estimate", "2^100"), 4096),
        ("aloha", "200", ("estimate", "2"), 4096),
        ("decay", "400", ("n_max", "4"), 256),
    ] {
        let (setup, n) = prepare(algorithm, n, &[key]);
        let mut coins = Streams::new(1, algorithm).trial(0);
        let truth = setup
            .run(n.to_f64() as usize, &mut coins, Options::default())
            .unwrap()
            .trial;
        assert_eq!(
            (truth.outcome, truth.rounds),
            (Outcome::Censored, Round::new(horizon))
        );
        assert_eq!(cohort_trials(&setup, &n, Round::HORIZON, 1), [truth]);
    }
}
