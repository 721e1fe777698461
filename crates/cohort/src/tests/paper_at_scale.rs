//! The paper's algorithms at sizes that only the cohort engine reaches.

use elect_algorithms::plan::NoCdPlan;
use elect_channel::{Outcome, Round, Streams, Trial};
use elect_maths::log2;

use super::evidence::{fits, same_column};
use super::{Keys, LEAN, PAPER, cohort_trials, prepare, refusal, trials};
use crate::{Cohort, Unsupported};

fn assert_elects_near_the_fitting_iteration(algorithm: &str, n: &str, keys: Keys, count: u64) {
    let (setup, size) = prepare(algorithm, n, keys);
    let fitting: u64 = setup.facts(&size)[0].1.parse().unwrap();
    for trial in cohort_trials(&setup, &size, Round::HORIZON, count) {
        let case = format!("{n} {keys:?} {trial:?}");
        assert_eq!(trial.outcome, Outcome::Elected, "{case}");
        assert_eq!(trial.leaders, 1, "{case}");
        assert!(trial.iterations.unwrap().abs_diff(fitting) <= 4, "{case}");
        assert!(trial.energy_leader.unwrap() <= trial.energy_max, "{case}");
        assert!(trial.energy_mean <= trial.energy_max as f64, "{case}");
    }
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
            assert_elects_near_the_fitting_iteration(algorithm, n, &[key, LEAN], 100);
            assert_elects_near_the_fitting_iteration(algorithm, n, &[key, PAPER], 3);
        }
    }
}

/// A `lean` device spends exactly 3 in a jammed instance, and 1 on each
/// announcement. An iteration has 2 + 2 + 2 repetitions and 2 sampled groups,
/// so the unluckiest device spends 31. The first two iterations are shorter: 9
/// and 25.
#[test]
fn before_anyone_is_heard_the_largest_energy_is_that_of_the_busiest_schedule() {
    let (setup, n) = prepare("las-vegas-no-cd", "2^2^30", &[LEAN]);
    let twentieth = &setup.plan::<NoCdPlan>().unwrap().iterations()[19];
    assert_eq!(twentieth.instances.groups().len(), 3 + 2);
    let trial = cohort_trials(&setup, &n, twentieth.end, 1)[0];
    assert_eq!(trial.outcome, Outcome::Censored);
    assert_eq!(trial.iterations, Some(21));
    assert_eq!(trial.energy_max, 9 + 25 + 18 * 31);
}

#[track_caller]
fn assert_same_energies(first: &[Trial], second: &[Trial], case: &str) {
    same_column(first, second, |trial| trial.energy_max).assert_agrees((case, "energy_max"));
    same_column(first, second, |trial| trial.energy_leader).assert_agrees((case, "energy_leader"));
}

/// `estimate` with n/ñ = 3/5, at n = 3·2^`exponent`.
fn estimate_scaled_by(exponent: &str) -> Vec<Trial> {
    let n = format!("3*2^({exponent})");
    let estimate = format!("5*2^({exponent})");
    trials("estimate", &n, &[("estimate", &estimate), LEAN], 60_000)
}

/// With n/ñ fixed, `estimate` tends to one distribution. So the sizes around
/// each change of arithmetic must all match a small one, like those that the
/// device engine confirms.
#[test]
fn estimate_does_not_jump_where_the_arithmetic_changes() {
    let small = estimate_scaled_by("20");
    for exponent in [
        "51", "52", "62", "63", "98", "99", "1022", "1023", "4094", "4095", "2^40",
    ] {
        assert_same_energies(&small, &estimate_scaled_by(exponent), exponent);
    }
}

/// The whole election changes a little with log n, but not between sizes that
/// differ by 0.02%.
#[test]
fn the_election_does_not_jump_where_the_arithmetic_changes() {
    for bits in [53.0, 64.0, 100.0, 1024.0, 4096.0] {
        for algorithm in ["las-vegas-no-cd", "las-vegas-sender-cd"] {
            let [below, above] = [0.9999, 1.0001].map(|factor| {
                let n = format!("2^{}", bits + log2(factor));
                trials(algorithm, &n, &[LEAN], 20_000)
            });
            let case = format!("{algorithm} at 2^{bits}");
            same_column(&below, &above, |trial| trial.iterations).assert_agrees(&case);
            assert_same_energies(&below, &above, &case);
        }
    }
}

/// The calibration's formula and this engine share no code.
#[test]
fn the_failure_rate_at_a_huge_estimate_is_the_calibrated_one() {
    for (constants, failure, count) in [
        (LEAN, "0.25", 200_000),
        (LEAN, "2^-8", 400_000),
        (PAPER, "2^-4", 50_000),
    ] {
        let keys = [("estimate", "2^2^48"), ("failure", failure), constants];
        let (setup, n) = prepare("estimate", "2^(2^48-1)", &keys);
        let stated: f64 = setup.facts(&n).last().unwrap().1.parse().unwrap();
        let leaders: Vec<u64> = cohort_trials(&setup, &n, Round::HORIZON, count)
            .iter()
            .map(|trial| trial.leaders)
            .collect();
        fits(&leaders, |most| if most == 0 { stated } else { 1.0 }).assert_agrees(keys);
    }
}

#[test]
fn a_trace_is_the_same_trial() {
    let (setup, n) = prepare("las-vegas-sender-cd", "2^1000", &[LEAN]);
    let cohort = Cohort::new(&setup, &n, Round::HORIZON).unwrap();
    let coins = Streams::new(1, "").trial(0);
    let (trial, table) = cohort.trace(&mut coins.clone()).unwrap();
    assert_eq!(trial, cohort.run(&mut coins.clone()).unwrap());
    assert_eq!(table.rows.last().unwrap()[1], "final election");
}

#[test]
fn what_it_cannot_do_is_refused() {
    assert_eq!(
        refusal("basic", "1000", &[("capacity", "8")], Round::HORIZON),
        Some(Unsupported::Algorithm)
    );
    assert!(matches!(
        refusal("estimate", "1000", &[], Round::new(5)),
        Some(Unsupported::AlwaysCensored(_))
    ));
}
