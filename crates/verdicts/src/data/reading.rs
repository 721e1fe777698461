//! A formula's value at a point, with its sampling error.

use elect_maths::statistics::{Moments, student, wilson};
use elect_tables::summary::{TRIALS, is_rate};
use elect_tables::trials::{METRICS, is_metric, names};

use super::observation::Observation;
use crate::formula::{Formula, Magnitude};

/// The normal quantile behind verdicts on single points. An interval this wide
/// misses the truth at one point in 100,000.
pub(crate) const Z_STRICT: f64 = 4.417;

/// A measured value and its interval.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// The estimate. It is finite.
    pub value: f64,
    /// The low end of its interval.
    pub low: f64,
    /// The high end.
    pub high: f64,
    /// Some trials were cut off.
    censored: bool,
    /// The worst IDs were searched for, and not enumerated.
    searched: bool,
}

impl Reading {
    /// `formula` at `point`, with an interval at the normal quantile `z`.
    /// `None` if it has no finite value there.
    ///
    /// The interval comes from moving all the formula's means and rates down
    /// together, and then up. So it takes the formula to rise in all of them,
    /// or to fall in all.
    pub fn at(point: &Observation, formula: &Formula, z: f64) -> Option<Self> {
        let value = point.finite_value(formula)?;
        let at_low_ends = value_at_end(point, formula, z, |ends| ends.low).unwrap_or(value);
        let at_high_ends = value_at_end(point, formula, z, |ends| ends.high).unwrap_or(value);
        let columns = formula.columns();
        Some(Self {
            value,
            low: at_low_ends.min(at_high_ends).min(value),
            high: at_low_ends.max(at_high_ends).max(value),
            censored: columns.iter().any(|column| is_censored(point, column)),
            searched: point.is_searched() && columns.iter().any(|column| depends_on_ids(column)),
        })
    }

    /// The mean of `readings` that repeat one measurement, with an interval
    /// from their spread. A single reading keeps its own interval.
    pub(super) fn mean_of(readings: &[Self], z: f64) -> Option<Self> {
        let moments: Moments = readings.iter().map(|reading| reading.value).collect();
        let Some(deviation) = moments.deviation() else {
            return readings.first().copied();
        };
        let count = readings.len() as f64;
        let half_width = student(z, count) * deviation / count.sqrt();
        let mut low = moments.mean - half_width;
        if readings.iter().all(|reading| reading.value >= 0.0) {
            low = low.max(0.0);
        }
        Some(Self {
            value: moments.mean,
            low,
            high: moments.mean + half_width,
            censored: readings.iter().any(|reading| reading.censored),
            searched: readings.iter().any(|reading| reading.searched),
        })
    }

    /// Whether all that is known is that the true value is at least this.
    pub fn is_lower_bound(&self) -> bool {
        self.censored || self.searched
    }

    /// If it is a lower bound: why, and what the user can do about it.
    pub(crate) fn why_only_a_lower_bound(&self) -> Option<&'static str> {
        if self.censored {
            Some(
                "some trials were censored, so their means are unknown; raise any `max_rounds`, \
                 or judge a quantile",
            )
        } else if self.searched {
            Some(
                "some worst sets are only lower estimates; keep to sizes at which all sets are \
                 tried",
            )
        } else {
            None
        }
    }
}

/// A metric's mean is null once a trial is censored.
fn is_censored(point: &Observation, column: &str) -> bool {
    is_metric(column) && point.statistic(column, "mean").is_none()
}

/// Whether a worse set of IDs could raise `column`.
fn depends_on_ids(column: &str) -> bool {
    column == names::worst_rounds || METRICS.iter().any(|metric| column.starts_with(metric.name))
}

struct Interval {
    low: f64,
    high: f64,
}

/// `formula`, with each column that has an interval taken at one `end` of it.
fn value_at_end(
    point: &Observation,
    formula: &Formula,
    z: f64,
    end: fn(Interval) -> f64,
) -> Option<f64> {
    formula.evaluate(&|column| match interval(point, column, z) {
        Some(interval) => Some(Magnitude::Plain(end(interval))),
        None => point.magnitude(column),
    })
}

/// Only rates and means have one.
fn interval(point: &Observation, column: &str, z: f64) -> Option<Interval> {
    if is_rate(column) {
        let record = point.record();
        let (low, high) = wilson(record.real(column)?, record.real(TRIALS)?, z);
        return Some(Interval { low, high });
    }
    let mean = point.statistic(column, "mean")?;
    let count = point.statistic(column, "count")?;
    let deviation = point.statistic(column, "sd").unwrap_or(0.0);
    let half_width = student(z, count) * deviation / count.sqrt();
    let half_width = half_width.max(least_half_width(point, mean, count, z));
    Some(Interval {
        low: (mean - half_width).max(0.0),
        high: mean + half_width,
    })
}

/// Trials can all agree by chance. So a verdict on a single point allows for a
/// share z²/count of trials, too rare to have been seen, that differ by the
/// mean itself.
fn least_half_width(point: &Observation, mean: f64, count: f64, z: f64) -> f64 {
    let is_random = matches!(point.text("ids"), "" | "random");
    if z >= Z_STRICT && is_random {
        mean * z * z / count
    } else {
        0.0
    }
}
