//! Holds the tables of docs/results.md to the declarations of the columns.

use crate::column::{Column, Content};
use crate::record::Cell;
use crate::trials::{MEANINGS, METRICS, Row};
use crate::{distributions, numbers, point, summary, tails};

fn line(name: &str, like: &Cell, meaning: &str) -> String {
    let kind = match like {
        Cell::Text(_) => "string",
        Cell::Int(_) => "integer",
        Cell::Real(_) => "float",
        Cell::Flag(_) => "boolean",
    };
    let name = if name.is_empty() {
        "none".into()
    } else {
        format!("`{name}`")
    };
    format!("| {name} | {kind} | {} |\n", meaning.trim())
}

fn lines<S>(columns: &[Column<S>]) -> String {
    columns
        .iter()
        .map(|column| line(column.name, &column.values(&[]).cell(0), column.meaning))
        .collect()
}

fn trial_lines() -> String {
    let mut lines = String::new();
    for ((name, content), (_, meaning)) in Row::to_columns(&[]).iter().zip(MEANINGS) {
        let Content::Same(null) = content else {
            panic!("no rows differ");
        };
        lines += &line(name, null, meaning);
    }
    lines
}

#[test]
fn the_manual_has_every_column_with_its_type_and_meaning() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/results.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let metrics: Vec<String> = METRICS
        .iter()
        .map(|metric| format!("`{}`", metric.name))
        .collect();
    for passage in [
        lines(point::LEADING),
        lines(point::TRAILING) + &lines(point::BEYOND_THE_PAPER),
        lines(numbers::OF_CONSTANTS) + &lines(numbers::OF_RADIO),
        trial_lines(),
        lines(summary::COUNTS) + &lines(summary::OF_THE_ENGINE),
        lines(summary::COMPUTED),
        lines(summary::lone::COLUMNS),
        lines(summary::paired::COLUMNS),
        lines(summary::paired::DIFFERENCE_COLUMNS),
        lines(tails::COLUMNS),
        lines(summary::RATE_COLUMNS),
        metrics.join(", "),
        lines(summary::STATISTICS),
        lines(distributions::COLUMNS),
    ] {
        assert!(
            manual.contains(&passage),
            "docs/results.md should have\n{passage}"
        );
    }
}
