//! Trials of the device engine, against which those of the cohort engine are tested.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;
use elect_channel::{Options, Outcome, Round, Streams, Trial};
use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{Keys, LEVEL, cohort_trials, prepare, same_distribution};
use crate::mutation::{ACTIVE, Mutation};

pub(super) struct Comparison {
    name: String,
    setup: Setup,
    pub n: Size,
    max_rounds: Round,
    pub truth: Vec<Trial>,
}

impl Comparison {
    pub fn new(algorithm: &str, n: &str, keys: Keys, count: u64) -> Self {
        Self::censored(algorithm, n, keys, count, Round::HORIZON)
    }

    pub fn censored(algorithm: &str, n: &str, keys: Keys, count: u64, max_rounds: Round) -> Self {
        let name = format!("{algorithm}, n = {n}, {keys:?}");
        let ((setup, n), streams) = (prepare(algorithm, n, keys), Streams::new(2, &name));
        let options = Options {
            max_rounds,
            ..Options::default()
        };
        let run = |trial| {
            setup
                .run(n.to_f64() as usize, &mut streams.trial(trial), options)
                .unwrap()
                .trial
        };
        let truth = (0..count).into_par_iter().map(run).collect();
        Self {
            name,
            setup,
            n,
            max_rounds,
            truth,
        }
    }

    /// The least p-value, and its column.
    pub fn closest_call(&self) -> (f64, &'static str) {
        let cohort = cohort_trials(
            &self.setup,
            &self.n,
            self.max_rounds,
            (2 * self.truth.len() as u64).max(400),
        );
        let both = [&self.truth, &cohort];
        // A censored trial's energy is a lower bound, and the engines cut it off differently.
        let ended = both.map(|trials| {
            trials
                .iter()
                .filter(|t| t.outcome != Outcome::Censored)
                .collect::<Vec<_>>()
        });
        let of_all = |column: fn(&Trial) -> u128| {
            same_distribution(both.map(|trials| trials.iter().map(column).collect()))
        };
        let of_ended = |column: fn(&Trial) -> Option<u64>| {
            same_distribution(
                ended
                    .clone()
                    .map(|trials| trials.into_iter().map(column).collect()),
            )
        };
        let p_values = [
            (
                of_all(|trial| 3 * u128::from(trial.leaders) + trial.outcome as u128),
                "outcome",
            ),
            (
                of_all(|trial| trial.iterations.unwrap_or(0).into()),
                "iterations",
            ),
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
        p_values
            .into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap()
    }

    #[track_caller]
    pub fn assert_agreement(&self) {
        let (p_value, column) = self.closest_call();
        assert!(
            p_value > LEVEL,
            "{}: {column} differs, p = {p_value:e}",
            self.name
        );
    }

    #[track_caller]
    pub fn assert_notices(&self, mutation: Mutation) {
        ACTIVE.set(Some(mutation));
        let (p_value, _) = self.closest_call();
        ACTIVE.set(None);
        assert!(
            p_value < LEVEL,
            "{}: {mutation:?} passed, p = {p_value:e}",
            self.name
        );
    }
}

/// The p-value of a t-test. The second sample's variance also stands in for the first's where it is
/// larger, since a small first sample can miss the rare extra iteration altogether.
fn same_mean(samples: [Vec<f64>; 2]) -> f64 {
    let [(size_a, mean_a, variance_a), (size_b, mean_b, variance_b)] = samples.map(|sample| {
        let (size, sum) = (sample.len() as f64, sample.iter().sum::<f64>());
        let squares: f64 = sample
            .iter()
            .map(|value| elect_maths::square(value - sum / size))
            .sum();
        (size, sum / size, squares / (size - 1.0))
    });
    let error = (variance_a.max(variance_b) / size_a + variance_b / size_b).sqrt() + 1e-9;
    2.0 * StudentsT::new(0.0, 1.0, size_a - 1.0)
        .unwrap()
        .sf((mean_a - mean_b).abs() / error)
}
