//! Reads the text of a formula, by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = power { ["*" | "/"] power }        a space multiplies
//! power   = "-" power | atom ["^" power]
//! atom    = "(" sum ")" | call | name | number | "infinity"
//! call    = function ["^" atom] argument       log^2 n is (log n)^2
//! ```
//!
//! An argument is a bracket if one follows, and otherwise a power. So
//! `log(n)^2` squares the logarithm, and `log n^2` squares n.

use std::iter::Peekable;

use super::magnitude::{Function, Operator};

/// In bytes. Several times the longest formula of the paper, and short enough
/// that no nesting can overflow the stack.
const MAX_LENGTH: usize = 300;

/// The functions, by the names that formulas have for them.
const FUNCTIONS: [(&str, Function); 10] = [
    ("log", Function::Log),
    ("lg", Function::Log),
    ("log2", Function::Log),
    ("loglog", Function::LogLog),
    ("logloglog", Function::LogLogLog),
    ("ln", Function::Ln),
    ("exp", Function::Exp),
    ("sqrt", Function::Sqrt),
    ("ceil", Function::Ceil),
    ("floor", Function::Floor),
];

/// A formula as a tree.
#[derive(Clone, Debug)]
pub(super) enum Term {
    Number(f64),
    Column(String),
    Call(Function, Box<Term>),
    Operation(Box<Term>, Operator, Box<Term>),
}

/// The column that a name in a formula stands for.
pub fn column_of(name: &str) -> String {
    match name {
        "N" => "id_space".into(),
        "ñ" => "estimate".into(),
        "ε" => "epsilon".into(),
        name => name.to_lowercase(),
    }
}

/// The tree of `text`, and the columns that it reads.
pub(super) fn parse(text: &str) -> Option<(Term, Vec<String>)> {
    if text.len() > MAX_LENGTH {
        return None;
    }
    let mut parser = Parser {
        tokens: tokens(text).into_iter().peekable(),
        columns: Vec::new(),
    };
    let term = parser.sum()?;
    if parser.tokens.peek().is_some() {
        return None;
    }
    Some((term, parser.columns))
}

/// Names, numbers and single symbols.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = if first.is_alphabetic() {
            length_while(rest, |c| c.is_alphanumeric() || c == '_')
        } else if first.is_ascii_digit() {
            length_of_number(rest)
        } else {
            first.len_utf8()
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

fn length_while(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The longest start of `text` that is a number: all of `1e-3`, but of `2-1`
/// only the 2.
fn length_of_number(text: &str) -> usize {
    let mut length = length_while(text, |c| c.is_ascii_digit() || ".e-".contains(c));
    while length > 1 && text[..length].parse::<f64>().is_err() {
        length -= 1;
    }
    length
}

fn function_named(token: &str) -> Option<Function> {
    for (name, function) in FUNCTIONS {
        if token.eq_ignore_ascii_case(name) {
            return Some(function);
        }
    }
    None
}

fn operation(left: Term, operator: Operator, right: Term) -> Term {
    Term::Operation(Box::new(left), operator, Box::new(right))
}

/// Has a method for each line of the grammar, which gives `None` at a mistake.
struct Parser<'a> {
    tokens: Peekable<std::vec::IntoIter<&'a str>>,
    /// Those met so far, each once.
    columns: Vec<String>,
}

impl Parser<'_> {
    /// Consumes the next token if it is `symbol`.
    fn take(&mut self, symbol: &str) -> bool {
        self.tokens.next_if(|&token| token == symbol).is_some()
    }

    fn sum(&mut self) -> Option<Term> {
        let mut term = self.product()?;
        loop {
            let operator = if self.take("+") {
                Operator::Add
            } else if self.take("-") {
                Operator::Subtract
            } else {
                return Some(term);
            };
            term = operation(term, operator, self.product()?);
        }
    }

    fn product(&mut self) -> Option<Term> {
        let mut term = self.power()?;
        while !matches!(self.tokens.peek(), None | Some(&("+" | "-" | ")"))) {
            let operator = if self.take("/") {
                Operator::Divide
            } else {
                self.take("*");
                Operator::Multiply
            };
            term = operation(term, operator, self.power()?);
        }
        Some(term)
    }

    fn power(&mut self) -> Option<Term> {
        if self.take("-") {
            let negated = self.power()?;
            return Some(operation(Term::Number(0.0), Operator::Subtract, negated));
        }
        let base = self.atom()?;
        if self.take("^") {
            return Some(operation(base, Operator::Raise, self.power()?));
        }
        Some(base)
    }

    fn atom(&mut self) -> Option<Term> {
        let token = self.tokens.next()?;
        if token == "(" {
            let inner = self.sum()?;
            return self.take(")").then_some(inner);
        }
        if let Some(function) = function_named(token) {
            return self.call(function);
        }
        if token.eq_ignore_ascii_case("infinity") {
            return Some(Term::Number(f64::INFINITY));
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

    fn call(&mut self, function: Function) -> Option<Term> {
        let exponent = if self.take("^") {
            Some(self.atom()?)
        } else {
            None
        };
        let call = Term::Call(function, Box::new(self.argument()?));
        Some(match exponent {
            Some(exponent) => operation(call, Operator::Raise, exponent),
            None => call,
        })
    }

    fn argument(&mut self) -> Option<Term> {
        if self.tokens.peek() == Some(&"(") {
            self.atom()
        } else {
            self.power()
        }
    }
}
