//! The columns of `trials/*.parquet`, after those that name the point.
//!
//! To add one, add an entry below: its meaning, name, type and value. Make its
//! type an `Option`, so that rows stored without it read as null. To give it a
//! mean and quantiles in the summary too, name it in [`METRICS`].

mod declare;
mod field;

use elect_algorithms::catalogue::WorstSet;
use elect_channel::{Outcome, Trial};
use elect_config::FIRST_REVISION;

use declare::{metrics, trial_columns};

/// Everything that is known of a trial that has just been run.
pub struct Finished<'a> {
    /// Its number within its point.
    pub number: u64,
    /// What the engine measured.
    pub trial: &'a Trial,
    /// Under `ids = "worst"`, what the search found.
    pub worst: Option<&'a WorstSet>,
    /// The revision of the draws.
    pub revision: u32,
}

trial_columns! {
    from Finished { number, trial, worst, revision };

    /// From 0.
    trial: i64 = whole(number)?;
    /// `elected`, `failed`, or `censored` if it was cut off.
    outcome: Outcome = trial.outcome;
    /// Devices that ended as leader.
    leaders: i64 = whole(trial.leaders)?;
    /// Time, idle rounds included. Exact below 2^53.
    rounds: f64 = trial.rounds.get() as f64;
    /// Iterations or repetitions begun. Null where there are none.
    iterations: Option<i64> = whole_or_null(trial.iterations)?;
    /// The paper's energy: the most non-idle rounds of any device.
    energy_max: i64 = whole(trial.energy_max)?;
    /// The average over all n devices. The cohort engine uses the expectation
    /// of the devices that it never draws.
    energy_mean: f64 = trial.energy_mean;
    /// Null without exactly one leader.
    energy_leader: Option<i64> = whole_or_null(trial.energy_leader)?;
    /// IDs given out, for `basic` and `good-bins`.
    ids_assigned: Option<i64> = whole_or_null(trial.ids_assigned)?;
    /// Under `ids = "worst"`: true if the set is the worst of all, false if it
    /// is only the worst that a search found.
    ids_exhaustive: Option<bool> = worst.map(|worst| worst.exhaustive);
    /// Under `ids = "worst"`: the longest time of any set tried. The row's own
    /// set has the most energy, and may be quicker.
    worst_rounds: Option<f64> = worst.map(|worst| worst.most_rounds.get() as f64);
    /// The [revision](long-runs.md#after-an-upgrade) of the code that drew it.
    draws_revision: u32 = revision, if absent FIRST_REVISION;
}

/// The columns that have a mean and quantiles in the summary, in its order.
pub const METRICS: &[Metric] = metrics![
    energy_max,
    energy_mean,
    energy_leader,
    rounds,
    iterations,
    ids_assigned
];

/// The columns that are the same in all of a point's trials. The summary
/// repeats them.
pub(crate) const SAME_IN_EVERY_TRIAL: [&str; 2] = [names::ids_exhaustive, names::worst_rounds];

/// A column of the trials whose values are summarised.
pub struct Metric {
    /// The column's name.
    pub name: &'static str,
    /// Its value in a row.
    pub value: fn(&Row) -> Option<f64>,
}

/// Whether `column` is one of [`METRICS`].
pub fn is_metric(column: &str) -> bool {
    METRICS.iter().any(|metric| metric.name == column)
}

/// `None` if the count does not fit a column.
fn whole(count: u64) -> Option<i64> {
    count.try_into().ok()
}

/// `None` if the count does not fit a column, and `Some(None)` for a null.
fn whole_or_null(count: Option<u64>) -> Option<Option<i64>> {
    count.map(i64::try_from).transpose().ok()
}
