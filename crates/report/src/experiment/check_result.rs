//! What judging a check gives.

use elect_figures::Figure;
use elect_verdicts::{Finding, Verdict};

/// The findings of one check.
#[derive(Default)]
pub(crate) struct CheckResult {
    pub series: Vec<SeriesFinding>,
    /// Only a law that is no control has one.
    pub figure: Option<Figure>,
}

/// The finding on one series.
pub(crate) struct SeriesFinding {
    /// Empty if the rule judges all the points at once.
    pub label: String,
    pub finding: Finding,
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
        });
    }

    pub(super) fn verdicts(&self) -> impl Iterator<Item = Verdict> {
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
        let Self { label, finding } = self;
        [
            label,
            finding.verdict.name(),
            &finding.measured,
            &finding.reason,
        ]
    }
}
