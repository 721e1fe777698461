//! What every rule gives: a verdict, and the reason for it.

use crate::data::Observation;
use crate::formula::Formula;

/// What the data say of a claim.
///
/// When several series make one verdict, the greatest in this order stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The data could have contradicted it, and did not.
    Consistent,
    /// The data cannot decide.
    Inconclusive,
    /// The data rule it out.
    Contradicted,
}

impl Verdict {
    /// Every verdict.
    pub const ALL: [Self; 3] = [Self::Consistent, Self::Inconclusive, Self::Contradicted];

    /// The word for it, in experiment files and in output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Consistent => "consistent",
            Self::Inconclusive => "inconclusive",
            Self::Contradicted => "contradicted",
        }
    }
}

/// A verdict on some points, in words for the user.
#[derive(Clone, Debug)]
pub struct Finding {
    /// What the data say.
    pub verdict: Verdict,
    /// What was measured, in short. It may be empty.
    pub measured: String,
    /// Why the verdict follows.
    pub reason: String,
}

impl Finding {
    /// No law or order holds, since `metric` is infinite at `point`.
    pub(crate) fn infinite(metric: &Formula, point: &Observation) -> Self {
        Self {
            verdict: Verdict::Contradicted,
            measured: "infinite".into(),
            reason: format!("{metric} is infinite at {}", point.name()),
        }
    }

    /// The rule could not be applied, for this `reason`.
    pub fn inconclusive(reason: impl Into<String>) -> Self {
        Self {
            verdict: Verdict::Inconclusive,
            measured: String::new(),
            reason: reason.into(),
        }
    }
}
