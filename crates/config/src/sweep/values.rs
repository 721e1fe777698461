//! The values that stand under one key of a sweep: one, a list, or ranges.

use elect_algorithms::catalogue::{Ids, Kind, Value};
use elect_algorithms::{Constants, PhaseTwo, Size, is_rounded_power, parse_real};
use elect_channel::Id;
use elect_messages::Result;

use super::range::{Given, Range};
use crate::document::Node;
use crate::limits::{MAX_POINTS, too_many_points};

impl Given<Value> {
    fn exact(value: Value) -> Self {
        Self {
            value,
            is_rounded: false,
        }
    }
}

pub(super) fn values(node: &Node<'_>, kind: Kind) -> Result<Vec<Given<Value>>> {
    let items = node.items()?;
    // A list of numbers is one set of IDs, and not a sweep over sets.
    if kind == Kind::Ids && node.is_list() && items.iter().any(is_number) {
        return Ok(vec![Given::exact(id_list(node)?)]);
    }
    let mut values = Vec::new();
    for item in items {
        match kind {
            Kind::Ids if item.is_list() => values.push(Given::exact(id_list(&item)?)),
            Kind::Constants if item.is_table() => values.push(Given::exact(constants(&item)?)),
            Kind::Size | Kind::Count { .. } | Kind::Real { .. } if item.is_table() => {
                values.extend(Range::parse(&item, kind)?.values()?);
            }
            _ => values.push(Given {
                value: item.parse(|text| kind.parse(text))?,
                is_rounded: is_rounded_power(&item.text()?),
            }),
        }
        if values.len() > MAX_POINTS {
            return Err(too_many_points(node.place));
        }
    }
    Ok(values)
}

fn is_number(item: &Node<'_>) -> bool {
    item.text()
        .is_ok_and(|text| text.starts_with(|c: char| !c.is_alphabetic()))
}

fn id_list(node: &Node<'_>) -> Result<Value> {
    let mut ids = Vec::new();
    for item in node.items()? {
        ids.push(item.parse(id)?);
    }
    Ok(Value::Ids(Ids::List(ids)))
}

fn id(text: &str) -> Result<Id, &'static str> {
    let id = text.parse::<Size>().ok().and_then(|size| size.to_u128());
    id.ok_or("is no ID; give whole numbers from 0 to N − 1")
}

fn constants(node: &Node<'_>) -> Result<Value> {
    let fields = node
        .fields()?
        .only(&["slots_per_device", "listens", "sampling", "phase_two"])?;
    let slots_per_device = fields
        .require("slots_per_device", "slots_per_device = 2")?
        .whole(0..=u64::MAX)?;
    let listens = fields
        .require("listens", "listens = 2")?
        .whole(0..=u64::MAX)?;
    let sampling = fields
        .require("sampling", "sampling = 0.9")?
        .parse(parse_real)?;
    let phase_two = match fields.get("phase_two") {
        Some(node) => node
            .choice(&[PhaseTwo::Tournament, PhaseTwo::Dense].map(|phase| (phase.name(), phase)))?,
        None => PhaseTwo::Tournament,
    };
    match Constants::new(slots_per_device, listens, sampling, phase_two) {
        Ok(constants) => Ok(Value::Constants(constants)),
        Err((key, allowed)) => Err(fields
            .get(key)
            .unwrap_or(*node)
            .error(format!("give {allowed}"))),
    }
}
