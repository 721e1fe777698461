//! One `[[sweep]]` table: the product of its keys' values.

use elect_algorithms::catalogue::{Algorithm, IDS, Ids, Key, Kind, Refusal, Value, same_name};
use elect_algorithms::{Size, parse_real};
use elect_channel::Round;

use super::values::values;
use super::{MAX_POINTS, MAX_TRIALS, too_many_points};
use crate::catalogue::Catalogue;
use crate::document::{Fields, Node};
use crate::error::{Error, Result, suggest};
use crate::point::{Engine, Request};

/// The keys that a sweep inherits from the top of the file.
pub(super) const INHERITED: [&str; 5] = ["trials", "precision", "engine", "max_rounds", "channel"];
const DEFAULT_TRIALS: u64 = 1000;
const ENGINES: [(&str, Option<Engine>); 3] = [
    ("auto", None),
    ("device", Some(Engine::Device)),
    ("cohort", Some(Engine::Cohort)),
];

pub(super) struct Sweep<'a> {
    pub fields: Fields<'a>,
    pub top: &'a Fields<'a>,
}

impl<'a> Sweep<'a> {
    fn get(&self, key: &str) -> Option<Node<'a>> {
        self.fields.get(key).or_else(|| self.top.get(key))
    }

    /// Blames the line of the refused key, or else the sweep.
    pub fn blame(&self, refusal: &Refusal) -> Error {
        match self.get(refusal.key) {
            Some(node) => node.error(&refusal.reason),
            None => self.fields.place.error(refusal),
        }
    }

    pub fn is_quick(&self) -> Result<bool> {
        Ok(self.fields.optional("quick", Node::flag)?.unwrap_or(true))
    }

    /// The sweep's points, of which there may be `room`.
    pub fn requests(&self, catalogue: &Catalogue, room: usize) -> Result<Vec<Request>> {
        let Some(names) = self.fields.get("algorithm") else {
            let is_typo = |node: &&Node<'_>| suggest(node.place.key, ["algorithm"]).ends_with('?');
            return Err(match self.fields.nodes.iter().find(is_typo) {
                Some(node) => node.error("unknown key; did you mean `algorithm`?"),
                None => self
                    .fields
                    .place
                    .error("`algorithm` is missing; `elect list` has the names"),
            });
        };
        let choices: Vec<_> = catalogue
            .algorithms()
            .iter()
            .map(|entry| (entry.name, entry))
            .collect();
        let mut requests = Vec::new();
        for name in names.items()? {
            let algorithm = name.choice(&choices)?;
            self.refuse_unknown_keys(algorithm, catalogue)?;
            requests.extend(self.product(algorithm, room - requests.len())?);
        }
        Ok(requests)
    }

    fn refuse_unknown_keys(&self, algorithm: &Algorithm, catalogue: &Catalogue) -> Result<()> {
        let own: Vec<&str> = algorithm.keys.iter().map(|key| key.name).collect();
        let known = [&["algorithm", "n", "quick"], &INHERITED[..], &own].concat();
        let Some(node) = self.fields.stranger(&known) else {
            return Ok(());
        };
        Err(node.error(
            if catalogue
                .keys()
                .iter()
                .any(|key| same_name(key.name, node.place.key))
            {
                let own = if own.is_empty() {
                    "none".into()
                } else {
                    own.join(", ")
                };
                format!(
                    "{} does not take this key; remove it. Its own keys: {own}",
                    algorithm.name
                )
            } else if same_name(node.place.key, "seed") {
                "the seed is the whole file's; move it above the first [[sweep]]".into()
            } else {
                format!("unknown key; {}", suggest(node.place.key, known))
            },
        ))
    }

    /// The values under `key`, or else `None` alone.
    fn axis<T>(
        &self,
        key: &str,
        read: impl Fn(&Node<'a>) -> Result<Vec<T>>,
    ) -> Result<Vec<Option<T>>> {
        self.get(key).map_or(Ok(vec![None]), |node| {
            Ok(read(&node)?.into_iter().map(Some).collect())
        })
    }

    fn product(&self, algorithm: &Algorithm, room: usize) -> Result<Vec<Request>> {
        let own_axis = |key: &Key| self.axis(key.name, |node| values(node, key.kind));
        let own: Vec<_> = algorithm.keys.iter().map(own_axis).collect::<Result<_>>()?;
        let sizes = self.axis("n", sizes)?;
        let limits = self.axis("max_rounds", limits)?;
        let engines = self.axis("engine", |node| choices(node, &ENGINES))?;
        let silences = self.axis("channel", |node| {
            choices(node, &[("normal", false), ("silent", true)])
        })?;
        let trials = self
            .get("trials")
            .map_or(Ok(DEFAULT_TRIALS), |node| node.whole(1..=MAX_TRIALS))?;
        let precision = self
            .get("precision")
            .map(|node| node.parse(precision))
            .transpose()?;

        let common = [sizes.len(), limits.len(), engines.len(), silences.len()];
        let lengths: Vec<usize> = common.into_iter().chain(own.iter().map(Vec::len)).collect();
        let count = lengths
            .iter()
            .fold(1_usize, |product, &length| product.saturating_mul(length));
        if count > room.min(MAX_POINTS) {
            return Err(too_many_points(self.fields.place));
        }
        let request = |mut index: usize| {
            let digits: Vec<usize> = lengths
                .iter()
                .map(|length| (index % length, index /= length).0)
                .collect();
            let given = |key: &Key| {
                let axis = algorithm.keys.iter().position(|own| own.name == key.name)?;
                own[axis][digits[common.len() + axis]].clone()
            };
            let n = match (&sizes[digits[0]], given(&IDS)) {
                (Some(n), _) => n.clone(),
                (None, Some(Value::Ids(Ids::List(ids)))) if ids.len() >= 2 => {
                    (ids.len() as u128).into()
                }
                _ => {
                    return Err(self.fields.place.error(
                        "`n` is missing; add, say, n = [2, 1000], or list two or more `ids`",
                    ));
                }
            };
            Ok(Request {
                algorithm: *algorithm,
                settings: algorithm
                    .settings(&n, given)
                    .map_err(|refusal| self.blame(&refusal))?,
                n,
                max_rounds: limits[digits[1]],
                engine: engines[digits[2]].flatten(),
                silent: silences[digits[3]].unwrap_or(false),
                trials,
                precision,
            })
        };
        (0..count).map(request).collect()
    }
}

fn choices<T: Copy>(node: &Node<'_>, choices: &[(&str, T)]) -> Result<Vec<T>> {
    node.items()?
        .iter()
        .map(|item| item.choice(choices))
        .collect()
}

fn sizes(node: &Node<'_>) -> Result<Vec<Size>> {
    let size = |value| {
        if let Value::Size(size) = value {
            Some(size)
        } else {
            None
        }
    };
    Ok(values(node, Kind::Size)?
        .into_iter()
        .filter_map(size)
        .collect())
}

fn limits(node: &Node<'_>) -> Result<Vec<Round>> {
    // A count may be 1, and a size may be past 2^63.
    let limit = |value| match value {
        Value::Count(count) => Some(Round::new(count.into())),
        Value::Size(size) => size.to_u128().map(Round::new),
        _ => None,
    };
    let values = values(
        node,
        Kind::Count {
            min: 1,
            max: 1 << 62,
        },
    )
    .or_else(|error| values(node, Kind::Size).map_err(|_| error))?;
    let limits: Option<Vec<Round>> = values.into_iter().map(limit).collect();
    limits.ok_or_else(|| node.error("round numbers end at 2^128; give less, or leave it out"))
}

fn precision(text: &str) -> Result<f64, &'static str> {
    let precision = parse_real(text)
        .ok()
        .filter(|&precision| 0.0 < precision && precision < 1.0);
    precision.ok_or("is not allowed; give a share between 0 and 1, such as 0.01")
}
