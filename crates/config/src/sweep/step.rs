//! The values of a range with a `step`.
//!
//! A linear range adds its step. A `log` range multiplies by it, and a `loglog`
//! range raises to its power. Each moves towards `to`, and never past it.

use elect_algorithms::catalogue::{Kind, Value};
use elect_maths::log2;
use elect_messages::Result;
use elect_numbers::{Amount, NumberError};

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
    let (base, exponent) = towards_end(range, node)?;
    let step = base.raised_to(&exponent);
    let steps = steps_between(&from, &to, &step, range.spacing);
    if steps.is_nan() || steps + REACHED >= MAX_POINTS as f64 {
        return Err(node.error(format!(
            "it gives over {MAX_POINTS} points, the most that a config may have; take a larger step"
        )));
    }
    let mut values = vec![range.from.clone()];
    if range.from.value == range.to.value {
        return Ok(values);
    }
    // One more, which may be `to` once it is rounded.
    for count in 1..=steps as u64 + 1 {
        let amount = after(count, &from, (&base, &exponent), range.spacing)
            .map_err(|error| node.error(error))?;
        let (is_at_end, is_past_end) = if amount.is_exact() && to.is_exact() {
            (false, is_below(&amount, &to) != is_below(&from, &to))
        } else {
            ((count as f64 - steps).abs() < REACHED, count as f64 > steps)
        };
        let value = nearest(&amount, range.kind).filter(|value| range.kind.admits(value));
        if is_at_end || value.as_ref() == Some(&range.to.value) {
            values.push(range.to.clone());
            break;
        }
        match value {
            Some(value) if !is_past_end => values.push(Given {
                value,
                is_rounded: range.has_rounded_end() || !amount.is_exact(),
            }),
            _ => break,
        }
    }
    Ok(values)
}

/// The value `count` steps on. The step is a base and an exponent.
fn after(
    count: u64,
    from: &Amount,
    (base, exponent): (&Amount, &Amount),
    spacing: Spacing,
) -> Result<Amount, NumberError> {
    let count = Amount::whole(count);
    if spacing == Spacing::Linear {
        return from.plus(&base.raised_to(exponent).times(&count));
    }
    let exponent = exponent.times(&count);
    let factor = base.raised_to(&exponent);
    // A tower is held by its logarithm, so only its exponent can stay exact.
    for radix in [2, 10].map(Amount::whole) {
        let Some(start) = from.exponent_of(&radix) else {
            continue;
        };
        if spacing == Spacing::LogLog {
            return Ok(radix.raised_to(&start.times(&factor)));
        }
        if let Some(stride) = base.exponent_of(&radix) {
            return Ok(radix.raised_to(&start.plus(&stride.times(&exponent))?));
        }
    }
    Ok(match spacing {
        Spacing::LogLog => from.raised_to(&factor),
        _ => from.times(&factor),
    })
}

/// The step as a base and an exponent. A falling range may give it either way:
/// as 2 or -2, and a factor as 2 or 0.5.
fn towards_end(range: &Range<'_>, node: &Node<'_>) -> Result<(Amount, Amount)> {
    let (base, exponent) = node.parse(Amount::parse_power)?;
    let step = base.raised_to(&exponent);
    let (standstill, reversed) = if range.spacing == Spacing::Linear {
        let is_real = matches!(range.kind, Kind::Real { .. } | Kind::UpTo { .. });
        let is_number = step.is_whole() || (is_real && step.to_f64().is_finite());
        if !is_number || step.to_f64() == 0.0 {
            let number = if is_real { "number" } else { "whole number" };
            return Err(node.error(format!("give a {number} above 0")));
        }
        (0, (step.negated(), Amount::whole(1)))
    } else {
        if !step.log2().is_finite() || step.log2() == 0.0 {
            return Err(node.error("in this spacing it is a factor; give one above 1, such as 2"));
        }
        (1, (base.clone(), exponent.negated()))
    };
    let falls = is_below(&range.to.amount(), &range.from.amount());
    match (falls, is_below(&step, &Amount::whole(standstill))) {
        (true, false) => Ok(reversed),
        (false, true) if range.from.value != range.to.value => Err(node.error(format!(
            "it leads away from `to`; give more than {standstill}, or swap the ends"
        ))),
        _ => Ok((base, exponent)),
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
