//! Each algorithm's rows for a fixed seed, so that no change to its draws
//! passes unseen.

use std::collections::BTreeMap;

use elect::algorithms::catalogue::CATALOGUE;
use polars::prelude::DataFrame;

use crate::support::{Sandbox, numbers, read, texts};

/// A new column changes no draw, so it need not be here.
const PINNED: [&str; 7] = [
    "leaders",
    "rounds",
    "iterations",
    "energy_max",
    "energy_mean",
    "energy_leader",
    "ids_assigned",
];

fn first(part: &DataFrame, column: &str) -> String {
    texts(part, column).remove(0)
}

#[test]
fn every_algorithm_draws_its_pinned_rows() {
    let sandbox = Sandbox::with(include_str!("pinned.toml"));
    sandbox.ok("run c.toml --out r");
    // By algorithm, engine and revision; and then by point.
    let mut rows: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
    for path in sandbox.files("r/trials") {
        let part = read(&path);
        let revision = numbers(&part, "draws_revision")[0].unwrap();
        let code = format!(
            "{} {} revision {revision}",
            first(&part, "algorithm"),
            first(&part, "engine")
        );
        let values = PINNED.map(|column| numbers(&part, column));
        rows.entry(code)
            .or_default()
            .insert(first(&part, "point"), format!("{values:?}"));
    }
    let mut drawn = String::new();
    for (code, points) in &rows {
        let digest = xxhash_rust::xxh3::xxh3_64(format!("{points:?}").as_bytes());
        drawn += &format!("{code} {digest:016x}\n");
    }
    for algorithm in CATALOGUE {
        let start = format!("{} device ", algorithm.name);
        assert!(
            drawn.lines().any(|line| line.starts_with(&start)),
            "add {} to pinned.toml",
            algorithm.name
        );
    }
    assert!(
        drawn == include_str!("pinned.txt"),
        "If the rows of an old algorithm have changed, add a revision in crates/config/src/revisions.rs. Then put this in pinned.txt:\n{drawn}"
    );
}
