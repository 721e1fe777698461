//! From a config to its summary, as `elect run` does it but with no files.

use elect_cohort::Cohort;
use elect_config::{Catalogue, Config, Document, Engine, Overrides, Point, PointCoins};
use elect_tables::summary::{self, Tally};
use elect_tables::trials::Finished;
use elect_tables::{Record, Row};
use rayon::prelude::*;

/// However costly a sweep is, it keeps enough trials to show their spread.
const FEWEST_TRIALS: u64 = 5;

/// The points of the config `text`, which must be sound.
pub fn parse(text: &str, catalogue: &Catalogue) -> Config {
    let document = Document {
        path: "sweep.toml".into(),
        text: text.into(),
    };
    Config::parse(&document, catalogue, Overrides::default())
        .unwrap_or_else(|error| panic!("{text}{error}"))
}

/// The trials that `config` asks of each point, or as many as fit into roughly
/// so many `seconds`, as an impatient user would choose.
pub fn affordable(config: &Config, seconds: f64) -> u64 {
    let one_each: f64 = config.points.iter().map(|point| point.seconds).sum();
    let most = (seconds / one_each) as u64;
    config.points[0].request.trials.min(most.max(FEWEST_TRIALS))
}

/// A row of the summary for each point.
pub fn summarise(config: &Config, catalogue: &Catalogue) -> Vec<Record> {
    let records = config.points.par_iter().map(|point| {
        let tally = Tally::of(&rows(config.seed, point), false);
        let computed = elect_exact::compute(&point.setup, &point.request.n);
        summary::record(point, catalogue, &tally, &computed)
    });
    records.collect()
}

fn rows(seed: u64, point: &Point) -> Vec<Row> {
    let (setup, options) = (&point.setup, point.request.options());
    let coins = PointCoins::new(seed, point);
    let cohort = (point.engine == Engine::Cohort)
        .then(|| Cohort::new(setup, &point.request.n, options.max_rounds).expect("checked"));
    let choice = match cohort {
        Some(_) => None,
        None => setup.choice(point.devices(), &|_| {}).expect("checked"),
    };
    let mut rows = Vec::new();
    for number in 0..point.request.trials {
        let trial = match &cohort {
            Some(cohort) => cohort.run(&mut coins.trial(number)),
            None => coins.run_devices(number, 0).map(|election| election.trial),
        };
        rows.extend(Row::new(Finished {
            number,
            trial: &trial.expect("a built-in protocol keeps to its model"),
            spending: None,
            mishaps: None,
            choice: choice.as_ref(),
            revision: point.revision,
        }));
    }
    rows
}
