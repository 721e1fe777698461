//! A law and its rivals as values on a range, and which of them that range can
//! tell apart. None of this depends on what was measured.

use super::line::{Line, Misses};

/// The index of the law that is judged. The other candidates are its rivals.
pub(super) const LAW: usize = 0;

/// Two laws can be told apart if, fitted to each other, they part by this share
/// of their growth. Less would let a narrow range decide, on a difference that
/// terms of lower order can make.
const LEAST_SEPARATION: f64 = 0.25;

/// Laws that part by no more than this are one law, a + b·g, up to rounding.
const SAME_LAW: f64 = 1e-6;

/// A growth law on a range.
pub(super) struct Candidate {
    pub name: String,
    /// One for each level of the series.
    pub values: Vec<f64>,
}

impl Candidate {
    /// The greatest value less the least.
    pub fn span(&self) -> f64 {
        let greatest = self.values.iter().copied().fold(f64::MIN, f64::max);
        let least = self.values.iter().copied().fold(f64::MAX, f64::min);
        greatest - least
    }

    pub fn varies(&self) -> bool {
        self.span() > 0.0
    }

    /// Its line through the lower half of `measured`, which is to predict the
    /// upper half.
    pub fn lower_fit(&self, measured: &[f64]) -> Line {
        Line::fit(
            lower_half(&self.values),
            lower_half(measured),
            Misses::Relative,
        )
    }

    /// Its line through all of `measured`.
    pub fn whole_fit(&self, measured: &[f64]) -> Line {
        Line::fit(&self.values, measured, Misses::Relative)
    }

    pub fn is_separable_from(&self, other: &Self) -> bool {
        self.separation(other) >= LEAST_SEPARATION
    }

    /// How far the two part when either is fitted to the other. The direction
    /// in which they part less counts.
    fn separation(&self, other: &Self) -> f64 {
        if self.varies() && other.varies() {
            self.worst_miss_by(other).min(other.worst_miss_by(self))
        } else if self.varies() || other.varies() {
            f64::INFINITY
        } else {
            0.0
        }
    }

    /// The most by which `model`, fitted to this one's lower half, misses it,
    /// as a share of its span.
    fn worst_miss_by(&self, model: &Self) -> f64 {
        let line = Line::fit(
            lower_half(&model.values),
            lower_half(&self.values),
            Misses::Absolute,
        );
        let mut worst: f64 = 0.0;
        for (truth, &g) in self.values.iter().zip(&model.values) {
            worst = worst.max((truth - line.at(g)).abs());
        }
        worst / self.span()
    }
}

/// The middle one of an odd number belongs to the lower half.
pub(super) fn lower_half(values: &[f64]) -> &[f64] {
    &values[..values.len().div_ceil(2)]
}

/// The law, and then those of its rivals that differ from it and each other.
pub(super) struct Candidates {
    pub all: Vec<Candidate>,
    /// For each, the first other one that the range cannot separate from it.
    lookalikes: Vec<Option<usize>>,
}

impl Candidates {
    /// The law comes first in `offered`.
    pub fn new(offered: Vec<Candidate>) -> Self {
        let mut all: Vec<Candidate> = Vec::new();
        for candidate in offered {
            if all
                .iter()
                .all(|kept| kept.separation(&candidate) > SAME_LAW)
            {
                all.push(candidate);
            }
        }
        let lookalikes = (0..all.len()).map(|of| lookalike(&all, of)).collect();
        Self { all, lookalikes }
    }

    /// The candidate that keeps this range from confirming the law, if any.
    ///
    /// A law that varies must be separable from every rival. A constant is
    /// separable from anything, so it needs a range that is wide enough to tell
    /// all its rivals apart.
    pub fn obstacle(&self) -> Option<usize> {
        if self.all[LAW].varies() {
            self.lookalikes[LAW]
        } else {
            self.lookalikes.iter().position(Option::is_some)
        }
    }

    /// Whether some candidate that varies is separable from all the others. A
    /// range on which none is can refute nothing.
    pub fn separates_any(&self) -> bool {
        (0..self.all.len())
            .any(|index| self.all[index].varies() && self.lookalikes[index].is_none())
    }
}

fn lookalike(all: &[Candidate], of: usize) -> Option<usize> {
    (0..all.len()).find(|&other| other != of && !all[of].is_separable_from(&all[other]))
}
