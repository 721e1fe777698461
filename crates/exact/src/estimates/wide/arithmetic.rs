//! Sums and products of wide floats.

use std::ops::{Add, Mul, Neg, Sub};

use super::limbs::{add, shifted_down, subtract, upper_product};
use super::{Wide, power_of_two};

impl<const N: usize> Wide<N> {
    #[inline]
    pub fn times(mut self, factor: u64) -> Self {
        if factor == 0 || self.is_zero() {
            return Self::ZERO;
        }
        let top_heavy = factor << factor.leading_zeros();
        let mut carry = self.limbs[0].carrying_mul(top_heavy, 0).1;
        for i in 1..N {
            (self.limbs[i - 1], carry) = self.limbs[i].carrying_mul(top_heavy, carry);
        }
        self.limbs[N - 1] = carry;
        self.exponent += i64::from(64 - factor.leading_zeros());
        self.error = self.error * (top_heavy as f64 * power_of_two(-64)) + 1.0;
        self.normalised()
    }

    /// This over a `divisor` of 1 or more.
    pub fn over(mut self, divisor: u64) -> Self {
        if self.is_zero() {
            return self;
        }
        let top_heavy = u128::from(divisor << divisor.leading_zeros());
        // Halved, so that the quotient fits.
        let halved = shifted_down(&self.limbs, 1);
        let mut rest = u128::from(halved[N - 1]);
        for i in (0..N).rev() {
            let next = if i > 0 { halved[i - 1] } else { 0 };
            let part = rest << 64 | u128::from(next);
            let quotient = part / top_heavy;
            self.limbs[i] = quotient as u64;
            rest = part - quotient * top_heavy;
        }
        self.exponent -= i64::from(63 - divisor.leading_zeros());
        self.error = self.error * (power_of_two(63) / top_heavy as f64) + 2.0;
        self.normalised()
    }

    /// The sum of the products of `pairs`. Nearly all the time is spent here,
    /// so it aligns each product just once, and normalises only the sum.
    pub fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)> + Clone) -> Self {
        let mut zero = Self::ZERO;
        for (first, second) in pairs.clone() {
            zero.exponent = zero.exponent.max(first.exponent + second.exponent);
        }
        // The positive products and the negative, each with its overflow.
        let mut sums = [([0; N], 0); 2];
        let mut error = 0.0;
        for (first, second) in pairs {
            if first.is_zero() || second.is_zero() {
                continue;
            }
            let gap = (zero.exponent - first.exponent - second.exponent).min(Self::BITS);
            error += first.error_of_product(second) * power_of_two(-gap) + (N + 2) as f64;
            let aligned = shifted_down(&first.limbs, gap as usize);
            let product = upper_product(&aligned, &second.limbs, N - gap as usize / 64);
            let (sum, overflow) = &mut sums[usize::from(first.is_negative != second.is_negative)];
            *overflow += u64::from(add(sum, &product));
        }
        if error == 0.0 {
            return Self::ZERO;
        }
        let [(limbs, overflow), negative] = sums;
        let positive = Self {
            limbs,
            error,
            ..zero
        }
        .with_overflow(overflow);
        if negative == ([0; N], 0) {
            return positive;
        }
        let (limbs, overflow) = negative;
        positive - Self { limbs, ..zero }.with_overflow(overflow)
    }

    /// What a product inherits from its factors, before it is normalised.
    #[inline]
    fn error_of_product(&self, other: &Self) -> f64 {
        let other_at_most = other.fraction() + other.error * power_of_two(-Self::BITS);
        self.error * other_at_most + other.error * self.fraction()
    }
}

impl<const N: usize> Add for Wide<N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (mut sum, small) = if self.exponent >= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        if small.is_zero() {
            return sum;
        }
        let gap = (sum.exponent - small.exponent).min(Self::BITS);
        let aligned = shifted_down(&small.limbs, gap as usize);
        sum.error += small.error * power_of_two(-gap) + 1.0;
        if sum.is_negative != small.is_negative {
            sum.is_negative ^= subtract(&mut sum.limbs, &aligned);
        } else if add(&mut sum.limbs, &aligned) {
            return sum.with_overflow(1);
        }
        if sum.limbs[N - 1] >> 63 == 1 {
            sum
        } else {
            sum.normalised()
        }
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.is_negative = !self.is_negative;
        self
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Mul for Wide<N> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let product = Self {
            limbs: upper_product(&self.limbs, &other.limbs, N),
            exponent: self.exponent + other.exponent,
            is_negative: self.is_negative != other.is_negative,
            error: self.error_of_product(&other) + (N + 1) as f64,
        };
        product.normalised()
    }
}
