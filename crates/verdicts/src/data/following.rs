//! Finds the parameters that move with n, as `id_space = "n^2"` does.
//!
//! A summary has only their values, so they are told by those.

use std::collections::HashSet;

use elect_algorithms::catalogue::Fallback;
use elect_config::Catalogue;

use super::observation::Observation;
use super::series::grouped;

/// A rounded logarithm keeps one value over several n. With fewer values than
/// this, such a key is more likely set by hand for each of a few sweeps.
const FEWEST_STAIRS: usize = 4;

/// Whether `key` has n for its default, and is n at all these points.
pub(super) fn follows_n(catalogue: &Catalogue, key: &str, points: &[&Observation]) -> bool {
    let defaults_to_n = catalogue
        .key(key)
        .is_some_and(|key| key.fallback == Fallback::DeviceCount);
    defaults_to_n
        && points
            .iter()
            .all(|point| point.text(key) == point.text("n"))
}

/// Those of `keys` that move with n at these `points` of one algorithm. There
/// are none if a point would be alone in its series even without them.
pub(super) fn followers<'a>(keys: &[&'a str], points: &[&Observation]) -> Vec<&'a str> {
    let mut sizes = grouped(points.iter().copied(), |point| point.text("n"));
    let log2_n = |size: &[&Observation]| size[0].rank("n").unwrap_or(0.0);
    sizes.sort_by(|a, b| log2_n(a).total_cmp(&log2_n(b)));
    let (moving, others): (Vec<&str>, Vec<&str>) =
        keys.iter().partition(|key| moves_one_way(key, &sizes));
    if moving.is_empty() {
        return moving;
    }
    let settings = |point: &&Observation| -> Vec<Option<String>> {
        others.iter().map(|key| point.setting(key)).collect()
    };
    let series = grouped(points.iter().copied(), settings);
    if series.iter().any(|series| series.len() == 1) {
        return Vec::new();
    }
    moving
}

/// Whether `key` has one value at each of the rising `sizes`, and only rises or
/// only falls.
fn moves_one_way(key: &str, sizes: &[Vec<&Observation>]) -> bool {
    let mut ranks = Vec::new();
    let mut values = HashSet::new();
    for points in sizes {
        let Some(rank) = points[0].rank(key) else {
            return false;
        };
        let value = points[0].setting(key);
        if points.iter().any(|point| point.setting(key) != value) {
            return false;
        }
        ranks.push(rank);
        values.insert(value);
    }
    values.len() >= sizes.len().clamp(2, FEWEST_STAIRS)
        && (ranks.is_sorted() || ranks.iter().rev().is_sorted())
}
