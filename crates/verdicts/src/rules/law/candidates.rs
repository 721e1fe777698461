//! A law and its rivals as values on a range, and which of them that range can
//! tell apart. None of this depends on what was measured.

use std::ops::Range;

use super::line::Line;

/// The index of the law that is judged. The other candidates are its rivals.
pub(super) const LAW: usize = 0;

/// Two laws can be told apart if each misses the other by this share of its
/// growth. Terms of lower order can make a smaller difference.
const LEAST_SEPARATION: f64 = 0.08;

/// Or by this share of its value, which serves for laws that grow so fast that
/// all their growth is at the last level.
const LEAST_RELATIVE_SEPARATION: f64 = 0.5;

/// Laws that part by no more than this are one law, a + b·g, up to rounding.
const SAME_LAW: f64 = 1e-6;

/// A schedule that doubles something makes stairs one unit of a logarithm wide.
/// A law that rises by this much is sure to pass a step.
pub(super) const PAST_A_STAIR: f64 = 1.5;

/// So is anything that grows this many times over, whatever its unit.
pub(super) const PAST_A_STAIR_AS_A_FACTOR: f64 = 4.0;

/// A growth law on a range.
pub(super) struct Candidate {
    pub name: String,
    /// One for each level.
    pub values: Vec<f64>,
}

impl Candidate {
    /// The greatest value less the least.
    pub fn span(&self) -> f64 {
        greatest(&self.values) - least(&self.values)
    }

    pub fn varies(&self) -> bool {
        self.span() > 0.0
    }

    /// Whether it grows by more than one stair of the data could hide.
    pub fn passes_a_stair(&self) -> bool {
        self.span() >= PAST_A_STAIR || factor(&self.values) >= PAST_A_STAIR_AS_A_FACTOR
    }

    pub fn is_separable_from(&self, other: &Self) -> bool {
        self.parts_from(other, LEAST_SEPARATION, LEAST_RELATIVE_SEPARATION)
    }

    /// The same law at only these `levels`.
    pub fn at(&self, levels: &Range<usize>) -> Self {
        Self {
            name: self.name.clone(),
            values: self.values[levels.clone()].to_vec(),
        }
    }

    fn parts_from(&self, other: &Self, of_growth: f64, of_value: f64) -> bool {
        if !self.varies() || !other.varies() {
            return self.varies() || other.varies();
        }
        self.is_missed_by(other, of_growth, of_value)
            && other.is_missed_by(self, of_growth, of_value)
    }

    /// Whether the best line in `model` somewhere misses this law by the share
    /// `of_growth` of its span, or by the share `of_value` of its value.
    fn is_missed_by(&self, model: &Self, of_growth: f64, of_value: f64) -> bool {
        let (truth, g) = (&self.values, &model.values);
        let misses_by = |units: &[f64], share: f64| {
            let line = Line::fit(g, truth, units);
            (0..g.len()).any(|i| (truth[i] - line.at(g[i])).abs() >= share * units[i])
        };
        misses_by(&vec![self.span(); g.len()], of_growth)
            || (least(truth) > 0.0 && misses_by(truth, of_value))
    }
}

/// Those of `offered` that differ from all before them.
pub(super) fn distinct(offered: Vec<Candidate>) -> Vec<Candidate> {
    let mut kept: Vec<Candidate> = Vec::new();
    for candidate in offered {
        let differs = |other: &Candidate| other.parts_from(&candidate, SAME_LAW, SAME_LAW);
        if kept.iter().all(differs) {
            kept.push(candidate);
        }
    }
    kept
}

pub(super) fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

pub(super) fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

/// The greatest value over the least; 1 unless all are positive.
pub(super) fn factor(values: &[f64]) -> f64 {
    if least(values) > 0.0 {
        greatest(values) / least(values)
    } else {
        1.0
    }
}
