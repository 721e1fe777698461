//! The least-squares line a + b·g.

use crate::summary::{Z_95, student};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub a: f64,
    pub b: f64,
    /// Half the 95% intervals of `a` and `b`, from the scatter about the line.
    pub margins: (f64, f64),
}

impl Line {
    /// Minimises the squares of the misses, each taken as a share of `scale` of its `y`.
    /// A constant `g` gives b = 0.
    pub fn fit(g: &[f64], y: &[f64], scale: impl Fn(f64) -> f64) -> Self {
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            g.iter()
                .zip(y)
                .map(|(&g, &y)| term(g, y) / elect_maths::square(scale(y)))
                .sum()
        };
        let weight = sum(&|_, _| 1.0);
        let (mean_g, mean_y) = (sum(&|g, _| g) / weight, sum(&|_, y| y) / weight);
        let spread = if g.iter().all(|&value| value == g[0]) {
            f64::INFINITY
        } else {
            sum(&|g, _| elect_maths::square(g - mean_g))
        };
        let b = sum(&|g, y| (g - mean_g) * (y - mean_y)) / spread;
        let a = mean_y - b * mean_g;
        let freedom = y.len() as f64 - if spread.is_finite() { 2.0 } else { 1.0 };
        let scatter = student(Z_95, freedom.clamp(1.0, 1e3) + 1.0)
            * (sum(&|g, y| elect_maths::square(y - a - b * g)) / freedom).sqrt();
        Self {
            a,
            b,
            margins: (
                scatter * (1.0 / weight + mean_g * mean_g / spread).sqrt(),
                scatter / spread.sqrt(),
            ),
        }
    }

    pub fn at(&self, g: f64) -> f64 {
        self.a + self.b * g
    }
}

#[cfg(test)]
mod tests {
    use super::Line;

    /// Anscombe's first data set: y = 3.0001 + 0.5001 x, with standard errors 1.1247 and 0.1179.
    #[test]
    fn the_fit_matches_a_published_regression() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [
            8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
        ];
        let Line { a, b, margins } = Line::fit(&x, &y, |_| 1.0);
        for (ours, published) in [
            (a, 3.0001),
            (b, 0.5001),
            (margins.0 / 2.2622, 1.1247),
            (margins.1 / 2.2622, 0.1179),
        ] {
            assert!((ours - published).abs() < 1e-4, "{ours}");
        }
    }
}
