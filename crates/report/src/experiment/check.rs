//! A `[[check]]`: one testable statement about some points.

use elect_config::{Fields, Node};
use elect_messages::Result;
use elect_verdicts::rules::{agreement, bound, computation, finiteness, order};
use elect_verdicts::{Finding, Formula, Observation, Series, Verdict, swept_parameters};

use super::below;
use super::check_result::{CheckResult, with_source};
use super::headline_figure::{self, HeadlineFigure};
use super::law::{LawCheck, Subject};
use super::rule::{OPTION_KEYS, RULE_KEYS, Rule};
use super::scope::Scope;
use crate::filter::Filter;
use crate::sources::Sources;

/// Any check may have these.
const COMMON_KEYS: [&str; 3] = ["name", "where", "expect"];

/// A statement, the points that it is about, and the verdict that it expects.
pub(crate) struct Check {
    pub name: String,
    pub expect: Verdict,
    metric: Formula,
    rule: Rule,
    filter: Filter,
    /// Empty if the check leaves it to [`Self::axis`].
    along: Vec<String>,
    by: Option<Vec<String>>,
}

impl Check {
    pub(super) fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node
            .fields()?
            .only(&[&COMMON_KEYS[..], &OPTION_KEYS, &RULE_KEYS].concat())?;
        let rule = Rule::parse(node, &fields, scope)?;
        let along = scope.parameters(&fields, "along")?.unwrap_or_default();
        let name = fields.require("name", "name = \"energy\"")?.text()?;
        let verdicts = Verdict::ALL.map(|verdict| (verdict.name(), verdict));
        let expect = fields.optional("expect", |node| node.choice(&verdicts))?;
        let check = Self {
            name,
            expect: expect.unwrap_or(Verdict::Consistent),
            metric: scope.metric(&fields)?,
            rule,
            filter: scope.selection(&fields)?,
            along,
            by: scope.parameters(&fields, "by")?,
        };
        if check.is_control()
            && let Some(node) = fields.get(headline_figure::KEY)
        {
            return Err(node.error("a control has no figure; remove this key, or `expect`"));
        }
        Ok(check)
    }

    /// The check that `elect fit` makes.
    pub fn of_law(metric: &Formula, law: &Formula, along: &[String]) -> Self {
        Self {
            name: format!("{metric} against {law}"),
            expect: Verdict::Consistent,
            metric: metric.clone(),
            rule: Rule::Law(LawCheck {
                law: law.clone(),
                rivals: Vec::new(),
                holds_at: None,
                headline: None,
            }),
            filter: Filter::default(),
            along: along.to_vec(),
            by: None,
        }
    }

    /// The index among `checks` of the one that `node` names.
    pub(super) fn index(node: &Node<'_>, checks: &[Self]) -> Result<usize> {
        let mut choices = Vec::new();
        for (index, check) in checks.iter().enumerate() {
            choices.push((check.name.as_str(), index));
        }
        node.choice(&choices)
    }

    /// Those of the checks that the key `checks` lists.
    pub(super) fn indices(fields: &Fields<'_>, checks: &[Self]) -> Result<Vec<usize>> {
        fields.each("checks", |node| Self::index(node, checks))
    }

    pub fn metric(&self) -> &Formula {
        &self.metric
    }

    pub fn law(&self) -> Option<&Formula> {
        match &self.rule {
            Rule::Law(check) => Some(&check.law),
            _ => None,
        }
    }

    /// Whether it holds the trials against what is computed.
    pub fn tests_the_computation(&self) -> bool {
        matches!(self.rule, Rule::Computation { .. })
    }

    /// Those that it is about.
    pub fn points<'a>(&self, sources: &Sources<'a>) -> Vec<&'a Observation> {
        self.filter.select(sources.points)
    }

    /// Whether it is a statement that the rule must not accept.
    pub fn is_control(&self) -> bool {
        self.expect != Verdict::Consistent
    }

    /// Marks a control, after its statement or verdict. Empty for other checks.
    pub fn control_note(&self) -> String {
        if self.is_control() {
            format!(" (control: must be {})", self.expect.name())
        } else {
            String::new()
        }
    }

    /// The figure that it asks for at the top of the report, if any.
    pub fn headline_figure(&self) -> Option<&HeadlineFigure> {
        match &self.rule {
            Rule::Law(check) => check.headline.as_ref(),
            _ => None,
        }
    }

    /// Whether it measures the constants that an O(·) hides.
    pub fn has_constants(&self) -> bool {
        !self.is_control() && matches!(self.rule, Rule::Law(_) | Rule::Order(_))
    }

    /// What is tested, in symbols.
    pub fn statement(&self) -> String {
        self.rule.statement(&self.metric)
    }

    pub fn judge(&self, sources: &Sources<'_>) -> CheckResult {
        let points = self.points(sources);
        if points.is_empty() {
            return CheckResult::whole(Finding::inconclusive("no point is selected"));
        }
        match &self.rule {
            Rule::Law(check) => self.judge_law(check, sources, &points),
            Rule::Order(order) => self.judge_order(order, sources, &points),
            Rule::Bound(direction, limit) => {
                let finding = bound::judge(&points, &self.metric, *direction, limit);
                CheckResult::whole(with_source(finding, &points, &[&self.metric, limit]))
            }
            Rule::Finiteness(claimed) => {
                let finding = finiteness::judge(&points, &self.metric, *claimed);
                CheckResult::whole(with_source(finding, &points, &[&self.metric]))
            }
            Rule::Coverage(claim) => CheckResult::whole(claim.judge(&points, &self.metric)),
            Rule::Below(selection) => below::judge(selection, sources),
            Rule::Computation { failure_times } => CheckResult::whole(computation::judge(
                &points,
                sources.distributions,
                *failure_times,
            )),
            Rule::Agreement { across } => {
                let series = self.series(std::slice::from_ref(across), sources, &points);
                CheckResult::whole(agreement::judge(&series, across, sources.distributions))
            }
        }
    }

    /// Whether there are series, and each got the verdict expected. A `quick`
    /// run has too few trials to insist on one.
    pub fn passes(&self, result: &CheckResult, quick: bool) -> bool {
        !result.series.is_empty()
            && result.verdicts().all(|verdict| {
                verdict == self.expect || (quick && verdict == Verdict::Inconclusive)
            })
    }

    fn judge_law(
        &self,
        check: &LawCheck,
        sources: &Sources<'_>,
        points: &[&Observation],
    ) -> CheckResult {
        let along = self.axis(&check.law, sources, points);
        check.judge(&Subject {
            metric: &self.metric,
            points,
            all: sources.points,
            builder: sources.series(&along, self.by.as_deref()),
            is_control: self.is_control(),
        })
    }

    fn judge_order(
        &self,
        order: &Formula,
        sources: &Sources<'_>,
        points: &[&Observation],
    ) -> CheckResult {
        let mut result = CheckResult::default();
        for series in self.series_along(order, sources, points) {
            let finding = order::judge(&series, &self.metric, order);
            let points: Vec<&Observation> = series.points().collect();
            result.add(
                &series.label,
                with_source(finding, &points, &[&self.metric, order]),
            );
        }
        result
    }

    /// The parameters that vary within a series. Unless the check says, that is
    /// the most varied one in `formula`, or for a constant the most varied of
    /// all.
    fn axis(
        &self,
        formula: &Formula,
        sources: &Sources<'_>,
        points: &[&Observation],
    ) -> Vec<String> {
        if !self.along.is_empty() {
            return self.along.clone();
        }
        for key in swept_parameters(sources.catalogue, points) {
            if formula.is_constant() || formula.reads(&key) {
                return vec![key];
            }
        }
        // Nothing fits. The finding will name this as the one to sweep.
        let first = formula.columns().first();
        vec![first.map_or("n", String::as_str).into()]
    }

    /// The series among `points` on which a law or an order is judged.
    pub(super) fn series_along<'a>(
        &self,
        formula: &Formula,
        sources: &Sources<'_>,
        points: &[&'a Observation],
    ) -> Vec<Series<'a>> {
        self.series(&self.axis(formula, sources, points), sources, points)
    }

    fn series<'a>(
        &self,
        along: &[String],
        sources: &Sources<'_>,
        points: &[&'a Observation],
    ) -> Vec<Series<'a>> {
        sources.series(along, self.by.as_deref()).build(points)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_that_found_nothing_does_not_pass() {
        let check = Check::of_law(&Formula::column("rounds"), &Formula::column("n"), &[]);
        for quick in [false, true] {
            assert!(!check.passes(&CheckResult::default(), quick));
            let undecided = CheckResult::whole(Finding::inconclusive(""));
            assert_eq!(check.passes(&undecided, quick), quick);
        }
    }
}
