//! The arithmetic of formulas and ranges, which keeps fractions exact too.
//!
//! A typed number has its own, in `number`, since names rest on how that
//! rounds.

use elect_maths::{exp2, log2, powf};
use num_bigint::BigInt;
use num_traits::{Float, Signed, ToPrimitive};

use crate::error::NumberError;
use crate::fraction::Fraction;
use crate::number::{EXACT_BITS, Number};
use crate::parser::{Expression, Operator, decimal_digits};
use crate::size::Size;

/// An `f64` holds every whole number up to 2 to this power.
const FLOAT_BITS: f64 = f64::MANTISSA_DIGITS as f64;

/// Below this logarithm, a size that is within a few last bits of a power of
/// ten is not so by chance.
const LOG2_OF_TOLD_DECADES: f64 = (1_u64 << 32) as f64;

/// A real number that is exact for as long as it can be.
#[derive(Clone, Debug, PartialEq)]
pub enum Amount {
    /// Its terms go up to 2^4096.
    Exact(Fraction),
    /// Rounded.
    Real(f64),
    /// 2 to this power.
    Power(f64),
}

impl Amount {
    /// A whole number.
    pub fn whole(whole: impl Into<i128>) -> Self {
        Self::Exact(Fraction::whole(whole.into()))
    }

    /// The number that was typed to give `real`, which must be finite: a short
    /// decimal, or else a multiple of a power of two.
    pub fn typed_as(real: f64) -> Self {
        if let Some(decimal) = Self::short_decimal(real) {
            return decimal;
        }
        let (mantissa, exponent, sign) = real.integer_decode();
        let scale = Self::whole(2).raised_to(&Self::whole(exponent));
        Self::whole(i128::from(mantissa) * i128::from(sign)).times(&scale)
    }

    /// `None` if `real` has more digits than every `f64` keeps.
    fn short_decimal(real: f64) -> Option<Self> {
        let text = format!("{:e}", real.abs());
        let (digits, _) = decimal_digits(&text)?;
        let size = Self::literal(&text).filter(|_| digits.len() <= f64::DIGITS as usize)?;
        Some(if real < 0.0 { size.negated() } else { size })
    }

    fn literal(text: &str) -> Option<Self> {
        let (digits, tens) = decimal_digits(text)?;
        let digits = Self::Exact(Fraction::whole(digits.parse::<BigInt>().ok()?));
        Some(digits.times(&Self::whole(10).raised_to(&Self::whole(tens))))
    }

    /// Reads `text` as a base and an exponent, so that a power of it can be
    /// exact though it is not, as the square of `2^0.5` is.
    pub fn parse_power(text: &str) -> Result<(Self, Self), NumberError> {
        Ok(match text.parse()? {
            Expression::Binary(base, Operator::Power, exponent) => {
                (Self::of(&base, None)?, Self::of(&exponent, None)?)
            }
            other => (Self::of(&other, None)?, Self::whole(1)),
        })
    }

    pub(crate) fn of(expression: &Expression, n: Option<&Size>) -> Result<Self, NumberError> {
        Ok(match expression {
            Expression::Literal(text) => Self::literal(text).ok_or(NumberError::Syntax)?,
            Expression::N => n.ok_or(NumberError::Syntax)?.into(),
            Expression::Negative(inner) => Self::of(inner, n)?.negated(),
            Expression::Log(inner) => Self::of(inner, n)?.logarithm(),
            Expression::Binary(left, operator, right) => {
                let (left, right) = (Self::of(left, n)?, Self::of(right, n)?);
                match operator {
                    Operator::Plus => left.plus(&right)?,
                    Operator::Minus => left.plus(&right.negated())?,
                    Operator::Times => left.times(&right),
                    Operator::Over => left.over(&right),
                    Operator::Power => left.raised_to(&right),
                }
            }
        })
    }

    /// The base-2 logarithm.
    pub fn log2(&self) -> f64 {
        match self {
            Self::Exact(fraction) => fraction.log2(),
            Self::Real(real) => log2(*real),
            Self::Power(exponent) => *exponent,
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(fraction) => fraction.to_f64(),
            Self::Real(real) => *real,
            Self::Power(exponent) => exp2(*exponent),
        }
    }

    /// The nearest size, with a half rounded up.
    pub fn to_size(&self) -> Result<Size, NumberError> {
        let bits = self.log2();
        match self {
            _ if bits.is_nan() => Err(NumberError::NotWhole),
            Self::Exact(fraction) => Size::of(Number::Whole(
                fraction.rounded().ok_or(NumberError::NotWhole)?,
            )),
            Self::Real(real) if bits < FLOAT_BITS => Ok((real.round() as u128).into()),
            _ => Size::from_log2(on_a_decade(bits)),
        }
    }

    /// Whether it is a fraction, or a whole power of two.
    pub fn is_exact(&self) -> bool {
        match self {
            Self::Exact(_) => true,
            Self::Real(_) => false,
            Self::Power(exponent) => exponent.fract() == 0.0,
        }
    }

    /// Whether it is exactly a whole number.
    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Exact(fraction) if fraction.is_whole())
    }

    /// Whether it is exactly a power of two, or a decimal of up to 15 digits.
    pub fn is_round(&self) -> bool {
        matches!(self, Self::Exact(fraction) if fraction.is_power_of_two())
            || Self::short_decimal(self.to_f64()).as_ref() == Some(self)
    }

    /// Minus this.
    #[must_use]
    pub fn negated(&self) -> Self {
        match self {
            Self::Exact(fraction) => Self::Exact(fraction.times(&Fraction::whole(-1))),
            _ => Self::Real(-self.to_f64()),
        }
    }

    /// The sum, unless a term is so large and so rough that 1 would be lost.
    pub fn plus(&self, other: &Self) -> Result<Self, NumberError> {
        if let (Self::Exact(a), Self::Exact(b)) = (self, other) {
            return Ok(Self::Exact(a.plus(b)));
        }
        let (a, b) = (self.to_f64(), other.to_f64());
        if a.abs().max(b.abs()) >= exp2(FLOAT_BITS) {
            return Err(NumberError::InexactSum);
        }
        Ok(Self::Real(a + b))
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        if let (Self::Exact(a), Self::Exact(b)) = (self, other) {
            let product = a.times(b);
            if product.length() <= EXACT_BITS {
                return Self::Exact(product);
            }
        }
        let bits = self.log2() + other.log2();
        if matches!(self, Self::Power(_)) || matches!(other, Self::Power(_)) {
            return Self::Power(bits);
        }
        Self::rounded(self.to_f64() * other.to_f64(), bits)
    }

    /// The quotient.
    #[must_use]
    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.raised_to(&Self::whole(-1)))
    }

    /// The power, which is exact if it is a fraction.
    #[must_use]
    pub fn raised_to(&self, exponent: &Self) -> Self {
        if let (Self::Exact(base), Self::Exact(exponent)) = (self, exponent)
            && let Some(power) = exact_power(base, exponent)
        {
            return Self::Exact(power);
        }
        let bits = self.log2() * exponent.to_f64();
        if matches!(self, Self::Power(_)) {
            return Self::Power(bits);
        }
        Self::rounded(powf(self.to_f64(), exponent.to_f64()), bits)
    }

    /// `real`, or its logarithm `bits` where a size would be held by that.
    fn rounded(real: f64, bits: f64) -> Self {
        if bits >= FLOAT_BITS || (bits.is_finite() && !real.is_normal()) {
            Self::Power(bits)
        } else {
            Self::Real(real)
        }
    }

    fn logarithm(&self) -> Self {
        let bits = self.log2();
        match self {
            Self::Exact(fraction) if fraction.is_power_of_two() => Self::typed_as(bits),
            Self::Power(_) if bits.fract() == 0.0 => Self::typed_as(bits),
            _ => Self::Real(bits),
        }
    }

    /// The fraction of which it is the highest whole power.
    #[must_use]
    pub fn least_root(&self) -> Self {
        let Self::Exact(fraction) = self else {
            return self.clone();
        };
        let mut degrees = (1..=fraction.length() as u32).rev();
        let root = degrees.find_map(|degree| fraction.root(degree));
        root.map_or(self.clone(), Self::Exact)
    }

    /// The whole power of `base` that it is, if any.
    pub fn exponent_of(&self, base: &Self) -> Option<Self> {
        if self.log2() >= LOG2_OF_TOLD_DECADES && *base != Self::whole(2) {
            return None;
        }
        let exponent = Self::whole((self.log2() / base.log2()).round() as i64);
        (base.raised_to(&exponent) == *self).then_some(exponent)
    }
}

fn exact_power(base: &Fraction, exponent: &Fraction) -> Option<Fraction> {
    let root = base.root(exponent.denominator.to_u32()?)?;
    let times = exponent.numerator.magnitude().to_u32()?;
    if root.length() * f64::from(times) > EXACT_BITS {
        return None;
    }
    if exponent.numerator.is_negative() {
        return root.power(times).inverse();
    }
    Some(root.power(times))
}

/// The logarithm that typing a power of ten gives, if `bits` is that but for
/// rounding. Otherwise the square of 1e1000 could miss 1e2000.
fn on_a_decade(bits: f64) -> f64 {
    let decade = (bits / log2(10.0)).round() * log2(10.0);
    let is_told = (EXACT_BITS..LOG2_OF_TOLD_DECADES).contains(&bits) && bits.fract() != 0.0;
    if is_told && (decade - bits).abs() <= 4.0 * f64::EPSILON * bits {
        decade
    } else {
        bits
    }
}
