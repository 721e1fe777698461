//! Judges a bound of the form metric = O(order), on one series.
//!
//! The levels are sorted by the order and split in half. The constant that the
//! lower half needs must roughly serve the upper half too.

use elect_maths::{log10, powf};
use elect_messages::number;

use crate::data::{Reading, Series, first_infinite};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;

/// The bound stands if the upper half needs at most this many times the lower
/// half's constant. That leaves room for a schedule that doubles in jumps.
const STANDS_UP_TO: f64 = 2.0;

/// It falls beyond this many times. The gap between the two keeps a near miss
/// from being called either way.
const FALLS_BEYOND: f64 = 4.0;

/// The factor by which the order must grow over the range. It then grows about
/// [`FALLS_BEYOND`]-fold between the halves, as would the constant of a metric
/// that is really its square.
const LEAST_GROWTH: f64 = 16.0;

/// Two for each half.
const LEAST_LEVELS: usize = 4;

/// Intervals are two standard errors wide, or about 95%. The margins above are
/// so wide that stricter ones would only cost trials.
const Z: f64 = 2.0;

/// A constant that passes a round number by less than this share of it does so
/// by the rounding of floats.
const ROUNDING: f64 = 1e-12;

/// The order and the metric at one level.
struct Measurement {
    order: f64,
    reading: Reading,
}

/// The least constant that serves some levels, with its interval.
#[derive(Default)]
struct Constant {
    low: f64,
    value: f64,
    high: f64,
}

/// Judges whether `metric` is O(`order`) along `series`.
pub fn judge(series: &Series<'_>, metric: &Formula, order: &Formula) -> Finding {
    if let Some(point) = first_infinite(series.points(), metric) {
        return Finding::infinite(metric, point);
    }
    let mut finding = match measure(series, metric, order) {
        Ok(measurements) => compare_halves(&measurements, order),
        Err(reason) => Finding::inconclusive(reason),
    };
    if let Some(least) = least_constant(series, metric, order) {
        finding.measured = least;
    }
    finding
}

fn compare_halves(measurements: &[Measurement], order: &Formula) -> Finding {
    let (lower, upper) = measurements.split_at(measurements.len().div_ceil(2));
    let (lower, upper) = (constant_for(lower), constant_for(upper));
    let verdict = if upper.high <= STANDS_UP_TO * lower.low && lower.high.is_finite() {
        Verdict::Consistent
    } else if upper.low > FALLS_BEYOND * lower.high {
        Verdict::Contradicted
    } else {
        Verdict::Inconclusive
    };
    let (constant, order) = (number(lower.value.max(upper.value)), order.as_factor());
    let mut measured = format!("at most {constant} · {order} on these points");
    let mut reason = format!(
        "the lower half needs the constant {}, and the upper half {}",
        number(lower.value),
        number(upper.value)
    );
    if measurements.iter().any(|at| at.reading.is_lower_bound()) {
        measured = format!("these points need {constant} · {order} or more");
        reason += ", or more where only bounds are computed";
    }
    Finding {
        verdict,
        measured,
        reason,
    }
}

/// The least constant that serves every point, and the point that needs it, in
/// words. `None` unless the metric is computed at all of them.
fn least_constant(series: &Series<'_>, metric: &Formula, order: &Formula) -> Option<String> {
    let mut needed = Vec::new();
    for point in series.points() {
        let Some(order) = point.finite_value(order).filter(|&value| value > 0.0) else {
            continue;
        };
        let reading = Reading::at(point, metric, Z)?;
        if !reading.is_computed() || reading.is_lower_bound() || reading.value <= 0.0 {
            return None;
        }
        needed.push((reading.high / order, point.name()));
    }
    let (constant, name) = needed.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!(
        "at most {} · {} on these points, the least constant that holds, needed at {name}",
        number(rounded_up(constant)),
        order.as_factor()
    ))
}

/// Up to the four digits that [`number`] shows.
fn rounded_up(value: f64) -> f64 {
    let unit = powf(10.0, log10(value).floor() - 3.0);
    (value / unit * (1.0 - ROUNDING)).ceil() * unit
}

/// The levels at which the order is positive, by rising order; or else why they
/// cannot be judged.
fn measure(
    series: &Series<'_>,
    metric: &Formula,
    order: &Formula,
) -> Result<Vec<Measurement>, String> {
    let mut measurements = Vec::new();
    for level in &series.levels {
        let point = level.first();
        let Some(order) = point.finite_value(order).filter(|&value| value > 0.0) else {
            continue;
        };
        // Censoring makes a quantile null just where it is greatest, so to
        // leave such a level out would hide what breaks the bound.
        let Some(reading) = level.reading(metric, Z) else {
            return Err(format!("{metric} has no value at {}", point.name()));
        };
        // It would need no constant at all, however fast it fell.
        if reading.value < 0.0 {
            return Err(format!("{metric} is negative at {}", point.name()));
        }
        measurements.push(Measurement { order, reading });
    }
    measurements.sort_by(|a, b| a.order.total_cmp(&b.order));
    if !is_wide_enough(&measurements) {
        return Err(format!(
            "it needs {LEAST_LEVELS} points over which {order} grows {LEAST_GROWTH}-fold"
        ));
    }
    for measurement in &measurements {
        if let Some(why) = measurement.reading.why_it_may_be_more() {
            return Err(why.into());
        }
    }
    Ok(measurements)
}

fn is_wide_enough(rising: &[Measurement]) -> bool {
    rising.len() >= LEAST_LEVELS && rising[rising.len() - 1].order >= LEAST_GROWTH * rising[0].order
}

fn constant_for(measurements: &[Measurement]) -> Constant {
    let mut constant = Constant::default();
    for Measurement { order, reading } in measurements {
        constant.low = constant.low.max(reading.low / order);
        constant.value = constant.value.max(reading.value / order);
        constant.high = constant.high.max(reading.high / order);
    }
    constant
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Verdict::{Consistent, Contradicted, Inconclusive};
    use crate::testing::{Time, formula, points_along_n, series};

    const LOG2_SIZES: [f64; 8] = [2.0, 8.0, 32.0, 128.0, 512.0, 2048.0, 8192.0, 32768.0];

    /// Whether `y`, a function of log n, is O(log n).
    fn within_log_n(log2_sizes: &[f64], y: impl Fn(f64) -> Option<f64>) -> Finding {
        let points = points_along_n(log2_sizes, y);
        judge(&series(&points), &formula("y"), &formula("log n"))
    }

    #[test]
    fn the_constant_must_serve_both_halves() {
        for (factor, expected) in [(2.0, Consistent), (3.0, Inconclusive), (5.0, Contradicted)] {
            let finding = within_log_n(&LOG2_SIZES, |x| {
                Some(if x > 128.0 { factor * x } else { x })
            });
            assert_eq!(finding.verdict, expected);
        }
    }

    /// Whether the time is O(log n), if it is `odd` at n = 2^32 and elsewhere
    /// computed to be log n.
    fn time_within_log_n(odd: Time) -> Finding {
        let usual = |x| Time::sampled(x, 0.0).computed(x);
        let points = LOG2_SIZES.map(|x| if x == 32.0 { odd } else { usual(x) }.at(x));
        judge(&series(&points), &formula("rounds"), &formula("log n"))
    }

    #[test]
    fn computed_means_give_the_least_constant_rounded_up_and_its_point() {
        let finding = time_within_log_n(Time::sampled(32.0, 0.0).computed(32.0 * 7.0001));
        assert_eq!(finding.verdict, Consistent);
        assert_eq!(
            finding.measured,
            "at most 7.001 · log n on these points, the least constant that holds, needed at n=2^32"
        );
    }

    #[test]
    fn a_mean_time_that_is_or_may_be_infinite_is_not_within() {
        let agreeing = Time::sampled(32.0, 0.0);
        for (odd, expected) in [
            (Time::sampled(32.0, 1.0), Consistent),
            (agreeing, Inconclusive),
            (agreeing.between(40.0, f64::INFINITY), Inconclusive),
            (agreeing.computed(f64::INFINITY), Contradicted),
        ] {
            let finding = time_within_log_n(odd);
            assert_eq!(finding.verdict, expected);
            assert!(!finding.measured.contains("least constant"));
        }
    }

    #[test]
    fn a_narrow_range_decides_nothing() {
        for sizes in [&[][..], &[2.0, 8.0, 128.0], &[2.0, 4.0, 8.0, 16.0]] {
            assert_eq!(within_log_n(sizes, Some).verdict, Inconclusive);
        }
    }

    #[test]
    fn a_metric_that_is_lost_where_it_is_greatest_is_not_within() {
        for lost in [None, Some(f64::INFINITY), Some(f64::NAN)] {
            let finding = within_log_n(&LOG2_SIZES, |x| if x > 512.0 { lost } else { Some(x) });
            assert_eq!(finding.verdict, Inconclusive);
            assert_eq!(finding.reason, "y has no value at n=2^2048");
        }
    }

    #[test]
    fn a_metric_that_falls_without_bound_is_not_within() {
        let finding = within_log_n(&LOG2_SIZES, |x| Some(-x * x));
        assert_eq!(finding.verdict, Inconclusive);
    }
}
