//! The model of an algorithm, and what its devices are told. One that needs
//! less energy may only be asking for more of these.

use elect_algorithms::catalogue::{Key, Kind};
use elect_config::Catalogue;
use elect_verdicts::{Observation, by_algorithm, declared_key};

pub(super) const REMARK: &str =
    "In brackets: the model, and whatever the devices are told of their number or IDs";

/// Whether `points` have algorithms that differ in their conditions.
pub(super) fn differ(catalogue: &Catalogue, points: &[&Observation]) -> bool {
    let mut all = Vec::new();
    for own in by_algorithm(points) {
        all.push(of(catalogue, &own));
    }
    let first = points[0].text("model");
    let has_several_models = points.iter().any(|point| point.text("model") != first);
    all.len() > 1 && (has_several_models || all.iter().any(|own| *own != all[0]))
}

/// The conditions at `points`, which have one algorithm and one model.
pub(super) fn of(catalogue: &Catalogue, points: &[&Observation]) -> String {
    let mut parts = vec![points[0].text("model").to_owned()];
    parts.extend(told_at(catalogue, points));
    parts.join("; ")
}

/// What the devices are told at `points`, which have one algorithm.
pub(crate) fn told_at(catalogue: &Catalogue, points: &[&Observation]) -> Vec<String> {
    let mut parts = Vec::new();
    for name in points[0].parameters() {
        if let Some(key) = declared_key(catalogue, points[0], name) {
            parts.extend(told(key, points));
        }
    }
    parts
}

/// What `key` tells the devices, if it is about their number or their IDs.
fn told(key: &Key, points: &[&Observation]) -> Option<String> {
    let is_n = |point: &&Observation| point.text(key.name) == point.text("n");
    let words = match key.name {
        "estimate" if points.iter().all(is_n) => "told n",
        "estimate" => "told an estimate of n",
        "n_max" => "told a bound on n",
        "id_space" => "unique IDs; told N",
        "capacity" => "built for n′ devices",
        "deadline" => "built for few devices",
        _ if key.kind == Kind::Size => return Some(format!("told {}", key.symbol)),
        _ => return None,
    };
    Some(words.into())
}
