//! `manifest.toml`: what a folder's rows are, in enough detail to draw them again.

use std::collections::BTreeMap;
use std::path::Path;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Ids, Value};
use elect_channel::Streams;
use serde::{Deserialize, Serialize};

use super::Folder;
use crate::catalogue::Catalogue;
use crate::config::{Config, Overrides};
use crate::document::Document;
use crate::error::{Error, Result};
use crate::point::Point;
use crate::run::Shard;

pub(crate) const MANIFEST: &str = "manifest.toml";
const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    format_version: u32,
    program_version: String,
    generator: String,
    pub shard: Option<Shard>,
    /// By algorithm. Rows of different revisions are different draws.
    pub revisions: BTreeMap<String, u32>,
    pub config: Resolved,
}

/// A config with one sweep for each point, and nothing left to a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Resolved {
    /// Text, since TOML's integers end at 2^63.
    pub seed: String,
    #[serde(default)]
    sweep: Vec<toml::Table>,
}

impl Manifest {
    pub fn new(config: &Config, shard: Option<Shard>) -> Self {
        let revision = |point: &Point| (point.request.algorithm.name.into(), 1);
        Self {
            format_version: FORMAT,
            program_version: env!("CARGO_PKG_VERSION").into(),
            generator: Streams::GENERATOR.into(),
            shard,
            revisions: config.points.iter().map(revision).collect(),
            config: Resolved {
                seed: config.seed.to_string(),
                sweep: config.points.iter().map(sweep).collect(),
            },
        }
    }

    /// `None` if the folder has none.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        let Ok(bytes) = std::fs::read(&path) else {
            return Ok(None);
        };
        let damaged = |cause: toml::de::Error| {
            let mend = "if it is a damaged manifest of elect's, delete it and run the config again";
            Error::in_file(&path, format!("{}; {mend}", cause.message()))
        };
        let table: toml::Table = toml::from_slice(&bytes).map_err(damaged)?;
        match table
            .get("format_version")
            .and_then(toml::Value::as_integer)
        {
            Some(format) if format > FORMAT.into() => Err(Error::in_file(
                &path,
                format!(
                    "format_version {format} is newer than this program's {FORMAT}; upgrade elect"
                ),
            )),
            _ => table.try_into().map(Some).map_err(damaged),
        }
    }

    pub fn require(folder: &Path) -> Result<Self> {
        let absent = || {
            Error::in_file(
                folder,
                "there is no manifest.toml; give a folder that `elect run` wrote",
            )
        };
        Self::read(folder)?.ok_or_else(absent)
    }

    pub fn text(&self) -> String {
        toml::to_string(self).unwrap_or_default()
    }

    pub fn write(&self, folder: &Folder) -> Result<()> {
        folder.write(MANIFEST, self.text().as_bytes())
    }

    /// The points again, for the folder that holds this manifest.
    pub fn to_config(&self, folder: &Path, catalogue: &Catalogue) -> Result<Config> {
        let text = toml::to_string(&self.config).unwrap_or_default();
        let config = Config::parse(
            &Document {
                path: folder.join(MANIFEST),
                text,
            },
            catalogue,
            Overrides::default(),
        )?;
        match self.revised_in(&Self::new(&config, None)) {
            Some(name) => Err(Error::in_file(
                folder,
                format!(
                    "{name} now draws differently; use elect {}, which made these rows, or run the config with --restart",
                    self.program_version
                ),
            )),
            None => Ok(config),
        }
    }

    /// An algorithm of which the two have different revisions.
    pub fn revised_in(&self, other: &Self) -> Option<&str> {
        let differs = |(name, ours): &(&String, &u32)| {
            other
                .revisions
                .get(*name)
                .is_some_and(|theirs| theirs != *ours)
        };
        self.revisions
            .iter()
            .find(differs)
            .map(|(name, _)| name.as_str())
    }
}

fn sweep(point: &Point) -> toml::Table {
    let request = &point.request;
    let mut entries: Vec<(&str, toml::Value)> = vec![
        ("algorithm", request.algorithm.name.into()),
        ("n", request.n.to_string().into()),
        ("engine", point.engine.name().into()),
        ("trials", (request.trials as i64).into()),
    ];
    entries.extend(
        request
            .settings
            .iter()
            .map(|(key, value)| (key.name, written(value))),
    );
    entries.extend(
        request
            .max_rounds
            .map(|limit| ("max_rounds", Size::from(limit.get()).to_string().into())),
    );
    entries.extend(request.silent.then(|| ("channel", "silent".into())));
    entries.extend(
        request
            .precision
            .map(|precision| ("precision", precision.into())),
    );
    entries
        .into_iter()
        .map(|(key, value)| (key.into(), value))
        .collect()
}

fn written(value: &Value) -> toml::Value {
    match value {
        Value::Real(real) => (*real).into(),
        Value::Count(count) => (*count as i64).into(),
        Value::Ids(Ids::List(ids)) => ids.iter().map(u128::to_string).collect::<Vec<_>>().into(),
        Value::Constants(constants) if !["paper", "lean"].contains(&&*constants.to_string()) => {
            let (slots, listens) = (constants.slots_per_device() as i64, constants.listens());
            let (sampling, phase_two) = (constants.sampling(), constants.phase_two().name());
            toml::toml! {
                slots_per_device = slots
                listens = listens
                sampling = sampling
                phase_two = phase_two
            }
            .into()
        }
        _ => value.to_string().into(),
    }
}
