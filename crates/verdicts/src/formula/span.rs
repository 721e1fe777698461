//! Every value that a formula can take while each column stays within a span.
//!
//! This is interval arithmetic. It never leaves a value out. It adds none if
//! each column appears once; `x / (x + 1)` is taken as if it had two columns.

use super::Formula;
use super::magnitude::{Function, Magnitude, Magnitude::Plain, Operator};
use super::parser::Term;

/// The numbers from `low` to `high`. Either may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub low: Magnitude,
    pub high: Magnitude,
}

impl Formula {
    /// Its low and high end, given each `column`'s span. `None` if a column is
    /// null.
    pub(crate) fn ends(&self, column: &dyn Fn(&str) -> Option<Span>) -> Option<(f64, f64)> {
        let span = span_of(&self.term, column)?;
        Some((span.low.value(), span.high.value()))
    }
}

fn span_of(term: &Term, column: &dyn Fn(&str) -> Option<Span>) -> Option<Span> {
    match term {
        Term::Number(value) => Some(Span::only(Plain(*value))),
        Term::Column(name) => column(name),
        Term::Call(function, argument) => Some(span_of(argument, column)?.apply(*function)),
        Term::Operation(left, operator, right) => {
            Some(span_of(left, column)?.combine(*operator, span_of(right, column)?))
        }
    }
}

impl Span {
    const ANYTHING: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn between(low: f64, high: f64) -> Self {
        Self {
            low: Plain(low),
            high: Plain(high),
        }
    }

    pub fn only(value: Magnitude) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    /// Every function rises, and has no value only below some number.
    fn apply(self, function: Function) -> Self {
        let (low, high) = (self.low.apply(function), self.high.apply(function));
        if high.value().is_nan() {
            return Self::ANYTHING;
        }
        if low.value().is_nan() {
            let low = Plain(f64::NEG_INFINITY);
            return Self { low, high };
        }
        Self { low, high }
    }

    /// An operation is monotone in each operand, so its extremes are at their
    /// ends, unless it meets a pole or the turn of a power at 0.
    fn combine(self, operator: Operator, other: Self) -> Self {
        let mut lefts = vec![self.low, self.high];
        match operator {
            Operator::Divide if other.reaches_zero_from_below() => return Self::ANYTHING,
            Operator::Raise if self.low.value() < 0.0 && other.low != other.high => {
                return Self::ANYTHING;
            }
            Operator::Raise if self.reaches_zero_from_below() => {
                if other.low.value() < 0.0 {
                    return Self::ANYTHING;
                }
                lefts.push(Plain(0.0));
            }
            _ => {}
        }
        let mut span = Self::only(self.low.combine(operator, other.low));
        for left in lefts {
            for right in [other.low, other.high] {
                let corner = left.combine(operator, right);
                if corner.value().is_nan() {
                    return Self::ANYTHING;
                }
                if is_below(corner, span.low) {
                    span.low = corner;
                }
                if is_below(span.high, corner) {
                    span.high = corner;
                }
            }
        }
        span
    }

    fn reaches_zero_from_below(self) -> bool {
        self.low.value() < 0.0 && self.high.value() >= 0.0
    }
}

/// The logarithms order numbers that are too large or too small for an `f64`.
fn is_below(a: Magnitude, b: Magnitude) -> bool {
    let with_log = |number: Magnitude| (number.value(), number.apply(Function::Log).value());
    with_log(a) < with_log(b)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::formula;

    const INFINITY: f64 = f64::INFINITY;

    #[test]
    fn the_ends_are_the_least_and_the_greatest_value() {
        let columns = |column: &str| match column {
            "x" => Some(Span::between(2.0, 8.0)),
            "y" => Some(Span::between(1.0, 4.0)),
            "n" => Some(Span::only(Magnitude::Power(5000.0))),
            _ => None,
        };
        for (text, low, high) in [
            ("x / y", 0.5, 8.0),
            ("x - y", -2.0, 7.0),
            ("(x - 4) (y - 2)", -4.0, 8.0),
            ("(x - 4)^2", 0.0, 16.0),
            ("(x - 4)^3", -8.0, 64.0),
            ("(y / 2)^(x - 4)", 0.0625, 16.0),
            ("1 / (x - 2)", 1.0 / 6.0, INFINITY),
            ("1 / (x - 4)", -INFINITY, INFINITY),
            ("(x - 4)^-2", -INFINITY, INFINITY),
            ("log(x - 4)", -INFINITY, 2.0),
            ("log(n x / y)", 4999.0, 5003.0),
            ("log(x / n)", -4999.0, -4997.0),
        ] {
            assert_eq!(formula(text).ends(&columns), Some((low, high)), "{text}");
        }
        assert_eq!(formula("x + absent").ends(&columns), None);
    }
}
