//! Formulas over a summary's columns, written as the paper writes them:
//! `n log(N/n)`.
//!
//! The [`parser`] turns text into a tree of terms. A tree is evaluated in
//! [`Magnitude`]s, since a size may be far too large for an `f64`.

mod magnitude;
mod notation;
mod parser;
mod span;

use std::fmt;
use std::str::FromStr;

pub use magnitude::Magnitude;
use magnitude::Operator;
pub use notation::{Asymptotic, without_asymptotic};
use parser::Term;
pub use parser::column_of;
pub(crate) use span::Span;

/// A parsed formula. It displays as it was written.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    term: Term,
    columns: Vec<String>,
}

impl Formula {
    /// The formula that is just this column.
    pub fn column(name: &str) -> Self {
        Self {
            text: name.into(),
            term: Term::Column(name.into()),
            columns: vec![name.into()],
        }
    }

    /// For text that the program itself writes. That fails to parse only if it
    /// holds a key with an odd name, and is then taken for a column.
    pub(crate) fn known(text: &str) -> Self {
        text.parse().unwrap_or_else(|_| Self::column(text))
    }

    /// The columns that it reads, each once, in the order of the text.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Whether it reads `column`.
    pub fn reads(&self, column: &str) -> bool {
        self.columns.iter().any(|own| own == column)
    }

    /// Whether it reads no column.
    pub fn is_constant(&self) -> bool {
        self.columns.is_empty()
    }

    /// Whether it is just `infinity`.
    pub fn is_infinity(&self) -> bool {
        matches!(self.term, Term::Number(f64::INFINITY))
    }

    /// The column, if the formula is just that.
    pub fn as_column(&self) -> Option<&str> {
        match &self.term {
            Term::Column(name) => Some(name),
            _ => None,
        }
    }

    /// The text, in brackets if it needs them to stand in a product.
    pub fn as_factor(&self) -> String {
        match self.term {
            Term::Operation(_, Operator::Add | Operator::Subtract, _) => format!("({self})"),
            _ => self.to_string(),
        }
    }

    /// The formula with each first name of `pairs` replaced by the second.
    pub(crate) fn renaming(&self, pairs: &[(&str, &str)]) -> Self {
        Self::known(&replace_names(&self.text, |name| {
            let pair = pairs.iter().find(|(old, _)| *old == name);
            pair.map(|&(_, new)| new)
        }))
    }

    /// Its value, given each `column`'s. `None` if a column is null. The value
    /// may be infinite or not a number.
    pub fn evaluate(&self, column: &dyn Fn(&str) -> Option<Magnitude>) -> Option<f64> {
        evaluate(&self.term, column).map(Magnitude::value)
    }
}

/// The text of a formula, with each name that has a `replacement` replaced.
pub fn replace_names<'a>(text: &'a str, replacement: impl Fn(&str) -> Option<&'a str>) -> String {
    let mut replaced = String::new();
    // Each piece is a name, which may be empty, and then one other character.
    for piece in text.split_inclusive(ends_a_name) {
        let name = piece.trim_end_matches(ends_a_name);
        replaced += replacement(name).unwrap_or(name);
        replaced += &piece[name.len()..];
    }
    replaced
}

fn ends_a_name(letter: char) -> bool {
    !letter.is_alphanumeric() && letter != '_'
}

fn evaluate(term: &Term, column: &dyn Fn(&str) -> Option<Magnitude>) -> Option<Magnitude> {
    match term {
        Term::Number(value) => Some(Magnitude::Plain(*value)),
        Term::Column(name) => column(name),
        Term::Call(function, argument) => Some(evaluate(argument, column)?.apply(*function)),
        Term::Operation(left, operator, right) => {
            Some(evaluate(left, column)?.combine(*operator, evaluate(right, column)?))
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl FromStr for Formula {
    /// Completes a sentence that begins with the text.
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((term, columns)) = parser::parse(&notation::in_plain_symbols(text)) else {
            return Err(
                "is not a formula; write one such as \"log log n\" or \"n log(N/n)\"".into(),
            );
        };
        Ok(Self {
            text: text.trim().into(),
            term,
            columns,
        })
    }
}

#[cfg(test)]
mod tests {
    use elect_maths::powi;

    use super::*;

    /// The value where N is 64 times n.
    fn at(text: &str, log2_n: f64) -> f64 {
        let formula: Formula = text.parse().unwrap();
        let value = formula.evaluate(&|column| match column {
            "n" => Some(Magnitude::of_size(log2_n)),
            "id_space" => Some(Magnitude::of_size(log2_n + 6.0)),
            _ => None,
        });
        value.unwrap()
    }

    #[test]
    fn formulas_read_as_in_the_paper() {
        for (text, value) in [
            ("log log n", 2.0),
            ("n log(N/n)", 96.0),
            ("log(N/n)^2", 36.0),
            ("log n^2", 8.0),
            ("(log n)^1.5 / 2 - 1e-1", 3.9),
            ("-2^2 + 2^-1", -3.5),
            ("n-1", 15.0),
            ("2-1", 1.0),
            ("log² n", 16.0),
            ("(log n)²", 16.0),
            ("log^2(n)", 16.0),
            ("log^(1+0.5) n", 8.0),
            ("\\log^{3} \\log_2 n", 8.0),
            ("n · log₂(N/n) − 1", 95.0),
            ("lg lg n", 2.0),
            ("√log n", 2.0),
        ] {
            assert_eq!(at(text, 4.0), value, "{text}");
        }
    }

    #[test]
    fn huge_sizes_do_not_overflow() {
        assert_eq!(at("log log n", powi(2_f64, 48)), 48.0);
        assert_eq!(at("log(N/(n-1))", powi(2_f64, 40)), 6.0);
        assert_eq!(at("log(n * n)", 900.0), 1800.0);
    }

    #[test]
    fn nonsense_is_refused() {
        for text in [
            "",
            "log",
            "(n",
            "n)",
            "n +",
            "n ** 2",
            "n, 2",
            "log* n",
            "log^2",
            &"(".repeat(100_000),
        ] {
            assert!(text.parse::<Formula>().is_err(), "{text}");
        }
    }
}
