//! Inclusion–exclusion over the parts that have a lone device, with as many
//! digits as it cancels.
//!
//! The chance of none is Σ (−1)^k S_k, where S_k is the expected number of
//! k-sets of such parts:
//!
//! ```text
//! S_k = C(d, k) · n(n − 1)…(n − k + 1)/d^k · (1 − k/d)^(n − k)
//! ```

use elect_maths::exp2;
use num_bigint::{BigInt, BigUint};

use crate::interval::Interval;

/// Digits carried for the growth of rounding errors, on top of those for the
/// n-th power. They allow for 2^12 products in a coefficient, with room to
/// spare.
const GUARD_BITS: u64 = 32;

/// The chance that no part has exactly one device, to within about 2^(10 −
/// `bits`). `lone` is roughly S_1, and only sets the digits of a first try.
pub(super) fn no_lone_device(parts: u128, devices: u128, lone: f64, bits: u64) -> Interval {
    // The terms rise to about e^μ, and a power multiplies errors by n.
    let spare = u64::from(devices.ilog2()) + GUARD_BITS;
    let mut digits = bits + spare + (2.0 * lone) as u64;
    loop {
        match sum(parts, devices, bits, digits, spare) {
            Some(sum) => return sum,
            None => digits *= 2,
        }
    }
}

/// The sum in units of 2^-`bits`. `None` if some term is too large for `digits`
/// to give it within a unit, with `spare` of them lost to rounding.
fn sum(parts: u128, devices: u128, bits: u64, digits: u64, spare: u64) -> Option<Interval> {
    let mut coefficient = Long::one();
    let mut total = BigInt::from(1) << bits;
    let mut error: u32 = 0;
    for k in 1..=parts.min(devices) {
        let ways = BigUint::from(parts - k + 1) * (devices - k + 1);
        let step = Long::ratio(ways, &(BigUint::from(parts) * k), digits);
        coefficient = coefficient.times(&step, digits);
        let elsewhere = Long::ratio((parts - k).into(), &parts.into(), digits);
        let others = elsewhere.power(devices - k, digits);
        let term = coefficient.times(&others, digits).in_units(bits);
        if term.bits() + spare > digits {
            return None;
        }
        // One unit for the rounding on the way, and one for the last.
        error += 2;
        if term == BigUint::ZERO {
            // By Bonferroni's inequalities, this term bounds the rest of the
            // sum.
            break;
        } else if k % 2 == 1 {
            total -= BigInt::from(term);
        } else {
            total += BigInt::from(term);
        }
    }
    let low = to_float(&total - error, bits);
    let high = to_float(&total + error, bits);
    Some(Interval::outward(low.next_down(), high.next_up()))
}

/// `units` · 2^-`bits`, or 0 if that is negative. It is rounded twice.
fn to_float(units: BigInt, bits: u64) -> f64 {
    let Some(units) = units.to_biguint() else {
        return 0.0;
    };
    let dropped = units.bits().saturating_sub(u64::BITS.into());
    let leading = (units >> dropped).iter_u64_digits().next().unwrap_or(0);
    leading as f64 * exp2(dropped as f64 - bits as f64)
}

/// `mantissa` · 2^`exponent`. Each operation rounds down, by less than the
/// share 2^(1 − digits).
#[derive(Clone)]
struct Long {
    mantissa: BigUint,
    exponent: i64,
}

impl Long {
    fn one() -> Self {
        Self {
            mantissa: 1_u32.into(),
            exponent: 0,
        }
    }

    fn ratio(numerator: BigUint, denominator: &BigUint, digits: u64) -> Self {
        let shift = digits + denominator.bits();
        Self {
            mantissa: (numerator << shift) / denominator,
            exponent: -(shift as i64),
        }
    }

    fn times(&self, other: &Self, digits: u64) -> Self {
        let product = &self.mantissa * &other.mantissa;
        let dropped = product.bits().saturating_sub(digits);
        Self {
            mantissa: product >> dropped,
            // Only the exponent of 0 can grow so far.
            exponent: self
                .exponent
                .saturating_add(other.exponent)
                .saturating_add(dropped as i64),
        }
    }

    fn power(&self, exponent: u128, digits: u64) -> Self {
        let mut power = Self::one();
        for bit in (0..u128::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power, digits);
            if (exponent >> bit) & 1 == 1 {
                power = power.times(self, digits);
            }
        }
        power
    }

    /// The whole number of units of 2^-`bits` in it.
    fn in_units(&self, bits: u64) -> BigUint {
        let shift = self.exponent.saturating_add(bits as i64);
        if shift >= 0 {
            &self.mantissa << shift.unsigned_abs()
        } else {
            &self.mantissa >> shift.unsigned_abs()
        }
    }
}
