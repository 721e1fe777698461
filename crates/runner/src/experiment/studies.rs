//! The configs that some experiments need, each loaded once.

use std::path::{Path, PathBuf};

use crate::analysis::Observation;
use crate::catalogue::Catalogue;
use crate::config::{Config, Overrides};
use crate::document::Node;
use crate::error::Result;
use crate::summary::blank_record;

pub(crate) struct Study {
    /// The name of its folder among the results.
    pub name: String,
    pub config: Config,
    path: PathBuf,
}

pub(crate) struct Studies<'a> {
    pub catalogue: &'a Catalogue,
    pub overrides: Overrides,
    pub all: Vec<Study>,
}

/// A file's name without its extension, as the name of a folder.
pub(crate) fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if stem.trim_matches('.').is_empty() {
        "unnamed".into()
    } else {
        stem.into()
    }
}

impl Studies<'_> {
    /// Loads the config that `node` names, relative to `base`, and gives its name.
    pub fn add(&mut self, node: &Node<'_>, base: &Path) -> Result<String> {
        let written = base.join(node.text()?);
        let path = written.canonicalize().map_err(|cause| {
            node.error(format!(
                "{}: {cause}; give a path from this file's own folder",
                written.display()
            ))
        })?;
        let name = stem(&written);
        match self.all.iter().find(|study| study.name == name) {
            Some(study) if study.path == path => {}
            Some(study) => {
                return Err(node.error(format!(
                    "{} would share its folder; rename one of them",
                    study.path.display()
                )));
            }
            None => {
                let config = Config::load(&written, self.catalogue, self.overrides)?;
                self.all.push(Study {
                    name: name.clone(),
                    config,
                    path,
                });
            }
        }
        Ok(name)
    }

    pub fn blank_points(&self, names: &[String]) -> Vec<Observation> {
        let studies = self.all.iter().filter(|study| names.contains(&study.name));
        let points =
            studies.flat_map(|study| study.config.points.iter().map(move |point| (study, point)));
        points
            .map(|(study, point)| Observation {
                config: study.name.clone(),
                record: blank_record(point, self.catalogue),
            })
            .collect()
    }
}
