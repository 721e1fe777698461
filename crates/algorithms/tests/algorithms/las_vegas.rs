//! The two Las Vegas elections: their schedules, and that they never go wrong.

use elect_algorithms::Size;
use elect_algorithms::plan::{Schedule, SenderCdPlan};
use elect_algorithms::{Pairing, catalogue::Setup};
use elect_channel::{Options, Outcome, Round, Streams};

use crate::support::{assert_frequency, setup, trials};

fn sender_cd(epsilon: &str) -> Setup {
    setup(
        "las-vegas-sender-cd",
        2,
        &[("epsilon", epsilon), ("constants", "lean")],
    )
}

fn schedule(setup: &Setup) -> &Schedule<Pairing> {
    let Some(schedule) = setup.plan::<SenderCdPlan>() else {
        panic!("no schedule")
    };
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

/// Iteration 1 holds only ñ = 2: five runs of `basic` with N′ = 200, or two with N′ = 2.
#[test]
fn two_devices_outlast_the_first_iteration_as_often_as_all_its_repetitions_fail() {
    for (constants, exact) in [
        ("paper", elect_maths::powi(0.740444513_f64, 5)),
        ("lean", 0.25),
    ] {
        let trials = trials("las-vegas-no-cd", 2, &[("constants", constants)], 40_000);
        let later = trials
            .iter()
            .filter(|trial| trial.iterations > Some(1))
            .count();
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

/// The formulas of §5.2 as they are printed, for every j that can be listed.
#[test]
fn sender_cd_confidences_follow_the_paper() {
    let m = |deadline: u128, j: u128| {
        let wanted = (2.0
            * (elect_maths::log2(deadline as f64) - elect_maths::log2(j as f64)).ceil())
        .max(0.0);
        wanted.min(elect_maths::exp2(j as f64 / 2.0).ceil()) as u32
    };
    for epsilon in ["0.1", "0.25", "0.5", "0.9"] {
        let (setup, mut previous) = (sender_cd(epsilon), 0);
        for iteration in schedule(&setup).iterations() {
            let specification = &iteration.specification;
            for j in (1..=1100).chain((11..40).flat_map(|bit| [(1 << bit) - 1, 1 << bit])) {
                let pairs = specification
                    .pairs
                    .iter()
                    .find(|pairs| (pairs.first..=pairs.last).contains(&j));
                let expected = m(specification.deadline, j) - m(previous, j);
                assert_eq!(
                    pairs.map(|pairs| pairs.confidence),
                    Some(expected).filter(|&c| c > 0),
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
    // With so small an ε, d stays at 4 through all the iterations, and 150 devices jam them all.
    let setup = sender_cd("1e-9");
    let trial = setup
        .run(150, &mut Streams::new(1, "").trial(0), Options::default())
        .unwrap()
        .trial;
    assert_eq!(
        (trial.outcome, trial.rounds, trial.iterations),
        (Outcome::Censored, schedule(&setup).end(), Some(1 << 14))
    );
    assert!(trial.rounds < Round::new(1 << 24));
}
