//! The histogram of each metric at each point.

use std::collections::HashMap;

use elect_tables::Record;
use elect_tables::point::NAME;

use super::observation::Observation;

/// The trials whose value lies in `low..=high`.
#[derive(Clone, Copy, Debug)]
pub struct Bin {
    /// The least of their values.
    pub low: f64,
    /// The greatest.
    pub high: f64,
    /// How many they are.
    pub count: f64,
    /// Whether they were cut short, so that their values are lower bounds.
    pub censored: bool,
}

/// The histograms of some configs' points.
#[derive(Default)]
pub struct Distributions(HashMap<Key, Vec<Bin>>);

#[derive(PartialEq, Eq, Hash)]
struct Key {
    config: String,
    point: String,
    metric: String,
}

impl Distributions {
    /// Takes in the rows of `distributions.parquet` of the config named
    /// `config`.
    pub fn add(&mut self, config: &str, records: &[Record]) {
        for record in records {
            let key = Key {
                config: config.into(),
                point: record.text(NAME).unwrap_or("").into(),
                metric: record.text("metric").unwrap_or("").into(),
            };
            self.0.entry(key).or_default().push(Bin {
                low: record.real("low").unwrap_or(0.0),
                high: record.real("high").unwrap_or(0.0),
                count: record.real("count").unwrap_or(0.0),
                censored: record.flag("censored") == Some(true),
            });
        }
    }

    /// The bins of trials that ended, rising, and then those of censored ones.
    pub fn of(&self, point: &Observation, metric: &str) -> &[Bin] {
        let key = Key {
            config: point.config().into(),
            point: point.name().into(),
            metric: metric.into(),
        };
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }
}
