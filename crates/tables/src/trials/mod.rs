//! The columns of `trials/*.parquet`, after those that name the point.
//!
//! To add one, add an entry below: its meaning, name, type and value. Make its
//! type an `Option`, so that rows stored without it read as null. To give it a
//! mean and quantiles in the summary too, name it in [`METRICS`].

mod declare;
mod field;

use elect_algorithms::catalogue::{Choice, Searched, Silence, WorstSet};
use elect_channel::{Mishaps, Outcome, Spending, Trial};
use elect_config::FIRST_REVISION;

use declare::{metrics, trial_columns};

/// Everything that is known of a trial that has just been run.
pub struct Finished<'a> {
    /// Its number within its point.
    pub number: u64,
    /// What the engine measured.
    pub trial: &'a Trial,
    /// What the energy went on. `None` on the cohort engine.
    pub spending: Option<Spending>,
    /// `None` on a perfect channel.
    pub mishaps: Option<&'a Mishaps>,
    /// The set of IDs that was chosen for all the point's trials, if any.
    pub choice: Option<&'a Choice>,
    /// The revision of the draws.
    pub revision: u32,
}

trial_columns! {
    from Finished { number, trial, spending, mishaps, choice, revision };

    /// The trial's number within its point, from 0.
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
    /// The average over all n devices. On the cohort engine, a device that is
    /// not followed counts with its expected energy.
    energy_mean: f64 = trial.energy_mean;
    /// The leader's energy. Null without exactly one leader.
    energy_leader: Option<i64> = whole_or_null(trial.energy_leader)?;
    /// IDs given out, for `basic` and `good-bins`.
    ids_assigned: Option<i64> = whole_or_null(trial.ids_assigned)?;
    /// Under `ids = "worst"` or `"search"`: true if the set is the worst of
    /// all, false if it is only the worst that a search found.
    ids_exhaustive: Option<bool> = worst(choice).map(|worst| worst.exhaustive);
    /// Under the same `ids`: the longest time of any set tried. The row
    /// describes the set with the most energy, which may be quicker.
    worst_rounds: Option<f64> = worst(choice).map(|worst| worst.most_rounds.get() as f64);
    /// The [revision](long-runs.md#after-an-upgrade) of the code that drew it.
    draws_revision: u32 = revision, if absent FIRST_REVISION;
    /// Where `worst_rounds` is given: the most `iterations` of any set tried.
    worst_repetitions: Option<i64> =
        whole_or_null(worst(choice).and_then(|worst| worst.most_iterations))?;
    /// `energy_max` on the set of the [bucket search](deterministic.md#the-bucket-search),
    /// whichever set the row has. Null past that search's limits.
    search_energy: Option<i64> = whole_or_null(searched(choice).map(|set| set.energy))?;
    /// `rounds` on that set.
    search_rounds: Option<f64> = searched(choice).map(|set| set.rounds.get() as f64);
    /// `iterations` on that set.
    search_repetitions: Option<i64> =
        whole_or_null(searched(choice).and_then(|set| set.repetitions))?;
    /// Under `ids = "adversary"`: the mean over all N IDs of the energy on a
    /// silent channel. Null if the schedules are too long to record.
    silent_energy: Option<f64> = silence(choice).map(|silence| silence.mean_energy);
    /// Under the same `ids`: how many IDs the adversary found that never hear
    /// each other.
    deaf_ids: Option<i64> = whole_or_null(silence(choice).map(|silence| silence.deaf_ids))?;
    /// The most rounds in which any device transmitted. Null on the cohort
    /// engine, as are the next three.
    transmits_max: Option<i64> = whole_or_null(spending.map(|spent| spent.transmits.max))?;
    /// The average over all devices.
    transmits_mean: Option<f64> = spending.map(|spent| spent.transmits.mean);
    /// The most rounds in which any device listened.
    listens_max: Option<i64> = whole_or_null(spending.map(|spent| spent.listens.max))?;
    /// The average over all devices.
    listens_mean: Option<f64> = spending.map(|spent| spent.listens.mean);
    /// With `radio`: the most that any device spent. It sleeps in every round
    /// of `rounds` in which it is not awake.
    millijoules_max: Option<f64> = spending.and_then(|spent| Some(spent.millijoules?.max));
    /// The average over all devices.
    millijoules_mean: Option<f64> = spending.and_then(|spent| Some(spent.millijoules?.mean));
    /// On an impaired channel, if a full election has exactly one leader: the
    /// other devices that did not receive its last transmission.
    uninformed: Option<i64> = whole_or_null(mishaps.and_then(|mishaps| mishaps.uninformed))?;
    /// On an impaired channel: the devices whose code panicked or broke the
    /// model's rules.
    crashed: Option<i64> = whole_or_null(mishaps.map(|mishaps| mishaps.crashed))?;
}

/// The columns that have a mean and quantiles in the summary, in its order.
pub const METRICS: &[Metric] = metrics![
    energy_max,
    energy_mean,
    energy_leader,
    rounds,
    iterations,
    ids_assigned,
    transmits_max,
    transmits_mean,
    listens_max,
    listens_mean,
    millijoules_max,
    millijoules_mean
];

/// The columns that are the same in all of a point's trials. The summary
/// repeats them.
pub(crate) const SAME_IN_EVERY_TRIAL: [&str; 8] = [
    names::ids_exhaustive,
    names::worst_rounds,
    names::worst_repetitions,
    names::search_energy,
    names::search_rounds,
    names::search_repetitions,
    names::silent_energy,
    names::deaf_ids,
];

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

impl Row {
    /// The row with nulls in the columns that release e0114fb did not have, and
    /// that no stored row can gain without a search.
    #[must_use]
    pub fn without_search_details(self) -> Self {
        Self {
            worst_repetitions: None,
            search_energy: None,
            search_rounds: None,
            search_repetitions: None,
            ..self
        }
    }

    /// The row as it was stored before transmitting and listening were counted
    /// apart.
    #[must_use]
    pub fn without_spending(self) -> Self {
        Self {
            transmits_max: None,
            transmits_mean: None,
            listens_max: None,
            listens_mean: None,
            ..self
        }
    }
}

fn worst(choice: Option<&Choice>) -> Option<&WorstSet> {
    choice?.worst()
}

fn searched(choice: Option<&Choice>) -> Option<Searched> {
    worst(choice)?.searched
}

fn silence(choice: Option<&Choice>) -> Option<Silence> {
    choice?.silence()
}

/// `None` if the count does not fit a column.
fn whole(count: u64) -> Option<i64> {
    count.try_into().ok()
}

/// `None` if the count does not fit a column, and `Some(None)` for a null.
fn whole_or_null(count: Option<u64>) -> Option<Option<i64>> {
    count.map(i64::try_from).transpose().ok()
}
