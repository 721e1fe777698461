//! `manifest.toml`: what a folder's rows are, in enough detail to draw them
//! again.

use std::collections::BTreeMap;
use std::path::Path;

use elect_channel::Streams;
use elect_config::{Catalogue, Config, History, Point, Resolved, Shard};
use elect_messages::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::folder::MANIFEST;

/// Raise it when an older program would misread a folder, and add a migration.
/// A new column needs neither.
const FORMAT_VERSION: u32 = 1;

/// The contents of `manifest.toml`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    format_version: u32,
    program_version: String,
    generator: String,
    /// `None` for a whole run.
    pub shard: Option<Shard>,
    /// By algorithm, the revision of the program that last wrote here. Rows may
    /// be of earlier revisions, but all have this one's distribution.
    pub revisions: BTreeMap<String, u32>,
    /// The seed and the points.
    pub config: Resolved,
}

impl Manifest {
    /// The manifest of a run of `config`.
    pub fn new(config: &Config, shard: Option<Shard>) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            program_version: env!("CARGO_PKG_VERSION").into(),
            generator: Streams::GENERATOR.into(),
            shard,
            revisions: config
                .points
                .iter()
                .map(|point| (point.algorithm().into(), point.revision))
                .collect(),
            config: Resolved::new(config),
        }
    }

    /// `None` if the folder has none.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        let Ok(bytes) = std::fs::read(&path) else {
            return Ok(None);
        };
        // The version comes first, since a newer format may not fit this
        // struct.
        let table: toml::Table =
            toml::from_slice(&bytes).map_err(|cause| damaged(&path, &cause))?;
        if let Some(format) = table
            .get("format_version")
            .and_then(toml::Value::as_integer)
            && format > FORMAT_VERSION.into()
        {
            return Err(Error::in_file(
                &path,
                format!(
                    "format_version {format} is newer than this program's {FORMAT_VERSION}; upgrade elect"
                ),
            ));
        }
        table
            .try_into()
            .map(Some)
            .map_err(|cause| damaged(&path, &cause))
    }

    /// The manifest of a folder that must have one.
    pub fn require(folder: &Path) -> Result<Self> {
        Self::read(folder)?.ok_or_else(|| {
            Error::in_file(
                folder,
                "there is no manifest.toml; give a folder that `elect run` wrote",
            )
        })
    }

    /// As a file.
    pub fn text(&self) -> String {
        toml::to_string(self).unwrap_or_default()
    }

    /// The points again, for the `folder` that holds this manifest.
    ///
    /// If a point's distribution has since been corrected, its algorithm keeps
    /// the old revision. So its rows are found, but no more can be drawn.
    pub fn to_config(&self, folder: &Path, catalogue: &Catalogue) -> Result<Config> {
        self.refuse_unknown_revisions(folder, catalogue.history())?;
        let mut config = self.config.to_config(&folder.join(MANIFEST), catalogue)?;
        let corrected = self.corrected_points(catalogue);
        for point in &mut config.points {
            if let Some(old) = corrected
                .iter()
                .find(|old| old.algorithm() == point.algorithm())
            {
                point.revision = old.revision;
            }
        }
        Ok(config)
    }

    /// Refuses the `folder` that holds this manifest if a newer program drew
    /// it.
    pub fn refuse_unknown_revisions(&self, folder: &Path, history: History) -> Result<()> {
        match self.unknown_revision(history) {
            Some(rows) => Err(Error::in_file(
                folder,
                format!("its rows are {rows}. `elect plot` and `elect fit` still read them"),
            )),
            None => Ok(()),
        }
    }

    /// The points whose distribution has been corrected since these rows were
    /// drawn, each at its old revision.
    pub fn corrected_points(&self, catalogue: &Catalogue) -> Vec<Point> {
        let mut corrected = Vec::new();
        for (algorithm, &stored) in &self.revisions {
            if catalogue.history().has_correction_since(algorithm, stored) {
                corrected.extend(self.points_of(algorithm, catalogue));
            }
        }
        corrected.retain(|point| point.correction().is_some());
        corrected
    }

    /// The points of one algorithm, at the stored revision. None if this
    /// program lacks the algorithm.
    fn points_of(&self, algorithm: &str, catalogue: &Catalogue) -> Vec<Point> {
        let config = self
            .config
            .only(algorithm)
            .to_config(Path::new(MANIFEST), catalogue);
        let mut points = config.map(|config| config.points).unwrap_or_default();
        if let Some(&stored) = self.revisions.get(algorithm) {
            for point in &mut points {
                point.revision = stored;
            }
        }
        points
    }

    /// Whether the rows of two shards make one run.
    pub fn is_of_same_run(&self, other: &Self, catalogue: &Catalogue) -> bool {
        self.config.is_same_as(&other.config, catalogue)
            && self.corrected_after(other, catalogue).is_none()
            && other.corrected_after(self, catalogue).is_none()
    }

    /// Why the run `wanted` cannot go on in a folder with this manifest. The
    /// text completes "this folder holds rows …".
    pub fn conflict_with(&self, wanted: &Self, catalogue: &Catalogue) -> Option<String> {
        let (stored_seed, seed) = (&self.config.seed, &wanted.config.seed);
        if stored_seed != seed {
            return Some(format!(
                "from `seed` {stored_seed}, and this run has {seed}"
            ));
        }
        if let Some(unknown) = self.unknown_revision(catalogue.history()) {
            return Some(unknown);
        }
        if let Some(algorithm) = self.corrected_after(wanted, catalogue) {
            return Some(format!(
                "from a corrected {algorithm}, which these older rows would displace"
            ));
        }
        match (self.shard, wanted.shard) {
            (Some(theirs), Some(ours)) if theirs != ours => Some(format!("of shard {theirs}")),
            (None, Some(_)) => Some("of a whole run, which a shard would displace".into()),
            _ => None,
        }
    }

    /// An algorithm with a point whose distribution was corrected after the
    /// revision of `older`, and by this one's.
    fn corrected_after(&self, older: &Self, catalogue: &Catalogue) -> Option<&'static str> {
        for point in older.corrected_points(catalogue) {
            if let Some(&ours) = self.revisions.get(point.algorithm())
                && point.history.distribution(ours) > point.distribution()
            {
                return Some(point.algorithm());
            }
        }
        None
    }

    /// Describes rows of a revision that this program has not heard of, if any.
    fn unknown_revision(&self, history: History) -> Option<String> {
        for (algorithm, &stored) in &self.revisions {
            if !history.knows(algorithm, stored) {
                return Some(format!(
                    "from a version of {algorithm} that draws differently (revision {stored}, and this program has {}); upgrade elect",
                    history.current(algorithm)
                ));
            }
        }
        None
    }
}

fn damaged(path: &Path, cause: &toml::de::Error) -> Error {
    let advice = "if it is a damaged manifest of elect's, delete it and run the config again";
    Error::in_file(path, format!("{}; {advice}", cause.message()))
}
