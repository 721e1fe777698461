//! Judges a bound of the form metric = O(order), on one series.
//!
//! The levels are sorted by the order and split into [`halves`]. The constant
//! that the lower half needs must roughly serve the upper half too.

mod halves;
#[cfg(test)]
mod tests;

use elect_maths::{log10, powf};
use elect_messages::number;

use crate::data::{Reading, Series, first_infinite};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;
use halves::{Halves, LEAST_IN_A_HALF, LEAST_LEVER, Measurement, constant_for};

/// The factor by which the order must grow over the range: a lever for each
/// half.
const LEAST_GROWTH: f64 = LEAST_LEVER * LEAST_LEVER;

/// Intervals are two standard errors wide, or about 95%. The rule's margins
/// are so wide that stricter ones would only cost trials.
const Z: f64 = 2.0;

/// A constant that passes a round number by less than this share of it does so
/// by the rounding of floats.
const ROUNDING: f64 = 1e-12;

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
    let Some(halves) = Halves::of(measurements) else {
        return Finding::inconclusive(format!(
            "it needs {LEAST_IN_A_HALF} points at which {order} is at most 1/{LEAST_LEVER} of its \
             greatest value; space the points geometrically"
        ));
    };
    let (lower, upper) = (constant_for(halves.lower), constant_for(halves.upper));
    let (constant, order) = (number(lower.max(upper)), order.as_factor());
    let mut measured = format!("at most {constant} · {order} on these points");
    let mut reason = format!(
        "the lower half needs the constant {}, and the upper half {}",
        number(lower),
        number(upper)
    );
    if measurements.iter().any(|at| at.reading.is_unknown()) {
        measured.clear();
    } else if measurements.iter().any(|at| at.reading.is_lower_bound()) {
        measured = format!("these points need {constant} · {order} or more");
        reason += ", or more where only bounds are computed";
    }
    let verdict = if halves.refute() {
        Verdict::Contradicted
    } else if let Some(doubt) = halves.doubt() {
        reason = format!("{reason}; {doubt}");
        Verdict::Inconclusive
    } else {
        Verdict::Consistent
    };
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
        if !reading.is_computed() || reading.is_partly_known() || reading.value <= 0.0 {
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
            "it needs {} points over which {order} grows {LEAST_GROWTH}-fold",
            2 * LEAST_IN_A_HALF
        ));
    }
    for measurement in &measurements {
        if let Some(why) = measurement.reading.why_it_is_open() {
            return Err(why.into());
        }
    }
    Ok(measurements)
}

fn is_wide_enough(rising: &[Measurement]) -> bool {
    rising.len() >= 2 * LEAST_IN_A_HALF
        && rising[rising.len() - 1].order >= LEAST_GROWTH * rising[0].order
}
