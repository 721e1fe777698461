//! The values of an algorithm's keys at one point, with a getter for each kind.

use elect_numbers::{Decimal, Size};

use super::constants::Constants;
use super::key::{Ids, Key, Value};
use super::refusal::Refusal;
use super::shared_keys::{CONSTANTS, ID_SPACE, IDS, MAX_ID_SPACE};

/// A value for each key of an algorithm: the devices' common knowledge. It does
/// not hold n.
///
/// The getters panic if the algorithm does not list the key with that kind,
/// which is a bug in its catalogue entry and never bad input.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings(pub(super) Vec<(Key, Value)>);

/// The value of a key, which must be of this variant of [`Value`].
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
        match self.size(&ID_SPACE).to_u128() {
            Some(id_space) if id_space <= MAX_ID_SPACE => Ok(id_space),
            _ => Err(Refusal::new(
                &ID_SPACE,
                "round numbers would run out; give at most \"2^120\"",
            )),
        }
    }

    pub(crate) fn ids(&self) -> &Ids {
        getter!(self, IDS, Ids)
    }

    /// The value of a real number, as the exact decimal that the config wrote.
    pub(crate) fn decimal(&self, key: &Key) -> Result<Decimal, Refusal> {
        Decimal::new(self.real(key)).ok_or_else(|| {
            let least = Decimal::LEAST;
            Refusal::new(key, format!("give a number from {least:e} to 3e38"))
        })
    }
}
