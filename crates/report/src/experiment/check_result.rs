//! What judging a check gives.

use elect_figures::Figure;
use elect_verdicts::{Finding, Formula, LawConstants, Observation, Verdict, source_of_times};

/// The findings of one check.
#[derive(Default)]
pub(crate) struct CheckResult {
    pub series: Vec<SeriesFinding>,
    /// Only a law that is no control has one.
    pub figure: Option<Figure>,
    /// One more, for the top of the report, if the check asks for it.
    pub headline_figure: Option<Figure>,
}

/// The finding on one series.
pub(crate) struct SeriesFinding {
    /// Empty if the rule judges all the points at once.
    pub label: String,
    pub finding: Finding,
    /// Those of a law, if one could be fitted.
    pub constants: Option<LawConstants>,
    /// The names of the points on which a law was judged.
    pub judged: Vec<String>,
    /// Whether it was judged on the sets of the bucket search.
    pub is_on_searched_sets: bool,
}

impl CheckResult {
    /// One finding on all the points at once.
    pub(super) fn whole(finding: Finding) -> Self {
        let mut result = Self::default();
        result.add("", finding);
        result
    }

    pub(super) fn add(&mut self, label: &str, finding: Finding) {
        self.series.push(SeriesFinding {
            label: label.into(),
            finding,
            constants: None,
            judged: Vec::new(),
            is_on_searched_sets: false,
        });
    }

    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.series.iter().map(|series| series.finding.verdict)
    }

    /// The worst verdict on any series.
    pub fn verdict(&self) -> Verdict {
        self.verdicts().max().unwrap_or(Verdict::Inconclusive)
    }

    /// Whether the rule got as far as measuring on any series.
    pub fn has_measurements(&self) -> bool {
        self.series
            .iter()
            .any(|series| !series.finding.measured.is_empty())
    }

    /// A line for each series, for a terminal.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for series in &self.series {
            let mut parts = series.texts().to_vec();
            parts.retain(|part| !part.is_empty());
            lines.push(parts.join(": "));
        }
        lines
    }
}

impl SeriesFinding {
    /// The label, the verdict, what was measured and the reason.
    pub fn texts(&self) -> [&str; 4] {
        let Self { label, finding, .. } = self;
        [
            label,
            finding.verdict.name(),
            &finding.measured,
            &finding.reason,
        ]
    }
}

/// `finding`, saying whether the mean times that `formulas` read at `points` are
/// computed or sampled. That goes with the measurement, which the report quotes
/// on its own.
pub(super) fn with_source(
    mut finding: Finding,
    points: &[&Observation],
    formulas: &[&Formula],
) -> Finding {
    if let Some(source) = source_of_times(points, formulas) {
        let text = if finding.measured.is_empty() {
            &mut finding.reason
        } else {
            &mut finding.measured
        };
        *text += &format!(" (mean time {source})");
    }
    finding
}
