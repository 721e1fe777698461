//! The least-squares line y = a + b·g.

use elect_maths::square;

/// A fitted line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub a: f64,
    pub b: f64,
}

impl Line {
    /// Each miss counts as a share of its entry in `units`. A constant `g`
    /// gives b = 0.
    pub fn fit(g: &[f64], y: &[f64], units: &[f64]) -> Self {
        let sum = |term: &dyn Fn(usize) -> f64| -> f64 {
            (0..y.len()).map(|i| term(i) / square(units[i])).sum()
        };
        let weight = sum(&|_| 1.0);
        let mean_g = sum(&|i| g[i]) / weight;
        let mean_y = sum(&|i| y[i]) / weight;
        let b = if g.iter().all(|&value| value == g[0]) {
            0.0
        } else {
            sum(&|i| (g[i] - mean_g) * (y[i] - mean_y)) / sum(&|i| square(g[i] - mean_g))
        };
        Self {
            a: mean_y - b * mean_g,
            b,
        }
    }

    /// The line that counts all misses alike.
    pub fn plain(g: &[f64], y: &[f64]) -> Self {
        Self::fit(g, y, &vec![1.0; y.len()])
    }

    pub fn at(&self, g: f64) -> f64 {
        self.a + self.b * g
    }
}

#[cfg(test)]
mod tests {
    use super::Line;

    /// Anscombe's first data set: y = 3.0001 + 0.5001 x.
    #[test]
    fn the_fit_matches_a_published_regression() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [
            8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
        ];
        let line = Line::plain(&x, &y);
        assert!((line.a - 3.0001).abs() < 1e-4 && (line.b - 0.5001).abs() < 1e-4);
    }
}
