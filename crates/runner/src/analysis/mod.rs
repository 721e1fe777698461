//! Reads summaries, and judges claims about them. docs/claims.md gives the rules.

mod agreement;
mod bound;
mod data;
mod filter;
mod formula;
mod law;
mod line;
mod magnitude;
mod reading;
mod series;

pub(crate) use agreement::judge_agreement;
pub(crate) use bound::{Side, judge_bound, judge_order};
pub(crate) use data::{Distributions, Observation};
pub(crate) use filter::Filter;
pub(crate) use formula::{Formula, column_of};
pub(crate) use law::{Contest, Judged};
pub(crate) use magnitude::Magnitude;
pub(crate) use reading::Reading;
pub(crate) use series::{Grouping, Series, superscripted};

/// The normal quantile behind verdicts on single points. A true claim fails at one point in 100,000.
const Z_STRICT: f64 = 4.417;

/// In order of precedence, when several series make one verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Consistent,
    Inconclusive,
    Contradicted,
}

impl Verdict {
    pub const ALL: [Self; 3] = [Self::Consistent, Self::Inconclusive, Self::Contradicted];

    pub fn name(self) -> &'static str {
        match self {
            Self::Consistent => "consistent",
            Self::Inconclusive => "inconclusive",
            Self::Contradicted => "contradicted",
        }
    }
}

/// A verdict on one series.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// What was measured, in short. It may be empty.
    pub measured: String,
    /// Why the verdict follows.
    pub reason: String,
}

impl Finding {
    pub fn undecided(reason: impl Into<String>) -> Self {
        Self {
            verdict: Verdict::Inconclusive,
            measured: String::new(),
            reason: reason.into(),
        }
    }
}
