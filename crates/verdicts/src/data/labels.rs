//! Parameters in words, and the labels that set series apart.
//!
//! A label names only settings that all the points of its series have, and no
//! two series have the same label.

use std::collections::{HashMap, HashSet};

use elect_algorithms::catalogue::Key;
use elect_config::Catalogue;
use elect_messages::{counted, excerpt};
use elect_tables::numbers::{self, CONSTANT_NAMES};
use elect_tables::point::{CONSTANTS, RADIO};

use super::observation::{Observation, PAIRED};
use super::radio::is_a_chip;

/// A long fraction is cut to this many digits, as a measurement is. Fewer would
/// give more neighbours in a sweep the same label.
const DECIMALS_KEPT: usize = 4;

/// A fraction up to this long was likely typed, and is shown whole. A longer
/// one was likely computed from a range.
const LONGEST_WHOLE_FRACTION: usize = 2 * DECIMALS_KEPT;

/// More zeros than this have to be counted.
const MOST_ZEROS: usize = 5;

/// A label lists this many algorithms, and counts more.
const MOST_ALGORITHMS_NAMED: usize = 3;

/// Stands between the settings in a label.
pub const LABEL_SEPARATOR: &str = ", ";

/// The paper's name for what `phase_two` chooses the election of.
const PHASE_TWO: &str = "phase II";

const NO_RADIO: &str = "no radio";

/// A series that is yet to be labelled.
pub(super) struct Group<'a> {
    pub first: &'a Observation,
    /// Those of all its points, each once.
    pub algorithms: Vec<&'a str>,
    /// All its points agree in these.
    pub separating: &'a [&'a str],
    /// Those of them that tell it from the other series, as a rule.
    pub labelled: &'a [&'a str],
}

/// Those of `keys` that a label needs: the ones that vary in `context`. `own`
/// are the points there of the series' own algorithm.
pub(super) fn label_keys<'a>(
    keys: &[&'a str],
    own: &[&Observation],
    context: &[&Observation],
) -> Vec<&'a str> {
    let mut needed = Vec::new();
    for &key in keys {
        let among = if follows_algorithm(key) { own } else { context };
        if distinct_settings(among, key) > 1 {
            needed.push(key);
        }
    }
    needed
}

/// A label for each of `groups`.
pub(super) fn labels(catalogue: &Catalogue, groups: &[Group<'_>]) -> Vec<String> {
    let mut given = HashSet::new();
    for group in groups {
        for &key in group.labelled {
            if group.first.setting(key).is_some() {
                given.extend(group.algorithms.iter().map(|&algorithm| (algorithm, key)));
            }
        }
    }
    let mut labels = Vec::new();
    for group in groups {
        labels.push(group.label(catalogue, group.labelled, &given, shortened));
    }
    let mut named: Vec<Vec<&str>> = groups.iter().map(|group| group.labelled.to_vec()).collect();
    // A label that gains a key may become the namesake of a third.
    loop {
        let before = labels.clone();
        for namesakes in namesakes(&before) {
            let points: Vec<&Observation> = namesakes.iter().map(|&at| groups[at].first).collect();
            let telling = differing_keys(&points);
            for at in namesakes {
                let mut keys = groups[at].separating.to_vec();
                keys.retain(|key| named[at].contains(key) || telling.contains(key));
                labels[at] = groups[at].label(catalogue, &keys, &given, |value| value);
                named[at] = keys;
            }
        }
        if labels == before {
            break;
        }
    }
    // Long lists of IDs can differ only in the part that is cut off.
    for namesakes in namesakes(&labels) {
        for (number, at) in (1..).zip(namesakes) {
            labels[at] += &format!(" (no. {number})");
        }
    }
    labels
}

fn differing_keys<'a>(points: &[&'a Observation]) -> Vec<&'a str> {
    let mut keys: Vec<&str> = points[0].parameters().collect();
    keys.retain(|key| {
        points
            .iter()
            .any(|point| point.setting(key) != points[0].setting(key))
    });
    keys
}

/// The indices of each label that occurs more than once.
fn namesakes(labels: &[String]) -> Vec<Vec<usize>> {
    let mut indices: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, label) in labels.iter().enumerate() {
        indices.entry(label).or_default().push(index);
    }
    indices.into_values().filter(|all| all.len() > 1).collect()
}

impl Group<'_> {
    /// Its values of `keys`, each put through `cut`. It tells of a key that is
    /// left out if that is `given` for the same algorithm elsewhere.
    fn label(
        &self,
        catalogue: &Catalogue,
        keys: &[&str],
        given: &HashSet<(&str, &str)>,
        cut: fn(String) -> String,
    ) -> String {
        let point = self.first;
        let names_an_impairment = keys.iter().any(|key| point.is_impaired_by(key));
        let mut parts = Vec::new();
        for &key in keys {
            if names_an_impairment && point.is_free_of(key) {
                continue;
            }
            if let Some(value) = point.setting(key) {
                parts.push(in_words_at(catalogue, point, key, cut(excerpt(&value))));
            } else if given.contains(&(point.algorithm(), key)) {
                parts.push(left_out(catalogue, point, key));
            }
        }
        // The keys of a radio are all left out together.
        parts.dedup_by(|a, b| a == b && a == NO_RADIO);
        if !parts.is_empty() {
            parts.join(LABEL_SEPARATOR)
        } else if self.algorithms.len() <= MOST_ALGORITHMS_NAMED {
            self.algorithms.join(" or ")
        } else {
            format!(
                "one of {}",
                counted(self.algorithms.len() as u64, "algorithm")
            )
        }
    }
}

/// Whether `key` is mostly settled by the algorithm, and so is worth naming
/// only where one algorithm has two values of it.
fn follows_algorithm(key: &str) -> bool {
    matches!(key, "model" | "engine")
}

/// A key that is left out counts as one more value, among the algorithms that
/// have it at some point.
pub(super) fn distinct_settings(points: &[&Observation], key: &str) -> usize {
    let mut settings = HashSet::new();
    let mut having = HashSet::new();
    let mut lacking = HashSet::new();
    for point in points {
        match point.setting(key) {
            Some(setting) => {
                settings.insert(setting);
                having.insert(point.algorithm());
            }
            None => _ = lacking.insert(point.algorithm()),
        }
    }
    settings.len() + usize::from(!having.is_disjoint(&lacking))
}

/// The key `name` as the algorithm of `point` declares it. Another algorithm
/// may give it another symbol and default.
pub fn declared_key<'a>(
    catalogue: &'a Catalogue,
    point: &Observation,
    name: &str,
) -> Option<&'a Key> {
    let mut algorithms = catalogue.algorithms().iter();
    let algorithm = algorithms.find(|algorithm| algorithm.name == point.algorithm())?;
    algorithm.keys.iter().find(|key| key.name == name)
}

/// What stands for `key` in a label of `point`.
pub fn symbol<'a>(catalogue: &'a Catalogue, point: &Observation, key: &'a str) -> &'a str {
    match declared_key(catalogue, point, key).or_else(|| catalogue.key(key)) {
        Some(declared) => declared.symbol,
        None if point.is_within_constants(key) => symbol_within_constants(key),
        None => point
            .words_within_radio(key)
            .map_or(key, |(words, _)| words),
    }
}

fn symbol_within_constants(key: &str) -> &str {
    match key {
        "slots_per_device" => "N′/n′",
        "phase_two" => PHASE_TWO,
        _ => key,
    }
}

/// The constants of `point`, as a caption gives them.
pub(super) fn constants_in_words(point: &Observation) -> String {
    if !point.has_own_constants() {
        return format!("{} constants", point.text(CONSTANTS));
    }
    // A user's own key may have taken one of the point's columns.
    let columns = Observation::new("", numbers::of_constants(point.record()));
    let mut parts = Vec::new();
    for key in CONSTANT_NAMES {
        let value = columns.setting(key).unwrap_or_default();
        parts.push(in_words(key, symbol_within_constants(key), value));
    }
    parts.join(LABEL_SEPARATOR)
}

/// The value of `key` at `point`, as a label gives it.
pub(super) fn describe(catalogue: &Catalogue, point: &Observation, key: &str) -> Option<String> {
    let value = shortened(excerpt(&point.setting(key)?));
    Some(in_words_at(catalogue, point, key, value))
}

/// Says that `point` has no value of `key`.
fn left_out(catalogue: &Catalogue, point: &Observation, key: &str) -> String {
    if point.is_of_radio(key) {
        NO_RADIO.into()
    } else if key == PAIRED && !point.is_taken(key) {
        "unpaired trials".into()
    } else {
        format!("{} not set", symbol(catalogue, point, key))
    }
}

/// Like [`in_words`], but also for the keys whose names a user's own may take.
fn in_words_at(catalogue: &Catalogue, point: &Observation, key: &str, value: String) -> String {
    if let Some((words, unit)) = point.words_within_radio(key) {
        return format!("{words} = {value} {unit}");
    }
    match key {
        PAIRED if !point.is_taken(key) => "paired trials".into(),
        RADIO if point.has_radio() && is_a_chip(&value) => format!("{value} radio"),
        // Cut short, its name would lack the last of its numbers.
        RADIO if point.has_radio() => point.radio_in_words().unwrap_or(value),
        _ => in_words(key, symbol(catalogue, point, key), value),
    }
}

fn in_words(key: &str, symbol: &str, value: String) -> String {
    match key {
        "algorithm" | "constants" | "model" => value,
        "engine" | "channel" => format!("{value} {key}"),
        "ids" if value == "search" => "IDs from the bucket search".into(),
        "ids" if value == "adversary" => "the adversary's IDs".into(),
        "ids" if value.starts_with(char::is_alphabetic) => format!("{value} IDs"),
        _ if symbol == PHASE_TWO => format!("{symbol} by {value}"),
        _ => format!("{symbol} = {value}"),
    }
}

/// Cuts a long fraction at the end of `value`, or writes it as a power of ten.
pub(super) fn shortened(value: String) -> String {
    if let Some(zeros) = value.strip_prefix('1')
        && zeros.len() > MOST_ZEROS
        && zeros.bytes().all(|byte| byte == b'0')
    {
        return format!("10^{}", zeros.len());
    }
    let Some((whole, decimals)) = value.rsplit_once('.') else {
        return value;
    };
    let is_fraction = decimals.bytes().all(|byte| byte.is_ascii_digit());
    if !is_fraction || decimals.len() <= LONGEST_WHOLE_FRACTION {
        return value;
    }
    let mut kept = DECIMALS_KEPT;
    if whole == "0" {
        // Leading zeros are not significant.
        kept += decimals.len() - decimals.trim_start_matches('0').len();
    }
    format!("{whole}.{}…", &decimals[..kept.min(decimals.len())])
}

#[cfg(test)]
mod tests {
    use super::{label_keys, shortened};
    use crate::testing::point;

    #[test]
    fn a_key_that_only_some_points_give_sets_them_apart() {
        let (given, left_out) = (point("", &[("repetitions", 5.0)]), point("", &[]));
        for (points, keys) in [([&given, &left_out], 1), ([&given, &given], 0)] {
            assert_eq!(label_keys(&["repetitions"], &points, &points).len(), keys);
        }
    }

    #[test]
    fn only_a_long_fraction_or_a_power_of_ten_is_cut() {
        for (value, shown) in [
            ("0.12345678", "0.12345678"),
            ("1000000000", "10^9"),
            ("1000000001", "1000000001"),
            ("2^2^5.263157894", "2^2^5.2631…"),
            ("0.00123456789", "0.001234…"),
            ("sampling0.8-tournament", "sampling0.8-tournament"),
        ] {
            assert_eq!(shortened(value.into()), shown);
        }
    }
}
