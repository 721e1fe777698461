//! Everything that the summary needs of a point's rows.

use elect_channel::Outcome;

use super::histogram::Histogram;
use super::{Moments, Z_95, wilson};
use crate::store::{Cell, Record, Row};

type Metric = (&'static str, fn(&Row) -> Option<f64>);

pub(crate) const METRICS: [Metric; 6] = [
    ("energy_max", |row| Some(row.energy_max as f64)),
    ("energy_mean", |row| Some(row.energy_mean)),
    ("energy_leader", |row| {
        row.energy_leader.map(|energy| energy as f64)
    }),
    ("rounds", |row| Some(row.rounds)),
    ("iterations", |row| row.iterations.map(|count| count as f64)),
    ("ids_assigned", |row| {
        row.ids_assigned.map(|count| count as f64)
    }),
];
pub(crate) const RATES: [&str; 2] = ["failure_rate", "censored_rate"];
const PERCENTILES: [u64; 4] = [10, 50, 90, 99];

#[derive(Clone, Debug, Default)]
pub(super) struct Sample {
    moments: Moments,
    pub histogram: Histogram,
}

impl Sample {
    fn of(values: Vec<f64>) -> Self {
        Self {
            moments: values.iter().copied().collect(),
            histogram: Histogram::of(values),
        }
    }

    fn merge(&mut self, other: &Self) {
        self.moments.merge(other.moments);
        self.histogram.merge(&other.histogram);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub trials: u64,
    failed: u64,
    censored: u64,
    several_leaders: u64,
    /// Has the values that all rows share.
    first: Option<Row>,
    /// For each metric, its final values, and those that censoring cut short.
    pub samples: [[Sample; 2]; METRICS.len()],
}

impl Tally {
    /// On a `silent` channel the energy up to the cut-off is the measurement, and so is final.
    pub fn of(rows: &[Row], silent: bool) -> Self {
        let count = |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count() as u64;
        let samples = METRICS.map(|(name, value)| {
            let is_cut =
                |row: &Row| row.outcome == Outcome::Censored && (!silent || name == "rounds");
            [false, true].map(|cut| {
                Sample::of(
                    rows.iter()
                        .filter(|row| is_cut(row) == cut)
                        .filter_map(value)
                        .collect(),
                )
            })
        });
        Self {
            trials: rows.len() as u64,
            failed: count(|row| row.outcome == Outcome::Failed),
            censored: count(|row| row.outcome == Outcome::Censored),
            several_leaders: count(|row| row.leaders > 1),
            first: rows.first().copied(),
            samples,
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.trials += other.trials;
        self.failed += other.failed;
        self.censored += other.censored;
        self.several_leaders += other.several_leaders;
        self.first = self.first.or(other.first);
        let pairs = self
            .samples
            .iter_mut()
            .flatten()
            .zip(other.samples.iter().flatten());
        pairs.for_each(|(ours, theirs)| ours.merge(theirs));
    }

    pub fn describe(&self, record: &mut Record) {
        let unelected = self.failed + self.censored;
        for (name, count) in [
            ("trials", self.trials),
            ("elected", self.trials - unelected),
            ("failed", self.failed),
            ("censored", self.censored),
            ("several_leaders", self.several_leaders),
        ] {
            record.push(name, Cell::count(count));
        }
        for (name, count) in RATES.into_iter().zip([unelected, self.censored]) {
            let share = count as f64 / self.trials as f64;
            let (low, high) = wilson(share, self.trials as f64, Z_95);
            for (suffix, value) in [("", share), ("_ci_low", low), ("_ci_high", high)] {
                record.push(format!("{name}{suffix}"), Cell::Real(Some(value)));
            }
        }
        for ((name, _), [ended, cut]) in METRICS.iter().zip(&self.samples) {
            describe_metric(record, name, ended, cut);
        }
        record.push(
            "ids_exhaustive",
            Cell::Flag(self.first.and_then(|row| row.ids_exhaustive)),
        );
        record.push(
            "worst_rounds",
            Cell::Real(self.first.and_then(|row| row.worst_rounds)),
        );
    }
}

/// A statistic is null unless it would be the same however the censored trials had gone on.
fn describe_metric(record: &mut Record, name: &str, ended: &Sample, cut: &Sample) {
    let mut all = ended.clone();
    all.merge(cut);
    let count = all.moments.count;
    record.push(format!("{name}_count"), Cell::count(count));
    let mut push = |suffix: &str, value| record.push(format!("{name}_{suffix}"), Cell::Real(value));
    let mean_of = |sample: &Sample| (sample.moments.count > 0).then_some(sample.moments.mean);
    let whole = Some(ended.moments).filter(|moments| moments.count == count && count > 0);
    push("mean", whole.map(|moments| moments.mean));
    push(
        "ci_low",
        whole.and_then(|moments| Some(moments.mean - moments.half_width()?)),
    );
    push(
        "ci_high",
        whole.and_then(|moments| Some(moments.mean + moments.half_width()?)),
    );
    push("sd", whole.and_then(|moments| moments.deviation()));
    push("mean_at_least", mean_of(&all));
    push("mean_if_ended", mean_of(ended));
    let agreed = |ended: Option<f64>, all: Option<f64>| ended.filter(|_| ended == all);
    let ranked = |rank| agreed(ended.histogram.ranked(rank), all.histogram.ranked(rank));
    push(
        "min",
        agreed(ended.histogram.least(), all.histogram.least()),
    );
    for percent in PERCENTILES {
        push(
            &format!("q{percent}"),
            ranked((count * percent).div_ceil(100)),
        );
    }
    push("max", ranked(count));
}
