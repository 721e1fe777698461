//! The rule that decides between growth laws: fit on the lower half, and predict the upper half.

use crate::analysis::Verdict;
use crate::analysis::line::Line;

/// A law beats another if its prediction error is at most this share of the other's.
const BEATS: f64 = 0.5;
/// Two laws can be told apart if, fitted to each other, they part by this share of their growth.
const SEPARATION: f64 = 0.25;
/// A relative error this small never counts against a law.
const HARMLESS: f64 = 0.02;
/// The best law must predict this well, or as well as the data's own roughness allows.
const ADEQUATE: f64 = 0.1;
/// Data are flat if a constant predicts them within this, and no law finds twice this growth.
const FLAT: f64 = 0.05;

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
    /// The law is the best of a bad lot.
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

/// Each candidate's values along the axis. The first is the law on trial, and no two are the same
/// up to a + b·g.
pub(super) struct Referee {
    pub curves: Vec<Vec<f64>>,
    /// For each candidate that grows, another that the range cannot separate from it.
    twins: Vec<Option<usize>>,
}

fn lower_half<T>(values: &[T]) -> &[T] {
    &values[..values.len().div_ceil(2)]
}

fn span(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
        - values.iter().copied().fold(f64::MAX, f64::min)
}

/// How far two curves part in the upper half when one is fitted to the other in the lower, as a share
/// of the growth. The direction that parts less counts.
pub(super) fn separation(g: &[f64], h: &[f64]) -> f64 {
    let parting = |truth: &[f64], model: &[f64]| {
        let line = Line::fit(lower_half(model), lower_half(truth), |_| 1.0);
        let misses = truth
            .iter()
            .zip(model)
            .map(|(truth, model)| (truth - line.at(*model)).abs());
        misses.fold(0.0, f64::max) / span(truth)
    };
    match (span(g) > 0.0, span(h) > 0.0) {
        (true, true) => parting(g, h).min(parting(h, g)),
        (false, false) => 0.0,
        _ => f64::INFINITY,
    }
}

fn root_mean_square(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(|value| value * value).sum::<f64>() / count).sqrt()
}

/// The relative miss, the same for too high by a factor as for too low by it.
fn miss(predicted: f64, observed: f64) -> f64 {
    elect_maths::ln((predicted / observed).max(1e-15))
}

impl Referee {
    pub fn new(curves: Vec<Vec<f64>>) -> Self {
        let twin = |of: usize| {
            (0..curves.len())
                .find(|&other| other != of && separation(&curves[of], &curves[other]) < SEPARATION)
        };
        Self {
            twins: (0..curves.len()).map(twin).collect(),
            curves,
        }
    }

    fn grows(&self, candidate: usize) -> bool {
        span(&self.curves[candidate]) > 0.0
    }

    /// What keeps the range from confirming the law. A constant needs a range in which all the
    /// growing rivals can be told apart.
    pub fn obstacle(&self) -> Option<usize> {
        if self.grows(0) {
            self.twins[0]
        } else {
            self.twins.iter().position(Option::is_some)
        }
    }

    pub fn lower_fit(&self, candidate: usize, y: &[f64]) -> Line {
        Line::fit(lower_half(&self.curves[candidate]), lower_half(y), |y| y)
    }

    pub fn whole_fit(&self, candidate: usize, y: &[f64]) -> Line {
        Line::fit(&self.curves[candidate], y, |y| y)
    }

    /// Each candidate's relative error in the upper half. `y` must be positive.
    pub fn errors(&self, y: &[f64]) -> Vec<f64> {
        let error = |(candidate, curve): (usize, &Vec<f64>)| {
            let line = self.lower_fit(candidate, y);
            root_mean_square(
                curve
                    .iter()
                    .zip(y)
                    .skip(lower_half(y).len())
                    .map(|(g, y)| miss(line.at(*g), *y)),
            )
        };
        self.curves.iter().enumerate().map(error).collect()
    }

    pub fn nearest_rival(errors: &[f64]) -> usize {
        (1..errors.len())
            .min_by(|&a, &b| errors[a].total_cmp(&errors[b]))
            .unwrap_or(0)
    }

    pub fn rule(&self, y: &[f64]) -> Ruling {
        let (errors, all) = (self.errors(y), 0..self.curves.len());
        let mean = y.iter().sum::<f64>() / y.len() as f64;
        let growth = |candidate: usize| {
            self.whole_fit(candidate, y).b * span(&self.curves[candidate]) / mean
        };
        let wins = |candidate: usize| {
            growth(candidate) >= FLAT
                && all
                    .clone()
                    .all(|other| other == candidate || errors[candidate] <= BEATS * errors[other])
        };
        let flat = all
            .clone()
            .find(|&candidate| !self.grows(candidate) && errors[candidate] <= FLAT)
            .filter(|_| {
                all.clone()
                    .all(|candidate| growth(candidate).abs() <= 2.0 * FLAT && !wins(candidate))
            });
        let refutes = |&rival: &usize| {
            let beats =
                errors[rival] <= BEATS * errors[0] && errors[0] > HARMLESS && flat.is_none();
            (beats || flat == Some(rival))
                && separation(&self.curves[0], &self.curves[rival]) >= SEPARATION
        };
        let separates_any = all
            .clone()
            .any(|candidate| self.grows(candidate) && self.twins[candidate].is_none());
        let refuter = (1..errors.len())
            .filter(refutes)
            .min_by(|&a, &b| errors[a].total_cmp(&errors[b]));
        match (refuter.filter(|_| separates_any), self.obstacle()) {
            (Some(rival), _) => Ruling::LosesTo(rival),
            (None, Some(rival)) => Ruling::TooNarrow(rival),
            (None, None) if flat == Some(0) => Ruling::IsFlat,
            (None, None) if !wins(0) => Ruling::Ties(Self::nearest_rival(&errors)),
            (None, None) if errors[0] > ADEQUATE.max(2.0 * self.roughness(y)) => Ruling::Inadequate,
            (None, None) => Ruling::Wins,
        }
    }

    /// How much the law's misses jump from each point to the next: a staircase's teeth, and noise.
    fn roughness(&self, y: &[f64]) -> f64 {
        let line = self.whole_fit(0, y);
        let misses: Vec<f64> = self.curves[0]
            .iter()
            .zip(y)
            .map(|(g, y)| miss(line.at(*g), *y))
            .collect();
        let upper = &misses[lower_half(y).len() - 1..];
        root_mean_square(upper.windows(2).map(|pair| pair[1] - pair[0])) / std::f64::consts::SQRT_2
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Verdict::{Consistent, Contradicted, Inconclusive};

    /// As functions of log log n: 1, log log log n, log log n, log n and its square.
    const LAWS: [fn(f64) -> f64; 5] = [
        |_| 1.0,
        elect_maths::log2,
        |x| x,
        elect_maths::exp2,
        |x| elect_maths::exp2(2.0 * x),
    ];

    fn verdict(law: usize, truth: impl Fn(f64) -> f64, from: f64, to: f64, points: u32) -> Verdict {
        let axis =
            || (0..points).map(|step| from + (to - from) * f64::from(step) / f64::from(points - 1));
        let mut curves: Vec<Vec<f64>> = LAWS.iter().map(|law| axis().map(law).collect()).collect();
        curves.swap(0, law);
        Referee::new(curves)
            .rule(&axis().map(truth).collect::<Vec<_>>())
            .verdict()
    }

    #[test]
    fn over_a_wide_range_only_the_true_law_stands() {
        for (truth, curve) in LAWS.iter().enumerate() {
            for law in 0..LAWS.len() {
                let expected = if law == truth {
                    Consistent
                } else {
                    Contradicted
                };
                assert_eq!(
                    verdict(law, |x| 40.0 + 7.0 * curve(x), 3.0, 48.0, 46),
                    expected,
                    "{law} on {truth}"
                );
            }
        }
    }

    #[test]
    fn sixteen_to_256_decides_nothing_even_without_noise() {
        for (truth, law, points) in
            (0..25).flat_map(|pair| [6, 7, 30].map(|points| (pair / 5, pair % 5, points)))
        {
            assert_eq!(
                verdict(law, |x| 40.0 + 7.0 * LAWS[truth](x), 2.0, 3.0, points),
                Inconclusive
            );
        }
    }

    #[test]
    fn a_law_that_is_not_on_the_list_confirms_none_that_is() {
        for truth in [
            |x: f64| x * x,
            |x: f64| elect_maths::powf(x, 1.5),
            |x: f64| elect_maths::exp2(1.4 * x),
            |x: f64| 100.0 - x,
        ] {
            assert!((0..LAWS.len()).all(|law| verdict(law, truth, 3.0, 48.0, 46) != Consistent));
        }
    }
}
