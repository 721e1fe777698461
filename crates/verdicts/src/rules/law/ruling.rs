//! Decides between growth laws: each is fitted to the lower half of the
//! measurements, and scored on how it predicts the upper half.

use std::f64::consts::SQRT_2;

use elect_maths::ln;

use super::candidates::{Candidate, Candidates, LAW, lower_half};
use super::line::Line;
use crate::finding::Verdict;

/// One candidate beats another if its error is at most this share of the
/// other's. Nearer to 1, noise would pick the winner.
const BEATS: f64 = 0.5;

/// An error this small never counts against a law, even if a rival's is less.
/// Terms of lower order can cause as much.
const HARMLESS_ERROR: f64 = 0.02;

/// The best candidate must predict this well. Otherwise the true law may be one
/// that is not on the list.
const ADEQUATE_ERROR: f64 = 0.1;

/// Or it may miss by this many times the data's own roughness, since no smooth
/// law can follow a staircase more closely.
const ADEQUATE_ROUGHNESS: f64 = 2.0;

/// A change below this share of the mean is not taken for growth. A smaller
/// share would see slower laws, but also see a law in a constant's drift.
const FLAT: f64 = 0.05;

/// Data are not flat if any law finds more growth than this in them.
const MOST_FLAT_GROWTH: f64 = 2.0 * FLAT;

/// A prediction of 0 or less has no logarithm, and counts as this share of the
/// measurement: a worse miss than any that matters.
const LEAST_RATIO: f64 = 1e-15;

/// How the law fared. A number is the index of a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ruling {
    /// The law beats every rival.
    Wins,
    /// The law is a constant, and the data are flat.
    IsFlat,
    /// This rival beats the law.
    LosesTo(usize),
    /// The range cannot separate the law from this rival.
    TooNarrow(usize),
    /// The law neither beats this rival nor loses to it.
    Ties(usize),
    /// The law beats every rival, but predicts badly all the same.
    Inadequate,
}

impl Ruling {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Wins | Self::IsFlat => Verdict::Consistent,
            Self::LosesTo(_) => Verdict::Contradicted,
            Self::TooNarrow(_) | Self::Ties(_) | Self::Inadequate => Verdict::Inconclusive,
        }
    }
}

/// How well each candidate accounts for some measurements.
pub(super) struct Scores<'a> {
    pub candidates: &'a Candidates,
    measured: &'a [f64],
    /// For each candidate, its [`prediction_error`].
    pub errors: Vec<f64>,
    /// For each candidate, its [`growth`].
    growths: Vec<f64>,
}

impl<'a> Scores<'a> {
    /// `measured` has one positive value for each level.
    pub fn new(candidates: &'a Candidates, measured: &'a [f64]) -> Self {
        let mut errors = Vec::new();
        let mut growths = Vec::new();
        for candidate in &candidates.all {
            errors.push(prediction_error(candidate, measured));
            growths.push(growth(candidate, measured));
        }
        Self {
            candidates,
            measured,
            errors,
            growths,
        }
    }

    pub fn ruling(&self) -> Ruling {
        if let Some(rival) = self.best_refuter() {
            return Ruling::LosesTo(rival);
        }
        if let Some(rival) = self.candidates.obstacle() {
            return Ruling::TooNarrow(rival);
        }
        if self.flat_constant() == Some(LAW) {
            return Ruling::IsFlat;
        }
        if !self.wins(LAW) {
            return Ruling::Ties(self.nearest_rival());
        }
        let roughness = roughness(&self.candidates.all[LAW], self.measured);
        if self.errors[LAW] > ADEQUATE_ERROR.max(ADEQUATE_ROUGHNESS * roughness) {
            return Ruling::Inadequate;
        }
        Ruling::Wins
    }

    /// The rival with the least error.
    pub fn nearest_rival(&self) -> usize {
        self.best_of(self.others(LAW)).unwrap_or(LAW)
    }

    fn others(&self, candidate: usize) -> impl Iterator<Item = usize> {
        (0..self.errors.len()).filter(move |&other| other != candidate)
    }

    fn best_of(&self, candidates: impl Iterator<Item = usize>) -> Option<usize> {
        candidates.min_by(|&a, &b| self.errors[a].total_cmp(&self.errors[b]))
    }

    fn beats(&self, candidate: usize, other: usize) -> bool {
        self.errors[candidate] <= BEATS * self.errors[other]
    }

    /// Whether `candidate` finds growth in the data, and beats all the others.
    fn wins(&self, candidate: usize) -> bool {
        self.growths[candidate] >= FLAT
            && self
                .others(candidate)
                .all(|other| self.beats(candidate, other))
    }

    /// The candidate that is a constant, if the data are flat: it predicts them
    /// well, and no other wins or finds much growth.
    fn flat_constant(&self) -> Option<usize> {
        let mut constant = None;
        for (index, candidate) in self.candidates.all.iter().enumerate() {
            let finds_little = self.growths[index].abs() <= MOST_FLAT_GROWTH;
            if !finds_little || self.wins(index) {
                return None;
            }
            if !candidate.varies() && self.errors[index] <= FLAT {
                constant = Some(index);
            }
        }
        constant
    }

    fn best_refuter(&self) -> Option<usize> {
        if !self.candidates.separates_any() {
            return None;
        }
        self.best_of(self.others(LAW).filter(|&rival| self.refutes_law(rival)))
    }

    fn refutes_law(&self, rival: usize) -> bool {
        let all = &self.candidates.all;
        if !all[LAW].is_separable_from(&all[rival]) {
            return false;
        }
        match self.flat_constant() {
            // Any law fits flat data with b = 0, so the errors say nothing.
            Some(constant) => rival == constant,
            None => self.beats(rival, LAW) && self.errors[LAW] > HARMLESS_ERROR,
        }
    }
}

/// The typical miss in the upper half, by a fit to the lower half.
fn prediction_error(candidate: &Candidate, measured: &[f64]) -> f64 {
    let misses = misses(candidate, candidate.lower_fit(measured), measured);
    root_mean_square(&misses[lower_half(measured).len()..])
}

/// How much a fit to the whole range rises, as a share of the mean.
fn growth(candidate: &Candidate, measured: &[f64]) -> f64 {
    let mean = measured.iter().sum::<f64>() / measured.len() as f64;
    candidate.whole_fit(measured).b * candidate.span() / mean
}

/// How much the misses of `law` jump from each level to the next in the upper
/// half: a staircase's teeth, and noise.
fn roughness(law: &Candidate, measured: &[f64]) -> f64 {
    let misses = misses(law, law.whole_fit(measured), measured);
    let from_middle = &misses[lower_half(measured).len() - 1..];
    let jumps: Vec<f64> = from_middle.windows(2).map(|two| two[1] - two[0]).collect();
    // The difference of two independent misses is √2 times as large as one.
    root_mean_square(&jumps) / SQRT_2
}

/// ln(predicted / measured) at each level. So too high by a factor is as bad as
/// too low by it.
fn misses(candidate: &Candidate, line: Line, measured: &[f64]) -> Vec<f64> {
    let mut misses = Vec::new();
    for (&g, y) in candidate.values.iter().zip(measured) {
        misses.push(ln((line.at(g) / y).max(LEAST_RATIO)));
    }
    misses
}

fn root_mean_square(values: &[f64]) -> f64 {
    let squares: f64 = values.iter().map(|value| value * value).sum();
    (squares / values.len() as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use elect_maths::{exp2, log2, powf};

    use super::*;
    use Verdict::{Consistent, Contradicted, Inconclusive};

    /// As functions of log log n: 1, log log log n, log log n, log n and its
    /// square.
    const LAWS: [fn(f64) -> f64; 5] = [|_| 1.0, log2, |x| x, exp2, |x| exp2(2.0 * x)];

    fn evenly_spaced(from: f64, to: f64, levels: u32) -> Vec<f64> {
        (0..levels)
            .map(|index| from + (to - from) * f64::from(index) / f64::from(levels - 1))
            .collect()
    }

    /// The verdict on one of [`LAWS`], when the data follow `truth`.
    fn verdict(law: usize, truth: impl Fn(f64) -> f64, axis: &[f64]) -> Verdict {
        let mut offered = Vec::new();
        for function in LAWS {
            offered.push(Candidate {
                name: String::new(),
                values: axis.iter().copied().map(function).collect(),
            });
        }
        offered.swap(LAW, law);
        let measured: Vec<f64> = axis.iter().copied().map(truth).collect();
        let candidates = Candidates::new(offered);
        Scores::new(&candidates, &measured).ruling().verdict()
    }

    #[test]
    fn over_a_wide_range_only_the_true_law_stands() {
        let axis = evenly_spaced(3.0, 48.0, 46);
        for (truth, function) in LAWS.iter().enumerate() {
            for law in 0..LAWS.len() {
                let expected = if law == truth {
                    Consistent
                } else {
                    Contradicted
                };
                let found = verdict(law, |x| 40.0 + 7.0 * function(x), &axis);
                assert_eq!(found, expected, "{law} on {truth}");
            }
        }
    }

    #[test]
    fn sixteen_to_256_decides_nothing_even_without_noise() {
        for levels in [6, 7, 30] {
            let axis = evenly_spaced(2.0, 3.0, levels);
            for truth in LAWS {
                for law in 0..LAWS.len() {
                    assert_eq!(verdict(law, |x| 40.0 + 7.0 * truth(x), &axis), Inconclusive);
                }
            }
        }
    }

    #[test]
    fn a_law_that_is_not_on_the_list_confirms_none_that_is() {
        let axis = evenly_spaced(3.0, 48.0, 46);
        let unlisted: [fn(f64) -> f64; 4] = [
            |x| x * x,
            |x| powf(x, 1.5),
            |x| exp2(1.4 * x),
            |x| 100.0 - x,
        ];
        for truth in unlisted {
            for law in 0..LAWS.len() {
                assert_ne!(verdict(law, truth, &axis), Consistent);
            }
        }
    }
}
