//! What formulas and filters may refer to. It is known before any trial runs,
//! so a typo costs no time.

use elect_config::{Catalogue, Fields, Node};
use elect_messages::{Result, suggest};
use elect_tables::trials::{METRICS, is_metric, names};
use elect_verdicts::{Asymptotic, Formula, Observation, without_asymptotic};

use super::configs::NamedConfig;
use crate::columns::{key_name, with_sizes};
use crate::filter::Filter;

/// Reads formulas, parameters and filters, and refuses those that do not fit
/// its points.
pub(crate) struct Scope<'a> {
    pub catalogue: &'a Catalogue,
    /// They have all their columns, but need hold no measurements yet.
    pub points: &'a [Observation],
    /// Those that the points come from, if they are known.
    pub configs: &'a [NamedConfig],
    /// A quick run leaves points out, so a filter may match none.
    pub quick: bool,
}

impl Scope<'_> {
    /// The error completes a sentence that begins with the text.
    pub fn read_formula(&self, text: &str) -> Result<Formula, String> {
        if let (Some(_), inner) = without_asymptotic(text) {
            return Err(format!(
                "has no value without its constant; write one, as in \"10 ({inner})\""
            ));
        }
        let formula: Formula = with_sizes(self.points, text).parse()?;
        for column in formula.columns() {
            if !self.may_have(column) {
                let metrics = METRICS.iter().map(|metric| metric.name);
                let suggestion = suggest(column, metrics.chain(["n", "failure_rate"]));
                return Err(format!(
                    "names no column `{column}` of the summary; {suggestion}"
                ));
            }
        }
        Ok(formula)
    }

    /// Like [`Self::read_formula`], but O(·) or Θ(·) may stand round it.
    pub fn read_law(&self, text: &str) -> Result<Formula, String> {
        match without_asymptotic(text) {
            (Some(Asymptotic::AtLeast), inner) => Err(format!(
                "is a lower bound, which a law is not; write \"{inner}\" for just that growth, or \
                 use `at_least` with a constant in an experiment"
            )),
            (_, inner) => self.read_formula(inner),
        }
    }

    pub(super) fn law(&self, node: &Node<'_>) -> Result<Formula> {
        node.parse(|text| self.read_law(text))
    }

    /// A quick run may have no points at all, and then any name passes.
    fn may_have(&self, column: &str) -> bool {
        self.points.is_empty()
            || is_metric(column)
            || self
                .points
                .iter()
                .any(|point| point.record().cell(column).is_some())
    }

    /// The column of the parameter that `text` names. The error completes a
    /// sentence that begins with the text.
    pub fn read_parameter(&self, text: &str) -> Result<String, String> {
        let column = key_name(self.points, text);
        if let Some(point) = self.points.first()
            && !point.is_key(&column)
        {
            let suggestion = suggest(
                text,
                point.record().names().filter(|name| point.is_key(name)),
            );
            return Err(format!("is no parameter; {suggestion}"));
        }
        Ok(column)
    }

    /// The seed with which `point` is run.
    pub fn seed_of(&self, point: &Observation) -> Option<u64> {
        let named = self.configs.iter().find(|own| own.name == point.config())?;
        Some(named.config.seed)
    }

    pub fn formula(&self, node: &Node<'_>) -> Result<Formula> {
        node.parse(|text| self.read_formula(text))
    }

    pub(super) fn parameter(&self, node: &Node<'_>) -> Result<String> {
        node.parse(|text| self.read_parameter(text))
    }

    /// The formula under `metric`, or else the paper's energy.
    pub fn metric(&self, fields: &Fields<'_>) -> Result<Formula> {
        match fields.get("metric") {
            Some(node) => self.formula(&node),
            None => Ok(Formula::column(names::energy_max)),
        }
    }

    /// The parameters under `key`; `None` if it is left out.
    pub fn parameters(&self, fields: &Fields<'_>, key: &str) -> Result<Option<Vec<String>>> {
        if fields.get(key).is_none() {
            return Ok(None);
        }
        fields.each(key, |node| self.parameter(node)).map(Some)
    }

    /// The filter under `where`, or else the one that selects every point.
    pub fn selection(&self, fields: &Fields<'_>) -> Result<Filter> {
        let filter = fields.optional("where", |node| self.filter(node))?;
        Ok(filter.unwrap_or_default())
    }

    pub fn filter(&self, node: &Node<'_>) -> Result<Filter> {
        let filter = Filter::parse(node, self.catalogue)?;
        if self.quick {
            return Ok(filter);
        }
        let advice = "`elect plan CONFIG` lists them";
        if let Some(key) = filter.key_with_unused_value(self.points) {
            return Err(node.error(format!(
                "no point of the configs has one of these values of `{key}`; {advice}"
            )));
        }
        if filter.select(self.points).is_empty() {
            return Err(node.error(format!("no point of the configs matches; {advice}")));
        }
        Ok(filter)
    }
}

/// A number above 0, which may be written as a formula such as `2^-40`.
pub(super) fn positive_number(node: &Node<'_>) -> Result<f64> {
    node.parse(|text| {
        let formula = text.parse::<Formula>().ok();
        formula
            .and_then(|formula| formula.evaluate(&|_| None))
            .filter(|&value| value > 0.0 && value.is_finite())
            .ok_or("is not a number above 0; write one such as 1.05 or \"2^-40\"")
    })
}
