//! The table that `elect run` ends with.

use elect_maths::statistics::Z_95;
use elect_messages::{count, number, plus_minus, table};
use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, Reading};

const HEADER: [&str; 6] = [
    "point",
    "trials",
    "failed",
    "censored",
    "mean energy_max",
    "mean rounds",
];

/// A line for each point, for a terminal. It has no final newline.
pub fn summary_table(points: &[Observation]) -> String {
    let rows: Vec<Vec<String>> = points.iter().map(row).collect();
    table(&HEADER, &rows)
}

fn row(point: &Observation) -> Vec<String> {
    vec![
        point.name().into(),
        count(point.trials()),
        count(point.count("failed")),
        count(point.count("censored")),
        mean(point, names::energy_max),
        mean(point, names::rounds),
    ]
}

fn mean(point: &Observation, metric: &str) -> String {
    match Reading::at(point, &Formula::column(metric), Z_95) {
        Some(reading) if reading.is_lower_bound() => format!("≥ {}", number(reading.value)),
        Some(reading) => plus_minus(reading.value, reading.high - reading.value),
        None => String::new(),
    }
}
