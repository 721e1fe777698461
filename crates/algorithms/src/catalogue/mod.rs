//! The algorithms by name, with the keys that they take.

mod entries;
mod id_source;
mod key;
mod sampler;
mod settings;
mod setup;

pub use entries::CATALOGUE;
pub use key::{
    CONSTANTS, ESTIMATE_KEY, Fallback, ID_SPACE, IDS, Ids, Key, Kind, TABLE_SEED, Value, same_name,
};
pub use sampler::{Sampler, Unsupported};
pub use settings::{Refusal, Settings};
pub use setup::{Setup, Table};

pub use crate::audit::{Attack, Certificate, WorstSet};

use crate::Size;

/// An entry in the catalogue.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm {
    /// Its name in configs.
    pub name: &'static str,
    /// What it does, in a line.
    pub about: &'static str,
    /// Where it comes from.
    pub source: &'static str,
    /// The model or models in which it runs.
    pub model: &'static str,
    /// Its time bound, for `elect list`.
    pub time: &'static str,
    /// Its energy bound, for `elect list`.
    pub energy: &'static str,
    /// Its own keys.
    pub keys: &'static [Key],
    /// Makes the protocol from the keys' values.
    pub build: fn(&Settings) -> Result<Setup, Refusal>,
}

impl Algorithm {
    /// Takes each key's value from `given`, or else from its fallback.
    pub fn settings(
        &self,
        n: &Size,
        given: impl Fn(&Key) -> Option<Value>,
    ) -> Result<Settings, Refusal> {
        let resolve = |key: &Key| {
            let value = match (given(key), key.fallback) {
                (Some(value), _) => Some(value),
                (None, Fallback::Text(text)) => key.kind.parse(text).ok(),
                (None, Fallback::DeviceCount) => Some(Value::Size(n.clone())),
                (None, Fallback::Required | Fallback::Derived(_)) => None,
            };
            let mend = || format!("{} needs it ({}); give {}", self.name, key.about, key.kind);
            let value = value.filter(|value| key.kind.admits(value));
            value
                .map(|value| (*key, value))
                .ok_or_else(|| Refusal::new(key, mend()))
        };
        let has_value =
            |key: &&Key| !matches!(key.fallback, Fallback::Derived(_)) || given(key).is_some();
        self.keys
            .iter()
            .filter(has_value)
            .map(resolve)
            .collect::<Result<_, _>>()
            .map(Settings)
    }

    /// The protocol for `n` devices, from keys and values as a config writes them.
    ///
    /// ```
    /// use elect_algorithms::catalogue::find;
    /// use elect_channel::{Options, Outcome, Streams};
    ///
    /// let setup = find("las-vegas-no-cd").unwrap().setup(&100.into(), &[("constants", "lean")])?;
    /// let election = setup.run(100, &mut Streams::new(1, "example").trial(0), Options::default())?;
    /// assert_eq!(election.trial.outcome, Outcome::Elected);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn setup(&self, n: &Size, given: &[(&'static str, &str)]) -> Result<Setup, Refusal> {
        let mut values = Vec::new();
        for &(name, text) in given {
            let key = self.keys.iter().find(|key| key.name == name);
            let key = key.ok_or_else(|| Refusal {
                key: name,
                reason: format!("{} has no such key", self.name),
            })?;
            let value = key
                .kind
                .parse(text)
                .map_err(|error| Refusal::new(key, format!("{text} {error}")))?;
            values.push((name, value));
        }
        let lookup = |key: &Key| {
            values
                .iter()
                .find(|(name, _)| *name == key.name)
                .map(|(_, value)| value.clone())
        };
        let setup = (self.build)(&self.settings(n, lookup)?)?;
        setup.check(n)?;
        Ok(setup)
    }
}

/// The algorithm of this name in [`CATALOGUE`].
pub fn find(name: &str) -> Option<&'static Algorithm> {
    CATALOGUE
        .iter()
        .find(|algorithm| same_name(algorithm.name, name))
}
