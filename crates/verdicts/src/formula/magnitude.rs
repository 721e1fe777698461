//! Arithmetic on numbers up to 2^(2^48).
//!
//! It is that of `f64` wherever that does not overflow, and otherwise works on
//! the logarithms.

use std::f64::consts::{LN_2, LOG2_E};

use elect_maths::{exp2, log2, powf};

use Magnitude::{Plain, Power};

/// An `f64` holds powers of two from 2^−1022 to 2^1023 with all their digits.
const PLAIN_EXPONENTS: f64 = 1000.0;

/// Below 2^40, the rounding of a stored logarithm moves a size by far less than
/// 1/2, so the nearest whole number is the size itself.
const EXACT_SIZE_BITS: f64 = 40.0;

/// A number that may be too large or too small for an `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Magnitude {
    /// The number itself.
    Plain(f64),
    /// 2 to this power.
    Power(f64),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Raise,
}

/// The logarithms are to base 2, except for `Ln`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Function {
    Log,
    LogLog,
    LogLogLog,
    Ln,
    Exp,
    Sqrt,
    Ceil,
    Floor,
}

impl Magnitude {
    /// 2 to the power of `exponent`.
    pub fn from_log2(exponent: f64) -> Self {
        if exponent.abs() < PLAIN_EXPONENTS {
            Plain(exp2(exponent))
        } else {
            Power(exponent)
        }
    }

    /// A whole number, from the logarithm that a summary holds.
    pub(crate) fn of_size(exponent: f64) -> Self {
        if exponent < EXACT_SIZE_BITS {
            Plain(exp2(exponent).round())
        } else {
            Self::from_log2(exponent)
        }
    }

    /// Infinite or 0 if an `f64` cannot hold it.
    pub(super) fn value(self) -> f64 {
        match self {
            Plain(value) => value,
            Power(exponent) => exp2(exponent),
        }
    }

    fn log2(self) -> f64 {
        match self {
            Plain(value) => log2(value),
            Power(exponent) => exponent,
        }
    }

    pub(super) fn apply(self, function: Function) -> Self {
        match function {
            Function::Log => Plain(self.log2()),
            Function::LogLog => Plain(log2(self.log2())),
            Function::LogLogLog => Plain(log2(log2(self.log2()))),
            Function::Ln => Plain(self.log2() * LN_2),
            Function::Exp => Self::from_log2(self.value() * LOG2_E),
            Function::Sqrt => self.combine(Operator::Raise, Plain(0.5)),
            Function::Ceil => Plain(self.value().ceil()),
            Function::Floor => Plain(self.value().floor()),
        }
    }

    pub(super) fn combine(self, operator: Operator, other: Self) -> Self {
        if let (Plain(a), Plain(b)) = (self, other) {
            let result = match operator {
                Operator::Add => a + b,
                Operator::Subtract => a - b,
                Operator::Multiply => a * b,
                Operator::Divide => a / b,
                Operator::Raise => powf(a, b),
            };
            // An infinite mean time gives an infinite result without overflow.
            if result.is_finite() || a == f64::INFINITY || b == f64::INFINITY {
                return Plain(result);
            }
        }
        let (log_a, log_b) = (self.log2(), other.log2());
        Self::from_log2(match operator {
            Operator::Add => log_a.max(log_b) + log2(1.0 + exp2(-(log_a - log_b).abs())),
            Operator::Subtract => log_a + log2(1.0 - exp2(log_b - log_a)),
            Operator::Multiply => log_a + log_b,
            Operator::Divide => log_a - log_b,
            Operator::Raise => log_a * other.value(),
        })
    }
}
