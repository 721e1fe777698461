//! How far each column of a point may lie from the truth.

use elect_maths::statistics::{Z_95, student, wilson};
use elect_tables::summary::paired::{PAIRED_TRIALS, is_difference};
use elect_tables::summary::{TRIALS, is_rate};
use elect_tables::trials::{is_metric, names};

use super::observation::Observation;
use crate::formula::Span;

/// The normal quantile behind verdicts on single points. An interval this wide
/// misses the truth at one point in 100,000.
pub const Z_STRICT: f64 = 4.417;

/// The columns with these endings are all the sample's mean, unless a trial was
/// censored.
const SAMPLE_MEANS: [&str; 3] = ["_mean", "_mean_if_ended", "_mean_at_least"];

/// What is known of a value's sampling error. Of several, the last in this
/// order stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SamplingError {
    /// It is computed, or cannot vary, or is taken as it is, as a quantile is.
    Absent,
    /// Its interval shows it.
    Known,
    /// It is a mean of trials that show no spread: they all agree, or there is
    /// only one, or some were censored.
    Unknown,
}

struct Interval {
    low: f64,
    high: f64,
}

/// The intervals of one point's columns, at the normal quantile `z`.
#[derive(Clone, Copy)]
pub(super) struct Uncertainty<'a> {
    pub point: &'a Observation,
    z: f64,
    /// Whether the [`SAMPLE_MEANS`] have intervals. A verdict takes them as they
    /// are.
    covers_sample_means: bool,
}

impl<'a> Uncertainty<'a> {
    pub fn to_judge(point: &'a Observation, z: f64) -> Self {
        Self {
            point,
            z,
            covers_sample_means: false,
        }
    }

    pub fn to_show(point: &'a Observation, z: f64) -> Self {
        Self {
            covers_sample_means: true,
            ..Self::to_judge(point, z)
        }
    }

    /// A column's interval, or else its value alone. `None` if it is null.
    pub fn span(self, column: &str) -> Option<Span> {
        match self.interval(column) {
            Some(Interval { low, high }) => Some(Span::between(low, high)),
            None => self.point.magnitude(column).map(Span::only),
        }
    }

    /// Only rates, means and paired differences have one.
    fn interval(self, column: &str) -> Option<Interval> {
        if is_difference(column) {
            return self.of_difference(column);
        }
        if is_rate(column) {
            let record = self.point.record();
            let (low, high) = wilson(record.real(column)?, record.real(TRIALS)?, self.z);
            return Some(Interval { low, high });
        }
        if let Some(computed) = self.point.computed_for(column) {
            return Some(Interval {
                low: computed.low,
                high: computed.high,
            });
        }
        let mut interval = self.of_sample(self.sampled_metric(column)?)?;
        if column == names::rounds
            && let Some(bounds) = self.point.computed_mean()
        {
            interval.low = interval.low.max(bounds.low);
            interval.high = interval.high.min(bounds.high);
        }
        Some(interval)
    }

    pub fn error(self, column: &str) -> SamplingError {
        if is_rate(column) {
            return SamplingError::Known;
        }
        if is_difference(column) {
            return match self.point.statistic(column, "ci_low") {
                Some(_) => SamplingError::Known,
                None => SamplingError::Unknown,
            };
        }
        let Some(metric) = self.sampled_metric(column) else {
            return SamplingError::Absent;
        };
        let deviation = self.point.statistic(metric, "sd");
        if deviation.is_some_and(|deviation| deviation > 0.0) {
            SamplingError::Known
        } else if self.point.can_vary(metric) {
            SamplingError::Unknown
        } else {
            SamplingError::Absent
        }
    }

    /// The metric whose sampled mean `column` stands for, if any.
    fn sampled_metric(self, column: &str) -> Option<&str> {
        if is_metric(column) {
            return self.point.computed_for(column).is_none().then_some(column);
        }
        SAMPLE_MEANS
            .iter()
            .filter_map(|ending| column.strip_suffix(ending))
            .find(|metric| self.covers_sample_means && is_metric(metric))
    }

    /// The stored 95% interval, scaled to `z`.
    fn of_difference(self, column: &str) -> Option<Interval> {
        let record = self.point.record();
        let value = record.real(column)?;
        let end = |name| self.point.statistic(column, name);
        let half_width = match (end("ci_low"), end("ci_high")) {
            (Some(low), Some(high)) => {
                let pairs = record.real(PAIRED_TRIALS)?;
                (high - value).max(value - low) * student(self.z, pairs) / student(Z_95, pairs)
            }
            // No verdict on a single point may rest on it.
            _ if self.z >= Z_STRICT => f64::INFINITY,
            _ => 0.0,
        };
        Some(Interval {
            low: value - half_width,
            high: value + half_width,
        })
    }

    fn of_sample(self, metric: &str) -> Option<Interval> {
        let mean = self.point.statistic(metric, "mean")?;
        let count = self.point.statistic(metric, "count")?;
        let deviation = self.point.statistic(metric, "sd").unwrap_or(0.0);
        let mut half_width = student(self.z, count) * deviation / count.sqrt();
        // Trials can all agree by chance. So a verdict on a single point allows
        // for a share z²/count of trials, too rare to have been seen, that
        // differ by the mean itself.
        if self.z >= Z_STRICT && self.point.can_vary(metric) {
            half_width = half_width.max(mean * self.z * self.z / count);
        }
        Some(Interval {
            low: (mean - half_width).max(0.0),
            high: mean + half_width,
        })
    }
}
