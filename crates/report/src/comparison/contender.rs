//! Sorts series into contenders: those that differ only in keys that may be
//! tuned are settings of one.

use elect_algorithms::catalogue::{Fallback, ID_SPACE, IDS, Key, TABLE_SEED, Value};
use elect_config::{Catalogue, RADIO_KEYS};
use elect_messages::excerpt;
use elect_verdicts::{IMPAIRMENTS, Observation, Series};

use super::profile::{algorithm_of, tells_n};
use crate::sources::Sources;

/// These state the problem that an algorithm is set, and are not its to choose.
/// Nor is a key that falls back on n.
const PROBLEM_KEYS: [&str; 4] = ["model", "channel", ID_SPACE.name, IDS.name];

/// Some keys, each with its value if it has one.
type Values = Vec<(&'static str, Option<String>)>;

/// One algorithm on one problem.
pub(super) struct Contender<'a> {
    /// The algorithm, and what sets this apart from its other contenders.
    pub label: String,
    algorithm: &'a str,
    problem: Values,
    /// Never empty.
    pub settings: Vec<Setting<'a>>,
}

/// A series, as one choice of the keys that may be tuned.
pub(super) struct Setting<'a> {
    pub series: Series<'a>,
    pub values: Values,
    pub is_default: bool,
}

impl<'a> Contender<'a> {
    /// The contenders among `points`, in the order of their first points.
    pub fn among(points: &[&'a Observation], along: &[String], sources: &Sources<'_>) -> Vec<Self> {
        let mut contenders: Vec<Self> = Vec::new();
        for series in sources.series(along, None).build(points) {
            let new = Self::of_series(series, along, sources.catalogue);
            match contenders.iter_mut().find(|known| known.is(&new)) {
                Some(known) => known.settings.extend(new.settings),
                None => contenders.push(new),
            }
        }
        for index in 0..contenders.len() {
            contenders[index].label = contenders[index].label_among(&contenders);
        }
        contenders
    }

    fn of_series(series: Series<'a>, along: &[String], catalogue: &Catalogue) -> Self {
        let point = series.levels[0].first();
        let keys = algorithm_of(point, catalogue).map_or(&[][..], |algorithm| algorithm.keys);
        let mut problem = Values::from(PROBLEM_KEYS.map(|key| (key, point.setting(key))));
        // The channel and the radio are part of the problem too.
        for condition in IMPAIRMENTS.into_iter().chain(RADIO_KEYS) {
            if point.is_impairment(condition) || point.is_of_radio(condition) {
                problem.push((condition, point.setting(condition)));
            }
        }
        let (mut values, mut is_default) = (Values::new(), true);
        for key in keys {
            if is_tunable(key) {
                values.push((key.name, point.setting(key.name)));
                is_default &= is_at_default(key, point);
            } else if tells_n(key, &series) {
                problem.push((key.name, Some("n".into())));
            } else if key.fallback == Fallback::DeviceCount {
                problem.push((key.name, point.setting(key.name)));
            }
        }
        problem.retain(|(key, _)| !along.iter().any(|along| along == key));
        Self {
            label: String::new(),
            algorithm: point.algorithm(),
            problem,
            settings: vec![Setting {
                series,
                values,
                is_default,
            }],
        }
    }

    /// Whether both are the same algorithm on the same problem.
    pub fn is(&self, other: &Contender<'_>) -> bool {
        self.algorithm == other.algorithm && self.problem == other.problem
    }

    pub fn has_keys_to_tune(&self) -> bool {
        !self.settings[0].values.is_empty()
    }

    fn label_among(&self, all: &[Self]) -> String {
        let namesakes = all.iter().filter(|other| other.algorithm == self.algorithm);
        let mut distinctive = self.problem.clone();
        distinctive.retain(|value| {
            namesakes
                .clone()
                .any(|other| !other.problem.contains(value))
        });
        match in_words(&distinctive).as_str() {
            "" => self.algorithm.into(),
            words => format!("{}, {words}", self.algorithm),
        }
    }
}

impl Setting<'_> {
    /// Every key that may be tuned, under its name in a config.
    pub fn text(&self) -> String {
        in_words(&self.values)
    }
}

fn in_words(values: &Values) -> String {
    let mut parts = Vec::new();
    for (key, value) in values {
        if let Some(value) = value {
            parts.push(format!("{key} = {}", excerpt(value)));
        }
    }
    parts.join(", ")
}

/// `table_seed` stands in for coins, so to pick one would be to pick luck.
pub(super) fn is_tunable(key: &Key) -> bool {
    !PROBLEM_KEYS.contains(&key.name)
        && key.name != TABLE_SEED.name
        && key.fallback != Fallback::DeviceCount
}

fn is_at_default(key: &Key, point: &Observation) -> bool {
    let Fallback::Text(text) = key.fallback else {
        return point.setting(key.name).is_none();
    };
    match key.kind.parse(text) {
        Ok(Value::Real(real)) => point.rank(key.name) == Some(real),
        Ok(Value::Count(count)) => point.count(key.name) == count,
        Ok(value) => point.text(key.name) == value.to_string(),
        Err(_) => false,
    }
}
