//! A value that depends on the number of devices, such as `n^2` or `n log n`.

use crate::amount::Amount;
use crate::error::NumberError;
use crate::parser::Expression;
use crate::size::Size;

/// An expression in n.
#[derive(Clone, Debug)]
pub struct Formula(Expression);

impl Formula {
    /// `None` unless `text` is well formed and has n in it.
    pub fn parse(text: &str) -> Option<Self> {
        text.parse().ok().filter(has_n).map(Self)
    }

    /// Its value at this `n`.
    pub fn at(&self, n: &Size) -> Result<Amount, NumberError> {
        Amount::of(&self.0, Some(n))
    }
}

fn has_n(expression: &Expression) -> bool {
    match expression {
        Expression::Literal(_) => false,
        Expression::N => true,
        Expression::Negative(inner) | Expression::Log(inner) => has_n(inner),
        Expression::Binary(left, _, right) => has_n(left) || has_n(right),
    }
}
