//! Judges a series against an upper or a lower bound.

use super::{Finding, Formula, Observation, Reading, Series, Verdict, Z_STRICT};
use crate::text::{counted, number};

/// An interval that reaches this far past a bound, as a share of it, is too wide to vouch for it.
const TOO_WIDE: f64 = 0.5;
/// An O(·) stands if the upper half needs at most twice the lower half's constant, and falls at 4 times.
const ORDER_MARGINS: (f64, f64) = (2.0, 4.0);
/// The factor by which a bound must grow over the range, for that to mean anything.
const LEAST_GROWTH: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    AtMost,
    AtLeast,
}

/// An explicit bound, at every point.
pub(crate) fn judge_bound(
    points: &[&Observation],
    metric: &Formula,
    side: Side,
    bound: &Formula,
) -> Finding {
    let mut judged = Vec::new();
    for point in points {
        let (Some(reading), Some(limit)) = (
            Reading::at(point, metric, Z_STRICT),
            Reading::at(point, bound, 0.0),
        ) else {
            return Finding::undecided(format!(
                "{metric} or {bound} has no value at {}",
                point.text("point")
            ));
        };
        let limit = limit.value;
        let excess = |value: f64| {
            if side == Side::AtMost {
                value - limit
            } else {
                limit - value
            }
        };
        let (least, most) = (
            excess(reading.low).min(excess(reading.high)),
            excess(reading.low).max(excess(reading.high)),
        );
        let breaks = least > 1e-9 * limit.abs();
        let verdict = match (breaks, side) {
            (true, Side::AtLeast) if reading.is_lower_bound() => Verdict::Inconclusive,
            (true, _) => Verdict::Contradicted,
            (false, Side::AtMost) if reading.is_lower_bound() => Verdict::Inconclusive,
            (false, _) if most > TOO_WIDE * limit.abs() => Verdict::Inconclusive,
            (false, _) => Verdict::Consistent,
        };
        judged.push((
            verdict,
            excess(reading.value) / limit.abs().max(f64::MIN_POSITIVE),
            reading,
            limit,
            point,
        ));
    }
    let Some(&(verdict, _, reading, limit, point)) = judged
        .iter()
        .max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
    else {
        return Finding::undecided("no point is selected");
    };
    let interval = if reading.low < reading.high {
        format!(" ({} to {})", number(reading.low), number(reading.high))
    } else {
        String::new()
    };
    let measured = format!(
        "{}{interval} against {}",
        number(reading.value),
        number(limit)
    );
    let name = point.text("point");
    let reason = match verdict {
        Verdict::Consistent => {
            format!(
                "it holds at {}; the closest is {name}",
                counted(judged.len() as u64, "point")
            )
        }
        Verdict::Inconclusive => format!("too few trials, or only a lower bound, at {name}"),
        Verdict::Contradicted => format!("it is broken at {name}"),
    };
    Finding {
        verdict,
        measured,
        reason,
    }
}

/// An O(·) bound: the constant that the lower half of the range needs must serve the upper half.
pub(crate) fn judge_order(series: &Series<'_>, metric: &Formula, order: &Formula) -> Finding {
    let pair = |place: &Vec<&Observation>| {
        let bound = Reading::at(place[0], order, 0.0)?.value;
        Reading::pooled(place, metric, 2.0)
            .filter(|_| bound > 0.0)
            .map(|reading| (bound, reading))
    };
    let mut pairs: Vec<(f64, Reading)> = series.places.iter().filter_map(pair).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    if pairs.len() < 4 || pairs[pairs.len() - 1].0 < LEAST_GROWTH * pairs[0].0 {
        return Finding::undecided(format!(
            "it needs 4 points over which {order} grows {LEAST_GROWTH}-fold"
        ));
    } else if let Some(why) = pairs
        .iter()
        .find_map(|(_, reading)| reading.why_only_a_lower_bound())
    {
        return Finding::undecided(why);
    }
    let (lower, upper) = pairs.split_at(pairs.len().div_ceil(2));
    let constant = |half: &[(f64, Reading)], end: fn(&Reading) -> f64| {
        half.iter()
            .map(|(bound, reading)| end(reading) / bound)
            .fold(0.0, f64::max)
    };
    let verdict = if constant(upper, |r| r.high) <= ORDER_MARGINS.0 * constant(lower, |r| r.low) {
        Verdict::Consistent
    } else if constant(upper, |r| r.low) > ORDER_MARGINS.1 * constant(lower, |r| r.high) {
        Verdict::Contradicted
    } else {
        Verdict::Inconclusive
    };
    let [lower, upper] = [lower, upper].map(|half| constant(half, |reading| reading.value));
    Finding {
        verdict,
        measured: format!(
            "at most {} · {} on these points",
            number(lower.max(upper)),
            order.as_factor()
        ),
        reason: format!(
            "the lower half needs the constant {}, and the upper half {}",
            number(lower),
            number(upper)
        ),
    }
}
