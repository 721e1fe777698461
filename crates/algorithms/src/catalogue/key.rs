//! The keys that an algorithm takes, and their values.

use std::fmt;

use elect_channel::Id;

use crate::{Constants, Size, parse_real};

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
    /// The number of devices, for a [`Kind::Size`]. This is the only way for n to become common
    /// knowledge.
    DeviceCount,
    /// No value: the algorithm derives one, as this text describes. The key is then absent from the
    /// [`Settings`](super::Settings).
    Derived(&'static str),
}

/// Which IDs the devices have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ids {
    /// A fresh, uniformly random set in each trial.
    Random,
    /// The set that [`Setup::worst_set`](super::Setup::worst_set) finds, in every trial.
    Worst,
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
    let plain = |name: &str| name.trim().to_lowercase().replace('_', "-");
    plain(a) == plain(b)
}

impl Kind {
    /// Reads a value. The error completes a sentence that begins with the text.
    pub fn parse(self, text: &str) -> Result<Value, String> {
        let size = || text.parse::<Size>().map_err(|error| error.to_string());
        let is = |word| same_name(text, word);
        let value = match self {
            Self::Count { .. } => size()?
                .to_u128()
                .and_then(|count| count.try_into().ok())
                .map(Value::Count),
            Self::Size => Some(Value::Size(size()?)),
            Self::Real { .. } => Some(Value::Real(
                parse_real(text).map_err(|error| error.to_string())?,
            )),
            Self::Word(words) => words.iter().copied().find(|word| is(word)).map(Value::Word),
            Self::Constants if is("paper") => Some(Value::Constants(Constants::PAPER)),
            Self::Constants => is("lean").then_some(Value::Constants(Constants::LEAN)),
            Self::Ids if is("worst") => Some(Value::Ids(Ids::Worst)),
            Self::Ids => is("random").then_some(Value::Ids(Ids::Random)),
        };
        value
            .filter(|value| self.admits(value))
            .ok_or_else(|| format!("is not allowed; give {self}"))
    }

    /// Whether `value` is of this kind and in range.
    pub fn admits(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Count { min, max }, Value::Count(count)) => (min..=max).contains(count),
            (Self::Size, Value::Size(size)) => size.log2() >= 1.0,
            (Self::Real { above, below }, Value::Real(real)) => above < *real && *real < below,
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
                write!(
                    f,
                    "a whole number from {min} to {}",
                    Size::from(u128::from(max))
                )
            }
            Self::Size => f.write_str("a whole number of 2 or more"),
            Self::Real { above, below } => write!(f, "a number above {above} and below {below}"),
            Self::Word(words) => write!(f, "\"{}\"", words.join("\" or \"")),
            Self::Constants => f.write_str(
                "\"paper\", \"lean\" or { slots_per_device = 4, listens = 2, sampling = 0.9 }",
            ),
            Self::Ids => f.write_str("\"random\", \"worst\" or a list of IDs"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => Size::from(u128::from(*count)).fmt(f),
            Self::Size(size) => size.fmt(f),
            Self::Real(real)
                if *real < 0.01
                    && elect_maths::log2(*real).fract() == 0.0
                    && elect_maths::exp2(elect_maths::log2(*real)) == *real =>
            {
                write!(f, "2^{}", elect_maths::log2(*real))
            }
            Self::Real(real) if *real < 1e-4 => write!(f, "{real:e}"),
            Self::Real(real) => real.fmt(f),
            Self::Word(word) => f.write_str(word),
            Self::Constants(constants) => constants.fmt(f),
            Self::Ids(Ids::Random) => f.write_str("random"),
            Self::Ids(Ids::Worst) => f.write_str("worst"),
            Self::Ids(Ids::List(ids)) => {
                f.write_str(&ids.iter().map(Id::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}

/// The constants of the basic algorithm.
pub const CONSTANTS: Key = Key {
    name: "constants",
    symbol: "constants",
    about: "the constants of the basic algorithm",
    kind: Kind::Constants,
    fallback: Fallback::Text("paper"),
};

/// An estimate of n that all devices know.
pub const ESTIMATE_KEY: Key = Key {
    name: "estimate",
    symbol: "ñ",
    about: "the estimate of n that the devices are given",
    kind: Kind::Size,
    fallback: Fallback::DeviceCount,
};

/// The size of the ID space, for a deterministic algorithm.
pub const ID_SPACE: Key = Key {
    name: "id_space",
    symbol: "N",
    about: "IDs are 0 to N − 1, with N up to 2^120",
    kind: Kind::Size,
    fallback: Fallback::Required,
};

/// The IDs in use, for a deterministic algorithm.
pub const IDS: Key = Key {
    name: "ids",
    symbol: "IDs",
    about: "the IDs that the devices have",
    kind: Kind::Ids,
    fallback: Fallback::Text("random"),
};

/// The seed of a table that all devices know.
pub const TABLE_SEED: Key = Key {
    name: "table_seed",
    symbol: "table",
    about: "the seed of the table that stands in for coins; the same in every trial",
    kind: Kind::Count {
        min: 0,
        max: i64::MAX as u64,
    },
    fallback: Fallback::Text("0"),
};
