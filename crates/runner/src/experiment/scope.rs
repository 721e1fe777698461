//! What an experiment's formulas and filters may refer to, known before any trial is run.

use crate::analysis::{Filter, Formula, Observation, column_of};
use crate::catalogue::Catalogue;
use crate::document::{Fields, Node};
use crate::error::{Result, suggest};
use crate::summary::METRICS;

pub(crate) struct Scope<'a> {
    pub catalogue: &'a Catalogue,
    /// The points with all their columns, which need hold no measurements yet.
    pub points: &'a [Observation],
    /// A quick run leaves points out, so a filter may match none.
    pub quick: bool,
}

impl Scope<'_> {
    /// The error completes a sentence that begins with the text.
    pub fn read_formula(&self, text: &str) -> Result<Formula, String> {
        let formula: Formula = text.parse()?;
        let is_known = |column: &&String| {
            Observation::is_metric(column)
                || self
                    .points
                    .iter()
                    .any(|point| point.record.cell(column).is_some())
        };
        match formula
            .columns
            .iter()
            .find(|column| !is_known(column) && !self.points.is_empty())
        {
            Some(column) => {
                let names = METRICS
                    .iter()
                    .map(|(name, _)| *name)
                    .chain(["n", "failure_rate"]);
                Err(format!(
                    "names no column `{column}` of the summary; {}",
                    suggest(column, names)
                ))
            }
            None => Ok(formula),
        }
    }

    pub fn read_parameter(&self, text: &str) -> Result<String, String> {
        let column = column_of(text.trim()).replace('-', "_");
        match self.points.first() {
            Some(point) if !point.parameters().any(|name| name == column) => Err(format!(
                "is no parameter; {}",
                suggest(text, point.parameters())
            )),
            _ => Ok(column),
        }
    }

    pub fn formula(&self, node: &Node<'_>) -> Result<Formula> {
        node.parse(|text| self.read_formula(text))
    }

    pub fn parameter(&self, node: &Node<'_>) -> Result<String> {
        node.parse(|text| self.read_parameter(text))
    }

    pub fn filter(&self, fields: &Fields<'_>, key: &str) -> Result<Filter> {
        let Some(node) = fields.get(key) else {
            return Ok(Filter::default());
        };
        let filter = Filter::parse(&node, self.catalogue)?;
        if let Some(key) = filter.idle_key(self.points).filter(|_| !self.quick) {
            let mend = format!(
                "no point of the configs has one of these values of `{key}`; `elect plan CONFIG` lists them"
            );
            return Err(node.error(mend));
        }
        if filter.select(self.points).is_empty() && !self.quick {
            return Err(
                node.error("no point of the configs matches; `elect plan CONFIG` lists them")
            );
        }
        Ok(filter)
    }
}
