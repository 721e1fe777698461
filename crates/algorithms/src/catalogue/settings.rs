use std::fmt;

use super::{CONSTANTS, ID_SPACE, IDS, Ids, Key, Value};
use crate::contest::MAX_ID_SPACE;
use crate::numbers::Decimal;
use crate::{Constants, Size};

/// Why a point cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{key}`: {reason}")]
pub struct Refusal {
    /// The key to change.
    pub key: &'static str,
    /// What is wrong, and the mend.
    pub reason: String,
}

impl Refusal {
    /// A refusal that blames `key`.
    pub fn new(key: &Key, reason: impl fmt::Display) -> Self {
        Self {
            key: key.name,
            reason: reason.to_string(),
        }
    }
}

/// A value for each key of an algorithm: the devices' common knowledge. It does not hold n.
///
/// The getters panic if the algorithm does not list the key with that kind, which is a bug in its
/// catalogue entry and never bad input.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings(pub(super) Vec<(Key, Value)>);

macro_rules! getter {
    ($settings:ident, $key:expr, $variant:ident) => {
        match $settings.get($key.name) {
            Some(Value::$variant(value)) => value,
            _ => panic!(
                "`{}` is not among the algorithm's keys as a {}",
                $key.name,
                stringify!($variant)
            ),
        }
    };
}

impl Settings {
    /// The keys and their values, in the algorithm's order.
    pub fn iter(&self) -> impl Iterator<Item = &(Key, Value)> {
        self.0.iter()
    }

    /// The value of the key with this name, if the algorithm has one.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter()
            .find(|(key, _)| key.name == name)
            .map(|(_, value)| value)
    }

    /// The value of a count.
    pub fn count(&self, key: &Key) -> u64 {
        *getter!(self, key, Count)
    }

    /// The value of a count that the algorithm derives unless it is given.
    pub fn given_count(&self, key: &Key) -> Option<u64> {
        self.get(key.name).map(|_| self.count(key))
    }

    /// The value of a size.
    pub fn size(&self, key: &Key) -> &Size {
        getter!(self, key, Size)
    }

    /// The value of a real number.
    pub fn real(&self, key: &Key) -> f64 {
        *getter!(self, key, Real)
    }

    /// The value of a word.
    pub fn word(&self, key: &Key) -> &'static str {
        getter!(self, key, Word)
    }

    /// The value of [`CONSTANTS`].
    pub fn constants(&self) -> Constants {
        *getter!(self, CONSTANTS, Constants)
    }

    /// The value of [`ID_SPACE`].
    pub fn id_space(&self) -> Result<u128, Refusal> {
        let id_space = self
            .size(&ID_SPACE)
            .to_u128()
            .filter(|&space| space <= MAX_ID_SPACE);
        id_space.ok_or_else(|| {
            Refusal::new(
                &ID_SPACE,
                "round numbers would run out; give at most \"2^120\"",
            )
        })
    }

    pub(crate) fn ids(&self) -> &Ids {
        getter!(self, IDS, Ids)
    }

    pub(crate) fn decimal(&self, key: &Key) -> Result<Decimal, Refusal> {
        let mend = format!(
            "write it with at most {} decimal places",
            Decimal::MAX_PLACES
        );
        Decimal::new(self.real(key)).ok_or_else(|| Refusal::new(key, mend))
    }
}
