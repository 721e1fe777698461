//! The paper's algorithms have one distribution on both engines, and these
//! tests would notice if they did not.
//!
//! A column with one usual value can be tested only if its other values come up
//! ten times or more. So each point has trials enough for that, or is at an n
//! where the other values are common, or where they all but never come up.

use std::collections::BTreeSet;

use elect_channel::Round;

use super::comparison::Comparison;
use super::{LEAN, PAPER};
use crate::mutation::Mutation;

#[test]
fn estimate_agrees_from_empty_to_jammed() {
    for (n, estimate, constants, count) in [
        ("2", "2", LEAN, 20_000),
        ("7", "8", PAPER, 10_000),
        ("300", "4", LEAN, 500),
        ("3", "1000", LEAN, 600_000),
        ("700", "1000", LEAN, 20_000),
        ("700", "1000", PAPER, 4000),
        ("4000", "100", LEAN, 2000),
        ("20000", "300", PAPER, 200),
        ("2^16", "100", LEAN, 100),
        ("2^17", "2^17", LEAN, 1000),
    ] {
        Comparison::new("estimate", n, &[("estimate", estimate), constants], count)
            .assert_agreement();
    }
    Comparison::new("estimate", "600", &[("failure", "2^-20"), LEAN], 5000).assert_agreement();
}

#[test]
fn no_cd_agrees_for_few_devices() {
    for (n, count) in [("2", 50_000), ("3", 50_000), ("12", 20_000), ("70", 8000)] {
        Comparison::new("las-vegas-no-cd", n, &[LEAN], count).assert_agreement();
        Comparison::new("las-vegas-no-cd", n, &[PAPER], count / 16).assert_agreement();
    }
    Comparison::new(
        "las-vegas-no-cd",
        "500",
        &[LEAN, ("growth", "1.3"), ("confidence", "1")],
        2000,
    )
    .assert_agreement();
}

#[test]
fn no_cd_agrees_where_instances_are_jammed_and_errors_in_the_grouping_are_noticed() {
    for (n, count, mutation) in [
        ("700", 1500, Mutation::IndependentCoins),
        ("2^16", 60, Mutation::PaysTwice),
    ] {
        let comparison = Comparison::new("las-vegas-no-cd", n, &[LEAN], count);
        comparison.assert_agreement();
        comparison.assert_notices(mutation);
    }
    Comparison::new("las-vegas-no-cd", "2^14", &[PAPER], 30).assert_agreement();
}

#[test]
fn sender_cd_agrees() {
    for (n, epsilon, constants, count) in [
        ("2", "0.5", LEAN, 50_000),
        ("3", "0.1", PAPER, 20_000),
        ("30", "0.25", LEAN, 10_000),
        ("200", "0.9", PAPER, 600),
        ("600", "0.1", LEAN, 600),
        ("3000", "0.5", LEAN, 500),
        ("2^16", "0.75", LEAN, 50),
    ] {
        Comparison::new(
            "las-vegas-sender-cd",
            n,
            &[("epsilon", epsilon), constants],
            count,
        )
        .assert_agreement();
    }
}

#[test]
fn sender_cd_agrees_when_repeated_deadlines_are_skipped() {
    let keys = [("epsilon", "0.01"), ("repeated_deadlines", "skip"), LEAN];
    for (n, count) in [("30", 5000), ("600", 600)] {
        Comparison::new("las-vegas-sender-cd", n, &keys, count).assert_agreement();
    }
}

#[test]
fn censoring_agrees_wherever_the_cut_falls() {
    for (algorithm, n) in [("las-vegas-no-cd", "20"), ("las-vegas-sender-cd", "30")] {
        let uncut = Comparison::new(algorithm, n, &[LEAN], 2000);
        let mut ends: Vec<u128> = uncut.truth.iter().map(|trial| trial.rounds.get()).collect();
        ends.sort_unstable();
        // Around the times by which 10%, 50% and 95% of the trials have ended.
        for end in BTreeSet::from([ends[200], ends[1000], ends[1900]]) {
            // Before the first of them, too few trials differ to be tested.
            for cut in (end - 1).max(ends[200])..=end + 1 {
                Comparison::censored(algorithm, n, &[LEAN], 12_000, Round::new(cut))
                    .assert_agreement();
            }
        }
    }
}

#[test]
fn a_dropped_echo_is_noticed() {
    Comparison::new("las-vegas-no-cd", "12", &[LEAN], 20_000).assert_notices(Mutation::DroppedEcho);
    Comparison::new("estimate", "700", &[("estimate", "1000"), PAPER], 4000)
        .assert_notices(Mutation::DroppedEcho);
    Comparison::new("estimate", "20000", &[("estimate", "300"), PAPER], 200)
        .assert_notices(Mutation::DroppedEcho);
    Comparison::new("estimate", "20000", &[("estimate", "100"), PAPER], 100)
        .assert_notices(Mutation::DroppedCrowdEcho);
}
