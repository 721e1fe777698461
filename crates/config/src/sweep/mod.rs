//! One `[[sweep]]` table: every combination of its keys' values.
//!
//! [`values`] reads what stands under one key, which may be a [`range`] of
//! [`points`] or with a [`step`], a [`formula`] in n, or a table of
//! [`constants`].
//! [`product`] multiplies the keys out into requests.

mod constants;
mod formula;
mod points;
mod product;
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
use product::Product;

/// The keys that a sweep inherits from the top of the file.
pub(crate) const INHERITED_KEYS: [&str; 5] =
    ["trials", "precision", "engine", "max_rounds", "channel"];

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
    pub fn requests(&self, catalogue: &Catalogue, room: usize) -> Result<Vec<Request>> {
        let names = self
            .fields
            .get("algorithm")
            .ok_or_else(|| self.missing_algorithm())?;
        let choices: Vec<(&str, &Algorithm)> = catalogue
            .algorithms()
            .iter()
            .map(|algorithm| (algorithm.name, algorithm))
            .collect();
        let mut requests = Vec::new();
        for name in names.items()? {
            let algorithm = name.choice(&choices)?;
            self.refuse_unknown_keys(algorithm, catalogue)?;
            let product = Product::read(self, algorithm)?;
            if product.len() > room - requests.len() {
                return Err(too_many_points(self.fields.place));
            }
            for index in 0..product.len() {
                requests.push(product.request(index, self)?);
            }
        }
        Ok(requests)
    }

    fn missing_algorithm(&self) -> Error {
        for node in &self.fields.nodes {
            if nearest_name(node.place.key, &["algorithm"]).is_some() {
                return node.error("unknown key; did you mean `algorithm`?");
            }
        }
        self.error("`algorithm` is missing; `elect list` has the names")
    }

    fn refuse_unknown_keys(&self, algorithm: &Algorithm, catalogue: &Catalogue) -> Result<()> {
        let own: Vec<&str> = algorithm.keys.iter().map(|key| key.name).collect();
        let known = [&["algorithm", "n", "quick"], &INHERITED_KEYS[..], &own].concat();
        let Some(node) = self.fields.first_unknown(&known) else {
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
            format!(
                "{} does not take this key; remove it. Its own keys: {own}",
                algorithm.name
            )
        } else if same_name(given, "seed") {
            "the seed is the whole file's; move it above the first [[sweep]]".into()
        } else {
            format!("unknown key; {}", suggest(given, known))
        };
        Err(node.error(message))
    }
}
