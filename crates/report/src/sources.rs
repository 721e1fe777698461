//! What checks, tables and figures are made from.

use elect_config::Catalogue;
use elect_verdicts::{Distributions, Observation, SeriesBuilder};

/// The results of some configs.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub catalogue: &'a Catalogue,
    pub points: &'a [Observation],
    pub distributions: &'a Distributions,
}

impl<'a> Sources<'a> {
    /// For series that vary `along` some parameters, and are told apart `by`
    /// others or else by all the rest.
    pub fn series(&self, along: &'a [String], by: Option<&'a [String]>) -> SeriesBuilder<'a> {
        SeriesBuilder {
            catalogue: self.catalogue,
            along,
            by,
        }
    }
}
