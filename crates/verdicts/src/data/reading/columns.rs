//! What is known of each column that a formula reads.

use elect_tables::summary::ROUNDS_EXPECTED;
use elect_tables::summary::paired::is_difference;
use elect_tables::trials::{METRICS, is_metric, names};

use crate::data::observation::Observation;
use crate::data::uncertainty::{SamplingError, Uncertainty};
use crate::formula::{Formula, Magnitude, Span};

/// The mean time in a reading. Of several, the last in this order stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Time {
    Computed,
    /// Sampled, or not read at all.
    Ordinary,
    /// Sampled, from trials that all agree although they need not.
    Unvaried,
    /// Computed only between bounds that are far apart. The value is the low one.
    Bounded,
}

pub(super) fn time_in(formula: &Formula, uncertainty: Uncertainty<'_>) -> Time {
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

pub(super) fn is_infinite_time(point: &Observation, column: &str) -> bool {
    (column == names::rounds || column.starts_with(ROUNDS_EXPECTED))
        && point.magnitude(column) == Some(Magnitude::Plain(f64::INFINITY))
}

/// A metric's sampled mean is null once a trial is censored.
pub(super) fn is_censored(point: &Observation, column: &str) -> bool {
    is_metric(column)
        && point.statistic(column, "mean").is_none()
        && point.computed_for(column).is_none()
}

/// Whether a set of IDs that the search missed could raise `column`.
pub(super) fn is_lower_estimate(point: &Observation, column: &str) -> bool {
    if !point.is_searched() || is_difference(column) {
        return false;
    }
    if column == names::worst_rounds || column.starts_with(names::rounds) {
        return !point.has_fixed_length();
    }
    column == names::worst_repetitions
        || METRICS.iter().any(|metric| column.starts_with(metric.name))
}

/// Whether some measurements would make `formula` negative, as they would a
/// difference.
pub(super) fn can_be_negative(point: &Observation, formula: &Formula) -> bool {
    let ends = formula.ends(&|column| {
        if point.is_key(column) {
            return point.magnitude(column).map(Span::only);
        }
        if is_difference(column) {
            return Some(Span::between(f64::MIN, f64::MAX));
        }
        Some(Span::between(f64::MIN_POSITIVE, f64::MAX))
    });
    ends.is_none_or(|(low, _)| low < 0.0)
}
