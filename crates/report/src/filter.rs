//! The `where` of a check, a table or a panel: which points it is about.

use elect_algorithms::catalogue::{Kind, same_name};
use elect_algorithms::{Size, parse_real};
use elect_config::{Catalogue, Node, RADIO_KEYS};
use elect_messages::Result;
use elect_tables::numbers::CONSTANT_NAMES;
use elect_verdicts::{IMPAIRMENTS, Observation};

use crate::selection::written;

/// What a `where` may name besides the algorithms' own keys.
const COMMON_KEYS: [&str; 9] = [
    "config",
    "algorithm",
    "model",
    "engine",
    "n",
    "max_rounds",
    "channel",
    "radio",
    "paired",
];

/// Selects the points that meet all its conditions. The default selects all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Filter(Vec<Condition>);

/// A point meets this if its value of `key` is any of the `allowed`.
#[derive(Clone, Debug)]
struct Condition {
    key: String,
    allowed: Vec<Allowed>,
}

#[derive(Clone, Debug)]
enum Allowed {
    Word(String),
    /// Both ends are included, and are in the terms of [`Observation::rank`].
    Between(f64, f64),
}

/// How the values of a key are written.
#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Word,
    Number,
    Size,
}

impl Filter {
    pub fn parse(node: &Node<'_>, catalogue: &Catalogue) -> Result<Self> {
        let mut known = COMMON_KEYS.to_vec();
        known.extend(catalogue.keys().iter().map(|key| key.name));
        known.extend(CONSTANT_NAMES);
        known.extend(IMPAIRMENTS);
        known.extend(RADIO_KEYS);
        let mut conditions = Vec::new();
        for field in node.fields()?.only(&known)?.nodes {
            let given = field.place.key;
            let key = known.iter().find(|name| same_name(name, given));
            let key = key.copied().unwrap_or(given);
            let mut allowed = Vec::new();
            for item in field.items()? {
                allowed.push(Allowed::parse(&item, Notation::of(key, catalogue))?);
            }
            conditions.push(Condition {
                key: key.into(),
                allowed,
            });
        }
        Ok(Self(conditions))
    }

    /// Selects the points that both select.
    #[must_use]
    pub fn and(mut self, other: &Self) -> Self {
        self.0.extend_from_slice(&other.0);
        self
    }

    /// A key with a listed value that none of `points` has: likely a typo.
    pub fn key_with_unused_value(&self, points: &[Observation]) -> Option<&str> {
        for Condition { key, allowed } in &self.0 {
            for value in allowed {
                if !points.iter().any(|point| value.admits(point, key)) {
                    return Some(key);
                }
            }
        }
        None
    }

    pub fn admits(&self, point: &Observation) -> bool {
        self.0.iter().all(|condition| condition.admits(point))
    }

    pub fn select<'a>(&self, points: &'a [Observation]) -> Vec<&'a Observation> {
        points.iter().filter(|point| self.admits(point)).collect()
    }
}

impl Condition {
    fn admits(&self, point: &Observation) -> bool {
        self.allowed
            .iter()
            .any(|value| value.admits(point, &self.key))
    }
}

impl Allowed {
    fn parse(node: &Node<'_>, notation: Notation) -> Result<Self> {
        if notation == Notation::Word {
            let flag = node.flag().map(|flag| flag.to_string());
            return Ok(Self::Word(flag.or_else(|_| node.text())?));
        }
        if !node.is_table() {
            let rank = notation.rank(node)?;
            return Ok(Self::Between(rank, rank));
        }
        let ends = node.fields()?.only(&["from", "to"])?;
        let from = ends.optional("from", |end| notation.rank(end))?;
        let to = ends.optional("to", |end| notation.rank(end))?;
        Ok(Self::Between(
            from.unwrap_or(f64::NEG_INFINITY),
            to.unwrap_or(f64::INFINITY),
        ))
    }

    fn admits(&self, point: &Observation, key: &str) -> bool {
        match self {
            // A config goes by its file's name, in which letter case matters.
            Self::Word(word) if key == "config" => word == point.config(),
            Self::Word(word) => same_name(word, &written(point, key)),
            Self::Between(low, high) => point
                .rank(key)
                .is_some_and(|rank| (*low..=*high).contains(&rank)),
        }
    }
}

impl Notation {
    fn of(key: &str, catalogue: &Catalogue) -> Self {
        match key {
            "n" => Self::Size,
            "max_rounds" => Self::Number,
            _ => match catalogue.key(key).map(|key| key.kind) {
                Some(Kind::Size) => Self::Size,
                Some(Kind::Count { .. } | Kind::Real { .. }) => Self::Number,
                None if CONSTANT_NAMES.contains(&key) && key != "phase_two" => Self::Number,
                None if IMPAIRMENTS.contains(&key) || RADIO_KEYS.contains(&key) => Self::Number,
                _ => Self::Word,
            },
        }
    }

    /// The number at `node`, in the terms of [`Observation::rank`].
    fn rank(self, node: &Node<'_>) -> Result<f64> {
        if self == Self::Size {
            Ok(node.parse(str::parse::<Size>)?.log2())
        } else {
            node.parse(parse_real)
        }
    }
}
