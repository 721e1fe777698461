//! A formula's value at a point, with its error.

use elect_maths::statistics::{Moments, Z_95, student};
use elect_messages::{number, plus_minus};
use elect_tables::summary::ROUNDS_EXPECTED;
use elect_tables::trials::{METRICS, is_metric, names};

use super::observation::Observation;
use super::uncertainty::{Interval, SamplingError, Uncertainty};
use crate::formula::{Formula, Magnitude};

/// Computed bounds within this share of a value change none of its four digits.
const UNSEEN: f64 = 1e-5;

/// A measured or computed value, and its interval.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// The estimate. It is finite, unless a computed mean time is not.
    pub value: f64,
    /// The low end of its interval.
    pub low: f64,
    /// The high end. It is infinite if a mean time is not known to be finite.
    pub high: f64,
    /// What is known of its sampling error.
    pub error: SamplingError,
    time: Time,
    /// Some trials were cut off.
    censored: bool,
    /// The worst IDs were searched for, and not enumerated.
    searched: bool,
}

/// The mean time in a reading. Of several, the last in this order stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Time {
    Computed,
    /// Sampled, or not read at all.
    Ordinary,
    /// Sampled, from trials that all agree although they need not.
    Unvaried,
    /// Computed only between bounds that are far apart. The value is the low one.
    Bounded,
}

impl Reading {
    /// `formula` at `point`, with an interval at the normal quantile `z`.
    /// `None` if it has no value there, or one that has overflowed.
    ///
    /// The interval comes from moving all the formula's means and rates down
    /// together, and then up. So it takes the formula to rise in all of them,
    /// or to fall in all.
    pub fn at(point: &Observation, formula: &Formula, z: f64) -> Option<Self> {
        Self::new(formula, Uncertainty::to_judge(point, z))
    }

    /// The same for a table or a figure, with a 95% interval. There a column
    /// such as `rounds_mean` has an error too.
    pub fn shown(point: &Observation, formula: &Formula) -> Option<Self> {
        Self::new(formula, Uncertainty::to_show(point, Z_95))
    }

    fn new(formula: &Formula, uncertainty: Uncertainty<'_>) -> Option<Self> {
        let point = uncertainty.point;
        let columns = formula.columns();
        let value = point.evaluate(formula)?;
        let is_infinite =
            value == f64::INFINITY && columns.iter().any(|column| is_infinite_time(point, column));
        if !value.is_finite() && !is_infinite {
            return None;
        }
        let at_low_ends = value_at_end(formula, uncertainty, |ends| ends.low).unwrap_or(value);
        let at_high_ends = value_at_end(formula, uncertainty, |ends| ends.high).unwrap_or(value);
        let errors = columns.iter().map(|column| uncertainty.error(column));
        Some(Self {
            value,
            low: at_low_ends.min(at_high_ends).min(value),
            high: at_low_ends.max(at_high_ends).max(value),
            error: errors.max().unwrap_or(SamplingError::Absent),
            time: time_in(formula, uncertainty),
            censored: columns.iter().any(|column| is_censored(point, column)),
            searched: point.is_searched() && columns.iter().any(|column| depends_on_ids(column)),
        })
    }

    /// The mean of `readings` that repeat one measurement, with an interval
    /// from their spread. A single reading keeps its own interval.
    pub(super) fn mean_of(readings: &[Self], z: f64) -> Option<Self> {
        if let Some(infinite) = readings.iter().find(|reading| reading.is_infinite()) {
            return Some(*infinite);
        }
        let moments: Moments = readings.iter().map(|reading| reading.value).collect();
        let Some(deviation) = moments.deviation() else {
            return readings.first().copied();
        };
        let count = readings.len() as f64;
        let half_width = student(z, count) * deviation / count.sqrt();
        let mut mean = Self {
            value: moments.mean,
            low: moments.mean - half_width,
            high: moments.mean + half_width,
            error: SamplingError::Known,
            time: readings.iter().map(|reading| reading.time).max()?,
            censored: readings.iter().any(|reading| reading.censored),
            searched: readings.iter().any(|reading| reading.searched),
        };
        if readings.iter().all(|reading| reading.value >= 0.0) {
            mean.low = mean.low.max(0.0);
        }
        if deviation == 0.0 {
            let is_exact = |reading: &Self| reading.error == SamplingError::Absent;
            mean.error = if readings.iter().all(is_exact) {
                SamplingError::Absent
            } else {
                SamplingError::Unknown
            };
        }
        if mean.time == Time::Bounded {
            let highs = readings.iter().map(|reading| reading.high);
            mean.high = highs.fold(mean.high, f64::max);
        }
        Some(mean)
    }

    /// Whether it is infinite, because a computed mean time is.
    pub fn is_infinite(&self) -> bool {
        self.value.is_infinite()
    }

    /// Whether it comes from a computed mean time and from no sampled mean, so
    /// that its interval is sure to hold it.
    pub fn is_computed(&self) -> bool {
        matches!(self.time, Time::Computed | Time::Bounded) && self.error == SamplingError::Absent
    }

    /// Whether the true value is only known to be at least `value`.
    pub fn is_lower_bound(&self) -> bool {
        !self.is_infinite() && (self.censored || self.searched || self.time == Time::Bounded)
    }

    /// Whether the true value may lie any amount above `high`.
    pub fn may_be_more(&self) -> bool {
        self.why_it_may_be_more().is_some()
    }

    /// If it may: why, and what the user can do about it.
    pub(crate) fn why_it_may_be_more(&self) -> Option<&'static str> {
        if self.censored || self.searched {
            self.why_only_a_lower_bound()
        } else if self.time == Time::Unvaried {
            Some(
                "no mean time is computed, and trials that all take one time say nothing of rare \
                 long ones; judge a quantile",
            )
        } else {
            None
        }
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
                 tried, or for `derandomized` judge search_energy, search_rounds or \
                 search_repetitions",
            )
        } else if self.time == Time::Bounded {
            Some("some mean times are only known between bounds far apart; judge a quantile")
        } else {
            None
        }
    }

    /// The value with its margin, for a table. A margin that the sample cannot
    /// show is written "± ?".
    pub fn text(&self) -> String {
        let value = number(self.value);
        let margin = (self.high - self.value).max(self.value - self.low);
        if self.is_infinite() {
            return "infinite".into();
        }
        if self.is_lower_bound() {
            return format!("≥ {value}");
        }
        match self.error {
            SamplingError::Unknown => format!("{value} ± ?"),
            SamplingError::Absent if margin <= UNSEEN * self.value.abs() => value,
            _ => match plus_minus(self.value, margin) {
                // It leaves out a margin that is tiny beside the value.
                bare if bare == value => format!("{value} ± {}", number(margin)),
                text => text,
            },
        }
    }
}

fn is_infinite_time(point: &Observation, column: &str) -> bool {
    (column == names::rounds || column.starts_with(ROUNDS_EXPECTED))
        && point.magnitude(column) == Some(Magnitude::Plain(f64::INFINITY))
}

fn time_in(formula: &Formula, uncertainty: Uncertainty<'_>) -> Time {
    let column = if formula.reads(names::rounds) {
        names::rounds
    } else if formula.reads(ROUNDS_EXPECTED) {
        ROUNDS_EXPECTED
    } else {
        return Time::Ordinary;
    };
    match uncertainty.point.computed_for(column) {
        Some(mean) if mean.is_close => Time::Computed,
        Some(_) => Time::Bounded,
        None if uncertainty.error(column) == SamplingError::Unknown => Time::Unvaried,
        None => Time::Ordinary,
    }
}

/// A metric's sampled mean is null once a trial is censored.
fn is_censored(point: &Observation, column: &str) -> bool {
    is_metric(column)
        && point.statistic(column, "mean").is_none()
        && point.computed_for(column).is_none()
}

/// Whether a worse set of IDs could raise `column`.
fn depends_on_ids(column: &str) -> bool {
    [names::worst_rounds, names::worst_repetitions].contains(&column)
        || METRICS.iter().any(|metric| column.starts_with(metric.name))
}

/// `formula`, with each column that has an interval taken at one `end` of it.
fn value_at_end(
    formula: &Formula,
    uncertainty: Uncertainty<'_>,
    end: fn(Interval) -> f64,
) -> Option<f64> {
    formula.evaluate(&|column| match uncertainty.interval(column) {
        Some(interval) => Some(Magnitude::Plain(end(interval))),
        None => uncertainty.point.magnitude(column),
    })
}

/// The first of `points` at which `metric` is infinite.
pub fn first_infinite<'a>(
    points: impl IntoIterator<Item = &'a Observation>,
    metric: &Formula,
) -> Option<&'a Observation> {
    points
        .into_iter()
        .find(|point| Reading::at(point, metric, 0.0).is_some_and(|reading| reading.is_infinite()))
}
