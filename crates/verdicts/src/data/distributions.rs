//! The histogram of each metric at each point, and the computed tail of its
//! time.

use std::collections::HashMap;
use std::sync::LazyLock;

use elect_tables::point::NAME;
use elect_tables::trials::names;
use elect_tables::{Record, tails};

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

/// A step of a computed tail.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// A time that the election can take.
    pub rounds: f64,
    /// The logarithm of the chance that it takes longer.
    pub log2_above: f64,
}

/// The histograms and the computed tails of some configs' points.
#[derive(Default)]
pub struct Distributions {
    histograms: HashMap<Key, Vec<Bin>>,
    tails: HashMap<Key, Vec<Step>>,
    /// By config.
    deferred_histograms: HashMap<String, Deferred>,
    deferred_tails: HashMap<String, Deferred>,
}

/// One table of one config, read when it is first asked for.
type Deferred = LazyLock<Distributions, Box<dyn FnOnce() -> Distributions + Send>>;

fn deferred(
    config: &str,
    read: impl FnOnce() -> Vec<Record> + Send + 'static,
    add: fn(&mut Distributions, &str, &[Record]),
) -> Deferred {
    let config = config.to_owned();
    LazyLock::new(Box::new(move || {
        let mut distributions = Distributions::default();
        add(&mut distributions, &config, &read());
        distributions
    }))
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    config: String,
    point: String,
    metric: String,
}

impl Key {
    fn new(config: &str, point: &str, metric: &str) -> Self {
        Self {
            config: config.into(),
            point: point.into(),
            metric: metric.into(),
        }
    }
}

impl Distributions {
    /// Takes in the rows of `distributions.parquet` of the config named
    /// `config`.
    pub fn add(&mut self, config: &str, records: &[Record]) {
        for record in records {
            let point = record.text(NAME).unwrap_or("");
            let key = Key::new(config, point, record.text("metric").unwrap_or(""));
            self.histograms.entry(key).or_default().push(Bin {
                low: record.real("low").unwrap_or(0.0),
                high: record.real("high").unwrap_or(0.0),
                count: record.real("count").unwrap_or(0.0),
                censored: record.flag("censored") == Some(true),
            });
        }
    }

    /// Takes in the rows of `tails.parquet` of the config named `config`.
    pub fn add_tails(&mut self, config: &str, records: &[Record]) {
        for record in records {
            let (Some(point), Some(rounds), Some(log2_above)) = (
                record.text(NAME),
                record.real(tails::ROUNDS),
                record.real(tails::LOG2_ABOVE),
            ) else {
                continue;
            };
            let key = Key::new(config, point, names::rounds);
            let steps = self.tails.entry(key).or_default();
            // Past 2^53 several times can share a float, as the trials' do.
            steps.pop_if(|last| last.rounds == rounds);
            steps.push(Step { rounds, log2_above });
        }
    }

    /// Like [`Self::add`] and [`Self::add_tails`], but reads each table only if
    /// it is needed. Most checks need neither, and they may have millions of
    /// rows.
    pub fn add_on_demand(
        &mut self,
        config: &str,
        bins: impl FnOnce() -> Vec<Record> + Send + 'static,
        steps: impl FnOnce() -> Vec<Record> + Send + 'static,
    ) {
        let histograms = deferred(config, bins, Self::add);
        self.deferred_histograms.insert(config.into(), histograms);
        let tails = deferred(config, steps, Self::add_tails);
        self.deferred_tails.insert(config.into(), tails);
    }

    /// The bins of trials that ended, rising, and then those of censored ones.
    pub fn of(&self, point: &Observation, metric: &str) -> &[Bin] {
        if let Some(deferred) = self.deferred_histograms.get(point.config()) {
            return deferred.of(point, metric);
        }
        let key = Key::new(point.config(), point.name(), metric);
        self.histograms.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The steps of the computed P(T > t), by rising time.
    pub fn tail(&self, point: &Observation) -> &[Step] {
        if let Some(deferred) = self.deferred_tails.get(point.config()) {
            return deferred.tail(point);
        }
        let key = Key::new(point.config(), point.name(), names::rounds);
        self.tails.get(&key).map_or(&[], Vec::as_slice)
    }
}
