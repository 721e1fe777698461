//! The values that stand under one key of a sweep: one, or a list of values,
//! ranges and formulas.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Ids, Kind, Value};
use elect_channel::Id;
use elect_messages::Result;

use super::constants::constants;
use super::formula::Dependent;
use super::range::{self, Given};
use crate::document::Node;
use crate::limits::{MAX_POINTS, too_many_points};

/// One of a key's values.
pub(super) enum Entry<'a> {
    Fixed(Given<Value>),
    Dependent(Dependent<'a>),
}

impl Entry<'_> {
    fn exact(value: Value) -> Self {
        Self::Fixed(Given {
            value,
            is_rounded: false,
        })
    }

    /// Its value at `n`, or where there is no n that it could depend on.
    pub fn at(&self, n: Option<&Size>) -> Result<Given<Value>> {
        match self {
            Self::Fixed(given) => Ok(given.clone()),
            Self::Dependent(dependent) => dependent.at(n),
        }
    }
}

pub(super) fn entries<'a>(node: &Node<'a>, kind: Kind) -> Result<Vec<Entry<'a>>> {
    let items = node.items()?;
    // A list of numbers is one set of IDs, and not a sweep over sets.
    if kind == Kind::Ids && node.is_list() && items.iter().any(is_number) {
        return Ok(vec![Entry::exact(id_list(node)?)]);
    }
    let is_numeric = matches!(
        kind,
        Kind::Size | Kind::Count { .. } | Kind::Real { .. } | Kind::UpTo { .. }
    );
    let mut entries = Vec::new();
    for item in items {
        if kind == Kind::Ids && item.is_list() {
            entries.push(Entry::exact(id_list(&item)?));
        } else if kind == Kind::Constants && item.is_table() {
            entries.extend(constants(&item)?.into_iter().map(Entry::exact));
        } else if is_numeric && item.is_table() {
            entries.extend(range::values(&item, kind)?.into_iter().map(Entry::Fixed));
        } else if is_numeric && let Some(dependent) = Dependent::parse(&item, kind)? {
            entries.push(Entry::Dependent(dependent));
        } else {
            entries.push(Entry::Fixed(Given::parse(&item, kind)?));
        }
        if entries.len() > MAX_POINTS {
            return Err(too_many_points(node.place));
        }
    }
    Ok(entries)
}

/// The values of a key that may not depend on n.
pub(super) fn values(node: &Node<'_>, kind: Kind) -> Result<Vec<Given<Value>>> {
    let entries = entries(node, kind)?;
    entries.iter().map(|entry| entry.at(None)).collect()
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
