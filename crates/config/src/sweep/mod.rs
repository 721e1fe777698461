//! One `[[sweep]]` table: every combination of its keys' values.
//!
//! [`values`] reads what stands under one key, which may be a [`range`] of
//! [`points`] or with a [`step`], a [`formula`] in n, or a table of
//! [`constants`]. [`channel`] and [`radio`] read the keys that go beyond the
//! paper. [`product`] multiplies the keys out into requests, and
//! [`all`] chooses the algorithms for `algorithm = "all"`.

pub(crate) mod all;
mod channel;
mod constants;
mod formula;
mod points;
mod product;
mod radio;
mod range;
mod step;
#[cfg(test)]
mod tests;
mod values;

use std::fmt::Display;

use elect_algorithms::catalogue::{Algorithm, Refusal, same_name};
use elect_messages::{Error, Result, nearest_name, suggest};

use crate::catalogue::Catalogue;
use crate::document::{Fields, Node};
use crate::limits::too_many_points;
use crate::request::Request;
use all::LeftOut;
use product::Product;

/// The keys that a sweep inherits from the top of the file.
pub const INHERITED_KEYS: [&str; 10] = [
    "trials",
    "precision",
    "engine",
    "max_rounds",
    "channel",
    "loss",
    "jamming",
    "stagger",
    "radio",
    "paired",
];

pub(crate) struct Sweep<'a> {
    fields: Fields<'a>,
    top: &'a Fields<'a>,
}

impl<'a> Sweep<'a> {
    pub fn new(fields: Fields<'a>, top: &'a Fields<'a>) -> Self {
        Self { fields, top }
    }

    /// The sweep's own value, or else the file's.
    fn get(&self, key: &str) -> Option<Node<'a>> {
        self.fields.get(key).or_else(|| self.top.get(key))
    }

    /// An error at the sweep's first line.
    pub fn error(&self, message: impl Display) -> Error {
        self.fields.place.error(message)
    }

    /// An error at the line of the refused key, if the file has it.
    pub fn blame(&self, refusal: &Refusal) -> Error {
        match self.get(refusal.key) {
            Some(node) => node.error(&refusal.reason),
            None => self.error(refusal),
        }
    }

    pub fn is_in_quick_runs(&self) -> Result<bool> {
        Ok(self.fields.optional("quick", Node::flag)?.unwrap_or(true))
    }

    /// The sweep's requests. More than `room` of them is an error.
    ///
    /// For `all`, also the algorithms that it has left out so far.
    pub fn requests(
        &self,
        catalogue: &Catalogue,
        room: usize,
    ) -> Result<(Vec<Request>, Option<Vec<LeftOut>>)> {
        let names = self
            .fields
            .get("algorithm")
            .ok_or_else(|| self.missing_algorithm())?
            .items()?;
        let mut choices = Vec::new();
        for algorithm in catalogue.algorithms() {
            choices.push((algorithm.name, Some(algorithm)));
        }
        choices.push((all::NAME, None));
        let mut requests = Vec::new();
        for name in &names {
            let Some(algorithm) = name.choice(&choices)? else {
                if names.len() > 1 {
                    return Err(name.error("\"all\" cannot be one of a list; give it alone"));
                }
                let (requests, left_out) = all::requests(self, catalogue, room)?;
                return Ok((requests, Some(left_out)));
            };
            let own: Vec<&str> = algorithm.keys.iter().map(|key| key.name).collect();
            self.refuse_keys_but(algorithm.name, &own, catalogue)?;
            self.add_requests(algorithm, catalogue, &mut requests, room)?;
        }
        Ok((requests, None))
    }

    fn add_requests(
        &self,
        algorithm: &Algorithm,
        catalogue: &Catalogue,
        requests: &mut Vec<Request>,
        room: usize,
    ) -> Result<()> {
        let product = Product::read(self, algorithm, catalogue)?;
        if product.len() > room - requests.len() {
            return Err(too_many_points(self.fields.place));
        }
        for index in 0..product.len() {
            requests.push(product.request(index, self)?);
        }
        Ok(())
    }

    fn missing_algorithm(&self) -> Error {
        for node in &self.fields.nodes {
            if nearest_name(node.place.key, &["algorithm"]).is_some() {
                return node.error("unknown key; did you mean `algorithm`?");
            }
        }
        self.error("`algorithm` is missing; `elect list` has the names")
    }

    /// The first key that is neither among `own` nor one that every sweep takes.
    fn first_key_but(&self, own: &[&str], catalogue: &Catalogue) -> Option<Node<'a>> {
        self.fields.first_unknown(&with_common_keys(own, catalogue))
    }

    /// `own` are the keys of the algorithm of this `name`.
    fn refuse_keys_but(&self, name: &str, own: &[&str], catalogue: &Catalogue) -> Result<()> {
        let Some(node) = self.first_key_but(own, catalogue) else {
            return Ok(());
        };
        let given = node.place.key;
        let message = if catalogue
            .keys()
            .iter()
            .any(|key| same_name(key.name, given))
        {
            let own = if own.is_empty() {
                "none".into()
            } else {
                own.join(", ")
            };
            format!("{name} does not take this key; remove it. Its own keys: {own}")
        } else if same_name(given, "seed") {
            "the seed is the whole file's; move it above the first [[sweep]]".into()
        } else {
            format!(
                "unknown key; {}",
                suggest(given, with_common_keys(own, catalogue))
            )
        };
        Err(node.error(message))
    }
}

fn with_common_keys<'k>(own: &[&'k str], catalogue: &Catalogue) -> Vec<&'k str> {
    let mut keys = [&["algorithm", "n", "quick"], &INHERITED_KEYS[..]].concat();
    keys.retain(|key| catalogue.key(key).is_none());
    keys.extend(own);
    keys
}
