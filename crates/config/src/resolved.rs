//! A config written back as TOML, for the manifest of its results.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use elect_algorithms::catalogue::{Fallback, Ids, Value};
use elect_algorithms::{Constants, Size};
use elect_messages::Result;
use serde::{Deserialize, Serialize};

use crate::catalogue::Catalogue;
use crate::config::{Config, Overrides};
use crate::document::Document;
use crate::point::Point;
use crate::radio;

/// A config with one sweep for each point, and nothing left to a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resolved {
    /// Text, since TOML's integers end at 2^63.
    pub seed: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    paired: bool,
    #[serde(default)]
    sweep: Vec<toml::Table>,
}

impl Resolved {
    /// Spells `config` out.
    pub fn new(config: &Config) -> Self {
        Self {
            seed: config.seed.to_string(),
            paired: config.points.iter().any(|point| point.request.paired),
            sweep: config.points.iter().map(sweep_of).collect(),
        }
    }

    /// As a config file.
    pub fn text(&self) -> String {
        toml::to_string(self).unwrap_or_default()
    }

    /// Whether the two have the same seed and points. An older one lacks the
    /// keys that its algorithms have gained since, which are at their defaults.
    pub fn is_same_as(&self, other: &Self, catalogue: &Catalogue) -> bool {
        self == other || self.with_defaults(catalogue) == other.with_defaults(catalogue)
    }

    fn with_defaults(&self, catalogue: &Catalogue) -> Self {
        let mut complete = self.clone();
        for sweep in &mut complete.sweep {
            let name = sweep.get("algorithm").and_then(toml::Value::as_str);
            let mut algorithms = catalogue.algorithms().iter();
            let Some(algorithm) = algorithms.find(|algorithm| Some(algorithm.name) == name) else {
                continue;
            };
            for key in algorithm.keys {
                if let Fallback::Text(text) = key.fallback
                    && let Ok(default) = key.kind.parse(text)
                {
                    sweep.entry(key.name).or_insert(to_toml(&default));
                }
            }
        }
        complete
    }

    /// Whether it has more trials than `other` at a point that both have.
    pub fn has_more_trials_than(&self, other: &Self, catalogue: &Catalogue) -> bool {
        let own = self.trials_by_point(catalogue);
        let others = other.trials_by_point(catalogue);
        others
            .iter()
            .any(|(point, trials)| own.get(point) > Some(trials))
    }

    fn trials_by_point(&self, catalogue: &Catalogue) -> HashMap<String, Option<i64>> {
        let mut by_point = HashMap::new();
        for mut sweep in self.with_defaults(catalogue).sweep {
            let trials = sweep
                .remove("trials")
                .and_then(|trials| trials.as_integer());
            // In one order, whatever that of the table.
            let keys: BTreeSet<String> = sweep
                .iter()
                .map(|(key, value)| format!("{key}={value};"))
                .collect();
            by_point.insert(
                format!("{}{}", String::from_iter(keys), self.paired),
                trials,
            );
        }
        by_point
    }

    /// The part of it that is about `algorithm`.
    #[must_use]
    pub fn only(&self, algorithm: &str) -> Self {
        let mut part = self.clone();
        part.sweep.retain(|sweep| {
            sweep.get("algorithm").and_then(toml::Value::as_str) == Some(algorithm)
        });
        part
    }

    /// The points again. Errors name `path`.
    pub fn to_config(&self, path: &Path, catalogue: &Catalogue) -> Result<Config> {
        let document = Document {
            path: path.into(),
            text: self.text(),
        };
        Config::parse(&document, catalogue, Overrides::default())
    }
}

fn sweep_of(point: &Point) -> toml::Table {
    let request = &point.request;
    let mut sweep = toml::Table::new();
    sweep.insert("algorithm".into(), point.algorithm().into());
    sweep.insert("n".into(), request.n.to_string().into());
    sweep.insert("engine".into(), point.engine.name().into());
    sweep.insert("trials".into(), (request.trials as i64).into());
    for (key, value) in request.settings.iter() {
        sweep.insert(key.name.into(), to_toml(value));
    }
    if let Some(limit) = request.max_rounds {
        sweep.insert(
            "max_rounds".into(),
            Size::from(limit.get()).to_string().into(),
        );
    }
    if request.silent {
        sweep.insert("channel".into(), "silent".into());
    }
    for (key, value) in request.impairments_given() {
        sweep.insert(key.into(), to_toml(&value));
    }
    if let Some(power) = &request.radio {
        sweep.insert("radio".into(), radio::to_toml(power));
    }
    if let Some(precision) = request.precision {
        sweep.insert("precision".into(), precision.into());
    }
    sweep
}

fn to_toml(value: &Value) -> toml::Value {
    match value {
        Value::Real(real) => (*real).into(),
        Value::Count(count) => (*count as i64).into(),
        Value::Ids(Ids::List(ids)) => ids.iter().map(u128::to_string).collect::<Vec<_>>().into(),
        Value::Constants(own) if ![Constants::PAPER, Constants::LEAN].contains(own) => {
            constants_table(*own).into()
        }
        _ => value.to_string().into(),
    }
}

fn constants_table(constants: Constants) -> toml::Table {
    toml::toml! {
        slots_per_device = (constants.slots_per_device() as i64)
        listens = (constants.listens())
        sampling = (constants.sampling())
        phase_two = (constants.phase_two().name())
    }
}
