//! The configs that some experiments need, each loaded once.

use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config, Node, Overrides};
use elect_messages::{Result, folder_name};
use elect_tables::summary;
use elect_verdicts::Observation;

/// A config that an experiment names.
pub struct NamedConfig {
    /// The name of its folder among the results.
    pub name: String,
    /// With the command line's overrides applied.
    pub config: Config,
    /// Canonical, so that two ways to one file are known for the same.
    path: PathBuf,
}

/// The configs so far, and what is needed to load more.
pub(crate) struct Configs<'a> {
    pub catalogue: &'a Catalogue,
    pub overrides: Overrides,
    pub loaded: Vec<NamedConfig>,
}

impl<'a> Configs<'a> {
    pub fn new(catalogue: &'a Catalogue, overrides: Overrides) -> Self {
        Self {
            catalogue,
            overrides,
            loaded: Vec::new(),
        }
    }

    /// Loads the config whose path from `base` is at `node`, and gives its
    /// name.
    pub(super) fn add(&mut self, node: &Node<'_>, base: &Path) -> Result<String> {
        let written = base.join(node.text()?);
        let path = written.canonicalize().map_err(|cause| {
            node.error(format!(
                "{}: {cause}; give a path from this file's own folder",
                written.display()
            ))
        })?;
        let name = folder_name(&written);
        if let Some(namesake) = self.loaded.iter().find(|other| other.name == name) {
            if namesake.path == path {
                return Ok(name);
            }
            return Err(node.error(format!(
                "{} would share its folder; rename one of them",
                namesake.path.display()
            )));
        }
        self.loaded.push(NamedConfig {
            name: name.clone(),
            config: Config::load(&written, self.catalogue, self.overrides)?,
            path,
        });
        Ok(name)
    }

    /// The points of the configs with these `names`. They have every column of
    /// a summary, but no measurement.
    pub(super) fn blank_points(&self, names: &[String]) -> Vec<Observation> {
        let mut points = Vec::new();
        for named in &self.loaded {
            if !names.contains(&named.name) {
                continue;
            }
            for point in &named.config.points {
                let record = summary::blank_record(point, self.catalogue);
                points.push(Observation::new(&named.name, record));
            }
        }
        points
    }
}
