//! A sample's mean and variance.

use super::{Z_95, student};

/// A running mean and variance, by Welford's method.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moments {
    /// The number of values.
    pub count: u64,
    /// Their mean, or 0 if there is none.
    pub mean: f64,
    /// The sum of the squared distances from the mean.
    squares: f64,
}

impl Moments {
    /// Takes in one more value.
    #[inline]
    pub fn add(&mut self, value: f64) {
        self.merge(Self {
            count: 1,
            mean: value,
            squares: 0.0,
        });
    }

    /// Takes in all the values of `other`.
    #[inline]
    pub fn merge(&mut self, other: Self) {
        if other.count == 0 {
            return;
        }
        let shift = other.mean - self.mean;
        let share = other.count as f64 / (self.count + other.count) as f64;
        self.squares += other.squares + shift * shift * share * self.count as f64;
        self.mean += shift * share;
        self.count += other.count;
    }

    /// The sample's standard deviation. It takes two values.
    pub fn deviation(&self) -> Option<f64> {
        (self.count > 1).then(|| (self.squares / (self.count - 1) as f64).sqrt())
    }

    /// Half the width of the mean's 95% interval. It takes two values.
    pub fn half_width(&self) -> Option<f64> {
        let count = self.count as f64;
        Some(student(Z_95, count) * self.deviation()? / count.sqrt())
    }
}

impl FromIterator<f64> for Moments {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut moments = Self::default();
        for value in values {
            moments.add(value);
        }
        moments
    }
}
