//! Floats of many digits that carry a bound on their own error.
//!
//! An alternating series takes millions of operations on a few hundred bits.
//! The libraries of big floats allocate for each and bound no error, so this
//! type has a fixed width.

mod arithmetic;
mod functions;
mod limbs;

use crate::interval::Interval;
pub(super) use limbs::MOST_LIMBS;
use limbs::{joined, shifted_down};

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

    /// Normalised, with `overflow`, less than 2^63, as one more limb on top.
    #[inline]
    fn with_overflow(mut self, overflow: u64) -> Self {
        if overflow == 0 {
            return self.normalised();
        }
        let bits = overflow.ilog2() + 1;
        self.limbs = shifted_down(&self.limbs, bits as usize);
        self.limbs[N - 1] |= overflow << (64 - bits);
        self.exponent += i64::from(bits);
        self.error = self.error * power_of_two(-i64::from(bits)) + 1.0;
        self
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
