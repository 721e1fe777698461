//! Fits each candidate to some levels, and measures how well: the statistics on
//! which a ruling rests.
//!
//! Misses are shares of the measurement. A staircase's teeth count as noise,
//! since they say no more about growth than sampling error does.

use std::ops::Range;

use elect_maths::statistics::student;
use elect_maths::{ln, square};

use super::candidates::{Candidate, LAW, PAST_A_STAIR, greatest, least};
use super::line::Line;

/// A prediction of 0 or less has no logarithm, and counts as this share of the
/// measurement: a worse miss than any that matters.
const LEAST_RATIO: f64 = 1e-15;

/// A few levels can fall on like places of their stairs, and show no teeth. So
/// a law's noise is taken to be at least this many of its units, which is that
/// of stairs 0.7 wide.
const HIDDEN_TEETH: f64 = 0.2;

/// But at most this share of a measurement, since a line that starts near 0
/// would otherwise be excused any miss there.
const MOST_HIDDEN_TEETH: f64 = 0.04;

/// Neighbours on one stair miss alike, which raises a variance by up to this
/// factor. More would count a smooth term of lower order as noise.
const MOST_INFLATION: f64 = 2.0;

/// An estimate and its standard error.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub value: f64,
    error: f64,
    levels: usize,
}

impl Estimate {
    /// Half its interval, at the normal quantile `z`.
    pub fn margin(self, z: f64) -> f64 {
        // `student` takes a count, which is one more than the freedom.
        student(z, self.levels as f64 - 1.0) * self.error
    }

    /// The most that it can be from 0.
    pub fn reach(self, z: f64) -> f64 {
        self.value.abs() + self.margin(z)
    }
}

/// Some levels, and each candidate's line through them.
pub(super) struct Fits {
    pub candidates: Vec<Candidate>,
    /// Positive, one for each level.
    pub measured: Vec<f64>,
    /// Their standard errors, as shares of them.
    errors: Vec<f64>,
    pub lines: Vec<Line>,
}

impl Fits {
    pub fn new(candidates: Vec<Candidate>, measured: Vec<f64>, errors: Vec<f64>) -> Self {
        let fit = |candidate: &Candidate| Line::fit(&candidate.values, &measured, &measured);
        Self {
            lines: candidates.iter().map(fit).collect(),
            candidates,
            measured,
            errors,
        }
    }

    /// New fits, to only these `levels`.
    pub fn at(&self, levels: Range<usize>) -> Self {
        Self::new(
            self.candidates.iter().map(|law| law.at(&levels)).collect(),
            self.measured[levels.clone()].to_vec(),
            self.errors[levels].to_vec(),
        )
    }

    pub fn levels(&self) -> usize {
        self.measured.len()
    }

    /// The root mean square of ln(fitted / measured). So too high by a factor
    /// is as bad as too low by it.
    pub fn miss(&self, law: usize) -> f64 {
        let mut sum = 0.0;
        for residual in self.residuals(law) {
            sum += square(ln((1.0 - residual).max(LEAST_RATIO)));
        }
        (sum / self.levels() as f64).sqrt()
    }

    /// The miss as it is told to a reader: over the levels at which the line is
    /// positive, with a count of the others. One of those swamps
    /// [`Self::miss`], which then says nothing of how near the line runs.
    pub fn miss_where_positive(&self, law: usize) -> (f64, usize) {
        let (mut sum, mut positive) = (0.0, 0);
        for residual in self.residuals(law) {
            if residual < 1.0 {
                sum += square(ln(1.0 - residual));
                positive += 1;
            }
        }
        ((sum / positive as f64).sqrt(), self.levels() - positive)
    }

    /// The rivals of [`LAW`], the one whose line runs nearest the data first.
    pub fn rivals_by_nearness(&self) -> Vec<usize> {
        let all = 0..self.lines.len();
        let misses: Vec<f64> = all
            .clone()
            .map(|law| self.miss_where_positive(law).0)
            .collect();
        let mut rivals: Vec<usize> = all.filter(|&law| law != LAW).collect();
        rivals.sort_by(|&a, &b| misses[a].total_cmp(&misses[b]));
        rivals
    }

    /// By how much the teeth about the line of `law` are taller in the upper
    /// half than in the lower, as the logarithm of a factor.
    pub fn widening(&self, law: usize) -> f64 {
        let residuals = self.residuals(law).into_iter();
        let misses: Vec<f64> = residuals
            .map(|residual| ln((1.0 - residual).max(LEAST_RATIO)))
            .collect();
        let (lower, upper) = misses.split_at(self.levels() / 2);
        (greatest(upper) - least(upper)) - (greatest(lower) - least(lower))
    }

    /// How much the line of `law` rises, as a share of the mean.
    pub fn growth(&self, law: usize) -> f64 {
        let mean = self.measured.iter().sum::<f64>() / self.levels() as f64;
        self.lines[law].b * self.candidates[law].span() / mean
    }

    /// By how many standard errors the data lie nearer to the line of `law`
    /// than halfway to that of `other`.
    pub fn lead(&self, law: usize, other: usize) -> f64 {
        let (ours, theirs) = (self.residuals(law), self.residuals(other));
        let gap = less(&theirs, 1.0, &ours);
        if dot(&gap, &gap) == 0.0 {
            return 0.0;
        }
        // What neither line explains, nor any mixture of them.
        let noise = less(&ours, dot(&gap, &ours) / dot(&gap, &gap), &gap);
        let unit = (self.candidates[other].span() / PAST_A_STAIR).min(1.0);
        let teeth = HIDDEN_TEETH * unit * self.lines[other].b.abs();
        let mut floors = Vec::new();
        for (error, y) in self.errors.iter().zip(&self.measured) {
            floors.push(error.max((teeth / y).min(MOST_HIDDEN_TEETH)));
        }
        (dot(&theirs, &theirs) - dot(&ours, &ours)) / (2.0 * error_of_sum(&gap, &noise, &floors))
    }

    /// The rise of the line of `law`, as a share of the best constant.
    pub fn trend(&self, law: usize) -> Estimate {
        let flat = vec![0.0; self.levels()];
        let direction = self.apart_from(&flat, &self.candidates[law].values);
        let level = Line::fit(&flat, &self.measured, &self.measured).a;
        let scale = self.candidates[law].span() / level / dot(&direction, &direction);
        Estimate {
            value: self.lines[law].b * self.candidates[law].span() / level,
            error: error_of_sum(&direction, &self.residuals(law), &self.errors) * scale,
            levels: self.levels(),
        }
    }

    /// The best power of `law`, less 1.
    pub fn extra_power(&self, law: usize) -> Estimate {
        let (bend, residuals) = (self.bend(law), self.residuals(law));
        let noise = less(
            &residuals,
            dot(&bend, &residuals) / dot(&bend, &bend),
            &bend,
        );
        self.multiple(&bend, &residuals, &noise, 1.0 / self.lines[law].b)
    }

    /// How far that power parts from the line over the range, as a logarithm.
    /// Levels that keep step with the stairs turn teeth into a smooth drift, so
    /// the drift counts towards its own error.
    pub fn drift(&self, law: usize) -> Estimate {
        let (bend, residuals) = (self.bend(law), self.residuals(law));
        self.multiple(
            &bend,
            &residuals,
            &residuals,
            greatest(&bend) - least(&bend),
        )
    }

    /// What a change of power adds to the line of `law`: the derivative of g^p
    /// is g·ln g.
    fn bend(&self, law: usize) -> Vec<f64> {
        let g = &self.candidates[law].values;
        let shift = if least(g) > 0.0 { 0.0 } else { 1.0 - least(g) };
        let bent: Vec<f64> = g.iter().map(|g| (g + shift) * ln(g + shift)).collect();
        self.apart_from(g, &bent)
    }

    /// The multiple of `direction` that is in `values`, times `scale`.
    fn multiple(&self, direction: &[f64], values: &[f64], noise: &[f64], scale: f64) -> Estimate {
        let scale = scale / dot(direction, direction);
        Estimate {
            value: dot(direction, values) * scale,
            error: error_of_sum(direction, noise, &self.errors) * scale,
            levels: self.levels(),
        }
    }

    /// How much ln(measured / `law`) rises. The law must be positive, and vary.
    pub fn excess(&self, law: usize) -> Estimate {
        let g = &self.candidates[law].values;
        let x: Vec<f64> = g.iter().map(|&g| ln(g)).collect();
        let y: Vec<f64> = self.measured.iter().map(|&y| ln(y)).collect();
        let line = Line::plain(&x, &y);
        let mean = x.iter().sum::<f64>() / x.len() as f64;
        let centred: Vec<f64> = x.iter().map(|x| x - mean).collect();
        let noise: Vec<f64> = x.iter().zip(&y).map(|(&x, y)| y - line.at(x)).collect();
        let span = greatest(&x) - least(&x);
        Estimate {
            value: (line.b - 1.0) * span,
            error: error_of_sum(&centred, &noise, &self.errors) * span / dot(&centred, &centred),
            levels: self.levels(),
        }
    }

    /// (measured − fitted) / measured, at each level.
    fn residuals(&self, law: usize) -> Vec<f64> {
        self.apart_from(&self.candidates[law].values, &self.measured)
    }

    /// What a line in `g` leaves of `values`, as shares of the measurements.
    fn apart_from(&self, g: &[f64], values: &[f64]) -> Vec<f64> {
        let line = Line::fit(g, values, &self.measured);
        (0..g.len())
            .map(|i| (values[i] - line.at(g[i])) / self.measured[i])
            .collect()
    }
}

/// The standard error of the sum of the misses, each times its weight. It is the
/// greatest of three: from the `noise` as a whole, from the noise at each level,
/// and from the `floors`, which are known standard errors.
fn error_of_sum(weights: &[f64], noise: &[f64], floors: &[f64]) -> f64 {
    let levels = noise.len() as f64;
    let freedom = levels - 2.0;
    let (mut by_level, mut known) = (0.0, 0.0);
    for (index, weight) in weights.iter().enumerate() {
        by_level += square(weight * noise[index]) * levels / freedom;
        known += square(weight * floors[index].max(f64::EPSILON));
    }
    let pooled = dot(weights, weights) * dot(noise, noise) / freedom;
    // Data without noise give no number here, and so 0.
    let likeness = (dot(noise, &noise[1..]) / dot(noise, noise)).max(0.0);
    let inflation = (1.0 + likeness) / (1.0 - likeness);
    // Four levels count as independent, however alike they are.
    let inflation = inflation.min(MOST_INFLATION).min(levels / 4.0).max(1.0);
    (pooled.max(by_level).max(known) * inflation).sqrt()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `a` − `times` · `b`.
fn less(a: &[f64], times: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - times * b).collect()
}
