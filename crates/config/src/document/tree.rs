//! The values and tables of a parsed document.
//!
//! Keys and names match whatever their letter case, and with `_` for `-`.

use std::fmt::Display;
use std::ops::RangeInclusive;

use elect_algorithms::Size;
use elect_algorithms::catalogue::same_name;
use elect_messages::{Error, Result, excerpt, suggest};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Origin, Place};

/// Several times more than any table of ours has. It bounds the search for
/// repeated keys, which compares every pair.
const MAX_KEYS: usize = 64;

/// A value, with its place.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// Where it stands.
    pub place: Place<'a>,
    value: &'a DeValue<'a>,
}

impl<'a> Node<'a> {
    pub(super) fn new(origin: Origin<'a>, key: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self {
            place: Place {
                origin,
                key,
                offset: value.span().start,
            },
            value: value.get_ref(),
        }
    }

    /// An error that names the file, the line and the key.
    pub fn error(&self, message: impl Display) -> Error {
        self.place.error(message)
    }

    /// A string or a number, as it was written. A whole number is in decimal.
    pub fn text(&self) -> Result<String> {
        match self.value {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Integer(number) => match u128::from_str_radix(number.as_str(), number.radix())
            {
                Ok(whole) => Ok(whole.to_string()),
                Err(_) => Ok(number.to_string()),
            },
            other => Err(self.error(format!(
                "give one number or string, not a {}",
                other.type_str()
            ))),
        }
    }

    /// The text, read by `parse`. The error of `parse` completes a sentence
    /// that begins with the text.
    pub fn parse<T, E: Display>(&self, parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T> {
        let text = self.text()?;
        parse(&text).map_err(|error| self.error(format!("\"{}\" {error}", excerpt(&text))))
    }

    /// A whole number in `range`, in any spelling.
    pub fn whole(&self, range: RangeInclusive<u64>) -> Result<u64> {
        self.parse(|text| match parse_whole(text) {
            Some(whole) if range.contains(&whole) => Ok(whole),
            _ => Err(format!(
                "is not allowed; give a whole number from {} to {}",
                range.start(),
                range.end()
            )),
        })
    }

    /// The one of `choices` that the text names.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        self.parse(|text| {
            for &(name, value) in choices {
                if same_name(name, text) {
                    return Ok(value);
                }
            }
            let names = choices.iter().map(|&(name, _)| name);
            Err(format!("is unknown; {}", suggest(text, names)))
        })
    }

    /// `true` or `false`.
    pub fn flag(&self) -> Result<bool> {
        self.value
            .as_bool()
            .ok_or_else(|| self.error("give true or false"))
    }

    /// Whether it is a list.
    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    /// Whether it is a table.
    pub fn is_table(&self) -> bool {
        self.value.is_table()
    }

    /// The items of a list, or else this value alone.
    pub fn items(&self) -> Result<Vec<Self>> {
        let Some(items) = self.value.as_array() else {
            return Ok(vec![*self]);
        };
        if items.is_empty() {
            return Err(self.error("the list is empty; give a value"));
        }
        let Place { origin, key, .. } = self.place;
        Ok(items
            .iter()
            .map(|item| Self::new(origin, key, item))
            .collect())
    }

    /// The values of a table.
    pub fn fields(&self) -> Result<Fields<'a>> {
        match self.value.as_table() {
            Some(table) => Fields::new(self.place, table),
            None => Err(self.error("give a table of keys")),
        }
    }

    /// `key = value`. The key must be one that we know, which needs no quotes.
    pub(crate) fn to_toml(self) -> String {
        assignment(self.place.key, self.value)
    }

    fn has_key(&self, key: &str) -> bool {
        same_name(self.place.key, key)
    }
}

fn assignment(key: &str, value: &DeValue<'_>) -> String {
    format!("{} = {}", key.trim().to_lowercase(), inline(value))
}

fn inline(value: &DeValue<'_>) -> String {
    let mut parts = Vec::new();
    match value {
        DeValue::String(text) => toml::Value::from(text.as_ref()).to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(flag) => flag.to_string(),
        DeValue::Datetime(time) => time.to_string(),
        DeValue::Array(items) => {
            parts.extend(items.iter().map(|item| inline(item.get_ref())));
            format!("[{}]", parts.join(", "))
        }
        DeValue::Table(table) => {
            let mut entries = Vec::from_iter(table);
            entries.sort_by_key(|(key, _)| key.span().start);
            for (key, value) in entries {
                parts.push(assignment(key.get_ref(), value.get_ref()));
            }
            format!("{{ {} }}", parts.join(", "))
        }
    }
}

fn parse_whole(text: &str) -> Option<u64> {
    text.parse::<Size>().ok()?.to_u128()?.try_into().ok()
}

/// A table's values.
#[derive(Clone)]
pub struct Fields<'a> {
    /// Where the table stands.
    pub place: Place<'a>,
    /// In the order in which they were written.
    pub nodes: Vec<Node<'a>>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(place: Place<'a>, table: &'a DeTable<'a>) -> Result<Self> {
        if table.len() > MAX_KEYS {
            return Err(place.error("this table has more keys than any that elect reads"));
        }
        let mut nodes = Vec::new();
        for (key, value) in table {
            nodes.push(Node::new(place.origin, key.get_ref(), value));
        }
        nodes.sort_by_key(|node| node.place.offset);
        refuse_repeated_keys(&nodes)?;
        Ok(Self { place, nodes })
    }

    /// The first value whose key is not among `known`.
    pub fn first_unknown(&self, known: &[&str]) -> Option<Node<'a>> {
        self.nodes
            .iter()
            .copied()
            .find(|node| !known.iter().any(|key| node.has_key(key)))
    }

    /// Refuses any key that is not among `known`.
    pub fn only(self, known: &[&str]) -> Result<Self> {
        let Some(node) = self.first_unknown(known) else {
            return Ok(self);
        };
        let suggestion = suggest(node.place.key, known.iter().copied());
        Err(node.error(format!("unknown key; {suggestion}")))
    }

    /// The value under `key`.
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.nodes.iter().copied().find(|node| node.has_key(key))
    }

    /// Puts `node` in place of the value under its key, or else last.
    pub(crate) fn set(&mut self, node: Node<'a>) {
        let mut nodes = self.nodes.iter_mut();
        match nodes.find(|old| old.has_key(node.place.key)) {
            Some(old) => *old = node,
            None => self.nodes.push(node),
        }
    }

    /// Takes out the value under `key`.
    pub(crate) fn remove(&mut self, key: &str) -> Option<Node<'a>> {
        let index = self.nodes.iter().position(|node| node.has_key(key))?;
        Some(self.nodes.remove(index))
    }

    /// The value under `key`, or else an error that shows `example`.
    pub fn require(&self, key: &str, example: &str) -> Result<Node<'a>> {
        self.get(key).ok_or_else(|| {
            self.place
                .error(format!("`{key}` is missing; add, say, {example}"))
        })
    }

    /// The value under `key`, through `read`; `None` if it is left out.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Node<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// Each item under `key`, through `read`; none if it is left out.
    pub fn each<T>(&self, key: &str, read: impl FnMut(&Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        let items = self.optional(key, Node::items)?.unwrap_or_default();
        items.iter().map(read).collect()
    }

    /// The text under `key`; empty if it is left out.
    pub fn text(&self, key: &str) -> Result<String> {
        let text = self.optional(key, Node::text)?.unwrap_or_default();
        Ok(text.trim().into())
    }
}

/// TOML lets `n` and `N` stand together, but to us they are one key.
fn refuse_repeated_keys(nodes: &[Node<'_>]) -> Result<()> {
    for (index, node) in nodes.iter().enumerate() {
        let Some(earlier) = nodes[..index]
            .iter()
            .find(|earlier| earlier.has_key(node.place.key))
        else {
            continue;
        };
        let mut message = format!("repeats `{}`; keep one", excerpt(earlier.place.key));
        if node.has_key("n") {
            message += ", and write the paper's N as `id_space`";
        }
        return Err(node.error(message));
    }
    Ok(())
}
