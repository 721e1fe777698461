//! Points and series for tests, from plain numbers.

use elect_tables::{Cell, Record};

use crate::{Formula, Level, Observation, Series};

pub fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

/// A point with these columns. It has 1,000 trials unless they say otherwise.
pub fn point(name: &str, columns: &[(&str, f64)]) -> Observation {
    let mut record = Record::default();
    record.push("point", Cell::Text(Some(name.into())));
    for &(column, value) in columns {
        record.push(column, Cell::Real(Some(value)));
    }
    if record.cell("trials").is_none() {
        record.push("trials", Cell::Int(Some(1000)));
    }
    Observation::new("", record)
}

/// A point for each of `log2_sizes`, with the column `y` where `y` gives one.
pub fn points_along_n(log2_sizes: &[f64], y: impl Fn(f64) -> Option<f64>) -> Vec<Observation> {
    let mut points = Vec::new();
    for &log2_n in log2_sizes {
        let mut columns = vec![("log2_n", log2_n)];
        if let Some(value) = y(log2_n) {
            columns.push(("y", value));
        }
        points.push(point(&format!("n=2^{log2_n}"), &columns));
    }
    points
}

/// A series with each point at a level of its own.
pub fn series(points: &[Observation]) -> Series<'_> {
    Series {
        label: String::new(),
        levels: points.iter().map(Level::new).collect(),
    }
}
