//! The algorithms that this program knows: the project's and its user's.

use std::mem::discriminant;

use elect_algorithms::catalogue::{Algorithm, CATALOGUE, Key, same_name};
use elect_messages::{Error, Result};

use crate::revisions::History;

/// Keys of a config that are no column. An algorithm's key may not hide one.
const CONFIG_ONLY_KEYS: [&str; 2] = ["precision", "quick"];

/// The algorithms that a config may name, and all their keys.
pub struct Catalogue {
    algorithms: Vec<Algorithm>,
    keys: Vec<Key>,
    history: History,
}

impl Catalogue {
    /// The project's algorithms, and then `own`.
    ///
    /// Each key becomes a column, so it may not be among `reserved_columns`.
    pub fn new(own: &[Algorithm], reserved_columns: &[String], history: History) -> Result<Self> {
        let mut catalogue = Self {
            algorithms: Vec::new(),
            keys: Vec::new(),
            history,
        };
        for algorithm in CATALOGUE.iter().chain(own) {
            if let Err(why) = catalogue.add(algorithm, reserved_columns) {
                return Err(Error::input(format!(
                    "algorithm `{}`: {why}",
                    algorithm.name
                )));
            }
        }
        Ok(catalogue)
    }

    fn add(&mut self, algorithm: &Algorithm, reserved_columns: &[String]) -> Result<(), String> {
        if self
            .algorithms
            .iter()
            .any(|other| same_name(other.name, algorithm.name))
        {
            return Err("the name is taken; choose another".into());
        }
        for key in algorithm.keys {
            let is_reserved = CONFIG_ONLY_KEYS.contains(&key.name)
                || reserved_columns.iter().any(|name| name == key.name);
            match self.key(key.name) {
                None if !is_reserved => self.keys.push(*key),
                // Algorithms share a column if their keys have the same kind.
                Some(other) if discriminant(&other.kind) == discriminant(&key.kind) => {}
                _ => {
                    return Err(format!(
                        "the column `{}` holds something else; rename the key",
                        key.name
                    ));
                }
            }
        }
        self.algorithms.push(*algorithm);
        Ok(())
    }

    /// Every algorithm.
    pub fn algorithms(&self) -> &[Algorithm] {
        &self.algorithms
    }

    /// The own keys of all the algorithms, each name once.
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// The key with this name, in the first algorithm that has one.
    pub fn key(&self, name: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    /// How the algorithms' draws have changed.
    pub fn history(&self) -> History {
        self.history
    }
}

#[cfg(test)]
mod tests {
    use elect_algorithms::catalogue::{Fallback, Kind, Value, find};

    use super::*;
    use crate::{Config, Document, Overrides};

    #[test]
    fn a_users_own_key_keeps_its_name_from_the_channel() {
        const LOSS: Key = Key {
            name: "loss",
            symbol: "loss",
            about: "",
            kind: Kind::Count { min: 0, max: 9 },
            fallback: Fallback::Text("0"),
        };
        let own = Algorithm {
            name: "own",
            keys: &[LOSS],
            ..*find("halving").unwrap()
        };
        let catalogue = Catalogue::new(&[own], &[], History::RELEASED).unwrap();
        let parse = |algorithm: &str| {
            let document = Document {
                path: "c.toml".into(),
                text: format!("[[sweep]]\nalgorithm = '{algorithm}'\nn = 4\nloss = 7"),
            };
            Config::parse(&document, &catalogue, Overrides::default())
        };
        let request = parse("own").unwrap().points.remove(0).request;
        assert!(request.impairments.is_perfect());
        assert_eq!(request.settings.get("loss"), Some(&Value::Count(7)));
        assert!(parse("aloha").is_err());
    }
}
