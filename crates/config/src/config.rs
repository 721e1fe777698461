//! A whole config: its seed, and the points of all its sweeps.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use elect_algorithms::catalogue::{Refusal, Setup};
use elect_messages::Result;
use rayon::prelude::*;

use crate::catalogue::Catalogue;
use crate::document::{Document, Fields};
use crate::limits::{MAX_POINTS, MAX_TRIALS};
use crate::point::Point;
use crate::request::Request;
use crate::sweep::{INHERITED_KEYS, Sweep};

/// A quick run has this many times fewer trials, which brings the project's
/// experiments down to under half a minute.
const QUICK_DIVISOR: u64 = 40;

/// A quick run keeps this many trials, so that every mean has an interval.
const QUICK_LEAST: u64 = 8;

/// What the command line changes in a config.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    /// Replaces the config's seed.
    pub seed: Option<u64>,
    /// Runs few trials, and leaves out the sweeps that say `quick = false`.
    pub quick: bool,
}

/// A seed and the points to run.
#[derive(Clone)]
pub struct Config {
    /// Decides the coins, together with each point's name.
    pub seed: u64,
    /// Distinct, in the order in which they were first asked for.
    pub points: Vec<Point>,
}

impl Config {
    /// Reads and checks the config at `path`.
    pub fn load(path: &Path, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        Self::parse(&Document::read(path)?, catalogue, overrides)
    }

    /// Checks a config that has been read.
    pub fn parse(document: &Document, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        document.with_root(|top| Self::from_top(top, catalogue, overrides))
    }

    fn from_top(top: Fields<'_>, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        let top = refuse_misplaced_keys(top, catalogue)?;
        let seed = top.optional("seed", |node| node.whole(0..=u64::MAX))?;
        top.require("sweep", "a [[sweep]] table with an algorithm and n")?;
        let sweeps = top.each("sweep", |node| Ok(Sweep::new(node.fields()?, &top)))?;
        let requests = expand(&sweeps, catalogue, overrides.quick)?;
        Ok(Self {
            seed: overrides.seed.or(seed).unwrap_or(0),
            points: without_repeats(build_points(&requests, catalogue)?),
        })
    }

    /// The trials of all its points.
    pub fn trials(&self) -> u64 {
        self.points.iter().map(|point| point.request.trials).sum()
    }
}

fn refuse_misplaced_keys<'a>(top: Fields<'a>, catalogue: &Catalogue) -> Result<Fields<'a>> {
    if let Some(node) = top.get("configs") {
        return Err(node.error("this file is an experiment; give it to `elect check`"));
    }
    let own_keys = catalogue.keys().iter().map(|key| key.name);
    for key in ["algorithm", "n"].into_iter().chain(own_keys) {
        if let Some(node) = top.get(key) {
            return Err(node.error("this key belongs to a sweep; put it under a [[sweep]] line"));
        }
    }
    top.only(&[&["seed", "sweep"], &INHERITED_KEYS[..]].concat())
}

/// A request, and the sweep to blame if it is refused.
type Sourced<'a> = (Request, &'a Sweep<'a>);

fn expand<'a>(
    sweeps: &'a [Sweep<'a>],
    catalogue: &Catalogue,
    quick: bool,
) -> Result<Vec<Sourced<'a>>> {
    let mut requests = Vec::new();
    let mut trials = 0;
    for sweep in sweeps {
        // A sweep that a quick run leaves out must be sound all the same.
        let is_wanted = sweep.is_in_quick_runs()? || !quick;
        for mut request in sweep.requests(catalogue, MAX_POINTS - requests.len())? {
            request
                .check_engine()
                .map_err(|refusal| sweep.blame(&refusal))?;
            trials += request.trials;
            if trials > MAX_TRIALS {
                return Err(sweep.error(
                    "a config may have 10^10 trials in all; lower `trials`, or split the file",
                ));
            }
            if quick {
                let fewer = (request.trials / QUICK_DIVISOR).max(QUICK_LEAST);
                request.trials = fewer.min(request.trials);
            }
            if is_wanted {
                requests.push((request, sweep));
            }
        }
    }
    Ok(requests)
}

fn build_points(requests: &[Sourced<'_>], catalogue: &Catalogue) -> Result<Vec<Point>> {
    let setups = build_protocols(requests);
    let points: Vec<Result<Point>> = requests
        .par_iter()
        .map(|(request, sweep)| {
            setups[&request.protocol_name()]
                .clone()
                .and_then(|setup| Point::new(request.clone(), setup, catalogue.history()))
                .map_err(|refusal| sweep.blame_at(&refusal, &request.n))
        })
        .collect();
    // On one thread, so that the error is the first in the file.
    points.into_iter().collect()
}

/// Each protocol once, by its name, since calibrating one takes time.
fn build_protocols(requests: &[Sourced<'_>]) -> HashMap<String, Result<Arc<Setup>, Refusal>> {
    let mut by_protocol = HashMap::new();
    for (request, _) in requests {
        by_protocol.insert(request.protocol_name(), request);
    }
    by_protocol
        .into_par_iter()
        .map(|(name, request)| {
            let setup = (request.algorithm.build)(&request.settings);
            (name, setup.map(Arc::new))
        })
        .collect()
}

/// A point that is asked for twice gets the more demanding of the two requests.
fn without_repeats(points: Vec<Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    let mut positions: HashMap<String, usize> = HashMap::new();
    for point in points {
        let Some(&position) = positions.get(&point.name) else {
            positions.insert(point.name.clone(), kept.len());
            kept.push(point);
            continue;
        };
        let first = &mut kept[position].request;
        first.trials = first.trials.max(point.request.trials);
        first.precision = match (first.precision, point.request.precision) {
            (Some(a), Some(b)) => Some(a.min(b)),
            // Without a precision every trial is run, which is the most.
            _ => None,
        };
    }
    kept
}
