//! The columns that compare a paired point with its baseline, trial by trial.
//!
//! [`pairs`] has the interval of a mean difference, and [`unseen`] what must be
//! added to it where rare long trials carry the mean time.

mod pairs;
mod unseen;

use elect_channel::Outcome;
use elect_config::Point;
use elect_exact::Computed;

use crate::column::Getter::{Int, Real, Text};
use crate::column::{Column, push_columns};
use crate::record::Record;
use crate::trials::Row;
use pairs::Pairs;
use unseen::unseen_rounds;

/// The column with the baseline's name.
pub const PAIRED_WITH: &str = "paired_with";
/// The column with the number of pairs.
pub const PAIRED_TRIALS: &str = "paired_trials";

/// The columns with the mean differences. [`Outcomes`] has this order.
pub const DIFFERENCES: [&str; 4] = [
    "energy_max_difference",
    "rounds_difference",
    "millijoules_max_difference",
    "failure_rate_difference",
];

pub(crate) const COLUMNS: &[Column<Differences>] = &[
    Column {
        name: PAIRED_WITH,
        meaning: "The name of its baseline: the config's first point with the same n.",
        value: Text(|found| Some(found.baseline.as_deref()?.into())),
    },
    Column {
        name: PAIRED_TRIALS,
        meaning: "The trials that both have. The differences are over these pairs.",
        value: Int(|found| found.baseline.is_some().then_some(found.pairs)),
    },
];

/// Each name follows one of [`DIFFERENCES`].
pub(crate) const DIFFERENCE_COLUMNS: &[Column<Estimate>] = &[
    Column {
        name: "",
        meaning: "The mean of this point's value minus the baseline's. Null where it is [unknown](paired.md#when-a-difference-is-missing).",
        value: Real(|estimate| estimate.mean),
    },
    Column {
        name: "_ci_low",
        meaning: "The low end of its [95% interval](paired.md#the-interval). Null also where the trials cannot show its error.",
        value: Real(|estimate| Some(estimate.interval?.0)),
    },
    Column {
        name: "_ci_high",
        meaning: "Its high end.",
        value: Real(|estimate| Some(estimate.interval?.1)),
    },
];

/// Whether `column` is one of [`DIFFERENCES`].
pub fn is_difference(column: &str) -> bool {
    DIFFERENCES.contains(&column)
}

/// What is compared of one trial. `None` is null, or only a lower bound.
pub struct Outcomes([Option<f64>; DIFFERENCES.len()]);

impl Outcomes {
    /// Those of a `row` of `point`.
    pub fn of(row: &Row, point: &Point) -> Self {
        // A search may have missed a worse set of IDs.
        let is_searched = row.ids_exhaustive == Some(false);
        let is_final = row.outcome != Outcome::Censored && !is_searched;
        // On a silent channel the energy up to the cut-off is the measurement.
        let has_energy = is_final || (point.request.silent && !is_searched);
        Self([
            has_energy.then_some(row.energy_max as f64),
            is_final.then_some(row.rounds),
            row.millijoules_max.filter(|_| is_final),
            Some(f64::from(row.outcome != Outcome::Elected)),
        ])
    }
}

/// Some pairs of trials of a point and its baseline.
#[derive(Default)]
pub struct PairTally {
    /// How many there are.
    pub count: u64,
    pairs: [Pairs; DIFFERENCES.len()],
}

impl PairTally {
    /// Takes in one more pair.
    pub fn add(&mut self, ours: &Outcomes, baseline: &Outcomes) {
        self.count += 1;
        for (index, pairs) in self.pairs.iter_mut().enumerate() {
            pairs.add(ours.0[index], baseline.0[index]);
        }
    }

    /// Takes in those of `other`. Merge in the order of the trials.
    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        for (ours, theirs) in self.pairs.iter_mut().zip(&other.pairs) {
            ours.merge(theirs);
        }
    }
}

/// One of the two points.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    /// The point itself.
    pub point: &'a Point,
    /// What is computed of its algorithm on a perfect channel. On another, it
    /// is the only sign there is of a heavy tail.
    pub computed: &'a Computed,
}

impl Side<'_> {
    fn millijoules_asleep(self, rounds: f64) -> f64 {
        match &self.point.request.radio {
            Some(radio) if radio.sleep_mw > 0.0 => rounds * radio.sleep_mw * radio.round_ms / 1e3,
            _ => 0.0,
        }
    }
}

/// How a point differs from its baseline. By default it has none.
#[derive(Clone, Debug, Default)]
pub struct Differences {
    baseline: Option<String>,
    pairs: u64,
    estimates: [Estimate; DIFFERENCES.len()],
}

impl Differences {
    /// From the `tally` of a point and its baseline, which are the `sides`.
    pub fn new(tally: &PairTally, sides: [Side<'_>; 2]) -> Self {
        let [energy, rounds, millijoules, failures] = &tally.pairs;
        let (mut more_rounds, mut more_millijoules) = (0.0_f64, 0.0_f64);
        let mut may_hide_long_trials = false;
        for (side, sample) in sides.iter().zip(&rounds.sides) {
            match unseen_rounds(side.computed, sample) {
                // Both means can only fall short, so the greater lack bounds
                // what their difference lacks.
                Some(unseen) => {
                    more_rounds = more_rounds.max(unseen);
                    more_millijoules = more_millijoules.max(side.millijoules_asleep(unseen));
                }
                None => may_hide_long_trials |= sample.deviation() == Some(0.0),
            }
        }
        let mut time = Estimate::of_metric(rounds, more_rounds);
        if may_hide_long_trials {
            time.interval = None;
        }
        Self {
            baseline: Some(sides[1].point.name.clone()),
            pairs: tally.count,
            estimates: [
                Estimate::of_metric(energy, 0.0),
                time,
                Estimate::of_metric(millijoules, more_millijoules),
                Estimate::of_rate(failures),
            ],
        }
    }

    /// Adds the columns to `record`. They give way to an algorithm's own key.
    pub(super) fn push_to(&self, record: &mut Record) {
        let mut own = Record::default();
        push_columns(&mut own, "", COLUMNS, self);
        for (name, estimate) in DIFFERENCES.iter().zip(&self.estimates) {
            push_columns(&mut own, name, DIFFERENCE_COLUMNS, estimate);
        }
        own.retain(|name| record.cell(name).is_none());
        record.extend(own);
    }
}

/// A mean difference.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    mean: Option<f64>,
    interval: Option<(f64, f64)>,
}

impl Estimate {
    /// Trials that the sample lacks may move the mean by up to `unseen`.
    fn of_metric(pairs: &Pairs, unseen: f64) -> Self {
        let Some(mean) = pairs.mean().filter(|_| unseen.is_finite()) else {
            return Self::default();
        };
        let rare = pairs.rare_difference();
        let half = rare.map(|rare| pairs.half_width(rare) + unseen);
        Self {
            mean: Some(mean),
            interval: half.map(|half| (mean - half, mean + half)),
        }
    }

    fn of_rate(pairs: &Pairs) -> Self {
        let Some(mean) = pairs.mean() else {
            return Self::default();
        };
        let half = pairs.half_width(1.0);
        Self {
            mean: Some(mean),
            interval: Some(((mean - half).max(-1.0), (mean + half).min(1.0))),
        }
    }
}
