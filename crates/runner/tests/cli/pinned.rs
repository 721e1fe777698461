//! Each algorithm's rows for a fixed seed, so that no change to its draws passes unseen.

use std::collections::BTreeMap;

use elect::algorithms::catalogue::CATALOGUE;

use crate::support::{Sandbox, numbers, read, texts};

#[test]
fn every_algorithm_draws_its_pinned_rows() {
    let sandbox = Sandbox::with(include_str!("pinned.toml"));
    sandbox.ok("run c.toml --out r");
    let mut rows: BTreeMap<(String, String), BTreeMap<String, String>> = BTreeMap::new();
    for part in sandbox.files("r/trials").iter().map(|path| read(path)) {
        let counts = [
            "leaders",
            "rounds",
            "iterations",
            "energy_max",
            "energy_leader",
            "ids_assigned",
        ]
        .map(|name| numbers(&part, name));
        // The last digits of a mean may differ between maths libraries.
        let means: Vec<f32> = numbers(&part, "energy_mean")
            .iter()
            .flatten()
            .map(|&mean| mean as f32)
            .collect();
        let [algorithm, engine, point] =
            ["algorithm", "engine", "point"].map(|name| texts(&part, name).remove(0));
        rows.entry((algorithm, engine))
            .or_default()
            .insert(point, format!("{counts:?} {means:?}"));
    }
    assert!(
        CATALOGUE
            .iter()
            .all(|algorithm| rows.contains_key(&(algorithm.name.into(), "device".into()))),
        "add it to pinned.toml"
    );
    let line = |((algorithm, engine), points): (&(String, String), _)| {
        let digest = xxhash_rust::xxh3::xxh3_64(format!("{points:?}").as_bytes());
        format!("{algorithm} {engine} revision {} {digest:016x}\n", 1)
    };
    let drawn: String = rows.iter().map(line).collect();
    assert!(
        drawn == include_str!("pinned.txt"),
        "Some rows have changed. Raise those algorithms' numbers in catalogue/revision.rs, and put this in pinned.txt:\n{drawn}"
    );
}
