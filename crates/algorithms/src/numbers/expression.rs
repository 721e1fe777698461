//! Reads `1e6`, `1_000`, `2^2^20.5`, `2**40`, `3*2^100`, `2^16+1` and `2^-12`.

use num_bigint::BigUint;
use num_traits::{CheckedSub, Pow, ToPrimitive};

use super::Decimal;

/// Whole numbers up to 2 to this power are kept digit for digit.
pub(super) const EXACT_BITS: f64 = 4096.0;
/// Room for any exact number in decimal. It also bounds the parser's work.
const MAX_LENGTH: usize = 1300;
const MAX_DEPTH: u32 = 16;

/// Why a text is not the number that was wanted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It does not follow the syntax.
    #[error("is not a number; write it like 1000, 1e6, \"2^40\", \"2^16+1\" or \"2^2^20.5\"")]
    Syntax,
    /// It has a fractional part or a sign.
    #[error("is not a whole number of 0 or more; round it")]
    NotWhole,
    /// It is past the limit.
    #[error("is too large; sizes go up to \"2^2^48\"")]
    TooLarge,
    /// It adds or subtracts where that could not be done exactly.
    #[error("uses + or - on something other than whole numbers up to 2^4096; drop the small term")]
    InexactSum,
}

#[derive(Clone, Debug)]
pub(super) enum Number {
    Whole(BigUint),
    /// Negative, or with a fractional part as written.
    Real(f64),
    /// 2 to this power: too long to keep exactly, or the result of a fractional exponent.
    Power(f64),
}

/// Reads a real number, such as `0.25` or `2^-12`.
pub fn parse_real(text: &str) -> Result<f64, NumberError> {
    Some(Number::parse(text)?.to_f64())
        .filter(|x| x.is_finite())
        .ok_or(NumberError::TooLarge)
}

/// Whether reading `text` takes a power that must be rounded, as `2^40.5` does
/// and `2^40`, `2^-12` and `0.1` do not.
#[doc(hidden)]
pub fn is_rounded_power(text: &str) -> bool {
    let has_power = text.contains('^') || text.contains("**");
    match Number::parse(text) {
        Ok(Number::Whole(_)) | Err(_) => false,
        Ok(number) => has_power && number.log2().fract() != 0.0,
    }
}

pub(super) fn log2_of(whole: &BigUint) -> f64 {
    let shift = whole.bits().saturating_sub(64);
    if whole
        .trailing_zeros()
        .is_some_and(|zeros| zeros + 1 == whole.bits())
    {
        return (whole.bits() - 1) as f64;
    }
    (whole >> shift)
        .to_f64()
        .map_or(f64::NAN, elect_maths::log2)
        + shift as f64
}

impl Number {
    pub fn parse(text: &str) -> Result<Self, NumberError> {
        if text.len() > MAX_LENGTH {
            return Err(NumberError::Syntax);
        }
        let text = text
            .replace("**", "^")
            .replace('−', "-")
            .replace(['×', '·'], "*");
        let mut parser = Parser {
            rest: &text,
            depth: 0,
        };
        let number = parser.sum()?;
        let readable = parser.rest.trim().is_empty() && !number.to_f64().is_nan();
        if readable {
            Ok(number)
        } else {
            Err(NumberError::Syntax)
        }
    }

    fn to_f64(&self) -> f64 {
        match self {
            Self::Whole(whole) => whole.to_f64().unwrap_or(f64::INFINITY),
            Self::Real(real) => *real,
            Self::Power(log2) => elect_maths::exp2(*log2),
        }
    }

    fn log2(&self) -> f64 {
        match self {
            Self::Whole(whole) => log2_of(whole),
            Self::Real(real) => elect_maths::log2(*real),
            Self::Power(log2) => *log2,
        }
    }

    fn times(self, other: Self) -> Self {
        let log2 = self.log2() + other.log2();
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) if log2 <= EXACT_BITS => Self::Whole(a * b),
            (Self::Whole(whole), Self::Real(real)) | (Self::Real(real), Self::Whole(whole)) => {
                let exact = Decimal::new(real).and_then(|real| real.whole_multiple(&whole));
                exact.map_or_else(
                    || Self::Real(real * Self::Whole(whole).to_f64()),
                    Self::Whole,
                )
            }
            _ if log2 >= 1.0 => Self::Power(log2),
            (a, b) => Self::Real(a.to_f64() * b.to_f64()),
        }
    }

    fn raised_to(self, exponent: Self) -> Self {
        let log2 = self.log2() * exponent.to_f64();
        if let (Self::Whole(base), Self::Whole(exponent)) = (&self, &exponent)
            && let Some(exponent) = exponent.to_u32().filter(|_| log2 <= EXACT_BITS)
        {
            return Self::Whole(Pow::pow(base, exponent));
        }
        if log2 >= 1.0 {
            Self::Power(log2)
        } else {
            Self::Real(elect_maths::powf(self.to_f64(), exponent.to_f64()))
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: u32,
}

impl Parser<'_> {
    fn eat(&mut self, symbol: char) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(symbol)
            .inspect(|rest| self.rest = rest)
            .is_some()
    }

    fn sum(&mut self) -> Result<Number, NumberError> {
        let mut sum = self.product()?;
        loop {
            let adds = self.eat('+');
            if !adds && !self.eat('-') {
                return Ok(sum);
            }
            let (Number::Whole(a), Number::Whole(b)) = (sum, self.product()?) else {
                return Err(NumberError::InexactSum);
            };
            sum = Number::Whole(if adds {
                a + b
            } else {
                a.checked_sub(&b).ok_or(NumberError::NotWhole)?
            });
        }
    }

    fn product(&mut self) -> Result<Number, NumberError> {
        let mut product = self.power()?;
        while self.eat('*') {
            product = product.times(self.power()?);
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<Number, NumberError> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(NumberError::Syntax);
        }
        let power = if self.eat('-') {
            Number::Real(-self.power()?.to_f64())
        } else {
            let base = self.atom()?;
            if self.eat('^') {
                base.raised_to(self.power()?)
            } else {
                base
            }
        };
        self.depth -= 1;
        Ok(power)
    }

    fn atom(&mut self) -> Result<Number, NumberError> {
        for (open, close) in [('(', ')'), ('{', '}')] {
            if self.eat(open) {
                let inner = self.sum()?;
                return if self.eat(close) {
                    Ok(inner)
                } else {
                    Err(NumberError::Syntax)
                };
            }
        }
        self.rest = self.rest.trim_start();
        let mut previous = ' ';
        let ends_literal = |c: char| {
            let signs_exponent = matches!((previous, c), ('e' | 'E', '+' | '-'));
            previous = c;
            !(c.is_ascii_digit() || matches!(c, '.' | '_' | 'e' | 'E') || signs_exponent)
        };
        let (text, rest) = self
            .rest
            .split_at(self.rest.find(ends_literal).unwrap_or(self.rest.len()));
        self.rest = rest;
        literal(&text.replace('_', "").to_lowercase()).ok_or(NumberError::Syntax)
    }
}

/// Keeps `2.5e30` exact, which going through `f64` would not.
fn literal(text: &str) -> Option<Number> {
    let real: f64 = text.parse().ok()?;
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("0{whole}{fraction}");
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some(Number::Whole(BigUint::ZERO));
    }
    let zeros = (digits.len() - significant.len()) as i128 - fraction.len() as i128;
    let Ok(tens) = u128::try_from(i128::from(exponent.parse::<i64>().ok()?) + zeros) else {
        return Some(Number::Real(real));
    };
    let scale = Number::Whole(10_u32.into()).raised_to(Number::Whole(tens.into()));
    Some(Number::Whole(significant.parse().ok()?).times(scale))
}
