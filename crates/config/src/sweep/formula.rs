//! A value that depends on n, such as `id_space = "n^2"`.

use elect_algorithms::catalogue::{Kind, Refusal, Value};
use elect_algorithms::{NumberError, Size};
use elect_messages::{Error, Result};
use elect_numbers::{Amount, Formula};

use super::Sweep;
use super::range::{Given, nearest};
use crate::document::Node;

pub(super) struct Dependent<'a> {
    node: Node<'a>,
    /// It takes the first of these that its value fits.
    pub kinds: Vec<Kind>,
    formula: Formula,
}

impl<'a> Dependent<'a> {
    /// `None` if `node` is not meant as a formula.
    pub fn parse(node: &Node<'a>, kind: Kind) -> Result<Option<Self>> {
        let formula = node.parse(|text| match Formula::parse(text) {
            None if mentions_n(text) => Err(
                "is no formula; write it with a small n, like \"n^2\", \"2 n\", \"1/(2 n)\" or \"n log n\"",
            ),
            formula => Ok(formula),
        })?;
        Ok(formula.map(|formula| Self {
            node: *node,
            kinds: vec![kind],
            formula,
        }))
    }

    /// The value that the key takes at `n`. A key that has none is refused.
    pub fn at(&self, n: Option<&Size>) -> Result<Given<Value>> {
        let Some(n) = n else {
            return Err(self.node.error("this key cannot depend on n; give numbers"));
        };
        self.node.parse(|_| {
            let amount = self
                .formula
                .at(n)
                .map_err(|error| format!("at n = {n} {error}"))?;
            let mut refusal = String::new();
            for &kind in &self.kinds {
                match nearest(&amount, kind) {
                    Some(value) if kind.admits(&value) => {
                        let is_rounded = !amount.is_exact();
                        return Ok(Given { value, is_rounded });
                    }
                    value => {
                        let value = in_words(&amount, value);
                        refusal = format!("is {value} at n = {n}, but must be {kind}");
                    }
                }
            }
            Err(refusal + "; change it, or leave out that n")
        })
    }
}

impl Sweep<'_> {
    /// Like [`Self::blame`], but it names `n` if the key depends on it.
    pub fn blame_at(&self, refusal: &Refusal, n: &Size) -> Error {
        let items = self.get(refusal.key).and_then(|node| node.items().ok());
        for item in items.unwrap_or_default() {
            if item.text().is_ok_and(|text| mentions_n(&text)) {
                return item.error(format!("at n = {n}: {}", refusal.reason));
            }
        }
        self.blame(refusal)
    }
}

/// Whether n stands in `text` as a word of its own.
pub(super) fn mentions_n(text: &str) -> bool {
    let mut words = text.split(|symbol: char| !symbol.is_alphabetic());
    words.any(|word| word.eq_ignore_ascii_case("n"))
}

fn in_words(amount: &Amount, value: Option<Value>) -> String {
    match (value, amount.to_size()) {
        (Some(Value::Real(0.0)), _) if amount.log2().is_finite() => "too small to hold".into(),
        (Some(Value::Real(real)), _) if real.is_finite() && real <= 0.0 => real.to_string(),
        (Some(value @ Value::Real(real)), _) if real.is_finite() => value.to_string(),
        (_, Ok(size)) => size.to_string(),
        (_, Err(NumberError::TooLarge)) => "too large".into(),
        _ => "negative or undefined".into(),
    }
}
