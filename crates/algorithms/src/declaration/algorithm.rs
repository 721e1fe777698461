//! An algorithm's entry in the catalogue, and the way from its keys' values to
//! a setup.

use std::collections::HashMap;

use elect_numbers::Size;

use super::key::{Fallback, Key, Value};
use super::refusal::Refusal;
use super::settings::Settings;
use super::setup::Setup;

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
        let mut values = Vec::new();
        for key in self.keys {
            let value = match (given(key), key.fallback) {
                (Some(value), _) => Some(value),
                (None, Fallback::Text(text)) => key.kind.parse(text).ok(),
                (None, Fallback::DeviceCount) => Some(Value::Size(n.clone())),
                (None, Fallback::Required) => None,
                (None, Fallback::Derived(_)) => continue,
            };
            match value {
                Some(value) if key.kind.admits(&value) => values.push((*key, value)),
                _ => {
                    let reason =
                        format!("{} needs it ({}); give {}", self.name, key.about, key.kind);
                    return Err(Refusal::new(key, reason));
                }
            }
        }
        Ok(Settings(values))
    }

    /// The protocol for `n` devices, from keys and values as a config writes
    /// them.
    ///
    /// ```
    /// use elect_algorithms::catalogue::find;
    /// use elect_channel::{Options, Outcome, Streams};
    ///
    /// let algorithm = find("las-vegas-no-cd").unwrap();
    /// let setup = algorithm.setup(&100.into(), &[("constants", "lean")])?;
    /// let mut coins = Streams::new(1, "example").trial(0);
    /// let election = setup.run(100, &mut coins, Options::default())?;
    /// assert_eq!(election.trial.outcome, Outcome::Elected);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn setup(&self, n: &Size, given: &[(&'static str, &str)]) -> Result<Setup, Refusal> {
        let mut values = HashMap::new();
        for &(name, text) in given {
            let value = self.parse_value(name, text)?;
            values.entry(name).or_insert(value);
        }
        let settings = self.settings(n, |key| values.get(key.name).cloned())?;
        let setup = (self.build)(&settings)?;
        setup.check(n)?;
        Ok(setup)
    }

    fn parse_value(&self, name: &'static str, text: &str) -> Result<Value, Refusal> {
        let Some(key) = self.keys.iter().find(|key| key.name == name) else {
            let reason = format!("{} has no such key", self.name);
            return Err(Refusal { key: name, reason });
        };
        key.kind
            .parse(text)
            .map_err(|error| Refusal::new(key, format!("{text} {error}")))
    }
}
