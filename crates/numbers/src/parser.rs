//! Reads `1e6`, `1_000`, `2^2^20.5`, `2**40`, `3*2^100`, `2^16+1` and `2^-12`.
//!
//! It is a recursive descent, with one method of [`Parser`] for each rule:
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = power { "*" power }
//! power   = "-" power | atom [ "^" power ]
//! atom    = "(" sum ")" | "{" sum "}" | literal
//! ```

use num_bigint::BigUint;

use crate::error::NumberError;
use crate::number::Number;

/// Room for any exact number in decimal: 2^4096 has 1234 digits. It also bounds
/// the parser's work.
const MAX_LENGTH: usize = 1300;
/// Deeper than any size needs, and too shallow to overflow the stack.
const MAX_DEPTH: u32 = 16;

/// Reads a real number, such as `0.25` or `2^-12`.
pub fn parse_real(text: &str) -> Result<f64, NumberError> {
    let real = parse(text)?.to_f64();
    if !real.is_finite() {
        return Err(NumberError::TooLarge);
    }
    Ok(real)
}

/// Whether reading `text` takes a power that must be rounded, as `2^40.5` does
/// and `2^40`, `2^-12` and `0.1` do not.
#[doc(hidden)]
pub fn is_rounded_power(text: &str) -> bool {
    let has_power = text.contains('^') || text.contains("**");
    match parse(text) {
        Ok(Number::Whole(_)) | Err(_) => false,
        Ok(number) => has_power && number.log2().fract() != 0.0,
    }
}

pub(crate) fn parse(text: &str) -> Result<Number, NumberError> {
    if text.len() > MAX_LENGTH {
        return Err(NumberError::Syntax);
    }
    // Python's power, and the signs that come with text pasted from a paper.
    let text = text
        .replace("**", "^")
        .replace('−', "-")
        .replace(['×', '·'], "*");
    let mut parser = Parser {
        rest: &text,
        depth: 0,
    };
    let number = parser.sum()?;
    if !parser.rest.trim().is_empty() || number.to_f64().is_nan() {
        return Err(NumberError::Syntax);
    }
    Ok(number)
}

struct Parser<'a> {
    /// The text not yet read.
    rest: &'a str,
    /// The calls of [`Self::power`] in progress. Every recursion passes there.
    depth: u32,
}

impl Parser<'_> {
    /// Reads `symbol` if it comes next, and gives whether it did.
    fn eat(&mut self, symbol: char) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(symbol) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn sum(&mut self) -> Result<Number, NumberError> {
        let mut sum = self.product()?;
        loop {
            if self.eat('+') {
                sum = sum.plus(self.product()?)?;
            } else if self.eat('-') {
                sum = sum.minus(self.product()?)?;
            } else {
                return Ok(sum);
            }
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
                if !self.eat(close) {
                    return Err(NumberError::Syntax);
                }
                return Ok(inner);
            }
        }
        let start = self.rest.trim_start();
        let (text, rest) = start.split_at(literal_length(start));
        self.rest = rest;
        literal(&text.replace('_', "").to_lowercase()).ok_or(NumberError::Syntax)
    }
}

/// The bytes at the start of `text` that can belong to a literal.
fn literal_length(text: &str) -> usize {
    let mut previous = ' ';
    for (index, symbol) in text.char_indices() {
        let is_exponent_sign = matches!(previous, 'e' | 'E') && matches!(symbol, '+' | '-');
        if !is_exponent_sign && !matches!(symbol, '0'..='9' | '.' | '_' | 'e' | 'E') {
            return index;
        }
        previous = symbol;
    }
    text.len()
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
    // The value is `significant` times 10^`tens`.
    let zeros = digits.len() - significant.len();
    let exponent: i64 = exponent.parse().ok()?;
    let tens = i128::from(exponent) + zeros as i128 - fraction.len() as i128;
    if tens < 0 {
        return Some(Number::Real(real));
    }
    let scale = Number::Whole(10_u32.into()).raised_to(Number::Whole(tens.unsigned_abs().into()));
    Some(Number::Whole(significant.parse().ok()?).times(scale))
}
