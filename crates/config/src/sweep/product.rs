//! Multiplies a sweep's keys out into requests, for one algorithm.

use elect_algorithms::catalogue::{Algorithm, IDS, Ids, Key, Kind, Refusal, Value};
use elect_algorithms::{Size, parse_real};
use elect_channel::Round;
use elect_messages::Result;

use super::Sweep;
use super::channel::ChannelKeys;
use super::range::Given;
use super::values::{Entry, entries, values};
use crate::catalogue::Catalogue;
use crate::document::Node;
use crate::limits::{MAX_POINTS, MAX_TRIALS, too_many_points};
use crate::request::{Engine, Request};

/// Enough for a mean energy to within a few percent, in seconds.
const DEFAULT_TRIALS: u64 = 1000;

const ENGINES: [(&str, Option<Engine>); 3] = [
    ("auto", None),
    ("device", Some(Engine::Device)),
    ("cohort", Some(Engine::Cohort)),
];

/// Whether the channel of each name is silent.
const CHANNELS: [(&str, bool); 2] = [("normal", false), ("silent", true)];

/// The values of each key. A key that the sweep leaves out has none.
pub(super) struct Product<'a> {
    algorithm: &'a Algorithm,
    sizes: Vec<Given<Size>>,
    max_rounds: Vec<Entry<'a>>,
    engines: Vec<Option<Engine>>,
    silences: Vec<bool>,
    channel: ChannelKeys<'a>,
    /// In the order of the algorithm's keys.
    own: Vec<Vec<Entry<'a>>>,
    trials: u64,
    precision: Option<f64>,
}

impl<'a> Product<'a> {
    pub fn read(
        sweep: &Sweep<'a>,
        algorithm: &'a Algorithm,
        catalogue: &Catalogue,
    ) -> Result<Self> {
        let mut own = Vec::new();
        for key in algorithm.keys {
            own.push(read_key(sweep, key.name, |node| entries(node, key.kind))?);
        }
        Ok(Self {
            algorithm,
            own,
            sizes: read_key(sweep, "n", sizes)?,
            max_rounds: read_key(sweep, "max_rounds", round_limits)?,
            engines: read_key(sweep, "engine", |node| choices(node, &ENGINES))?,
            silences: read_key(sweep, "channel", |node| choices(node, &CHANNELS))?,
            channel: ChannelKeys::read(sweep, catalogue)?,
            trials: match sweep.get("trials") {
                Some(node) => node.whole(1..=MAX_TRIALS)?,
                None => DEFAULT_TRIALS,
            },
            precision: match sweep.get("precision") {
                Some(node) => Some(node.parse(precision)?),
                None => None,
            },
        })
    }

    /// The number of combinations.
    pub fn len(&self) -> usize {
        let common = [
            self.sizes.len(),
            self.max_rounds.len(),
            self.engines.len(),
            self.silences.len(),
        ];
        let mut combinations: usize = 1;
        let own = self.own.iter().map(Vec::len);
        for length in common.into_iter().chain(self.channel.lengths()).chain(own) {
            combinations = combinations.saturating_mul(length.max(1));
        }
        combinations
    }

    /// Combination number `index`. n varies fastest, and the last own key
    /// slowest.
    pub fn request(&self, index: usize, sweep: &Sweep<'_>) -> Result<Request> {
        let mut picker = Picker {
            rest: index,
            rounded_keys: Vec::new(),
        };
        let n = picker
            .pick(&self.sizes)
            .map(|n| picker.note("n", n.clone()));
        let limit = picker.pick(&self.max_rounds);
        let engine = picker.pick(&self.engines).copied().flatten();
        let silent = picker.pick(&self.silences) == Some(&true);
        let channel = self.channel.pick(&mut picker);
        let mut picked = Vec::new();
        for (key, entries) in self.algorithm.keys.iter().zip(&self.own) {
            picked.extend(picker.pick(entries).map(|entry| (key.name, entry)));
        }
        let Some(n) = n.or_else(|| listed_devices(&picked)) else {
            return Err(
                sweep.error("`n` is missing; add, say, n = [2, 1000], or list two or more `ids`")
            );
        };
        let mut max_rounds = None;
        if let Some(limit) = limit {
            let limit = picker.note("max_rounds", limit.at(Some(&n))?);
            max_rounds = Some(round(&limit).map_err(|refusal| sweep.blame_at(&refusal, &n))?);
        }
        let mut own = Vec::new();
        for (key, entry) in picked {
            own.push((key, picker.note(key, entry.at(Some(&n))?)));
        }
        let settings = self.algorithm.settings(&n, |key| value_of(key, &own));
        Ok(Request {
            algorithm: *self.algorithm,
            settings: settings.map_err(|refusal| sweep.blame(&refusal))?,
            impairments: channel.impairments(&n)?,
            radio: channel.radio,
            paired: self.channel.paired,
            n,
            engine,
            max_rounds,
            silent,
            trials: self.trials,
            precision: self.precision,
            rounded_keys: picker.rounded_keys,
        })
    }
}

/// Reads the number of a combination as digits, one for each key.
pub(super) struct Picker {
    rest: usize,
    rounded_keys: Vec<&'static str>,
}

impl Picker {
    pub fn pick<'v, T>(&mut self, values: &'v [T]) -> Option<&'v T> {
        if values.is_empty() {
            return None;
        }
        let digit = self.rest % values.len();
        self.rest /= values.len();
        Some(&values[digit])
    }

    /// Takes the value of `key`, and remembers if it was rounded.
    fn note<T>(&mut self, key: &'static str, given: Given<T>) -> T {
        if given.is_rounded {
            self.rounded_keys.push(key);
        }
        given.value
    }
}

fn value_of(key: &Key, own: &[(&str, Value)]) -> Option<Value> {
    let (_, value) = own.iter().find(|(name, _)| *name == key.name)?;
    Some(value.clone())
}

/// A list of IDs says how many devices there are.
fn listed_devices(picked: &[(&str, &Entry<'_>)]) -> Option<Size> {
    let (_, entry) = picked.iter().find(|(name, _)| *name == IDS.name)?;
    match entry.at(None).ok()?.value {
        Value::Ids(Ids::List(ids)) if ids.len() >= 2 => Some((ids.len() as u128).into()),
        _ => None,
    }
}

fn read_key<'a, T>(
    sweep: &Sweep<'a>,
    key: &str,
    read: impl Fn(&Node<'a>) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    match sweep.get(key) {
        Some(node) => read(&node),
        None => Ok(Vec::new()),
    }
}

fn choices<T: Copy>(node: &Node<'_>, choices: &[(&str, T)]) -> Result<Vec<T>> {
    node.items()?
        .iter()
        .map(|item| item.choice(choices))
        .collect()
}

fn sizes(node: &Node<'_>) -> Result<Vec<Given<Size>>> {
    let mut sizes = Vec::new();
    for Given { value, is_rounded } in values(node, Kind::Size)? {
        if let Value::Size(value) = value {
            sizes.push(Given { value, is_rounded });
        }
    }
    Ok(sizes)
}

/// Neither kind covers every limit: only a count may be 1, and only a size may
/// be past 2^63.
fn round_limits<'a>(node: &Node<'a>) -> Result<Vec<Entry<'a>>> {
    let count = Kind::Count {
        min: 1,
        max: 1 << 62,
    };
    let mut limits = Vec::new();
    for item in node.items()? {
        match entries(&item, Kind::Size) {
            Ok(sizes) => limits.extend(sizes),
            Err(_) => limits.extend(entries(&item, count)?),
        }
        if limits.len() > MAX_POINTS {
            return Err(too_many_points(node.place));
        }
    }
    for limit in &mut limits {
        if let Entry::Dependent(dependent) = limit {
            dependent.kinds.push(count);
        }
    }
    Ok(limits)
}

fn round(limit: &Value) -> Result<Round, Refusal> {
    let rounds = match limit {
        &Value::Count(count) => Some(count.into()),
        Value::Size(size) => size.to_u128(),
        _ => None,
    };
    rounds.map(Round::new).ok_or_else(|| Refusal {
        key: "max_rounds",
        reason: "round numbers end at 2^128; give less, or leave it out".into(),
    })
}

fn precision(text: &str) -> Result<f64, &'static str> {
    match parse_real(text) {
        Ok(share) if 0.0 < share && share < 1.0 => Ok(share),
        _ => Err("is not allowed; give a share between 0 and 1, such as 0.01"),
    }
}
