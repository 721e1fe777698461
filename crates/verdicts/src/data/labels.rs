//! Parameters in words: those that set a series apart, and those that all the
//! points of a figure share.

use std::collections::HashSet;

use elect_config::Catalogue;
use elect_messages::excerpt;

use super::observation::Observation;

/// A long fraction is cut to this many digits, as a measurement is. Fewer would
/// give more neighbours in a sweep the same label.
const DECIMALS_KEPT: usize = 4;

/// A fraction up to this long was likely typed, and is shown whole. A longer
/// one was likely computed from a range.
const LONGEST_WHOLE_FRACTION: usize = 2 * DECIMALS_KEPT;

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

/// Names the series of `point` by its values of `keys`.
pub(super) fn label(catalogue: &Catalogue, point: &Observation, keys: &[&str]) -> String {
    let parts: Vec<String> = keys
        .iter()
        .filter_map(|key| describe(catalogue, point, key))
        .collect();
    if parts.is_empty() {
        point.algorithm().into()
    } else {
        parts.join(", ")
    }
}

/// The parameters that have one value at all of `points` that have them, in
/// words.
pub fn shared_settings(catalogue: &Catalogue, points: &[&Observation]) -> Vec<String> {
    let Some(first) = points.first() else {
        return Vec::new();
    };
    first
        .parameters()
        .filter_map(|key| shared_setting(catalogue, points, key))
        .collect()
}

fn shared_setting(catalogue: &Catalogue, points: &[&Observation], key: &str) -> Option<String> {
    let point = points.iter().find(|point| point.setting(key).is_some())?;
    let goes_without_saying = follows_algorithm(key) || (key == "channel" && !point.is_silent());
    // Here a null is a value of its own: no limit.
    let has_unlimited = key == "max_rounds" && points.iter().any(|point| point.rank(key).is_none());
    if goes_without_saying || has_unlimited || distinct_settings(points, key) != 1 {
        return None;
    }
    describe(catalogue, point, key)
}

/// Whether `key` is mostly settled by the algorithm, and so is worth naming
/// only where one algorithm has two values of it.
fn follows_algorithm(key: &str) -> bool {
    matches!(key, "model" | "engine")
}

/// A key that is left out counts as one more value, among the algorithms that
/// have it at some point.
fn distinct_settings(points: &[&Observation], key: &str) -> usize {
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

fn describe(catalogue: &Catalogue, point: &Observation, key: &str) -> Option<String> {
    let value = shortened(excerpt(&point.setting(key)?));
    Some(match key {
        "algorithm" | "constants" | "model" => value,
        "engine" | "channel" => format!("{value} {key}"),
        "ids" if value == "search" => "IDs from the bucket search".into(),
        "ids" if value == "adversary" => "the adversary's IDs".into(),
        "ids" if value.starts_with(char::is_alphabetic) => format!("{value} IDs"),
        _ => {
            let symbol = catalogue.key(key).map_or(key, |key| key.symbol);
            format!("{symbol} = {value}")
        }
    })
}

/// Cuts a long fraction at the end of `value`.
fn shortened(value: String) -> String {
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
    fn only_a_long_fraction_is_cut() {
        for (value, shown) in [
            ("0.12345678", "0.12345678"),
            ("2^2^5.263157894", "2^2^5.2631…"),
            ("0.00123456789", "0.001234…"),
            ("sampling0.8-tournament", "sampling0.8-tournament"),
        ] {
            assert_eq!(shortened(value.into()), shown);
        }
    }
}
