//! The least-squares line y = a + b·g.

use elect_maths::square;
use elect_maths::statistics::{Z_95, student};

/// Beyond this, Student's quantile is within 0.2% of the normal one.
const MAX_FREEDOM: f64 = 1000.0;

/// A fitted line. The margins are half the 95% intervals of `a` and `b`, from
/// the scatter about the line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub a: f64,
    pub b: f64,
    pub a_margin: f64,
    pub b_margin: f64,
}

/// The misses whose squares a fit minimises.
#[derive(Clone, Copy)]
pub(super) enum Misses {
    Absolute,
    /// Each as a share of its y.
    Relative,
}

/// Pairs of g and y, with the weights that a kind of miss gives them.
struct Weighted<'a> {
    g: &'a [f64],
    y: &'a [f64],
    misses: Misses,
}

impl Weighted<'_> {
    fn sum(&self, term: impl Fn(f64, f64) -> f64) -> f64 {
        let pairs = self.g.iter().zip(self.y);
        let terms = pairs.map(|(&g, &y)| match self.misses {
            Misses::Absolute => term(g, y),
            Misses::Relative => term(g, y) / square(y),
        });
        terms.sum()
    }
}

impl Line {
    /// A constant `g` gives b = 0.
    pub fn fit(g: &[f64], y: &[f64], misses: Misses) -> Self {
        let data = Weighted { g, y, misses };
        let weight = data.sum(|_, _| 1.0);
        let mean_g = data.sum(|g, _| g) / weight;
        let mean_y = data.sum(|_, y| y) / weight;
        // An infinite spread makes b and its margin 0, with no special case.
        let spread = if g.iter().all(|&value| value == g[0]) {
            f64::INFINITY
        } else {
            data.sum(|g, _| square(g - mean_g))
        };
        let b = data.sum(|g, y| (g - mean_g) * (y - mean_y)) / spread;
        let a = mean_y - b * mean_g;

        let fitted_constants = if spread.is_finite() { 2.0 } else { 1.0 };
        let freedom = y.len() as f64 - fitted_constants;
        let deviation = (data.sum(|g, y| square(y - a - b * g)) / freedom).sqrt();
        // `student` takes a count, which is one more than the freedom.
        let scatter = student(Z_95, freedom.clamp(1.0, MAX_FREEDOM) + 1.0) * deviation;
        Self {
            a,
            b,
            a_margin: scatter * (1.0 / weight + mean_g * mean_g / spread).sqrt(),
            b_margin: scatter / spread.sqrt(),
        }
    }

    pub fn at(&self, g: f64) -> f64 {
        self.a + self.b * g
    }
}

#[cfg(test)]
mod tests {
    use super::{Line, Misses};

    /// Anscombe's first data set: y = 3.0001 + 0.5001 x, with standard
    /// errors 1.1247 and 0.1179.
    #[test]
    fn the_fit_matches_a_published_regression() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [
            8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
        ];
        let line = Line::fit(&x, &y, Misses::Absolute);
        // Student's 95% quantile, with 9 degrees of freedom.
        let quantile = 2.2622;
        for (ours, published) in [
            (line.a, 3.0001),
            (line.b, 0.5001),
            (line.a_margin / quantile, 1.1247),
            (line.b_margin / quantile, 0.1179),
        ] {
            assert!((ours - published).abs() < 1e-4, "{ours}");
        }
    }
}
