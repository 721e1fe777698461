//! Arithmetic on numbers up to 2^(2^48).

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Magnitude {
    Plain(f64),
    /// 2 to this power, where an `f64` cannot hold that.
    Power(f64),
}

use Magnitude::{Plain, Power};

impl Magnitude {
    pub fn from_log2(log2: f64) -> Self {
        if log2.abs() < 1000.0 {
            Plain(elect_maths::exp2(log2))
        } else {
            Power(log2)
        }
    }

    /// A count, from the logarithm that a table holds.
    pub fn of_size(log2: f64) -> Self {
        if log2 < 40.0 {
            Plain(elect_maths::exp2(log2).round())
        } else {
            Self::from_log2(log2)
        }
    }

    pub fn value(self) -> f64 {
        match self {
            Plain(value) => value,
            Power(log2) => elect_maths::exp2(log2),
        }
    }

    pub fn log2(self) -> f64 {
        match self {
            Plain(value) => elect_maths::log2(value),
            Power(log2) => log2,
        }
    }

    /// `operator` is one of `+ - * / ^`.
    pub fn combine(self, operator: char, other: Self) -> Self {
        let (a, b) = (self.value(), other.value());
        let plain = match operator {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => elect_maths::powf(a, b),
        };
        if matches!((self, other), (Plain(_), Plain(_))) && plain.is_finite() {
            return Plain(plain);
        }
        let (log_a, log_b) = (self.log2(), other.log2());
        Self::from_log2(match operator {
            '+' => {
                log_a.max(log_b)
                    + elect_maths::log2(1.0 + elect_maths::exp2(-(log_a - log_b).abs()))
            }
            '-' => log_a + elect_maths::log2(1.0 - elect_maths::exp2(log_b - log_a)),
            '*' => log_a + log_b,
            '/' => log_a - log_b,
            _ => log_a * b,
        })
    }
}
