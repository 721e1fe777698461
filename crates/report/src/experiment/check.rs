//! A `[[check]]`: one testable statement about some points.
//!
//! This is where the keys of an experiment file meet the rules of
//! `elect-verdicts`. A new rule needs a key in [`RULE_KEYS`] and a variant of
//! [`Rule`]; the compiler then asks for the rest.

use elect_config::{Fields, Node};
use elect_messages::Result;
use elect_verdicts::rules::bound::{self, Direction};
use elect_verdicts::rules::law::{LawClaim, LawFit, usual_rivals};
use elect_verdicts::rules::{agreement, order};
use elect_verdicts::{Finding, Formula, Observation, Series, Verdict, swept_parameters};

use super::check_result::CheckResult;
use super::scope::Scope;
use crate::charts::law_figure;
use crate::filter::Filter;
use crate::sources::Sources;

/// A check has exactly one of these.
const RULE_KEYS: [&str; 5] = ["law", "within", "at_most", "at_least", "same_across"];

const OTHER_KEYS: [&str; 7] = ["name", "metric", "where", "along", "by", "rivals", "expect"];

/// The rule that judges a check, with its arguments.
enum Rule {
    /// Without `rivals`, the law gets the usual ones.
    Law {
        law: Formula,
        rivals: Vec<Formula>,
    },
    Order(Formula),
    Bound(Direction, Formula),
    Agreement {
        across: String,
    },
}

impl Rule {
    /// `argument` is the value under `key`, which is one of [`RULE_KEYS`].
    fn parse(
        key: &str,
        argument: &Node<'_>,
        fields: &Fields<'_>,
        scope: &Scope<'_>,
    ) -> Result<Self> {
        Ok(match key {
            "law" => Self::Law {
                law: scope.formula(argument)?,
                rivals: fields.each("rivals", |node| scope.formula(node))?,
            },
            "within" => Self::Order(scope.formula(argument)?),
            "at_most" => Self::Bound(Direction::AtMost, scope.formula(argument)?),
            "at_least" => Self::Bound(Direction::AtLeast, scope.formula(argument)?),
            "same_across" => Self::Agreement {
                across: scope.parameter(argument)?,
            },
            _ => unreachable!("`{key}` has no rule"),
        })
    }

    /// Those of [`OTHER_KEYS`] that it would ignore.
    fn unused_keys(&self) -> &'static [&'static str] {
        match self {
            Self::Law { .. } => &[],
            Self::Order(_) => &["rivals"],
            Self::Bound(..) => &["rivals", "along", "by"],
            Self::Agreement { .. } => &["rivals", "along", "metric"],
        }
    }
}

/// A statement, the points that it is about, and the verdict that it expects.
pub(crate) struct Check {
    pub name: String,
    expect: Verdict,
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
            .only(&[&OTHER_KEYS[..], &RULE_KEYS].concat())?;
        let mut given = Vec::new();
        for key in RULE_KEYS {
            if let Some(argument) = fields.get(key) {
                given.push((key, argument));
            }
        }
        let [(key, argument)] = given[..] else {
            return Err(node.error(format!("give exactly one of {}", RULE_KEYS.join(", "))));
        };
        let along = scope.parameters(&fields, "along")?.unwrap_or_default();
        let rule = Rule::parse(key, &argument, &fields, scope)?;
        for unused in rule.unused_keys() {
            if let Some(node) = fields.get(unused) {
                return Err(node.error(format!("`{key}` does not take this key; remove it")));
            }
        }
        let name = fields.require("name", "name = \"energy\"")?.text()?;
        let verdicts = Verdict::ALL.map(|verdict| (verdict.name(), verdict));
        let expect = fields.optional("expect", |node| node.choice(&verdicts))?;
        Ok(Self {
            name,
            expect: expect.unwrap_or(Verdict::Consistent),
            metric: scope.metric(&fields)?,
            rule,
            filter: scope.selection(&fields)?,
            along,
            by: scope.parameters(&fields, "by")?,
        })
    }

    /// The check that `elect fit` makes.
    pub fn of_law(metric: &Formula, law: &Formula, along: &[String]) -> Self {
        Self {
            name: format!("{metric} against {law}"),
            expect: Verdict::Consistent,
            metric: metric.clone(),
            rule: Rule::Law {
                law: law.clone(),
                rivals: Vec::new(),
            },
            filter: Filter::default(),
            along: along.to_vec(),
            by: None,
        }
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

    /// Whether it measures the constants that an O(·) hides.
    pub fn has_constants(&self) -> bool {
        !self.is_control() && matches!(self.rule, Rule::Law { .. } | Rule::Order(_))
    }

    /// What is tested, in symbols.
    pub fn statement(&self) -> String {
        let metric = &self.metric;
        match &self.rule {
            Rule::Law { law, .. } if law.is_constant() => format!("{metric} is constant"),
            Rule::Law { law, .. } => format!("{metric} = a + b · {}", law.as_factor()),
            Rule::Order(order) => format!("{metric} = O({order})"),
            Rule::Bound(Direction::AtMost, bound) => format!("{metric} ≤ {bound}"),
            Rule::Bound(Direction::AtLeast, bound) => format!("{metric} ≥ {bound}"),
            Rule::Agreement { across } => format!("one distribution for every {across}"),
        }
    }

    pub fn judge(&self, sources: &Sources<'_>) -> CheckResult {
        let points = self.filter.select(sources.points);
        if points.is_empty() {
            return CheckResult::whole(Finding::inconclusive("no point is selected"));
        }
        match &self.rule {
            Rule::Law { law, rivals } => self.judge_law(law, rivals, sources, &points),
            Rule::Order(order) => self.judge_order(order, sources, &points),
            Rule::Bound(direction, limit) => {
                CheckResult::whole(bound::judge(&points, &self.metric, *direction, limit))
            }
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
        law: &Formula,
        rivals: &[Formula],
        sources: &Sources<'_>,
        points: &[&Observation],
    ) -> CheckResult {
        let along = self.axis(law, sources, points);
        let series = self.series(&along, sources, points);
        if series.iter().all(|series| series.levels.len() == 1) {
            let reason = format!("no series varies {}; sweep it", along.join(" or "));
            return CheckResult::whole(Finding::inconclusive(reason));
        }
        let claim = LawClaim {
            metric: self.metric.clone(),
            law: law.clone(),
            rivals: match rivals {
                [] => usual_rivals(law, &along, points),
                named => named.to_vec(),
            },
            along,
        };
        let fits: Vec<LawFit<'_>> = series.iter().map(|series| claim.judge(series)).collect();
        let mut result = CheckResult::default();
        if !self.is_control() {
            result.figure = Some(law_figure(sources.catalogue, &claim, &fits));
        }
        for fit in fits {
            result.add(&fit.series.label, fit.finding);
        }
        result
    }

    fn judge_order(
        &self,
        order: &Formula,
        sources: &Sources<'_>,
        points: &[&Observation],
    ) -> CheckResult {
        let along = self.axis(order, sources, points);
        let mut result = CheckResult::default();
        for series in self.series(&along, sources, points) {
            result.add(&series.label, order::judge(&series, &self.metric, order));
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
