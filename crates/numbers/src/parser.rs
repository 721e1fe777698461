//! Reads `1e6`, `1_000`, `2^2^20.5`, `2**40`, `3*2^100`, `2^16+1` and `2^-12`,
//! and formulas such as `2 n`, `n/3` and `n log n`.
//!
//! It is a recursive descent, with one method of [`Parser`] for each rule:
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = power { ["*" | "/"] power }
//! power   = "-" power | atom [ "^" power ]
//! atom    = "(" sum ")" | "{" sum "}" | ("log" | "sqrt") operand | "n" | literal
//! operand = "(" sum ")" | power
//! ```

use std::str::FromStr;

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
    let number = Number::of(&text.parse()?)?;
    if number.to_f64().is_nan() {
        return Err(NumberError::Syntax);
    }
    Ok(number)
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    /// In lower case, and without `_`.
    Literal(String),
    N,
    Negative(Box<Self>),
    Log(Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

impl Expression {
    fn join(self, operator: Operator, right: Self) -> Self {
        Self::Binary(self.into(), operator, right.into())
    }
}

impl FromStr for Expression {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        if text.len() > MAX_LENGTH {
            return Err(NumberError::Syntax);
        }
        // Python's power, and the signs that come with text pasted from a paper.
        let text = text
            .replace("**", "^")
            .replace('²', "^2")
            .replace('³', "^3")
            .replace('√', "sqrt ")
            .replace('−', "-")
            .replace(['×', '·'], "*");
        let mut parser = Parser {
            rest: &text,
            depth: 0,
        };
        let expression = parser.sum()?;
        if !parser.rest.trim().is_empty() {
            return Err(NumberError::Syntax);
        }
        Ok(expression)
    }
}

struct Parser<'a> {
    /// The text not yet read.
    rest: &'a str,
    /// The calls of [`Self::power`] in progress. Every recursion passes there.
    depth: u32,
}

impl Parser<'_> {
    /// Reads `symbol` if it comes next, and gives whether it did.
    fn eat(&mut self, symbol: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(symbol) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn sum(&mut self) -> Result<Expression, NumberError> {
        let mut sum = self.product()?;
        loop {
            if self.eat("+") {
                sum = sum.join(Operator::Plus, self.product()?);
            } else if self.eat("-") {
                sum = sum.join(Operator::Minus, self.product()?);
            } else {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self) -> Result<Expression, NumberError> {
        let mut product = self.power()?;
        let mut has_divided = false;
        loop {
            if self.eat("/") {
                has_divided = true;
                product = product.join(Operator::Over, self.power()?);
            } else if self.eat("*") || (!has_divided && self.has_factor_after(&product)) {
                product = product.join(Operator::Times, self.power()?);
            } else {
                return Ok(product);
            }
        }
    }

    /// Whether a factor follows with no sign, as in `2n`. People read `2^2n` in
    /// two ways, as they do `1/2n`, so those need brackets.
    fn has_factor_after(&self, product: &Expression) -> bool {
        let last = match product {
            Expression::Binary(_, Operator::Times, last) => last,
            _ => product,
        };
        let is_power = matches!(last, Expression::Binary(_, Operator::Power, _));
        let next = self.rest.trim_start();
        let starts_factor =
            next.starts_with(|symbol: char| symbol.is_alphabetic() || symbol == '(');
        starts_factor && (!is_power || next != self.rest)
    }

    fn power(&mut self) -> Result<Expression, NumberError> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(NumberError::Syntax);
        }
        let power = if self.eat("-") {
            Expression::Negative(self.power()?.into())
        } else {
            let base = self.atom()?;
            if self.eat("^") {
                base.join(Operator::Power, self.power()?)
            } else {
                base
            }
        };
        self.depth -= 1;
        Ok(power)
    }

    fn atom(&mut self) -> Result<Expression, NumberError> {
        for (open, close) in [("(", ")"), ("{", "}")] {
            if self.eat(open) {
                let inner = self.sum()?;
                if !self.eat(close) {
                    return Err(NumberError::Syntax);
                }
                return Ok(inner);
            }
        }
        if self.eat("log2") || self.eat("log") {
            return Ok(Expression::Log(self.operand()?.into()));
        }
        if self.eat("sqrt") {
            let half = Expression::Literal("0.5".into());
            return Ok(self.operand()?.join(Operator::Power, half));
        }
        if self.eat("n") {
            return Ok(Expression::N);
        }
        let start = self.rest.trim_start();
        let (text, rest) = start.split_at(literal_length(start));
        self.rest = rest;
        let text = text.replace('_', "").to_lowercase();
        decimal_digits(&text).ok_or(NumberError::Syntax)?;
        Ok(Expression::Literal(text))
    }

    /// It may not begin with a digit: `log 2n` and `log10 n` would be misread.
    fn operand(&mut self) -> Result<Expression, NumberError> {
        match self.rest.trim_start().chars().next() {
            Some('(' | '{') => self.atom(),
            Some(symbol) if symbol.is_alphabetic() => self.power(),
            _ => Err(NumberError::Syntax),
        }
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

/// A literal's significant digits, and the power of ten that multiplies them.
pub(crate) fn decimal_digits(text: &str) -> Option<(String, i128)> {
    text.parse::<f64>().ok()?;
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some(("0".into(), 0));
    }
    let zeros = digits.len() - significant.len();
    let exponent: i64 = exponent.parse().ok()?;
    let tens = i128::from(exponent) + zeros as i128 - fraction.len() as i128;
    Some((significant.into(), tens))
}
