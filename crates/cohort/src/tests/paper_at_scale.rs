//! Sizes that only the cohort engine reaches.

use elect_channel::{Outcome, Round, Streams, Trial};

use super::{LEVEL, cohort_trials, fits, prepare, same_distribution};
use crate::{Cohort, Unsupported};

fn trials(algorithm: &str, n: &str, keys: super::Keys, count: u64) -> Vec<Trial> {
    let (setup, n) = prepare(algorithm, n, keys);
    cohort_trials(&setup, &n, Round::HORIZON, count)
}

#[test]
fn every_size_elects_exactly_one_by_the_fitting_iteration_or_soon_after() {
    for n in [
        "2^24+1", "10^15", "2^64", "3*2^99", "10^400", "2^2^20.5", "2^2^47.3", "2^2^48",
    ] {
        for (algorithm, key) in [
            ("las-vegas-no-cd", ("growth", "2")),
            ("las-vegas-sender-cd", ("epsilon", "0.1")),
            ("las-vegas-sender-cd", ("epsilon", "0.5")),
            ("las-vegas-sender-cd", ("epsilon", "0.99")),
        ] {
            for (constants, count) in [("lean", 100), ("paper", 3)] {
                let keys = [key, ("constants", constants)];
                let (setup, size) = prepare(algorithm, n, &keys);
                let fitting: u64 = setup.facts(&size)[0].1.parse().unwrap();
                for trial in trials(algorithm, n, &keys, count) {
                    assert_eq!(
                        (trial.outcome, trial.leaders),
                        (Outcome::Elected, 1),
                        "{n} {keys:?}"
                    );
                    assert!(
                        trial.iterations.unwrap().abs_diff(fitting) <= 4,
                        "{n} {keys:?}"
                    );
                    assert!(
                        trial.energy_leader.unwrap() <= trial.energy_max
                            && trial.energy_mean <= trial.energy_max as f64
                    );
                }
            }
        }
    }
}

/// A `lean` device spends exactly 3 in a jammed instance, and 1 on each announcement. An iteration has
/// 2 + 2 + 2 repetitions and 2 sampled groups, so the unluckiest device spends 31. The first two
/// iterations are shorter: 9 and 25.
#[test]
fn before_anyone_is_heard_the_largest_energy_is_that_of_the_busiest_schedule() {
    let (setup, n) = prepare("las-vegas-no-cd", "2^2^30", &[("constants", "lean")]);
    let Some(schedule) = setup.plan::<elect_algorithms::plan::NoCdPlan>() else {
        panic!("no schedule")
    };
    assert_eq!(schedule.iterations()[19].instances.groups().len(), 3 + 2);
    let trial = cohort_trials(&setup, &n, schedule.iterations()[19].end, 1)[0];
    assert_eq!(
        (trial.outcome, trial.iterations),
        (Outcome::Censored, Some(21))
    );
    assert_eq!(trial.energy_max, 9 + 25 + 18 * 31);
}

/// With n/ñ fixed, `estimate` tends to one distribution, so the sizes around each change of
/// arithmetic must all match the small one that the device engine confirms.
#[test]
fn estimate_shows_no_seam() {
    let sample = |log2: &str| {
        let (n, estimate) = (format!("3*2^({log2})"), format!("5*2^({log2})"));
        trials(
            "estimate",
            &n,
            &[("estimate", &estimate), ("constants", "lean")],
            60_000,
        )
    };
    let small = sample("20");
    for log2 in [
        "51", "52", "62", "63", "98", "99", "1022", "1023", "4094", "4095", "2^40",
    ] {
        let large = sample(log2);
        for column in [
            |trial: &Trial| Some(trial.energy_max),
            |trial: &Trial| trial.energy_leader,
        ] {
            assert!(
                same_distribution(
                    [&small, &large].map(|trials| trials.iter().map(column).collect())
                ) > LEVEL,
                "{log2}"
            );
        }
    }
}

/// The whole election changes a little with log n, but not between sizes that differ by 0.01%.
#[test]
fn the_election_shows_no_seam() {
    for bits in [53, 64, 100, 1024, 4096] {
        for algorithm in ["las-vegas-no-cd", "las-vegas-sender-cd"] {
            let count = if algorithm.ends_with("no-cd") {
                20_000
            } else {
                4000
            };
            let sides = [9999, 10_001].map(|factor| {
                trials(
                    algorithm,
                    &format!(
                        "2^{}",
                        f64::from(bits) + elect_maths::log2(f64::from(factor) / 1e4)
                    ),
                    &[("constants", "lean")],
                    count,
                )
            });
            for column in [
                |t: &Trial| t.iterations,
                |t: &Trial| Some(t.energy_max),
                |t: &Trial| t.energy_leader,
            ] {
                assert!(
                    same_distribution(
                        sides
                            .each_ref()
                            .map(|trials| trials.iter().map(column).collect())
                    ) > LEVEL,
                    "{bits}"
                );
            }
        }
    }
}

/// The calibration's formula and this engine share no code.
#[test]
fn the_failure_rate_at_a_huge_estimate_is_the_calibrated_one() {
    for (constants, failure, count) in [
        ("lean", "0.25", 200_000),
        ("lean", "2^-8", 400_000),
        ("paper", "2^-4", 50_000),
    ] {
        let keys = [
            ("estimate", "2^2^48"),
            ("failure", failure),
            ("constants", constants),
        ];
        let (setup, n) = prepare("estimate", "2^(2^48-1)", &keys);
        let stated: f64 = setup.facts(&n).last().unwrap().1.parse().unwrap();
        let leaders: Vec<u64> = cohort_trials(&setup, &n, Round::HORIZON, count)
            .iter()
            .map(|trial| trial.leaders)
            .collect();
        assert!(
            fits(&leaders, |k| if k == 0 { stated } else { 1.0 }) > LEVEL,
            "{keys:?}"
        );
    }
}

#[test]
fn a_trace_is_the_same_trial() {
    let (setup, n) = prepare("las-vegas-sender-cd", "2^1000", &[("constants", "lean")]);
    let (cohort, coins) = (
        Cohort::new(&setup, &n, Round::HORIZON).unwrap(),
        Streams::new(1, "").trial(0),
    );
    let (trial, table) = cohort.trace(&mut coins.clone()).unwrap();
    assert_eq!(trial, cohort.run(&mut coins.clone()).unwrap());
    assert_eq!(table.rows.last().unwrap()[1], "final election");
}

#[test]
fn what_it_cannot_do_is_refused() {
    let refusal = |algorithm, keys: super::Keys, max_rounds| {
        let (setup, n) = prepare(algorithm, "1000", keys);
        Cohort::new(&setup, &n, max_rounds).err()
    };
    assert_eq!(
        refusal("basic", &[("capacity", "8")], Round::HORIZON),
        Some(Unsupported::Algorithm)
    );
    assert!(matches!(
        refusal("estimate", &[], Round::new(5)),
        Some(Unsupported::AlwaysCensored(_))
    ));
}
