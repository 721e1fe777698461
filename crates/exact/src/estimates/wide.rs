//! Floats of many digits that carry a bound on their own error.
//!
//! An alternating series takes millions of operations on a few hundred bits.
//! The libraries of big floats allocate for each and bound no error, so this
//! type has a fixed width.

use std::ops::{Add, Mul, Neg, Sub};

use crate::interval::Interval;

/// The widest number. With more limbs, its error would not fit an `f64`.
pub(super) const MOST_LIMBS: usize = 15;

/// ±0.`limbs` · 2^`exponent`, give or take `error` units in the last place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide<const N: usize> {
    /// Least significant first. The top bit is set, unless all are 0.
    limbs: [u64; N],
    exponent: i64,
    is_negative: bool,
    /// Its own rounding is a share of 2^-53 for each operation, which
    /// [`Self::radius`] covers by doubling it.
    error: f64,
}

impl<const N: usize> Wide<N> {
    const BITS: i64 = 64 * N as i64;

    pub const ZERO: Self = Self {
        limbs: [0; N],
        // Below that of any other number, so that sums align on the other.
        exponent: i64::MIN / 4,
        is_negative: false,
        error: 0.0,
    };

    pub fn whole(value: u64) -> Self {
        if value == 0 {
            return Self::ZERO;
        }
        let mut number = Self::ZERO;
        number.limbs[N - 1] = value << value.leading_zeros();
        number.exponent = (64 - value.leading_zeros()).into();
        number
    }

    /// A finite float of 0 or more, exactly.
    pub fn real(value: f64) -> Self {
        let biased = (value.to_bits() >> 52) as i64;
        let fraction = value.to_bits() & ((1 << 52) - 1);
        let mut number = Self::whole(fraction | u64::from(biased > 0) << 52);
        number.exponent += biased.max(1) - 1075;
        number
    }

    /// The same number at the greatest width.
    pub fn widest(self) -> Wide<MOST_LIMBS> {
        let mut limbs = [0; MOST_LIMBS];
        limbs[MOST_LIMBS - N..].copy_from_slice(&self.limbs);
        Wide {
            limbs,
            exponent: self.exponent,
            is_negative: self.is_negative,
            error: self.error * power_of_two(64 * (MOST_LIMBS - N) as i64),
        }
    }

    /// Whether it is known to be 0.
    pub fn is_zero(&self) -> bool {
        self.limbs[N - 1] == 0 && self.error == 0.0
    }

    /// The middle, to within a share of 2^-52 unless it underflows.
    pub fn to_f64(self) -> f64 {
        let size = scaled(self.limbs[N - 1] as f64, self.exponent - 64);
        if self.is_negative { -size } else { size }
    }

    /// How far the true value may be from the middle.
    pub fn radius(self) -> f64 {
        scaled(2.0 * self.error, self.exponent - Self::BITS) + f64::MIN_POSITIVE
    }

    /// Bounds on a probability that lies within `distance` of this number.
    pub fn probability(self, distance: f64) -> Interval {
        let middle = self.to_f64();
        let radius = self.radius() + distance + middle.abs() * f64::EPSILON;
        if !radius.is_finite() {
            return Interval::at_most(1.0);
        }
        Interval::outward(middle - radius, middle + radius).capped_at(1.0)
    }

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

    pub fn pow(self, mut exponent: u64) -> Self {
        let (mut power, mut factor) = (Self::whole(1), self);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = power * factor;
            }
            exponent >>= 1;
            factor = factor * factor;
        }
        power
    }

    /// 1 over this positive number, by Newton's method.
    pub fn reciprocal(self) -> Self {
        let one = Self::whole(1);
        let mut guess = Self::real(1.0 / self.limbs[N - 1].max(1) as f64);
        guess.exponent += 64 - self.exponent;
        // Each step doubles the 50 bits that a float gives.
        for _ in 0..N.ilog2() + 2 {
            guess = guess + guess * (one - self * guess);
        }
        // With r = 1 − self · guess, the truth is guess / (1 − r).
        guess.error = 0.0;
        let residue = one - self * guess;
        let share = residue.to_f64().abs() + residue.radius();
        guess.error = if share < 0.25 {
            scaled(2.0 * share, Self::BITS)
        } else {
            f64::INFINITY
        };
        guess
    }

    /// e to this power: Taylor's series of a small part of it, then squarings.
    pub fn exp(mut self) -> Self {
        // It balances the terms against the squarings.
        const SMALL_BITS: i64 = 16;
        let halvings = (self.exponent + SMALL_BITS).max(0);
        self.exponent -= halvings;
        let mut power = Self::whole(1);
        for order in (1..=Self::BITS / SMALL_BITS).rev() {
            power = Self::whole(1) + (power * self).over(order as u64);
        }
        // The terms left out are less than the last place.
        power.error += 1.0;
        for _ in 0..halvings {
            power = power * power;
        }
        power
    }

    /// At least 0.`limbs`.
    fn fraction(&self) -> f64 {
        ((self.limbs[N - 1] >> 11) as i64 + 1) as f64 * power_of_two(-53)
    }

    #[inline]
    fn normalised(mut self) -> Self {
        if self.limbs[N - 1] == 0 {
            if self.limbs == [0; N] {
                return self;
            }
            while self.limbs[N - 1] == 0 {
                self.limbs.rotate_right(1);
                self.exponent -= 64;
                self.error *= power_of_two(64);
            }
        }
        let shift = self.limbs[N - 1].leading_zeros();
        for i in (1..N).rev() {
            self.limbs[i] = (joined(self.limbs[i], self.limbs[i - 1]) << (shift & 63) >> 64) as u64;
        }
        self.limbs[0] <<= shift;
        self.exponent -= i64::from(shift);
        self.error *= power_of_two(shift.into());
        self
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
        let mut carry = false;
        if sum.is_negative == small.is_negative {
            for (limb, part) in sum.limbs.iter_mut().zip(aligned) {
                (*limb, carry) = limb.carrying_add(part, carry);
            }
            if carry {
                sum.limbs = shifted_down(&sum.limbs, 1);
                sum.limbs[N - 1] |= 1 << 63;
                sum.exponent += 1;
                sum.error = (sum.error + 1.0) / 2.0;
            }
        } else {
            for (limb, part) in sum.limbs.iter_mut().zip(aligned) {
                (*limb, carry) = limb.borrowing_sub(part, carry);
            }
            if carry {
                sum.is_negative = !sum.is_negative;
                for limb in &mut sum.limbs {
                    (*limb, carry) = (!*limb).carrying_add(0, carry);
                }
            }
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
        // The upper half of the product and one limb below it. What is left
        // out is less than N + 1 units in the last place.
        let mut upper = [0_u64; MOST_LIMBS + 1];
        for (i, limb) in self.limbs.into_iter().enumerate() {
            let mut carry = 0;
            for (total, &factor) in upper.iter_mut().zip(&other.limbs[N - 1 - i..]) {
                (*total, carry) = limb.carrying_mul_add(factor, *total, carry);
            }
            upper[i + 1] = carry;
        }
        let other_at_most = other.fraction() + other.error * power_of_two(-Self::BITS);
        let product = Self {
            limbs: std::array::from_fn(|i| upper[i + 1]),
            exponent: self.exponent + other.exponent,
            is_negative: self.is_negative != other.is_negative,
            error: self.error * other_at_most + other.error * self.fraction() + (N + 1) as f64,
        };
        product.normalised()
    }
}

fn joined(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline]
fn shifted_down<const N: usize>(limbs: &[u64; N], bits: usize) -> [u64; N] {
    let limb = |i: usize| limbs.get(i + bits / 64).copied().unwrap_or(0);
    std::array::from_fn(|i| (joined(limb(i + 1), limb(i)) >> (bits % 64)) as u64)
}

/// For an `exponent` within ±1022.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// `value` · 2^`exponent`. Beyond the clamp it overflows or underflows anyway.
fn scaled(value: f64, exponent: i64) -> f64 {
    let exponent = exponent.clamp(-3000, 3000);
    let third = power_of_two(exponent / 3);
    value * third * third * power_of_two(exponent - 2 * (exponent / 3))
}
