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

/// The time at a point: a sample of 1,000 trials, and what was computed.
#[derive(Clone, Copy)]
pub struct Time {
    mean: f64,
    deviation: f64,
    expected: Option<f64>,
    bounds: Option<(f64, f64)>,
}

impl Time {
    pub fn sampled(mean: f64, deviation: f64) -> Self {
        Self {
            mean,
            deviation,
            expected: None,
            bounds: None,
        }
    }

    pub fn computed(self, mean: f64) -> Self {
        Self {
            expected: Some(mean),
            ..self.between(mean * (1.0 - 1e-7), mean * (1.0 + 1e-7))
        }
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self {
            bounds: Some((low, high)),
            ..self
        }
    }

    pub fn at(self, log2_n: f64) -> Observation {
        let mut columns = vec![
            ("log2_n", log2_n),
            ("rounds_count", 1000.0),
            ("rounds_mean", self.mean),
            ("rounds_mean_at_least", self.mean),
            ("rounds_sd", self.deviation),
        ];
        columns.extend(self.expected.map(|mean| ("rounds_expected", mean)));
        if let Some((low, high)) = self.bounds {
            columns.extend([("rounds_expected_low", low), ("rounds_expected_high", high)]);
        }
        point(&format!("n=2^{log2_n}"), &columns)
    }
}
