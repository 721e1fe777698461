//! The experiments of one `elect check`, and the configs that they share.

use std::path::PathBuf;

use elect_config::{Catalogue, Overrides};
use elect_messages::{Error, Result, folder_name};
use elect_verdicts::{Distributions, Observation};

use crate::conclusion::Conclusion;
use crate::experiment::{Configs, Experiment, NamedConfig};
use crate::page;
use crate::sources::Sources;

/// Some experiments, each known to be well formed.
pub struct Suite<'a> {
    configs: Configs<'a>,
    experiments: Vec<Experiment>,
}

impl<'a> Suite<'a> {
    /// Reads the experiments at `paths` and their configs, and finds every
    /// mistake that needs no trials to find.
    pub fn load(paths: &[PathBuf], catalogue: &'a Catalogue, overrides: Overrides) -> Result<Self> {
        let mut configs = Configs::new(catalogue, overrides);
        let mut experiments: Vec<Experiment> = Vec::new();
        for path in paths {
            for other in &experiments {
                if folder_name(&other.path) == folder_name(path) {
                    let other = other.path.display();
                    let message = format!("{other} has the same name; rename or drop one");
                    return Err(Error::in_file(path, message));
                }
            }
            experiments.push(Experiment::load(path, &mut configs)?);
        }
        Ok(Self {
            configs,
            experiments,
        })
    }

    /// The configs to run, each once, in the order in which they were named.
    pub fn configs(&self) -> &[NamedConfig] {
        &self.configs.loaded
    }

    /// The experiments, in the order of their paths.
    pub fn experiments(&self) -> &[Experiment] {
        &self.experiments
    }

    /// Judges and draws `experiment`.
    ///
    /// `points` and `distributions` are the results of its own
    /// [configs](Experiment::config_names), in that order and under those
    /// names.
    pub fn conclude<'e>(
        &self,
        experiment: &'e Experiment,
        points: &[Observation],
        distributions: &Distributions,
    ) -> Conclusion<'e> {
        let sources = Sources {
            catalogue: self.configs.catalogue,
            points,
            distributions,
        };
        Conclusion::new(experiment, &sources, self.configs.overrides.quick)
    }

    /// The text of [`REPORT`](crate::REPORT). `trials` counts those of all the
    /// configs.
    pub fn report(&self, conclusions: &[Conclusion<'_>], trials: u64) -> String {
        page::report::text(conclusions, self.configs.overrides.quick, trials)
    }

    /// The text of [`OVERVIEW`](crate::OVERVIEW).
    pub fn overview(&self, conclusions: &[Conclusion<'_>], trials: u64) -> String {
        page::overview::text(conclusions, self.configs.overrides.quick, trials)
    }

    /// The text of a [`CLAIM_PAGE`](crate::CLAIM_PAGE). It does not depend on the
    /// other experiments.
    pub fn page(&self, conclusion: &Conclusion<'_>) -> String {
        page::claim::text(conclusion, self.configs.overrides)
    }
}
