//! Exact decimal fractions. With floats, ⌈(1+ε)^i⌉ can land on the wrong side
//! of a whole number, which would change a schedule.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// Rounding grows with a power, to at most about 2^128 of the last bit. This
/// leaves 64 bits to tell it from a whole number.
const FRACTION_BITS: u32 = 192;

/// A decimal fraction, exactly as a config writes it: 0.1 is 1/10, not the
/// nearest `f64`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    numerator: u128,
    denominator: u128,
}

impl Decimal {
    /// The least above 0. From here up, all the digits of any `f64` fit, so a
    /// value between two decimals is never refused.
    pub const LEAST: f64 = 1e-19;

    /// `None` if `value` is negative, huge, or between 0 and [`Self::LEAST`].
    pub fn new(value: f64) -> Option<Self> {
        if value != 0.0 && value < Self::LEAST {
            return None;
        }
        let text = value.to_string();
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        Some(Self {
            numerator: format!("{whole}{fraction}").parse().ok()?,
            denominator: 10_u128.pow(fraction.len() as u32),
        })
    }

    /// This plus 1.
    ///
    /// # Panics
    /// If the numerator passes 2^128, which one call on a new decimal never
    /// does.
    #[must_use]
    pub fn plus_one(self) -> Self {
        let numerator = self.numerator.checked_add(self.denominator);
        Self {
            numerator: numerator.expect("a decimal's numerator fits 128 bits"),
            ..self
        }
    }

    /// This times `whole`, if that is a whole number.
    pub fn whole_multiple(self, whole: &BigUint) -> Option<BigUint> {
        let product = whole * self.numerator;
        if &product % self.denominator != BigUint::ZERO {
            return None;
        }
        Some(product / self.denominator)
    }

    /// ⌈x⌉, ⌈x²⌉, ⌈x³⌉, … for as long as they fit.
    pub fn ceiled_powers(self) -> impl Iterator<Item = u128> {
        let numerator = BigUint::from(self.numerator);
        let denominator = BigUint::from(self.denominator);
        // A power's own digits grow without end, so it is held between two
        // multiples of 1/`one`, and worked out only if their ceilings differ.
        let one = BigUint::from(1_u32) << FRACTION_BITS;
        let (mut low, mut high) = (one.clone(), one.clone());
        (1..).map_while(move |exponent| {
            low = &low * &numerator / &denominator;
            high = ceiled_ratio(&(&high * &numerator), &denominator);
            let mut power = ceiled_ratio(&low, &one);
            if high > &power * &one {
                power = ceiled_ratio(&numerator.pow(exponent), &denominator.pow(exponent));
            }
            power.to_u128()
        })
    }
}

fn ceiled_ratio(numerator: &BigUint, denominator: &BigUint) -> BigUint {
    (numerator + denominator - 1_u32) / denominator
}

#[cfg(test)]
mod tests {
    use super::*;

    fn power(base: f64, exponent: usize) -> Option<u128> {
        Decimal::new(base)
            .unwrap()
            .ceiled_powers()
            .nth(exponent - 1)
    }

    #[test]
    fn the_extremes_are_exact_or_refused() {
        assert_eq!(power(0.0, 3), Some(0));
        assert_eq!(power(2.0, 127), Some(1 << 127));
        let largest = Decimal::new(3.4e38).unwrap().plus_one();
        assert_eq!(
            largest.ceiled_powers().next(),
            Some(34 * 10_u128.pow(37) + 1)
        );
        for value in [3.5e38, 1e-20, -1.0, f64::NAN, f64::INFINITY] {
            assert!(Decimal::new(value).is_none(), "{value}");
        }
    }

    #[test]
    fn powers_are_exact_where_floats_are_not() {
        assert_eq!(power(3.0, 80), Some(3_u128.pow(80)));
        assert_eq!(power(1.5, 80), Some((3_u128.pow(80) >> 80) + 1));
        assert_eq!(power(1.1, 30), Some(11_u128.pow(30) / 10_u128.pow(30) + 1));
        assert_eq!(power(2.0, 128), None);
        // Here the lower bound has fallen to 0.
        assert_eq!(power(0.1, 80), Some(1));
        // 1.0001^6931 = 1.99984, and 1.0001^6932 = 2.00004.
        assert_eq!(power(1.0001, 6931), Some(2));
        assert_eq!(power(1.0001, 6932), Some(3));
        let barely_above_one = Decimal::new(1e-18).unwrap().plus_one();
        assert_eq!(barely_above_one.ceiled_powers().next(), Some(2));
    }
}
