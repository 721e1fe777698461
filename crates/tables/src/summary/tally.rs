//! Everything that the summary needs of a point's rows, in bounded memory.

use elect_channel::Outcome;
use elect_maths::statistics::Moments;

use super::histogram::Histogram;
use super::paired::Differences;
use crate::trials::{METRICS, Row, names};

/// So many rows stay in the processor's cache while each metric is read.
const ROWS_IN_THE_CACHE: usize = 256;

/// The counts and samples of some trials of one point.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The number of trials.
    pub trials: u64,
    pub(crate) failed: u64,
    pub(crate) censored: u64,
    pub(crate) several_leaders: u64,
    pub(crate) no_leader: u64,
    pub(crate) unheard_leader: u64,
    pub(crate) crashes: u64,
    /// Has the values that all the rows share.
    pub first: Option<Row>,
    /// From its baseline, in a paired run. They are set once all is merged.
    pub differences: Differences,
    /// One for each of [`METRICS`].
    pub(crate) samples: [Samples; METRICS.len()],
}

impl Tally {
    /// Tallies `rows`, which may be from a `silent` channel.
    pub fn of(rows: &[Row], silent: bool) -> Self {
        let mut tally = Self {
            trials: rows.len() as u64,
            first: rows.first().copied(),
            samples: Samples::of_each_metric(rows, silent),
            ..Self::default()
        };
        for row in rows {
            tally.failed += u64::from(row.outcome == Outcome::Failed);
            tally.censored += u64::from(row.outcome == Outcome::Censored);
            tally.several_leaders += u64::from(row.leaders > 1);
            tally.no_leader += u64::from(row.leaders == 0);
            tally.unheard_leader += u64::from(has_unheard_leader(row));
            tally.crashes += u64::from(row.crashed > Some(0));
        }
        tally
    }

    /// Takes in the trials of `other`. Floats do not add alike in every order,
    /// so merge in the order of the trials.
    pub fn merge(&mut self, other: &Self) {
        self.trials += other.trials;
        self.failed += other.failed;
        self.censored += other.censored;
        self.several_leaders += other.several_leaders;
        self.no_leader += other.no_leader;
        self.unheard_leader += other.unheard_leader;
        self.crashes += other.crashes;
        self.first = self.first.or(other.first);
        for (ours, theirs) in self.samples.iter_mut().zip(&other.samples) {
            ours.ended.merge(&theirs.ended);
            ours.censored.merge(&theirs.censored);
        }
    }

    /// Roughly the memory that it takes.
    pub fn rough_bytes(&self) -> u64 {
        let mut bytes = size_of::<Self>();
        for Samples { ended, censored } in &self.samples {
            bytes += ended.histogram.rough_bytes() + censored.histogram.rough_bytes();
        }
        bytes as u64
    }

    pub(crate) fn not_elected(&self) -> u64 {
        self.failed + self.censored
    }
}

fn has_unheard_leader(row: &Row) -> bool {
    let is_perfect = row.crashed.is_none();
    if is_perfect {
        // Nothing else fails an election that has one leader.
        row.leaders == 1 && row.outcome == Outcome::Failed
    } else {
        row.uninformed.is_some() && row.outcome != Outcome::Elected
    }
}

/// The values of one metric.
#[derive(Clone, Debug, Default)]
pub(crate) struct Samples {
    /// The final ones.
    pub ended: Sample,
    /// Those that were cut short, and so are lower bounds.
    pub censored: Sample,
}

impl Samples {
    fn of_each_metric(rows: &[Row], silent: bool) -> [Self; METRICS.len()] {
        let mut values: [(Vec<f64>, Vec<f64>); METRICS.len()] = Default::default();
        for rows in rows.chunks(ROWS_IN_THE_CACHE) {
            for (metric, (ended, censored)) in METRICS.iter().zip(&mut values) {
                // On a silent channel every trial is cut off, and what it spent
                // until then is the measurement. Only its time is a lower bound.
                let can_be_cut_short = !silent || metric.name == names::rounds;
                for row in rows {
                    let Some(value) = (metric.value)(row) else {
                        continue;
                    };
                    if can_be_cut_short && row.outcome == Outcome::Censored {
                        censored.push(value);
                    } else {
                        ended.push(value);
                    }
                }
            }
        }
        values.map(|(ended, censored)| Self {
            ended: Sample::of(ended),
            censored: Sample::of(censored),
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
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

    pub fn mean(&self) -> Option<f64> {
        (self.moments.count > 0).then_some(self.moments.mean)
    }
}

/// What the trials say of one metric, given that some may be censored.
///
/// A censored value lies between the value at its cut-off and infinity. So an
/// order statistic is known if it is the same at both of those extremes: among
/// `all` the values as they stand, and among the `ended` ones alone.
pub(crate) struct Observed {
    pub ended: Sample,
    pub all: Sample,
}

impl Observed {
    pub fn new(samples: &Samples) -> Self {
        let mut all = samples.ended.clone();
        all.merge(&samples.censored);
        Self {
            ended: samples.ended.clone(),
            all,
        }
    }

    pub fn count(&self) -> u64 {
        self.all.moments.count
    }

    /// The moments, if there are values and none is censored.
    pub fn uncensored(&self) -> Option<Moments> {
        let moments = self.ended.moments;
        (moments.count > 0 && moments.count == self.count()).then_some(moments)
    }

    /// The 95% interval of the mean.
    pub fn interval(&self) -> Option<(f64, f64)> {
        let moments = self.uncensored()?;
        let half = moments.half_width()?;
        Some((moments.mean - half, moments.mean + half))
    }

    pub fn least(&self) -> Option<f64> {
        self.if_known(Histogram::least)
    }

    pub fn percentile(&self, percent: u64) -> Option<f64> {
        let rank = (self.count() * percent).div_ceil(100);
        self.if_known(|histogram| histogram.ranked(rank))
    }

    fn if_known(&self, statistic: impl Fn(&Histogram) -> Option<f64>) -> Option<f64> {
        let value = statistic(&self.ended.histogram)?;
        (statistic(&self.all.histogram) == Some(value)).then_some(value)
    }
}
