//! On which side of a formula's value the truth may lie, when some of its
//! columns are only lower bounds.
//!
//! A lower bound on `rounds` is an upper bound on `1 / rounds`. Lower bounds on
//! both columns say nothing of `rounds / iterations`.

use crate::data::uncertainty::Uncertainty;
use crate::formula::{Formula, Magnitude, Span};

/// The ways in which the truth may depart from a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sides {
    pub more: bool,
    pub less: bool,
}

impl Sides {
    /// Where `formula` may go if each column that `may_rise` is in truth any
    /// amount more than its value.
    pub fn of(
        formula: &Formula,
        uncertainty: Uncertainty<'_>,
        may_rise: &dyn Fn(&str) -> bool,
    ) -> Self {
        if !formula.columns().iter().any(|column| may_rise(column)) {
            return Self::default();
        }
        let ends_rising_to = |top: Option<Magnitude>| {
            formula.ends(&|column| {
                if !may_rise(column) {
                    return uncertainty.span(column);
                }
                let low = uncertainty.point.magnitude(column)?;
                let high = top.unwrap_or(low);
                Some(Span { low, high })
            })
        };
        let anything = (f64::NEG_INFINITY, f64::INFINITY);
        let (low, high) = ends_rising_to(None).unwrap_or(anything);
        let infinity = Some(Magnitude::Plain(f64::INFINITY));
        let (lowest, highest) = ends_rising_to(infinity).unwrap_or(anything);
        Self {
            more: highest > high || highest == f64::INFINITY,
            less: lowest < low || lowest == f64::NEG_INFINITY,
        }
    }

    pub fn any(self) -> bool {
        self.more || self.less
    }

    /// Those of a sum of two values.
    pub fn with(self, other: Self) -> Self {
        Self {
            more: self.more || other.more,
            less: self.less || other.less,
        }
    }
}
