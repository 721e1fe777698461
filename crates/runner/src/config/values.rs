//! The values that one key of a sweep takes: one, a list, or a range.

use elect_algorithms::catalogue::{Ids, Kind, Value};
use elect_algorithms::{Constants, PhaseTwo, Size, parse_real};

use super::MAX_POINTS;
use crate::document::Node;
use crate::error::Result;

pub(super) fn values(node: &Node<'_>, kind: Kind) -> Result<Vec<Value>> {
    let items = node.items()?;
    let is_id = |item: &Node<'_>| {
        item.text()
            .is_ok_and(|text| text.starts_with(|c: char| !c.is_alphabetic()))
    };
    if kind == Kind::Ids && node.is_list() && items.iter().any(is_id) {
        return Ok(vec![id_list(node)?]);
    }
    let mut values = Vec::new();
    for item in items {
        match kind {
            Kind::Ids if item.is_list() => values.push(id_list(&item)?),
            Kind::Constants if item.is_table() => values.push(constants(&item)?),
            Kind::Size | Kind::Count { .. } | Kind::Real { .. } if item.is_table() => {
                values.extend(range(&item, kind)?);
            }
            _ => values.push(item.parse(|text| kind.parse(text))?),
        }
        if values.len() > MAX_POINTS {
            return Err(super::too_many_points(node.place));
        }
    }
    Ok(values)
}

fn id_list(node: &Node<'_>) -> Result<Value> {
    let id = |item: &Node<'_>| {
        item.parse(|text| {
            let id = text.parse::<Size>().ok().and_then(|size| size.to_u128());
            id.ok_or("is no ID; give whole numbers from 0 to N − 1")
        })
    };
    Ok(Value::Ids(Ids::List(
        node.items()?.iter().map(id).collect::<Result<_>>()?,
    )))
}

fn constants(node: &Node<'_>) -> Result<Value> {
    let fields = node
        .fields()?
        .only(&["slots_per_device", "listens", "sampling", "phase_two"])?;
    let whole = |key| {
        fields
            .require(key, &format!("{key} = 2"))?
            .whole(0..=u64::MAX)
    };
    let elections = [PhaseTwo::Tournament, PhaseTwo::Dense].map(|phase| (phase.name(), phase));
    let constants = Constants::new(
        whole("slots_per_device")?,
        whole("listens")?,
        fields
            .require("sampling", "sampling = 0.9")?
            .parse(parse_real)?,
        fields
            .optional("phase_two", |node| node.choice(&elections))?
            .unwrap_or(PhaseTwo::Tournament),
    );
    let refuse = |(key, range)| {
        fields
            .get(key)
            .unwrap_or(*node)
            .error(format!("give {range}"))
    };
    constants.map(Value::Constants).map_err(refuse)
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    Log,
    LogLog,
}

fn range(node: &Node<'_>, kind: Kind) -> Result<Vec<Value>> {
    let fields = node.fields()?.only(&["from", "to", "points", "spacing"])?;
    let end = |key| {
        fields
            .require(key, &format!("{key} = 16"))?
            .parse(|text| kind.parse(text))
    };
    let (from, to) = (end("from")?, end("to")?);
    let least = if from == to { 1 } else { 2 };
    let steps = fields
        .require("points", "points = 10")?
        .whole(least..=MAX_POINTS as u64)?
        - 1;
    let spacings = [
        ("linear", Spacing::Linear),
        ("log", Spacing::Log),
        ("loglog", Spacing::LogLog),
    ];
    let spacing = fields
        .optional("spacing", |node| node.choice(&spacings))?
        .unwrap_or(Spacing::Linear);
    let value = |step| {
        let value = between(&from, &to, spacing, step, steps).filter(|value| kind.admits(value));
        let value = value.map(|value| match step {
            0 => from.clone(),
            _ if step == steps => to.clone(),
            _ => value,
        });
        value.ok_or_else(|| {
            node.error(match spacing {
                Spacing::Linear => {
                    "a linear range needs whole ends up to 2^4096; use spacing = \"log\""
                }
                Spacing::Log => "a log range needs ends above 0; use spacing = \"linear\"",
                Spacing::LogLog => "a loglog range needs ends above 1; use another spacing",
            })
        })
    };
    (0..=steps).map(value).collect()
}

fn between(from: &Value, to: &Value, spacing: Spacing, step: u64, steps: u64) -> Option<Value> {
    let along = |from: f64, to: f64| tidy(from + (to - from) * step as f64 / steps.max(1) as f64);
    let exponent = |from: f64, to: f64| {
        let is_loglog = spacing == Spacing::LogLog;
        let exponent = if is_loglog {
            elect_maths::exp2(along(elect_maths::log2(from), elect_maths::log2(to)))
        } else {
            along(from, to)
        };
        exponent
            .is_finite()
            .then(|| exponent.clamp(from.min(to), from.max(to)))
    };
    let size = |from: &Size, to: &Size| match spacing {
        Spacing::Linear => from.towards(to, step, steps),
        _ => Size::from_log2(exponent(from.log2(), to.log2())?).ok(),
    };
    Some(match (from, to) {
        (Value::Size(from), Value::Size(to)) => Value::Size(size(from, to)?),
        (Value::Count(from), Value::Count(to)) => {
            let count = size(&u128::from(*from).into(), &u128::from(*to).into())?.to_u128()?;
            Value::Count(
                u64::try_from(count)
                    .ok()?
                    .clamp(*from.min(to), *from.max(to)),
            )
        }
        (Value::Real(from), Value::Real(to)) if spacing == Spacing::Linear => {
            Value::Real(along(*from, *to))
        }
        (Value::Real(from), Value::Real(to)) => {
            let exponent = exponent(elect_maths::log2(*from), elect_maths::log2(*to))?;
            Value::Real(if exponent.fract() == 0.0 {
                elect_maths::exp2(exponent)
            } else {
                tidy(elect_maths::exp2(exponent))
            })
        }
        _ => return None,
    })
}

/// Removes rounding noise, so that a range gives 0.3 where a list would, and not 0.30000000000000004.
fn tidy(value: f64) -> f64 {
    let short: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if (short - value).abs() <= 1e-14 * value.abs() {
        short
    } else {
        value
    }
}
