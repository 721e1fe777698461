//! Compares the means of one metric at two points, by a t-test.

use elect_maths::square;
use elect_maths::statistics::student_tail;

use super::evidence::Evidence;
use super::fisher::fisher_exact;
use super::pairs::Pair;
use crate::data::Observation;

/// A difference or an error below this share of the means is the rounding of
/// floats. It is a share, so that the test does not depend on the unit.
const ROUNDING: f64 = 1e-9;

/// Beyond this, Student's distribution is all but the normal one. Fewer degrees
/// of freedom err towards a larger p-value.
const MAX_FREEDOM: f64 = 1000.0;

/// One metric at one point.
#[derive(Clone, Copy)]
struct Sample {
    mean: f64,
    deviation: f64,
    count: f64,
}

impl Sample {
    /// `None` if a trial was censored, or if there is only one.
    fn at(point: &Observation, metric: &str) -> Option<Self> {
        Some(Self {
            mean: point.statistic(metric, "mean")?,
            deviation: point.statistic(metric, "sd")?,
            count: point.statistic(metric, "count")?,
        })
    }

    fn is_finite(&self) -> bool {
        self.mean.is_finite() && self.deviation.is_finite() && self.count.is_finite()
    }
}

pub(super) fn compare_at(pair: Pair<'_>, metric: &str) -> Evidence {
    match pair.map(|point| Sample::at(point, metric)) {
        [Some(first), Some(second)] if second.count < first.count => compare(second, first),
        [Some(first), Some(second)] => compare(first, second),
        _ => Evidence::NotTested,
    }
}

fn compare(smaller: Sample, larger: Sample) -> Evidence {
    if !smaller.is_finite() || !larger.is_finite() {
        return Evidence::NotTested;
    }
    // The smaller sample can miss a rare extra iteration altogether, so its
    // deviation is taken to be at least the larger one's.
    let deviation = smaller.deviation.max(larger.deviation);
    let difference = (smaller.mean - larger.mean).abs();
    let rounding = ROUNDING * smaller.mean.abs().max(larger.mean.abs());
    if deviation <= rounding && difference <= rounding {
        return Evidence::one_value(smaller.count);
    }
    if deviation <= rounding {
        // Each sample has a value of its own in every trial, so there is no t.
        let trials = [smaller.count, larger.count];
        return Evidence::tested(fisher_exact([smaller.count, 0.0], trials));
    }
    let variance = square(deviation) / smaller.count + square(larger.deviation) / larger.count;
    let t = difference / variance.sqrt().max(rounding);
    let freedom = (smaller.count - 1.0).min(MAX_FREEDOM);
    Evidence::tested(2.0 * student_tail(t, freedom))
}

#[cfg(test)]
mod tests {
    use super::Evidence::{NotTested, NothingToTest, Tested};
    use super::*;

    fn compare_means(means: [f64; 2], deviation: f64, count: f64) -> Evidence {
        let [first, second] = means.map(|mean| Sample {
            mean,
            deviation,
            count,
        });
        compare(first, second)
    }

    /// With 49 degrees of freedom, t = 2.009575 has p = 0.05.
    #[test]
    fn the_p_value_does_not_depend_on_the_unit() {
        for unit in [1e-15, 1.0, 1e15] {
            let evidence = compare_means([10.0 * unit, 12.009_575 * unit], 5.0 * unit, 50.0);
            assert!(matches!(evidence, Tested { p_value } if (p_value - 0.05).abs() < 1e-6));
        }
    }

    #[test]
    fn constants_are_the_same_or_else_differ() {
        assert_eq!(compare_means([0.3, 0.1 + 0.2], 0.0, 30.0), NothingToTest);
        assert_eq!(compare_means([0.0, 0.0], 0.0, 30.0), NothingToTest);
        let many = compare_means([1e-12, 2e-12], 0.0, 30.0);
        assert!(matches!(many, Tested { p_value } if p_value < 1e-15));
        // Two trials can agree by chance.
        let few = compare_means([1.0, 2.0], 0.0, 2.0);
        assert!(matches!(few, Tested { p_value } if p_value > 0.3));
    }

    #[test]
    fn what_is_not_a_number_is_not_tested() {
        assert_eq!(compare_means([1.0, f64::NAN], 1.0, 50.0), NotTested);
        assert_eq!(compare_means([1.0, 9.0], f64::NAN, 50.0), NotTested);
        assert_eq!(compare_means([1.0, 9.0], f64::INFINITY, 50.0), NotTested);
    }
}
