//! A `[[check]]`: one testable statement about some points.

use elect_figures::Figure;

use super::Scope;
use crate::analysis::{
    Contest, Filter, Finding, Formula, Grouping, Judged, Observation, Side, Verdict,
};
use crate::analysis::{judge_agreement, judge_bound, judge_order};
use crate::charts::{Sources, fit_figure};
use crate::document::Node;
use crate::error::Result;

const KINDS: [&str; 5] = ["law", "within", "at_most", "at_least", "same_across"];

enum Test {
    Law { law: Formula, rivals: Vec<Formula> },
    Within(Formula),
    Bound(Side, Formula),
    Same,
}

pub(crate) struct Check {
    pub name: String,
    /// Anything but `Consistent` makes the check a control.
    pub expect: Verdict,
    metric: Formula,
    test: Test,
    filter: Filter,
    along: Vec<String>,
    by: Option<Vec<String>>,
}

pub(crate) struct Outcome {
    /// By series, or under an empty label for all the points at once.
    pub findings: Vec<(String, Finding)>,
    pub figure: Option<Figure>,
}

impl Check {
    pub fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let common = ["name", "metric", "where", "along", "by", "rivals", "expect"];
        let fields = node.fields()?.only(&[&common[..], &KINDS].concat())?;
        let given: Vec<_> = KINDS
            .iter()
            .filter_map(|&kind| Some((kind, fields.get(kind)?)))
            .collect();
        let [(kind, argument)] = given[..] else {
            return Err(node.error(format!("give exactly one of {}", KINDS.join(", "))));
        };
        let mut along = fields.each("along", |node| scope.parameter(node))?;
        let test = match kind {
            "law" => Test::Law {
                law: scope.formula(&argument)?,
                rivals: fields.each("rivals", |node| scope.formula(node))?,
            },
            "within" => Test::Within(scope.formula(&argument)?),
            "at_most" => Test::Bound(Side::AtMost, scope.formula(&argument)?),
            "at_least" => Test::Bound(Side::AtLeast, scope.formula(&argument)?),
            _ => {
                along = vec![scope.parameter(&argument)?];
                Test::Same
            }
        };
        let unused: &[&str] = match test {
            Test::Law { .. } => &[],
            Test::Within(_) => &["rivals"],
            Test::Bound(..) => &["rivals", "along", "by"],
            Test::Same => &["rivals", "along", "metric"],
        };
        if let Some(node) = unused.iter().find_map(|key| fields.get(key)) {
            return Err(node.error(format!("`{kind}` does not take this key; remove it")));
        }
        let verdicts = Verdict::ALL.map(|verdict| (verdict.name(), verdict));
        Ok(Self {
            name: fields.require("name", "name = \"energy\"")?.text()?,
            expect: fields
                .optional("expect", |node| node.choice(&verdicts))?
                .unwrap_or(Verdict::Consistent),
            metric: fields
                .optional("metric", |node| scope.formula(node))?
                .unwrap_or_else(|| Formula::column("energy_max")),
            test,
            filter: scope.filter(&fields, "where")?,
            along,
            by: fields.optional("by", |_| fields.each("by", |node| scope.parameter(node)))?,
        })
    }

    /// The check that `elect fit` makes.
    pub fn of_law(metric: Formula, law: Formula, along: Vec<String>) -> Self {
        let (name, test) = (
            format!("{metric} against {law}"),
            Test::Law {
                law,
                rivals: Vec::new(),
            },
        );
        Self {
            name,
            expect: Verdict::Consistent,
            metric,
            test,
            filter: Filter::default(),
            along,
            by: None,
        }
    }

    /// Marks a control, after its statement or verdict. Empty for any other check.
    pub fn role(&self) -> String {
        match self.expect {
            Verdict::Consistent => String::new(),
            expected => format!(" (control: must be {})", expected.name()),
        }
    }

    /// Whether it measures the constants that an O(·) hides.
    pub fn has_constants(&self) -> bool {
        self.expect == Verdict::Consistent
            && matches!(self.test, Test::Law { .. } | Test::Within(_))
    }

    /// What is tested, in symbols.
    pub fn statement(&self) -> String {
        let metric = &self.metric;
        match &self.test {
            Test::Law { law, .. } if law.columns.is_empty() => format!("{metric} is constant"),
            Test::Law { law, .. } => format!("{metric} = a + b · {}", law.as_factor()),
            Test::Within(order) => format!("{metric} = O({order})"),
            Test::Bound(Side::AtMost, bound) => format!("{metric} ≤ {bound}"),
            Test::Bound(Side::AtLeast, bound) => format!("{metric} ≥ {bound}"),
            Test::Same => format!("one distribution for every {}", self.along.join(", ")),
        }
    }

    /// Unless the check says, the most varied of the parameters in `formula`, or else of all.
    fn along(
        &self,
        formula: &Formula,
        sources: &Sources<'_>,
        points: &[&Observation],
    ) -> Vec<String> {
        if !self.along.is_empty() {
            return self.along.clone();
        }
        let swept = Grouping::swept(sources.catalogue, points);
        let fitting = swept
            .into_iter()
            .find(|key| formula.columns.is_empty() || formula.columns.contains(key));
        vec![
            fitting
                .or_else(|| formula.columns.first().cloned())
                .unwrap_or_else(|| "n".into()),
        ]
    }

    pub fn judge(&self, sources: &Sources<'_>) -> Outcome {
        let points = self.filter.select(sources.points);
        let series = |along: &[String]| {
            Grouping {
                catalogue: sources.catalogue,
                along,
                by: self.by.as_deref(),
            }
            .series(&points, &points)
        };
        let whole = |finding| Outcome {
            findings: vec![(String::new(), finding)],
            figure: None,
        };
        match &self.test {
            _ if points.is_empty() => whole(Finding::undecided("no point is selected")),
            Test::Bound(side, bound) => whole(judge_bound(&points, &self.metric, *side, bound)),
            Test::Same => whole(judge_agreement(&series(&self.along), sources.distributions)),
            Test::Within(order) => {
                let all = series(&self.along(order, sources, &points));
                let findings = all.iter().map(|series| {
                    (
                        series.label.clone(),
                        judge_order(series, &self.metric, order),
                    )
                });
                Outcome {
                    findings: findings.collect(),
                    figure: None,
                }
            }
            Test::Law { law, rivals } => {
                let mut contest = Contest::new(
                    self.metric.clone(),
                    law.clone(),
                    self.along(law, sources, &points),
                    &points,
                );
                if !rivals.is_empty() {
                    contest.rivals.clone_from(rivals);
                }
                let all = series(&contest.along);
                if all.iter().all(|series| series.places.len() == 1) {
                    let along = contest.along.join(" or ");
                    return whole(Finding::undecided(format!(
                        "no series varies {along}; sweep it"
                    )));
                }
                let judged: Vec<Judged<'_>> =
                    all.iter().map(|series| contest.judge(series)).collect();
                let figure = (self.expect == Verdict::Consistent)
                    .then(|| fit_figure(sources.catalogue, &contest, &judged));
                Outcome {
                    findings: judged
                        .into_iter()
                        .map(|judged| (judged.series.label, judged.finding))
                        .collect(),
                    figure,
                }
            }
        }
    }

    /// Whether every series got the verdict expected. A quick run has too few trials to insist on one.
    pub fn passes(&self, outcome: &Outcome, quick: bool) -> bool {
        let is_fine =
            |verdict| verdict == self.expect || (quick && verdict == Verdict::Inconclusive);
        outcome
            .findings
            .iter()
            .all(|(_, finding)| is_fine(finding.verdict))
    }
}

impl Outcome {
    pub fn verdict(&self) -> Verdict {
        self.findings
            .iter()
            .map(|(_, finding)| finding.verdict)
            .max()
            .unwrap_or(Verdict::Inconclusive)
    }

    /// For a terminal.
    pub fn lines(&self) -> Vec<String> {
        let line = |(label, finding): &(String, Finding)| {
            let parts = [
                label.as_str(),
                finding.verdict.name(),
                &finding.measured,
                &finding.reason,
            ];
            parts
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(": ")
        };
        self.findings.iter().map(line).collect()
    }
}
