use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A decimal fraction, exactly as a config writes it: 0.1 is 1/10, not the nearest `f64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal {
    numerator: u128,
    denominator: u128,
}

impl Decimal {
    /// Every `f64` from 0.01 up prints within this, and it keeps long runs of powers quick.
    pub const MAX_PLACES: usize = 19;

    /// `None` if `value` is negative, huge, or has more than [`Self::MAX_PLACES`] decimal places.
    pub fn new(value: f64) -> Option<Self> {
        let text = value.to_string();
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let places = Some(fraction.len()).filter(|&places| places <= Self::MAX_PLACES)?;
        Some(Self {
            numerator: format!("{whole}{fraction}").parse().ok()?,
            denominator: 10_u128.pow(places as u32),
        })
    }

    pub fn plus_one(self) -> Self {
        Self {
            numerator: self.numerator + self.denominator,
            ..self
        }
    }

    /// This times `whole`, if that is a whole number.
    pub fn whole_multiple(self, whole: &BigUint) -> Option<BigUint> {
        let product = whole * self.numerator;
        (&product % self.denominator == BigUint::ZERO).then(|| product / self.denominator)
    }

    /// ⌈x⌉, ⌈x²⌉, ⌈x³⌉, … for as long as they fit.
    pub fn ceiled_powers(self) -> impl Iterator<Item = u128> {
        let (mut numerator, mut denominator) = (BigUint::from(1_u32), BigUint::from(1_u32));
        std::iter::from_fn(move || {
            numerator *= self.numerator;
            denominator *= self.denominator;
            ((&numerator - 1_u32) / &denominator + 1_u32).to_u128()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_exact_where_floats_are_not() {
        let power = |base, i: usize| Decimal::new(base).unwrap().ceiled_powers().nth(i - 1);
        assert_eq!(power(3.0, 80), Some(3_u128.pow(80)));
        assert_eq!(power(1.5, 80), Some((3_u128.pow(80) >> 80) + 1));
        assert_eq!(power(1.1, 30), Some(11_u128.pow(30) / 10_u128.pow(30) + 1));
        assert_eq!(power(2.0, 128), None);
        let barely_above_one = Decimal::new(1e-18).unwrap().plus_one();
        assert_eq!(barely_above_one.ceiled_powers().next(), Some(2));
    }
}
