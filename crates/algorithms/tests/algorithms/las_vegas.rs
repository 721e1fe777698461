//! The two Las Vegas elections: their schedules, and that they never go wrong.

use elect_algorithms::Size;
use elect_algorithms::plan::{Schedule, SenderCdPlan};
use elect_algorithms::{Pairing, catalogue::Setup};
use elect_channel::{Outcome, Round, Streams};
use elect_maths::{exp2, log2, powi};

use crate::support::{assert_frequency, count_where, one_trial, setup, trials};

fn sender_cd(epsilon: &str) -> Setup {
    setup(
        "las-vegas-sender-cd",
        2,
        &[("epsilon", epsilon), ("constants", "lean")],
    )
}

fn skipping(epsilon: &str) -> Setup {
    let keys = [
        ("epsilon", epsilon),
        ("constants", "lean"),
        ("repeated_deadlines", "skip"),
    ];
    setup("las-vegas-sender-cd", 2, &keys)
}

fn schedule(setup: &Setup) -> &Schedule<Pairing> {
    let schedule = setup.plan::<SenderCdPlan>().unwrap();
    // Or else the tests that go through its iterations would check nothing.
    assert!(schedule.iterations().len() > 5);
    schedule
}

#[track_caller]
fn always_elects(algorithm: &str, n: usize, keys: &[(&'static str, &str)], count: u64) {
    for (index, trial) in trials(algorithm, n, keys, count).iter().enumerate() {
        assert_eq!(
            (trial.outcome, trial.leaders),
            (Outcome::Elected, 1),
            "n = {n}, {keys:?}, trial {index}"
        );
    }
}

/// Numbers of devices, each with as many trials as are quick to run.
const SIZES: [(usize, u64); 7] = [
    (2, 20_000),
    (3, 20_000),
    (4, 4000),
    (7, 2000),
    (33, 400),
    (257, 40),
    (3000, 4),
];

#[test]
fn no_cd_always_elects_exactly_one() {
    for (n, count) in SIZES {
        always_elects("las-vegas-no-cd", n, &[("constants", "lean")], 5 * count);
        always_elects("las-vegas-no-cd", n, &[("constants", "paper")], count);
        always_elects(
            "las-vegas-no-cd",
            n,
            &[
                ("constants", "lean"),
                ("growth", "1.3"),
                ("confidence", "1"),
            ],
            count,
        );
    }
}

#[test]
fn sender_cd_always_elects_exactly_one() {
    for (n, count) in SIZES {
        for epsilon in ["0.1", "0.25", "0.5", "0.9"] {
            always_elects(
                "las-vegas-sender-cd",
                n,
                &[("epsilon", epsilon), ("constants", "lean")],
                count,
            );
            always_elects(
                "las-vegas-sender-cd",
                n,
                &[("epsilon", epsilon), ("constants", "paper")],
                count / 4,
            );
        }
    }
}

/// Iteration 1 holds only ñ = 2: five repetitions of `basic` with N′ = 200, or
/// two with N′ = 2.
#[test]
fn two_devices_outlast_the_first_iteration_as_often_as_all_its_repetitions_fail() {
    for (constants, exact) in [("paper", powi(0.740444513_f64, 5)), ("lean", 0.25)] {
        let trials = trials("las-vegas-no-cd", 2, &[("constants", constants)], 40_000);
        let later = count_where(&trials, |trial| trial.iterations > Some(1));
        assert_frequency(later, trials.len(), exact, constants);
    }
}

#[test]
fn sender_cd_deadlines_match_the_known_ones() {
    for (epsilon, expected) in [
        ("0.25", &[2, 2, 2, 3, 4, 4, 5, 6, 8, 10, 12, 15][..]),
        ("0.5", &[2, 3, 4, 6, 8, 12, 18, 26, 39, 58, 87]),
    ] {
        let setup = sender_cd(epsilon);
        let deadlines = schedule(&setup)
            .iterations()
            .iter()
            .map(|iteration| iteration.specification.deadline);
        assert_eq!(
            deadlines.take(12).collect::<Vec<_>>(),
            expected.iter().map(|log| 1 << log).collect::<Vec<_>>()
        );
    }
}

/// The first two lie on either side of the ε from which no power is computed.
#[test]
fn skipping_drops_just_the_iterations_that_have_no_instances() {
    for epsilon in ["0.0078125", "0.0078126", "0.02", "0.25", "0.9"] {
        let (all, fewer) = (sender_cd(epsilon), skipping(epsilon));
        let mut kept = schedule(&fewer).iterations().iter();
        for iteration in schedule(&all).iterations() {
            if iteration.instances.count() > 0 {
                assert_eq!(kept.next().unwrap().specification, iteration.specification);
            }
        }
    }
}

/// The counts are from ⌈(1+ε)^i⌉ in exact fractions.
#[test]
fn the_plan_counts_iterations_and_different_deadlines() {
    for (setup, n, expected) in [
        (sender_cd("0.00625"), "2^(2^48-1)", ["618", "47"]),
        (sender_cd("0.00625"), "2^2^48", ["622", "48"]),
        (sender_cd("0.25"), "2^384", ["10", "7"]),
        (sender_cd("1e-9"), "2^384", ["past the schedule's end", "8"]),
        (skipping("0.25"), "2^384", ["7", "7"]),
        (skipping("1e-19"), "2^2^48", ["48", "48"]),
    ] {
        let facts = setup.facts(&n.parse().unwrap());
        assert_eq!([&facts[0].1, &facts[1].1], expected, "n = {n}");
    }
}

#[test]
fn the_first_fitting_iteration_matches_the_known_one() {
    let no_cd = setup("las-vegas-no-cd", 2, &[]);
    for (setup, expected) in [
        (no_cd, ["9", "17", "33"]),
        (sender_cd("0.25"), ["10", "13", "16"]),
        (sender_cd("0.5"), ["6", "7", "9"]),
    ] {
        let found = ["2^384", "2^(1.5*2^16)", "2^(3*2^31)"]
            .map(|n| setup.facts(&n.parse::<Size>().unwrap())[0].1.clone());
        assert_eq!(found, expected);
    }
}

/// m_{i,j} as §5.2 prints it, for d_i = `deadline`.
fn m(deadline: u128, j: u128) -> u32 {
    let wanted = 2.0 * (log2(deadline as f64) - log2(j as f64)).ceil();
    let cap = exp2(j as f64 / 2.0).ceil();
    wanted.max(0.0).min(cap) as u32
}

#[test]
fn sender_cd_confidences_follow_the_paper() {
    // Every small j, and both sides of the larger powers of two.
    let mut exponents: Vec<u128> = (1..=1100).collect();
    for bit in 11..40 {
        exponents.extend([(1 << bit) - 1, 1 << bit]);
    }
    for epsilon in ["0.1", "0.25", "0.5", "0.9"] {
        let setup = sender_cd(epsilon);
        let mut previous = 0;
        for iteration in schedule(&setup).iterations() {
            let specification = &iteration.specification;
            for &j in &exponents {
                let pairs = specification
                    .pairs
                    .iter()
                    .find(|pairs| (pairs.first..=pairs.last).contains(&j));
                let expected = m(specification.deadline, j) - m(previous, j);
                assert_eq!(
                    pairs.map(|pairs| pairs.confidence),
                    (expected > 0).then_some(expected),
                    "ε = {epsilon}, j = {j}"
                );
            }
            assert_eq!(
                specification.few_devices.map(|few| few.deadline()),
                Some(specification.deadline)
            );
            previous = specification.deadline;
        }
    }
}

#[test]
fn an_iteration_takes_time_in_proportion_to_its_deadline() {
    let setup = sender_cd("0.5");
    for iteration in schedule(&setup).iterations() {
        let rounds = iteration.end.get() - iteration.start.get();
        assert!(
            (10..300).contains(&(rounds / iteration.specification.deadline)),
            "{}",
            iteration.number
        );
    }
}

#[test]
fn a_trial_that_outlasts_its_schedule_is_censored_at_its_end() {
    // With so small an ε, d stays at 4 through all the iterations, and 150
    // devices jam them all.
    let setup = sender_cd("1e-9");
    let trial = one_trial(&setup, 150, Streams::new(1, "").trial(0));
    assert_eq!(
        (trial.outcome, trial.rounds, trial.iterations),
        (Outcome::Censored, schedule(&setup).end(), Some(1 << 14))
    );
    assert!(trial.rounds < Round::new(1 << 24));
}
