//! The value of an expression, and arithmetic that keeps it exact while it can.

use elect_maths::{exp2, log2, powf};
use num_bigint::BigUint;
use num_traits::{CheckedSub, Pow, ToPrimitive};

use crate::decimal::Decimal;
use crate::error::NumberError;
use crate::parser::{Expression, Operator, decimal_digits};

/// Whole numbers up to 2 to this power are kept digit for digit. A higher limit
/// would tell more sizes apart, at the price of longer names and slower
/// parsing.
pub(crate) const EXACT_BITS: f64 = 4096.0;

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Whole(BigUint),
    /// Negative, or with a fractional part as written.
    Real(f64),
    /// 2 to this power: too long to keep exactly, or the result of a fractional
    /// exponent.
    Power(f64),
}

impl Number {
    /// Only a formula may have n, a logarithm or a quotient.
    pub fn of(expression: &Expression) -> Result<Self, NumberError> {
        match expression {
            Expression::Literal(text) => Self::literal(text).ok_or(NumberError::Syntax),
            Expression::Negative(inner) => Ok(Self::Real(-Self::of(inner)?.to_f64())),
            Expression::N | Expression::Log(_) => Err(NumberError::Syntax),
            Expression::Binary(left, operator, right) => {
                let (left, right) = (Self::of(left)?, Self::of(right)?);
                match operator {
                    Operator::Plus => left.plus(right),
                    Operator::Minus => left.minus(right),
                    Operator::Times => Ok(left.times(right)),
                    Operator::Power => Ok(left.raised_to(right)),
                    Operator::Over => Err(NumberError::Syntax),
                }
            }
        }
    }

    /// Keeps `2.5e30` exact, which going through `f64` would not.
    fn literal(text: &str) -> Option<Self> {
        let (digits, tens) = decimal_digits(text)?;
        if tens < 0 {
            return text.parse().ok().map(Self::Real);
        }
        let scale = Self::Whole(10_u32.into()).raised_to(Self::Whole(tens.unsigned_abs().into()));
        Some(Self::Whole(digits.parse().ok()?).times(scale))
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Whole(whole) => whole.to_f64().unwrap_or(f64::INFINITY),
            Self::Real(real) => *real,
            Self::Power(exponent) => exp2(*exponent),
        }
    }

    pub fn log2(&self) -> f64 {
        match self {
            Self::Whole(whole) => log2_of(whole),
            Self::Real(real) => log2(*real),
            Self::Power(exponent) => *exponent,
        }
    }

    pub fn plus(self, other: Self) -> Result<Self, NumberError> {
        Ok(Self::Whole(self.into_term()? + other.into_term()?))
    }

    pub fn minus(self, other: Self) -> Result<Self, NumberError> {
        let difference = self.into_term()?.checked_sub(&other.into_term()?);
        difference.map(Self::Whole).ok_or(NumberError::NotWhole)
    }

    /// Only exact numbers may be added, since a rounded sum would silently lose
    /// its smaller term.
    fn into_term(self) -> Result<BigUint, NumberError> {
        match self {
            Self::Whole(whole) => Ok(whole),
            Self::Real(_) | Self::Power(_) => Err(NumberError::InexactSum),
        }
    }

    pub fn times(self, other: Self) -> Self {
        let bits = self.log2() + other.log2();
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) if bits <= EXACT_BITS => Self::Whole(a * b),
            (Self::Whole(whole), Self::Real(real)) | (Self::Real(real), Self::Whole(whole)) => {
                Self::multiple(whole, real)
            }
            _ if bits >= 1.0 => Self::Power(bits),
            (a, b) => Self::Real(a.to_f64() * b.to_f64()),
        }
    }

    /// `whole` times `real`, exactly if that is whole, as `1.5*2^16` is.
    fn multiple(whole: BigUint, real: f64) -> Self {
        if let Some(decimal) = Decimal::new(real)
            && let Some(product) = decimal.whole_multiple(&whole)
        {
            return Self::Whole(product);
        }
        Self::Real(real * Self::Whole(whole).to_f64())
    }

    pub fn raised_to(self, exponent: Self) -> Self {
        let bits = self.log2() * exponent.to_f64();
        if bits <= EXACT_BITS
            && let (Self::Whole(base), Self::Whole(exponent)) = (&self, &exponent)
            && let Some(exponent) = exponent.to_u32()
        {
            return Self::Whole(Pow::pow(base, exponent));
        }
        if bits >= 1.0 {
            Self::Power(bits)
        } else {
            Self::Real(powf(self.to_f64(), exponent.to_f64()))
        }
    }
}

/// The base-2 logarithm, also of a number too large for an `f64`.
pub(crate) fn log2_of(whole: &BigUint) -> f64 {
    if whole.count_ones() == 1 {
        return (whole.bits() - 1) as f64;
    }
    // The top 64 bits hold all that an `f64` can.
    let shift = whole.bits().saturating_sub(64);
    let top = (whole >> shift).to_f64().unwrap_or(f64::NAN);
    log2(top) + shift as f64
}
