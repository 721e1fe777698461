//! Means and rates, with their intervals.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// The normal quantile of a 95% interval.
pub(crate) const Z_95: f64 = 1.959_963_984_540_054;

/// A running mean and variance, by Welford's method.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moments {
    pub count: u64,
    pub mean: f64,
    squares: f64,
}

impl Moments {
    pub fn add(&mut self, value: f64) {
        self.merge(Self {
            count: 1,
            mean: value,
            squares: 0.0,
        });
    }

    #[inline]
    pub fn merge(&mut self, other: Self) {
        if other.count > 0 {
            let (shift, share) = (
                other.mean - self.mean,
                other.count as f64 / (self.count + other.count) as f64,
            );
            self.squares += other.squares + shift * shift * share * self.count as f64;
            self.mean += shift * share;
            self.count += other.count;
        }
    }

    pub fn deviation(&self) -> Option<f64> {
        (self.count > 1).then(|| (self.squares / (self.count - 1) as f64).sqrt())
    }

    /// Half the width of the mean's 95% interval.
    pub fn half_width(&self) -> Option<f64> {
        Some(student(Z_95, self.count as f64) * self.deviation()? / (self.count as f64).sqrt())
    }
}

impl FromIterator<f64> for Moments {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut moments = Self::default();
        values.into_iter().for_each(|value| moments.add(value));
        moments
    }
}

/// What the normal quantile `z` becomes when the variance comes from `count` values.
pub(crate) fn student(z: f64, count: f64) -> f64 {
    let freedom = count - 1.0;
    match StudentsT::new(0.0, 1.0, freedom) {
        Ok(law) if freedom < 1000.0 => law.inverse_cdf(Normal::standard().cdf(z)),
        // `statrs` loses accuracy here, where two terms of Fisher's expansion are enough.
        _ => z + (z.powi(3) + z) / (4.0 * freedom.max(1.0)),
    }
}

/// Wilson's interval for a share, which stays honest at 0 and at 1.
pub(crate) fn wilson(share: f64, count: f64, z: f64) -> (f64, f64) {
    let pull = z * z / count;
    let (centre, half) = (
        share + pull / 2.0,
        (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt(),
    );
    (
        ((centre - half) / (1.0 + pull)).max(0.0).min(share),
        ((centre + half) / (1.0 + pull)).min(1.0).max(share),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_match_published_tables() {
        for (count, quantile) in [
            (2.0, 12.7062),
            (11.0, 2.2281),
            (121.0, 1.9799),
            (1001.0, 1.9623),
            (1e9, 1.96),
        ] {
            assert!((student(Z_95, count) - quantile).abs() < 1e-4, "{count}");
        }
        // Newcombe (1998), Table II.
        let (low, high) = wilson(81.0 / 263.0, 263.0, Z_95);
        assert!((low - 0.2553).abs() < 1e-4 && (high - 0.3662).abs() < 1e-4);
        assert!((wilson(0.0, 20.0, Z_95).1 - 0.1611).abs() < 1e-4);
    }

    #[test]
    fn merging_keeps_a_small_variance_under_a_huge_mean() {
        let mut first: Moments = [1e12 + 1.0, 1e12 + 2.0].into_iter().collect();
        first.merge([1e12 + 3.0, 1e12 + 4.0, 1e12 + 5.0].into_iter().collect());
        assert_eq!(
            (first.mean, first.deviation()),
            (1e12 + 3.0, Some(2.5_f64.sqrt()))
        );
    }
}
