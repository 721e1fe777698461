//! Fractions of whole numbers of any length.

use elect_maths::log2;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Signed, Zero};

use crate::number::log2_of;

/// So many digits of a quotient settle its nearest `f64`, with room to spare.
const QUOTIENT_DIGITS: u64 = 60;

/// In lowest terms, with a denominator above 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub(crate) numerator: BigInt,
    pub(crate) denominator: BigInt,
}

impl Fraction {
    /// `denominator` must not be 0.
    pub(crate) fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let (mut divisor, mut rest) = (numerator.abs(), denominator.abs());
        while !rest.is_zero() {
            (rest, divisor) = (divisor % &rest, rest);
        }
        divisor *= denominator.signum();
        Self {
            numerator: numerator / &divisor,
            denominator: denominator / divisor,
        }
    }

    pub(crate) fn whole(whole: impl Into<BigInt>) -> Self {
        Self::new(whole.into(), BigInt::one())
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.denominator.is_one()
    }

    /// log₂ of the longer of its two terms.
    pub(crate) fn length(&self) -> f64 {
        log2_of(self.numerator.magnitude().max(self.denominator.magnitude()))
    }

    /// Not a number if it is negative.
    pub(crate) fn log2(&self) -> f64 {
        if self.numerator.is_negative() {
            return f64::NAN;
        }
        // Near 1, a difference of logarithms would lose digits.
        if !self.is_whole() && self.to_f64().is_normal() {
            return log2(self.to_f64());
        }
        log2_of(self.numerator.magnitude()) - log2_of(self.denominator.magnitude())
    }

    pub(crate) fn is_power_of_two(&self) -> bool {
        self.numerator.is_positive()
            && self.numerator.magnitude().count_ones() == 1
            && self.denominator.magnitude().count_ones() == 1
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self::new(
            &self.numerator * &other.denominator + &other.numerator * &self.denominator,
            &self.denominator * &other.denominator,
        )
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::new(
            &self.numerator * &other.numerator,
            &self.denominator * &other.denominator,
        )
    }

    /// `None` for 0.
    pub(crate) fn inverse(&self) -> Option<Self> {
        (!self.numerator.is_zero()).then(|| Self {
            numerator: &self.denominator * self.numerator.signum(),
            denominator: self.numerator.abs(),
        })
    }

    pub(crate) fn power(&self, exponent: u32) -> Self {
        Self {
            numerator: Pow::pow(&self.numerator, exponent),
            denominator: Pow::pow(&self.denominator, exponent),
        }
    }

    /// Its root of this `degree`, if that is a fraction.
    pub(crate) fn root(&self, degree: u32) -> Option<Self> {
        if degree == 1 || *self == Self::whole(1) {
            return Some(self.clone());
        }
        if self.numerator.is_negative() || f64::from(degree) > self.length() {
            return None;
        }
        let root = Self {
            numerator: self.numerator.nth_root(degree),
            denominator: self.denominator.nth_root(degree),
        };
        (root.power(degree) == *self).then_some(root)
    }

    /// The nearest whole number, with a half rounded up. `None` below 0.
    pub(crate) fn rounded(&self) -> Option<BigUint> {
        let denominator = self.denominator.magnitude();
        Some((self.numerator.to_biguint()? + denominator / 2_u32) / denominator)
    }

    /// The `f64` that typing its digits gives.
    pub(crate) fn to_f64(&self) -> f64 {
        // A decimal digit is worth more than three bits.
        let places = QUOTIENT_DIGITS + self.denominator.bits() / 3;
        let digits = &self.numerator * Pow::pow(BigInt::from(10), places) / &self.denominator;
        format!("{digits}e-{places}").parse().unwrap_or(f64::NAN)
    }
}
