//! What comparing one metric at two points can show.

use crate::rules::significance::LEAST_TRIALS;

/// The result of one comparison.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Evidence {
    /// There was a test, and it could have failed.
    Tested { p_value: f64 },
    /// Neither point has the metric, or it has one and the same value in all
    /// the trials of both. That is no sign of a difference, but no test either.
    NothingToTest,
    /// The metric may differ, and the data cannot tell.
    NotTested,
}

impl Evidence {
    /// A test, unless its p-value is not a number.
    pub fn tested(p_value: f64) -> Self {
        if p_value.is_nan() {
            Self::NotTested
        } else {
            Self::Tested { p_value }
        }
    }

    /// For two samples that have one value throughout. The smaller has
    /// `trials`; a few can agree by chance.
    pub fn one_value(trials: f64) -> Self {
        if trials >= LEAST_TRIALS as f64 {
            Self::NothingToTest
        } else {
            Self::NotTested
        }
    }
}
