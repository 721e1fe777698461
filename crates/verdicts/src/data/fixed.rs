//! What the points of a figure hold fixed, as far as a reader needs to know.

use elect_algorithms::catalogue::Fallback;
use elect_config::Catalogue;
use elect_tables::point::RADIO;

use super::labels::{constants_in_words, declared_key, describe, distinct_settings};
use super::observation::Observation;
use super::series::grouped;

/// The size, the constants and the settings that differ from their defaults, if
/// `points` hold them fixed. Those of only some algorithms name these.
pub fn shared_settings(catalogue: &Catalogue, points: &[&Observation]) -> Vec<String> {
    let Some(first) = points.first() else {
        return Vec::new();
    };
    let algorithms = by_algorithm(points);
    let mut phrases: Vec<(Vec<&str>, Vec<String>)> = Vec::new();
    for key in first.parameters() {
        // A label names what varies, but not a model that follows the
        // algorithm.
        if key != "model" && distinct_settings(points, key) != 1 {
            continue;
        }
        for (setting, holders) in holders(catalogue, &algorithms, key) {
            add(&mut phrases, holders, setting);
        }
    }
    phrases.sort_by_key(|(holders, _)| holders.len() < algorithms.len());
    let mut texts = Vec::new();
    for (holders, settings) in phrases {
        if holders.len() < algorithms.len() {
            let settings: Vec<&str> = settings.iter().map(String::as_str).collect();
            texts.push(format!("{} for {}", listed(&settings), listed(&holders)));
        } else {
            texts.push(settings.join(", "));
        }
    }
    texts
}

/// As in "a, b and c".
pub fn listed(names: &[&str]) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => names.concat(),
    }
}

/// The points of each algorithm, in the order of the first.
pub fn by_algorithm<'a>(points: &[&'a Observation]) -> Vec<Vec<&'a Observation>> {
    grouped(points.iter().copied(), |point| point.algorithm())
}

/// Adds `member` to the one of a few `groups` that has this `name`.
fn add<N: PartialEq, M>(groups: &mut Vec<(N, Vec<M>)>, name: N, member: M) {
    match groups.iter_mut().find(|(other, _)| *other == name) {
        Some((_, members)) => members.push(member),
        None => groups.push((name, vec![member])),
    }
}

/// Each value of `key` that matters, with the algorithms that keep to it.
fn holders<'a>(
    catalogue: &Catalogue,
    algorithms: &[Vec<&'a Observation>],
    key: &str,
) -> Vec<(String, Vec<&'a str>)> {
    let mut holders = Vec::new();
    for own in algorithms {
        if distinct_settings(own, key) == 1
            && own.iter().any(|point| matters(catalogue, point, key))
            && let Some(mut setting) = describe(catalogue, own[0], key)
        {
            if key == "constants" {
                setting = constants_in_words(own[0]);
            } else if key == RADIO {
                setting = own[0].radio_in_words().unwrap_or(setting);
            }
            add(&mut holders, setting, own[0].algorithm());
        }
    }
    holders
}

fn matters(catalogue: &Catalogue, point: &Observation, name: &str) -> bool {
    match (name, declared_key(catalogue, point, name)) {
        ("algorithm" | "engine", _) | ("model", None) => false,
        ("channel", _) => point.is_silent(),
        _ if point.is_free_of(name) => false,
        ("constants", _) | (_, None) => true,
        (_, Some(key)) => match key.fallback {
            Fallback::Text(default) => {
                let own = point.setting(name).unwrap_or_default();
                key.kind.parse(&own) != key.kind.parse(default)
            }
            Fallback::DeviceCount => point.text(name) != point.text("n"),
            _ => true,
        },
    }
}
