//! The algorithms that this program knows: the project's and its user's.

use elect_algorithms::catalogue::{Algorithm, CATALOGUE, Key, same_name};

use crate::error::{Error, Result};
use crate::store::is_reserved_column;

pub(crate) struct Catalogue {
    algorithms: Vec<Algorithm>,
    keys: Vec<Key>,
}

impl Catalogue {
    pub fn with(own: &[Algorithm]) -> Result<Self> {
        let mut catalogue = Self {
            algorithms: Vec::new(),
            keys: Vec::new(),
        };
        for algorithm in CATALOGUE.iter().chain(own) {
            let refuse = |why: String| {
                Err(Error::input(format!(
                    "algorithm `{}`: {why}",
                    algorithm.name
                )))
            };
            if catalogue
                .algorithms
                .iter()
                .any(|other| same_name(other.name, algorithm.name))
            {
                return refuse("the name is taken; choose another".into());
            }
            for key in algorithm.keys {
                match catalogue.key(key.name) {
                    None if !is_reserved_column(key.name) => catalogue.keys.push(*key),
                    Some(other)
                        if std::mem::discriminant(&other.kind)
                            == std::mem::discriminant(&key.kind) => {}
                    _ => {
                        return refuse(format!(
                            "the column `{}` holds something else; rename the key",
                            key.name
                        ));
                    }
                }
            }
            catalogue.algorithms.push(*algorithm);
        }
        Ok(catalogue)
    }

    pub fn algorithms(&self) -> &[Algorithm] {
        &self.algorithms
    }

    /// The own keys of all the algorithms, each name once.
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    pub fn key(&self, name: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.name == name)
    }
}
