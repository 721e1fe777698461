//! The values of a range with a `step`.
//!
//! A linear range adds its step. A `log` range multiplies by it, and a `loglog`
//! range raises to its power. Each moves towards `to`, and never past it.

use elect_algorithms::catalogue::{Kind, Value};
use elect_maths::log2;
use elect_messages::Result;
use elect_numbers::Amount;

use super::range::{Given, Range, Spacing, nearest};
use crate::document::{Fields, Node};
use crate::limits::MAX_POINTS;

/// A rounded value within this share of a step from `to` has reached it.
const REACHED: f64 = 1e-9;

pub(super) fn values(
    range: &Range<'_>,
    node: &Node<'_>,
    fields: &Fields<'_>,
) -> Result<Vec<Given<Value>>> {
    for key in ["points", "seed"] {
        if fields.get(key).is_some() {
            return Err(node.error(format!("it cannot stand with `{key}`; remove one")));
        }
    }
    let (from, to) = (range.from.amount(), range.to.amount());
    let step = towards_end(range, node)?;
    let steps = steps_between(&from, &to, &step, range.spacing);
    if steps.is_nan() || steps + REACHED >= MAX_POINTS as f64 {
        return Err(node.error(format!(
            "it gives over {MAX_POINTS} points, the most that a config may have; take a larger step"
        )));
    }
    let mut values = vec![range.from.clone()];
    for count in 1..=(steps + REACHED) as u64 {
        let times = Amount::whole(count);
        let amount = match range.spacing {
            Spacing::Linear => from
                .plus(&step.times(&times))
                .map_err(|error| node.error(error))?,
            Spacing::Log => from.times(&step.raised_to(&times)),
            Spacing::LogLog => from.raised_to(&step.raised_to(&times)),
        };
        if let (Amount::Exact(_), Amount::Exact(_)) = (&amount, &to) {
            if is_below(&amount, &to) != is_below(&from, &to) && amount != to {
                break;
            }
        } else if steps - (count as f64) < REACHED {
            values.push(range.to.clone());
            break;
        }
        let is_rounded = range.has_rounded_end() || !matches!(amount, Amount::Exact(_));
        let value = nearest(&amount, range.kind).filter(|value| range.kind.admits(value));
        let value = value.ok_or_else(|| node.error("it leaves the range; give `points`"))?;
        values.push(Given { value, is_rounded });
    }
    Ok(values)
}

/// The step as a rise, or as a fall if the range falls. Such a range may give
/// it either way: 2 or -2, and a factor of 2 or 0.5.
fn towards_end(range: &Range<'_>, node: &Node<'_>) -> Result<Amount> {
    let step: Amount = node.parse(str::parse)?;
    let (standstill, reversed) = if range.spacing == Spacing::Linear {
        let is_real = matches!(range.kind, Kind::Real { .. });
        if step.to_f64() == 0.0 || step.to_f64().is_nan() || !(is_real || step.is_whole()) {
            let number = if is_real { "number" } else { "whole number" };
            return Err(node.error(format!("give a {number} above 0")));
        }
        (Amount::whole(0), step.negated())
    } else {
        if !step.log2().is_finite() || step.log2() == 0.0 {
            return Err(node.error("in this spacing it is a factor; give one above 1, such as 2"));
        }
        (Amount::whole(1), Amount::whole(1).over(&step))
    };
    let falls = is_below(&range.to.amount(), &range.from.amount());
    match (falls, is_below(&step, &standstill)) {
        (true, false) => Ok(reversed),
        (false, true) if range.from.value != range.to.value => Err(node.error(format!(
            "it leads away from `to`; give more than {}, or swap the ends",
            standstill.to_f64()
        ))),
        _ => Ok(step),
    }
}

/// How many steps there are from one end to the other, roughly.
fn steps_between(from: &Amount, to: &Amount, step: &Amount, spacing: Spacing) -> f64 {
    match spacing {
        Spacing::Linear => match to.plus(&from.negated()) {
            Ok(span) => span.over(step).to_f64(),
            Err(_) => f64::NAN,
        },
        Spacing::Log => to.over(from).log2() / step.log2(),
        Spacing::LogLog => log2(to.log2() / from.log2()) / step.log2(),
    }
}

fn is_below(a: &Amount, b: &Amount) -> bool {
    match a.plus(&b.negated()) {
        Ok(difference) => difference.to_f64() < 0.0,
        Err(_) => a.log2() < b.log2(),
    }
}
