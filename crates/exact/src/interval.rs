//! A number between two bounds, with arithmetic that keeps the bounds sound.

use std::ops::{Add, Mul};

use elect_channel::Round;

/// Bounds on a number of 0 or more, such as a probability or a mean.
///
/// Each operation rounds the low end down and the high end up, so the true
/// result stays between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The number is at least this.
    pub low: f64,
    /// It is at most this.
    pub high: f64,
}

impl Interval {
    /// Just 0.
    pub const ZERO: Self = Self::exactly(0.0);
    /// Just 1.
    pub const ONE: Self = Self::exactly(1.0);
    /// A mean that is known to be infinite.
    pub const INFINITE: Self = Self::exactly(f64::INFINITY);

    /// A number that the float holds without error.
    pub const fn exactly(value: f64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    /// From 0 up to `high`.
    pub const fn at_most(high: f64) -> Self {
        Self { low: 0.0, high }
    }

    /// `value`, give or take the share `error` of itself.
    pub fn around(value: f64, error: f64) -> Self {
        Self::outward(
            value * (1.0 - error).next_down(),
            value * (1.0 + error).next_up(),
        )
    }

    /// A number of rounds.
    pub fn of_rounds(rounds: Round) -> Self {
        Self::whole(rounds.get())
    }

    /// A whole number, which a float holds exactly only up to 2^53.
    pub fn whole(number: u128) -> Self {
        let value = number as f64;
        if number <= 1 << f64::MANTISSA_DIGITS {
            Self::exactly(value)
        } else {
            Self::outward(value, value)
        }
    }

    /// Two ends that have each been rounded once, to the nearest float.
    pub fn outward(low: f64, high: f64) -> Self {
        Self {
            low: low.next_down().max(0.0),
            high: high.next_up(),
        }
    }

    /// 1 less this probability.
    #[must_use]
    pub fn complement(self) -> Self {
        Self::outward(1.0 - self.high, 1.0 - self.low).capped_at(1.0)
    }

    /// 1 over this, which is above 0. Past the floats, only the high end is
    /// infinite.
    #[must_use]
    pub fn reciprocal(self) -> Self {
        Self::outward(1.0 / self.high, 1.0 / self.low.abs())
    }

    /// 1 + this + this² + …
    #[must_use]
    pub fn geometric_series(self) -> Self {
        if self.low >= 1.0 {
            return Self::INFINITE;
        }
        self.complement().reciprocal()
    }

    /// The same number, given that it is at most `limit`.
    #[must_use]
    pub fn capped_at(self, limit: f64) -> Self {
        Self {
            low: self.low.min(limit),
            high: self.high.min(limit),
        }
    }

    /// This to a whole power.
    #[must_use]
    pub fn pow(self, mut exponent: u64) -> Self {
        let (mut power, mut factor) = (Self::ONE, self);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = power * factor;
            }
            factor = factor * factor;
            exponent >>= 1;
        }
        power
    }

    /// Whether `value` lies between the ends.
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The middle, if both ends are within the share `tolerance` of it.
    pub fn value_within(self, tolerance: f64) -> Option<f64> {
        if self.low == self.high {
            return Some(self.low);
        }
        let middle = self.low.midpoint(self.high);
        (self.high - self.low <= tolerance * self.low && middle.is_finite()).then_some(middle)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, sum) | (sum, Self::ZERO) => sum,
            (Self::INFINITE, _) | (_, Self::INFINITE) => Self::INFINITE,
            _ => Self::outward(self.low + other.low, self.high + other.high),
        }
    }
}

impl Mul for Interval {
    type Output = Self;

    /// What never happens adds nothing, however long it would take: 0 · ∞ = 0.
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::ONE, product) | (product, Self::ONE) => product,
            (Self::INFINITE, factor) | (factor, Self::INFINITE) if factor.low > 0.0 => {
                Self::INFINITE
            }
            _ if self.low == 0.0 || other.low == 0.0 => Self::outward(0.0, self.high * other.high),
            _ => Self::outward(self.low * other.low, self.high * other.high),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_hold_what_floats_would_miss() {
        // As floats, these sum to just below 1, and multiply to just 1.
        let tenth = Interval::outward(0.1, 0.1);
        let sum = (0..10).fold(Interval::ZERO, |sum, _| sum + tenth);
        assert!(sum.contains(1.0) && sum.value_within(1e-14).is_some());
        let square = Interval::exactly(1.0 + f64::EPSILON) * Interval::exactly(1.0 - f64::EPSILON);
        assert!(square.low < 1.0);
        assert!(Interval::exactly(0.5).pow(2000).high > 0.0);
        assert!(Interval::exactly(1e-20).complement().low < 1.0);
    }

    #[test]
    fn a_value_is_given_only_when_it_is_known() {
        assert_eq!(Interval::INFINITE.value_within(1e-6), Some(f64::INFINITY));
        assert_eq!(Interval::ZERO.value_within(1e-6), Some(0.0));
        let perhaps_infinite = Interval::at_most(1e-9) * Interval::INFINITE;
        let huge = Interval::exactly(1e200) * Interval::exactly(1e200);
        for unknown in [
            Interval::at_most(1e-300),
            Interval::around(1.0, 1e-5),
            perhaps_infinite,
            huge,
        ] {
            assert_eq!(unknown.value_within(1e-6), None, "{unknown:?}");
        }
    }

    #[test]
    fn a_series_is_finite_infinite_or_not_known_to_be_either() {
        let finite = Interval::exactly(0.75).geometric_series();
        assert!(finite.contains(4.0) && finite.value_within(1e-14).is_some());
        assert_eq!(Interval::ONE.geometric_series(), Interval::INFINITE);
        let unknown = Interval::around(1.0, 1e-3).geometric_series();
        assert!((999.0..1000.0).contains(&unknown.low) && unknown.high == f64::INFINITY);
    }
}
