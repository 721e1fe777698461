//! Stored summaries, as the analysis sees them.

use std::collections::HashMap;
use std::path::Path;

use super::Magnitude;
use crate::error::Result;
use crate::store::{Cell, DISTRIBUTIONS, Record, SUMMARY, read_records};
use crate::summary::{METRICS, RATES};

/// One point's row in a summary.
#[derive(Clone, Debug)]
pub(crate) struct Observation {
    /// The name of the folder that it came from.
    pub config: String,
    pub record: Record,
}

impl Observation {
    pub fn load(folder: &Path, config: &str) -> Result<Vec<Self>> {
        let records = read_records(&folder.join(SUMMARY))?;
        Ok(records
            .into_iter()
            .map(|record| Self {
                config: config.into(),
                record,
            })
            .collect())
    }

    pub fn text(&self, column: &str) -> &str {
        self.record.text(column).unwrap_or("")
    }

    pub fn count(&self, column: &str) -> u64 {
        self.record.real(column).unwrap_or(0.0) as u64
    }

    /// The columns that a config sets.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        let names = self
            .record
            .0
            .iter()
            .map(|(name, _)| name.as_str())
            .take_while(|&name| name != "trials");
        names.filter(|&name| name != "point" && !name.starts_with("log2_"))
    }

    /// A parameter's value, as a config writes it.
    pub fn setting(&self, column: &str) -> Option<String> {
        let (cell, size) = (self.record.cell(column)?, self.log2_size(column));
        let log2 = size
            .or_else(|| cell.as_real().map(elect_maths::log2))
            .unwrap_or(0.0);
        let is_power = log2.fract() == 0.0
            && (9.0..=120.0).contains(&log2.abs())
            && match cell {
                Cell::Text(text) => *text == Some((1_u128 << log2.abs() as u32).to_string()),
                Cell::Int(whole) => whole.is_some_and(|whole| whole.count_ones() == 1),
                _ => cell.as_real() == Some(elect_maths::exp2(log2)),
            };
        match cell {
            _ if is_power => Some(format!("2^{log2}")),
            Cell::Text(text) => text.clone(),
            Cell::Int(whole) => whole.map(|whole| whole.to_string()),
            _ => cell.as_real().map(|value| match value.abs() {
                0.0 | 1e-4..1e19 => value.to_string(),
                _ if elect_maths::exp2(log2.round()) == value => format!("2^{log2}"),
                _ => format!("{value:e}"),
            }),
        }
    }

    /// log₂ of a column that holds a size.
    pub fn log2_size(&self, column: &str) -> Option<f64> {
        self.record.real(&format!("log2_{column}"))
    }

    /// A number that orders the points by a column.
    pub fn rank(&self, column: &str) -> Option<f64> {
        self.log2_size(column).or_else(|| self.record.real(column))
    }

    /// A name in a formula. A metric stands for its mean, or for what that is at least.
    pub fn magnitude(&self, column: &str) -> Option<Magnitude> {
        let plain = || {
            self.record
                .real(column)
                .or_else(|| self.record.real(&format!("{column}_mean_at_least")))
        };
        self.log2_size(column)
            .map(Magnitude::of_size)
            .or_else(|| plain().map(Magnitude::Plain))
    }

    /// Whether its worst set of IDs was searched for, and not enumerated.
    pub fn is_searched(&self) -> bool {
        self.record.cell("ids_exhaustive") == Some(&Cell::Flag(Some(false)))
    }

    pub fn is_metric(column: &str) -> bool {
        METRICS.iter().any(|(name, _)| *name == column)
    }

    pub fn is_rate(column: &str) -> bool {
        RATES.contains(&column)
    }
}

/// Trials whose value lies in `low..=high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bin {
    pub low: f64,
    pub high: f64,
    pub count: f64,
    pub censored: bool,
}

/// By config, point and metric.
#[derive(Default)]
pub(crate) struct Distributions(HashMap<[String; 3], Vec<Bin>>);

impl Distributions {
    pub fn load(&mut self, folder: &Path, config: &str) -> Result<()> {
        for record in read_records(&folder.join(DISTRIBUTIONS))? {
            let [low, high, count] =
                ["low", "high", "count"].map(|name| record.real(name).unwrap_or(0.0));
            let censored = record.cell("censored") == Some(&Cell::Flag(Some(true)));
            let key = [Some(config), record.text("point"), record.text("metric")]
                .map(|text| text.unwrap_or("").to_owned());
            self.0.entry(key).or_default().push(Bin {
                low,
                high,
                count,
                censored,
            });
        }
        Ok(())
    }

    /// The bins of trials that ended, rising, and then those of censored ones.
    pub fn of(&self, point: &Observation, metric: &str) -> &[Bin] {
        let key = [point.config.as_str(), point.text("point"), metric].map(String::from);
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }
}
