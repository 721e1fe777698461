//! Formulas over a summary's columns, written as the paper writes them: `n log(N/n)`.

use std::fmt;
use std::iter::Peekable;
use std::str::FromStr;

use super::Magnitude::{self, Plain};

const MAX_LENGTH: usize = 300;
type Function = fn(Magnitude) -> Magnitude;
const FUNCTIONS: [(&str, Function); 9] = [
    ("log", |x| Plain(x.log2())),
    ("log2", |x| Plain(x.log2())),
    ("loglog", |x| Plain(elect_maths::log2(x.log2()))),
    ("logloglog", |x| {
        Plain(elect_maths::log2(elect_maths::log2(x.log2())))
    }),
    ("ln", |x| Plain(x.log2() * std::f64::consts::LN_2)),
    ("exp", |x| {
        Magnitude::from_log2(x.value() * std::f64::consts::LOG2_E)
    }),
    ("sqrt", |x| x.combine('^', Plain(0.5))),
    ("ceil", |x| Plain(x.value().ceil())),
    ("floor", |x| Plain(x.value().floor())),
];

/// The column that a name in a formula stands for.
pub(crate) fn column_of(name: &str) -> String {
    match name {
        "N" => "id_space".into(),
        "ñ" => "estimate".into(),
        "ε" => "epsilon".into(),
        name => name.to_lowercase(),
    }
}

#[derive(Clone, Debug)]
enum Term {
    Number(f64),
    Column(String),
    Call(Function, Box<Term>),
    Operation(Box<Term>, char, Box<Term>),
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    text: String,
    term: Term,
    /// The columns that it reads, each once.
    pub columns: Vec<String>,
}

impl Formula {
    /// For formulas that the program itself writes.
    pub fn known(text: &str) -> Self {
        text.parse().unwrap_or_else(|_| Self::column(text))
    }

    pub fn column(name: &str) -> Self {
        Self {
            text: name.into(),
            term: Term::Column(name.into()),
            columns: vec![name.into()],
        }
    }

    /// The column, if the formula is just that.
    pub fn as_column(&self) -> Option<&str> {
        if let Term::Column(name) = &self.term {
            Some(name)
        } else {
            None
        }
    }

    /// The text, in brackets if it needs them to stand in a product.
    pub fn as_factor(&self) -> String {
        match self.term {
            Term::Operation(_, '+' | '-', _) => format!("({self})"),
            _ => self.to_string(),
        }
    }

    /// `None` if a column is null. The value may be infinite or not a number.
    pub fn evaluate(&self, column: &dyn Fn(&str) -> Option<Magnitude>) -> Option<f64> {
        fn walk(term: &Term, column: &dyn Fn(&str) -> Option<Magnitude>) -> Option<Magnitude> {
            Some(match term {
                Term::Number(value) => Plain(*value),
                Term::Column(name) => column(name)?,
                Term::Call(function, argument) => function(walk(argument, column)?),
                Term::Operation(a, operator, b) => {
                    walk(a, column)?.combine(*operator, walk(b, column)?)
                }
            })
        }
        walk(&self.term, column).map(Magnitude::value)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl FromStr for Formula {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut parser = Parser {
            tokens: tokens(text).into_iter().peekable(),
            columns: Vec::new(),
        };
        let term = (text.len() <= MAX_LENGTH)
            .then(|| parser.sum())
            .flatten()
            .filter(|_| parser.tokens.peek().is_none());
        let term =
            term.ok_or("is not a formula; write one such as \"log log n\" or \"n log(N/n)\"")?;
        Ok(Self {
            text: text.trim().into(),
            term,
            columns: parser.columns,
        })
    }
}

fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let end_of = |holds: &dyn Fn(char) -> bool| rest.find(|c| !holds(c)).unwrap_or(rest.len());
        let length = if first.is_alphabetic() {
            end_of(&|c| c.is_alphanumeric() || c == '_')
        } else if first.is_ascii_digit() {
            let longest = end_of(&|c| c.is_ascii_digit() || ".e-".contains(c)).min(MAX_LENGTH);
            (1..=longest)
                .rev()
                .find(|&end| rest[..end].parse::<f64>().is_ok())
                .unwrap_or(1)
        } else {
            first.len_utf8()
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

struct Parser<'a> {
    tokens: Peekable<std::vec::IntoIter<&'a str>>,
    columns: Vec<String>,
}

impl Parser<'_> {
    fn take(&mut self, symbols: &str) -> Option<char> {
        self.tokens
            .next_if(|token| symbols.contains(token))?
            .chars()
            .next()
    }

    fn sum(&mut self) -> Option<Term> {
        let mut term = self.product()?;
        while let Some(operator) = self.take("+-") {
            term = Term::Operation(term.into(), operator, self.product()?.into());
        }
        Some(term)
    }

    fn product(&mut self) -> Option<Term> {
        let mut term = self.power()?;
        while self
            .tokens
            .peek()
            .is_some_and(|token| !"+-)".contains(token))
        {
            let operator = self.take("*/").unwrap_or('*');
            term = Term::Operation(term.into(), operator, self.power()?.into());
        }
        Some(term)
    }

    fn power(&mut self) -> Option<Term> {
        if self.take("-").is_some() {
            return Some(Term::Operation(
                Term::Number(0.0).into(),
                '-',
                self.power()?.into(),
            ));
        }
        let base = self.atom()?;
        Some(match self.take("^") {
            Some(operator) => Term::Operation(base.into(), operator, self.power()?.into()),
            None => base,
        })
    }

    fn atom(&mut self) -> Option<Term> {
        let token = self.tokens.next()?;
        if token == "(" {
            return self.sum().filter(|_| self.take(")").is_some());
        }
        if let Some((_, function)) = FUNCTIONS
            .iter()
            .find(|(name, _)| token.eq_ignore_ascii_case(name))
        {
            let argument = if self.tokens.peek() == Some(&"(") {
                self.atom()
            } else {
                self.power()
            };
            return Some(Term::Call(*function, argument?.into()));
        }
        if !token.starts_with(char::is_alphabetic) {
            return token.parse().ok().map(Term::Number);
        }
        let column = column_of(token);
        if !self.columns.contains(&column) {
            self.columns.push(column.clone());
        }
        Some(Term::Column(column))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(text: &str, log2_n: f64) -> f64 {
        let column = |name: &str| {
            Some(Magnitude::of_size(if name == "n" {
                log2_n
            } else {
                log2_n + 6.0
            }))
        };
        text.parse::<Formula>().unwrap().evaluate(&column).unwrap()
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
        ] {
            assert_eq!(at(text, 4.0), value, "{text}");
        }
    }

    #[test]
    fn huge_sizes_do_not_overflow() {
        assert_eq!(at("log log n", elect_maths::powi(2_f64, 48)), 48.0);
        assert_eq!(at("log(N/(n-1))", elect_maths::powi(2_f64, 40)), 6.0);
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
            &"(".repeat(100_000),
        ] {
            assert!(text.parse::<Formula>().is_err(), "{text}");
        }
    }
}
