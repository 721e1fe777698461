//! What the metric `rounds` stands for at a point: the computed mean where
//! there is one, and otherwise the sample's.

use elect_messages::counted;
use elect_tables::summary::{ROUNDS_EXPECTED, ROUNDS_EXPECTED_HIGH, ROUNDS_EXPECTED_LOW};
use elect_tables::trials::names;

use super::observation::Observation;
use crate::formula::Formula;

/// Bounds that lie within this share of each other serve as a value. That is
/// half the least miss that can count against a law.
const CLOSE: f64 = 0.01;

/// The algorithms whose time is set by their keys, whatever the coins and the
/// IDs. A summary has no column that says so.
const FIXED_LENGTH: [&str; 8] = [
    "basic",
    "estimate",
    "few-devices",
    "partitions",
    "good-bins",
    "tournament",
    "dense",
    "pairing",
];

/// What was computed of the mean time. Any of the numbers may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct ComputedMean {
    /// The mean; or `low`, if the bounds are not close.
    pub value: f64,
    /// The mean is sure to be at least this.
    pub low: f64,
    /// And at most this.
    pub high: f64,
    /// Whether the bounds are close enough to give a value.
    pub is_close: bool,
}

impl Observation {
    /// The computed mean time or bounds on it, if the summary has either.
    pub fn computed_mean(&self) -> Option<ComputedMean> {
        // What is computed holds for the normal channel.
        if self.is_silent() {
            return None;
        }
        let record = self.record();
        let stored = record.real(ROUNDS_EXPECTED);
        let low = record.real(ROUNDS_EXPECTED_LOW).or(stored)?;
        let high = record.real(ROUNDS_EXPECTED_HIGH).or(stored);
        let high = high.unwrap_or(f64::INFINITY);
        // A finite mean may lie past the largest float, with no high bound.
        let middle = (high - low <= CLOSE * low).then(|| low.midpoint(high));
        let value = stored.or(middle);
        Some(ComputedMean {
            value: value.unwrap_or(low),
            low,
            high,
            is_close: value.is_some(),
        })
    }

    /// This point without its computed mean, so that `rounds` is the sample's.
    #[must_use]
    pub fn sample_alone(&self) -> Self {
        self.with_cells(|column, cell| (!column.starts_with(ROUNDS_EXPECTED)).then(|| cell.clone()))
    }

    /// The computed mean, if that is what `column` stands for here. Bounds that
    /// are far apart give way to a sample that lies between them.
    pub(crate) fn computed_for(&self, column: &str) -> Option<ComputedMean> {
        if !is_mean_time(column) {
            return None;
        }
        let computed = self.computed_mean()?;
        if column == ROUNDS_EXPECTED {
            return self.record().real(column).map(|_| computed);
        }
        if computed.is_close {
            return Some(computed);
        }
        let sample_serves = match self.statistic(column, "mean") {
            Some(mean) => (computed.low..=computed.high).contains(&mean),
            // A censored sample is only another low bound.
            None => {
                let at_least = self.statistic(column, "mean_at_least");
                computed.high.is_infinite() && at_least.is_some_and(|mean| mean >= computed.low)
            }
        };
        (!sample_serves).then_some(computed)
    }

    /// Whether every trial is bound to take the same time.
    pub(crate) fn has_fixed_length(&self) -> bool {
        FIXED_LENGTH.contains(&self.algorithm()) && !self.is_impaired()
    }

    /// Whether `metric` can differ from trial to trial.
    pub(crate) fn can_vary(&self, metric: &str) -> bool {
        // An impaired channel has coins of its own.
        let is_random = matches!(self.text("ids"), "" | "random") || self.is_impaired();
        is_random && !(metric == names::rounds && self.has_fixed_length())
    }
}

/// Whether `column` stands for the true mean time.
pub(crate) fn is_mean_time(column: &str) -> bool {
    column == names::rounds || column == ROUNDS_EXPECTED
}

/// Where the mean times that `formulas` read at `points` come from, such as
/// "computed" or "computed at 5 points, sampled at 1 point". `None` if they
/// read none, or only times that cannot vary.
pub fn source_of_times(points: &[&Observation], formulas: &[&Formula]) -> Option<String> {
    let column = [names::rounds, ROUNDS_EXPECTED]
        .into_iter()
        .find(|column| formulas.iter().any(|formula| formula.reads(column)))?;
    let (mut computed, mut bounded, mut sampled, mut fixed) = (0, 0, 0, 0);
    for point in points {
        match point.computed_for(column) {
            Some(mean) if mean.is_close => computed += 1,
            Some(_) => bounded += 1,
            None if point.magnitude(column).is_none() => {}
            None if point.can_vary(column) => sampled += 1,
            None => fixed += 1,
        }
    }
    let mut sources = vec![
        ("computed", computed),
        ("computed as a lower bound", bounded),
        ("sampled", sampled),
        ("the same in every trial", fixed),
    ];
    sources.retain(|&(_, points)| points > 0);
    if computed + bounded + sampled == 0 {
        return None;
    }
    if let [(only, _)] = sources[..] {
        return Some(only.into());
    }
    let mut parts = Vec::new();
    for (source, points) in sources {
        parts.push(format!("{source} at {}", counted(points, "point")));
    }
    Some(parts.join(", "))
}

#[cfg(test)]
mod tests {
    use elect_config::{Catalogue, History};

    use super::*;
    use crate::testing::{Time, formula};

    #[test]
    fn the_algorithms_of_fixed_length_exist() {
        let catalogue = Catalogue::new(&[], &[], History::RELEASED).unwrap();
        for name in FIXED_LENGTH {
            assert!(catalogue.algorithms().iter().any(|own| own.name == name));
        }
    }

    #[test]
    fn the_sample_serves_only_between_bounds_that_are_far_apart() {
        let sample = Time::sampled(100.0, 10.0);
        for (time, value, source) in [
            (sample, 100.0, "sampled"),
            (sample.computed(900.0), 900.0, "computed"),
            (sample.between(99.5, 100.25), 99.875, "computed"),
            (sample.between(50.0, f64::INFINITY), 100.0, "sampled"),
            (
                sample.between(f64::MAX, f64::INFINITY),
                f64::MAX,
                "computed as a lower bound",
            ),
            (
                sample.between(200.0, 900.0),
                200.0,
                "computed as a lower bound",
            ),
        ] {
            let (point, rounds) = (time.at(4.0), formula("rounds"));
            assert_eq!(point.finite_value(&rounds), Some(value));
            assert_eq!(point.finite_value(&formula("rounds_mean")), Some(100.0));
            assert_eq!(source_of_times(&[&point], &[&rounds]).unwrap(), source);
        }
    }

    #[test]
    fn a_mixture_is_counted() {
        let sample = Time::sampled(100.0, 10.0);
        let (sampled, computed) = (sample.at(1.0), sample.computed(90.0).at(2.0));
        let points = [&computed, &sampled, &computed];
        assert_eq!(
            source_of_times(&points, &[&formula("rounds / log n")]).unwrap(),
            "computed at 2 points, sampled at 1 point"
        );
        assert_eq!(source_of_times(&points, &[&formula("rounds_q50")]), None);
    }
}
