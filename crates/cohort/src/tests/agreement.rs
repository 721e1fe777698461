//! The two engines draw from one distribution, and these tests would notice if they did not.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;
use elect_channel::{Options, Outcome, Round, Streams, Trial};
use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{Keys, LEVEL, cohort_trials, prepare, same_distribution};
use crate::mutation::{ACTIVE, Mutation};

const LEAN: (&str, &str) = ("constants", "lean");
const PAPER: (&str, &str) = ("constants", "paper");

struct Comparison {
    name: String,
    setup: Setup,
    n: Size,
    max_rounds: Round,
    truth: Vec<Trial>,
}

impl Comparison {
    fn new(algorithm: &str, n: &str, keys: Keys, count: u64) -> Self {
        Self::censored(algorithm, n, keys, count, Round::HORIZON)
    }

    fn censored(algorithm: &str, n: &str, keys: Keys, count: u64, max_rounds: Round) -> Self {
        let name = format!("{algorithm}, n = {n}, {keys:?}");
        let ((setup, n), streams) = (prepare(algorithm, n, keys), Streams::new(2, &name));
        let options = Options { max_rounds, ..Options::default() };
        let run = |trial| {
            setup.run(n.to_f64() as usize, &mut streams.trial(trial), options).unwrap().trial
        };
        let truth = (0..count).into_par_iter().map(run).collect();
        Self { name, setup, n, max_rounds, truth }
    }

    /// The least p-value, and its column.
    fn closest_call(&self) -> (f64, &'static str) {
        let cohort = cohort_trials(
            &self.setup,
            &self.n,
            self.max_rounds,
            (2 * self.truth.len() as u64).max(400),
        );
        let both = [&self.truth, &cohort];
        // A censored trial's energy is a lower bound, and the engines cut it off differently.
        let ended = both.map(|trials| {
            trials.iter().filter(|t| t.outcome != Outcome::Censored).collect::<Vec<_>>()
        });
        let of_all = |column: fn(&Trial) -> u128| {
            same_distribution(both.map(|trials| trials.iter().map(column).collect()))
        };
        let of_ended = |column: fn(&Trial) -> Option<u64>| {
            same_distribution(ended.clone().map(|trials| trials.into_iter().map(column).collect()))
        };
        let p_values = [
            (of_all(|trial| 3 * u128::from(trial.leaders) + trial.outcome as u128), "outcome"),
            (of_all(|trial| trial.iterations.unwrap().into()), "iterations"),
            (of_all(|trial| trial.rounds.get()), "rounds"),
            (of_ended(|trial| Some(trial.energy_max)), "energy_max"),
            (of_ended(|trial| trial.energy_leader), "energy_leader"),
            (
                same_mean(
                    ended
                        .clone()
                        .map(|trials| trials.iter().map(|trial| trial.energy_mean).collect()),
                ),
                "energy_mean",
            ),
        ];
        p_values.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    }

    #[track_caller]
    fn assert_agreement(&self) {
        let (p_value, column) = self.closest_call();
        assert!(p_value > LEVEL, "{}: {column} differs, p = {p_value:e}", self.name);
    }

    #[track_caller]
    fn assert_notices(&self, mutation: Mutation) {
        ACTIVE.set(Some(mutation));
        let (p_value, _) = self.closest_call();
        ACTIVE.set(None);
        assert!(p_value < LEVEL, "{}: {mutation:?} passed, p = {p_value:e}", self.name);
    }
}

/// The p-value of a t-test. The second sample's variance also stands in for the first's where it is
/// larger, since a small first sample can miss the rare extra iteration altogether.
fn same_mean(samples: [Vec<f64>; 2]) -> f64 {
    let [(size_a, mean_a, variance_a), (size_b, mean_b, variance_b)] = samples.map(|sample| {
        let (size, sum) = (sample.len() as f64, sample.iter().sum::<f64>());
        let squares: f64 = sample.iter().map(|value| (value - sum / size).powi(2)).sum();
        (size, sum / size, squares / (size - 1.0))
    });
    let error = (variance_a.max(variance_b) / size_a + variance_b / size_b).sqrt() + 1e-9;
    2.0 * StudentsT::new(0.0, 1.0, size_a - 1.0).unwrap().sf((mean_a - mean_b).abs() / error)
}

#[test]
fn estimate_agrees_from_empty_to_jammed() {
    for (n, estimate, constants, count) in [
        ("2", "2", LEAN, 20_000),
        ("7", "8", PAPER, 10_000),
        ("300", "4", LEAN, 500),
        ("3", "1000", LEAN, 100_000),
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
    for (n, count) in [("2", 50_000), ("3", 50_000), ("12", 20_000), ("100", 8000)] {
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
fn no_cd_agrees_where_instances_are_jammed() {
    Comparison::new("las-vegas-no-cd", "1500", &[LEAN], 1500).assert_agreement();
    Comparison::new("las-vegas-no-cd", "2^16", &[LEAN], 60).assert_agreement();
    Comparison::new("las-vegas-no-cd", "2^14", &[PAPER], 30).assert_agreement();
}

#[test]
fn sender_cd_agrees() {
    for (n, epsilon, constants, count) in [
        ("2", "0.5", LEAN, 50_000),
        ("3", "0.1", PAPER, 5000),
        ("30", "0.25", LEAN, 10_000),
        ("200", "0.9", PAPER, 600),
        ("1000", "0.1", LEAN, 400),
        ("3000", "0.5", LEAN, 500),
        ("2^16", "0.75", LEAN, 50),
    ] {
        Comparison::new("las-vegas-sender-cd", n, &[("epsilon", epsilon), constants], count)
            .assert_agreement();
    }
}

#[test]
fn censoring_agrees_wherever_the_cut_falls() {
    for (algorithm, n) in [("las-vegas-no-cd", "20"), ("las-vegas-sender-cd", "30")] {
        let uncut = Comparison::new(algorithm, n, &[LEAN], 2000);
        let mut ends: Vec<u128> = uncut.truth.iter().map(|trial| trial.rounds.get()).collect();
        ends.sort_unstable();
        for end in [ends[200], ends[1000], ends[1900]] {
            for cut in [end - 1, end, end + 1].into_iter().filter(|&cut| cut >= ends[200]) {
                Comparison::censored(algorithm, n, &[LEAN], 3000, Round::new(cut))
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

#[test]
fn errors_in_the_grouping_are_noticed() {
    let comparison = Comparison::new("las-vegas-no-cd", "1500", &[LEAN], 1500);
    comparison.assert_notices(Mutation::IndependentCoins);
    Comparison::new("las-vegas-no-cd", "2^16", &[LEAN], 60).assert_notices(Mutation::NoHole);
}
