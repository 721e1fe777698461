//! The keys that an algorithm takes, and their values.

use std::fmt;

use elect_channel::Id;
use elect_maths::{exp2, log2};
use elect_numbers::{NumberError, Size, parse_real};

use super::constants::Constants;

/// A parameter of an algorithm: a key in a config and a column in the results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    /// Its name in configs and tables.
    pub name: &'static str,
    /// Its name in the paper and in figures.
    pub symbol: &'static str,
    /// What it means, in a line.
    pub about: &'static str,
    /// The values that it takes.
    pub kind: Kind,
    /// What holds when a config leaves it out.
    pub fallback: Fallback,
}

/// The values that a key takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A whole number in `min..=max`, with `max` below 2^63.
    Count {
        /// The least allowed.
        min: u64,
        /// The most allowed.
        max: u64,
    },
    /// A [`Size`] of 2 or more.
    Size,
    /// A number strictly between two others.
    Real {
        /// It must be more than this.
        above: f64,
        /// It must be less than this.
        below: f64,
    },
    /// A number from 0 to `max`, both included.
    #[doc(hidden)]
    UpTo {
        /// The most allowed.
        max: f64,
    },
    /// One of some words.
    Word(&'static [&'static str]),
    /// [`Constants`].
    Constants,
    /// [`Ids`].
    Ids,
}

/// What holds when a config leaves a key out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fallback {
    /// Nothing: that is an error.
    Required,
    /// This value, as a config would write it.
    Text(&'static str),
    /// The number of devices, for a [`Kind::Size`]. This is the only way for n
    /// to become common knowledge.
    DeviceCount,
    /// No value: the algorithm derives one, as this text describes. The key is
    /// then absent from the [`Settings`](super::Settings).
    Derived(&'static str),
}

/// Which IDs the devices have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ids {
    /// A fresh, uniformly random set in each trial.
    Random,
    /// The set that [`Setup::worst_set`](super::Setup::worst_set) finds, in
    /// every trial.
    Worst,
    /// The set that the bucket search finds, in every trial.
    Search,
    /// The set that the adversary of §2 picks, in every trial.
    Adversary,
    /// These.
    List(Vec<Id>),
}

/// The value of a key.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "one variant for each `Kind`")]
pub enum Value {
    Count(u64),
    Size(Size),
    Real(f64),
    Word(&'static str),
    Constants(Constants),
    Ids(Ids),
}

/// Whether two names differ only in letter case and in `_` for `-`.
#[doc(hidden)]
pub fn same_name(a: &str, b: &str) -> bool {
    normalised(a) == normalised(b)
}

fn normalised(name: &str) -> String {
    name.trim().to_lowercase().replace('_', "-")
}

impl Kind {
    /// Reads a value. The error completes a sentence that begins with the text.
    pub fn parse(self, text: &str) -> Result<Value, String> {
        match self.read(text) {
            Ok(Some(value)) if self.admits(&value) => Ok(value),
            Ok(_) => Err(format!("is not allowed; give {self}")),
            Err(error) => Err(error.to_string()),
        }
    }

    /// The value of this kind that `text` spells, if any. It may be out of
    /// range.
    fn read(self, text: &str) -> Result<Option<Value>, NumberError> {
        let value = match self {
            Self::Count { .. } => {
                let count = text.parse::<Size>()?.to_u128();
                count
                    .and_then(|count| u64::try_from(count).ok())
                    .map(Value::Count)
            }
            Self::Size => Some(Value::Size(text.parse()?)),
            Self::Real { .. } => Some(Value::Real(parse_real(text)?)),
            // Adding 0 turns -0 into 0, so that the two name one point.
            Self::UpTo { .. } => Some(Value::Real(parse_real(text)? + 0.0)),
            Self::Word(words) => {
                let word = words.iter().find(|word| same_name(text, word));
                word.copied().map(Value::Word)
            }
            Self::Constants if same_name(text, "paper") => Some(Value::Constants(Constants::PAPER)),
            Self::Constants if same_name(text, "lean") => Some(Value::Constants(Constants::LEAN)),
            Self::Ids if same_name(text, "worst") => Some(Value::Ids(Ids::Worst)),
            Self::Ids if same_name(text, "search") => Some(Value::Ids(Ids::Search)),
            Self::Ids if same_name(text, "adversary") => Some(Value::Ids(Ids::Adversary)),
            Self::Ids if same_name(text, "random") => Some(Value::Ids(Ids::Random)),
            Self::Constants | Self::Ids => None,
        };
        Ok(value)
    }

    /// Whether `value` is of this kind and in range.
    pub fn admits(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Count { min, max }, Value::Count(count)) => (min..=max).contains(count),
            (Self::Size, Value::Size(size)) => size.log2() >= 1.0,
            (Self::Real { above, below }, Value::Real(real)) => above < *real && *real < below,
            (Self::UpTo { max }, Value::Real(real)) => (0.0..=max).contains(real),
            (Self::Word(words), Value::Word(word)) => words.contains(word),
            (Self::Constants, Value::Constants(_)) | (Self::Ids, Value::Ids(_)) => true,
            _ => false,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Count { min, max } => {
                let max = Size::from(u128::from(max));
                write!(f, "a whole number from {min} to {max}")
            }
            Self::Size => f.write_str("a whole number of 2 or more"),
            Self::Real { above, below } => write!(f, "a number above {above} and below {below}"),
            Self::UpTo { max } => write!(f, "a number from 0 to {max}"),
            Self::Word(words) => write!(f, "\"{}\"", words.join("\" or \"")),
            Self::Constants => f.write_str(
                "\"paper\", \"lean\" or { slots_per_device = 4, listens = 2, sampling = 0.9 }",
            ),
            Self::Ids => {
                f.write_str("\"random\", \"worst\", \"search\", \"adversary\" or a list of IDs")
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => Size::from(u128::from(*count)).fmt(f),
            Self::Size(size) => size.fmt(f),
            Self::Real(real) => write_real(f, *real),
            Self::Word(word) => f.write_str(word),
            Self::Constants(constants) => constants.fmt(f),
            Self::Ids(Ids::Random) => f.write_str("random"),
            Self::Ids(Ids::Worst) => f.write_str("worst"),
            Self::Ids(Ids::Search) => f.write_str("search"),
            Self::Ids(Ids::Adversary) => f.write_str("adversary"),
            Self::Ids(Ids::List(ids)) => {
                let ids: Vec<String> = ids.iter().map(Id::to_string).collect();
                f.write_str(&ids.join(","))
            }
        }
    }
}

/// Small numbers print as `2^-12` or `1e-9`. This is part of a point's name, so
/// it must never change.
fn write_real(f: &mut fmt::Formatter<'_>, real: f64) -> fmt::Result {
    let exponent = log2(real);
    let is_power_of_two = exponent.fract() == 0.0 && exp2(exponent) == real;
    if real < 0.01 && is_power_of_two {
        write!(f, "2^{exponent}")
    } else if real < 1e-4 {
        write!(f, "{real:e}")
    } else {
        fmt::Display::fmt(&real, f)
    }
}
