//! A formula's value at a point, with its error.

mod columns;
mod sides;
#[cfg(test)]
mod tests;

use elect_maths::statistics::{Moments, Z_95, student};
use elect_messages::{number, plus_minus};
use elect_tables::trials::names;

use super::coins::share_coins;
use super::mean_time::is_mean_time;
use super::observation::Observation;
use super::uncertainty::{SamplingError, Uncertainty};
use crate::formula::Formula;
use columns::{Time, can_be_negative, is_censored, is_infinite_time, is_lower_estimate, time_in};
use sides::Sides;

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
    /// Where the truth lies from `value`, if that is only a bound.
    beyond_value: Sides,
    /// Where it may lie any amount past the interval.
    beyond_interval: Sides,
    can_be_negative: bool,
}

impl Reading {
    /// `formula` at `point`, with an interval at the normal quantile `z`.
    /// `None` if it has no value there, or one that has overflowed.
    ///
    /// The interval holds every value that the formula takes while each mean
    /// and rate stays within its own. So it covers however they are correlated.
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
        let (low, high) = formula.ends(&|column| uncertainty.span(column))?;
        let errors = columns.iter().map(|column| uncertainty.error(column));
        let time = time_in(formula, uncertainty);
        let sides_with = |low_time: Time| {
            Sides::of(formula, uncertainty, &|column| {
                is_censored(point, column)
                    || is_lower_estimate(point, column)
                    || (time == low_time && is_mean_time(column))
            })
        };
        Some(Self {
            value,
            low: low.min(value),
            high: high.max(value),
            error: errors.max().unwrap_or(SamplingError::Absent),
            time,
            censored: columns.iter().any(|column| is_censored(point, column)),
            searched: columns
                .iter()
                .any(|column| is_lower_estimate(point, column)),
            beyond_value: sides_with(Time::Bounded),
            beyond_interval: sides_with(Time::Unvaried),
            can_be_negative: can_be_negative(point, formula),
        })
    }

    /// The mean of `readings` that repeat one measurement at `points`, with an
    /// interval from their spread. A single reading keeps its own interval.
    pub(super) fn mean_of(readings: &[Self], points: &[&Observation], z: f64) -> Option<Self> {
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
            ..readings[0]
        };
        for reading in readings {
            mean.time = mean.time.max(reading.time);
            mean.censored |= reading.censored;
            mean.searched |= reading.searched;
            mean.beyond_value = mean.beyond_value.with(reading.beyond_value);
            mean.beyond_interval = mean.beyond_interval.with(reading.beyond_interval);
            mean.can_be_negative |= reading.can_be_negative;
        }
        if deviation == 0.0 {
            let is_exact = |reading: &Self| reading.error == SamplingError::Absent;
            mean.error = if readings.iter().all(is_exact) {
                SamplingError::Absent
            } else {
                SamplingError::Unknown
            };
        }
        if share_coins(points) && points.iter().any(|own| own.can_vary(names::energy_max)) {
            mean.add_shared_error(readings);
        }
        if !mean.can_be_negative {
            mean.low = mean.low.max(0.0);
        }
        if mean.time == Time::Bounded {
            for reading in readings {
                mean.low = mean.low.min(reading.low);
                mean.high = mean.high.max(reading.high);
            }
        }
        Some(mean)
    }

    /// The luck of shared coins moves all `readings` together, so their spread
    /// does not show it. It moves their mean by at most their mean error.
    fn add_shared_error(&mut self, readings: &[Self]) {
        let count = readings.len() as f64;
        for reading in readings {
            self.low -= (reading.value - reading.low) / count;
            self.high += (reading.high - reading.value) / count;
        }
        let shows_its_error = |own: &Self| own.error == SamplingError::Known || own.is_computed();
        if self.error == SamplingError::Absent {
            return;
        }
        self.error = if readings.iter().all(shows_its_error) {
            SamplingError::Known
        } else {
            SamplingError::Unknown
        };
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

    /// Whether `value` is no estimate, but a bound on one side or on neither.
    pub fn is_partly_known(&self) -> bool {
        !self.is_infinite() && self.beyond_value.any()
    }

    /// Whether the true value is only known to be at least `value`.
    pub fn is_lower_bound(&self) -> bool {
        self.is_partly_known() && !self.beyond_value.less
    }

    /// Whether it is only known to be at most `value`.
    pub fn is_upper_bound(&self) -> bool {
        self.is_partly_known() && !self.beyond_value.more
    }

    /// Whether it may lie on either side of `value`, as a ratio of two lower
    /// bounds may.
    pub fn is_unknown(&self) -> bool {
        self.is_partly_known() && self.beyond_value.more && self.beyond_value.less
    }

    /// Whether the true value may lie any amount above `high`.
    pub fn may_be_more(&self) -> bool {
        self.beyond_interval.more
    }

    /// Whether it may lie any amount below `low`.
    pub fn may_be_less(&self) -> bool {
        self.beyond_interval.less
    }

    /// If it may do either: why, and what the user can do about it.
    pub(crate) fn why_it_is_open(&self) -> Option<&'static str> {
        if !self.beyond_interval.any() {
            None
        } else if self.censored || self.searched {
            self.why_only_a_lower_bound()
        } else {
            Some(
                "no mean time is computed, and trials that all take one time say nothing of rare \
                 long ones; judge a quantile",
            )
        }
    }

    /// If it reads a lower bound: why, and what the user can do about it.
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
        if self.is_unknown() {
            return "unknown".into();
        }
        if self.is_partly_known() {
            let sign = if self.is_lower_bound() { '≥' } else { '≤' };
            return format!("{sign} {value}");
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

/// The first of `points` at which `metric` is infinite.
pub fn first_infinite<'a>(
    points: impl IntoIterator<Item = &'a Observation>,
    metric: &Formula,
) -> Option<&'a Observation> {
    points
        .into_iter()
        .find(|point| Reading::at(point, metric, 0.0).is_some_and(|reading| reading.is_infinite()))
}
