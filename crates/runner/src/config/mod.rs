//! A config: a seed and the points to run.

mod sweep;
mod values;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use crate::catalogue::Catalogue;
use crate::document::{Document, Fields, Place};
use crate::error::{Error, Result};
use crate::point::{Point, Request};
use sweep::{INHERITED, Sweep};

pub(crate) const MAX_POINTS: usize = 10_000;
/// For one point, and for a whole config.
pub(crate) const MAX_TRIALS: u64 = 10_000_000_000;
/// A quick run has this many times fewer trials, but keeps [`QUICK_LEAST`].
const QUICK_DIVISOR: u64 = 40;
const QUICK_LEAST: u64 = 8;

/// What the command line changes in a config.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overrides {
    pub seed: Option<u64>,
    pub quick: bool,
}

pub(crate) struct Config {
    pub seed: u64,
    /// Distinct, in the order in which they were first asked for.
    pub points: Vec<Point>,
}

impl Config {
    pub fn load(path: &Path, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        Self::parse(&Document::read(path)?, catalogue, overrides)
    }

    pub fn parse(document: &Document, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        document.with_root(|top| {
            let top = refuse_misplaced_keys(top, catalogue)?;
            let seed = top.optional("seed", |node| node.whole(0..=u64::MAX))?.unwrap_or(0);
            top.require("sweep", "a [[sweep]] table with an algorithm and n")?;
            let sweeps = top.each("sweep", |node| Ok(Sweep { fields: node.fields()?, top: &top }))?;
            let (mut requests, mut trials) = (Vec::new(), 0);
            for sweep in &sweeps {
                let is_wanted = sweep.is_quick()? || !overrides.quick;
                for mut request in sweep.requests(catalogue, MAX_POINTS - requests.len())? {
                    request.screen().map_err(|refusal| sweep.blame(&refusal))?;
                    trials += request.trials;
                    if trials > MAX_TRIALS {
                        return Err(sweep.fields.place.error(
                            "a config may have 10^10 trials in all; lower `trials`, or split the file",
                        ));
                    }
                    if overrides.quick {
                        request.trials = (request.trials / QUICK_DIVISOR).max(QUICK_LEAST).min(request.trials);
                    }
                    requests.extend(is_wanted.then_some((request, sweep)));
                }
            }
            Ok(Self { seed: overrides.seed.unwrap_or(seed), points: distinct(resolve(&requests)?) })
        })
    }

    pub fn trials(&self) -> u64 {
        self.points.iter().map(|point| point.request.trials).sum()
    }
}

fn refuse_misplaced_keys<'a>(top: Fields<'a>, catalogue: &Catalogue) -> Result<Fields<'a>> {
    if let Some(node) = top.get("configs") {
        return Err(node.error("this file is an experiment; give it to `elect check`"));
    }
    let mut of_a_sweep = ["algorithm", "n"]
        .into_iter()
        .chain(catalogue.keys().iter().map(|key| key.name));
    match of_a_sweep.find_map(|key| top.get(key)) {
        Some(node) => Err(node.error("this key belongs to a sweep; put it under a [[sweep]] line")),
        None => top.only(&[&["seed", "sweep"], &INHERITED[..]].concat()),
    }
}

fn too_many_points(place: Place<'_>) -> Error {
    place.error(format!(
        "a config may have {MAX_POINTS} points; sweep fewer values, or split the file"
    ))
}

/// Points that differ only in n share one protocol, since calibrating it takes time.
fn resolve(requests: &[(Request, &Sweep<'_>)]) -> Result<Vec<Point>> {
    let first_error_in_file_order = |points: Vec<Result<Point>>| points.into_iter().collect();
    let protocols: HashMap<String, &Request> = requests
        .iter()
        .map(|(request, _)| (request.protocol_name(), request))
        .collect();
    let setups: HashMap<String, _> = protocols
        .into_par_iter()
        .map(|(name, request)| {
            (
                name,
                (request.algorithm.build)(&request.settings).map(Arc::new),
            )
        })
        .collect();
    let point = |(request, sweep): &(Request, &Sweep<'_>)| {
        let setup = setups[&request.protocol_name()].clone();
        setup
            .and_then(|setup| Point::new(request.clone(), setup))
            .map_err(|refusal| sweep.blame(&refusal))
    };
    first_error_in_file_order(requests.par_iter().map(point).collect())
}

/// A point that is asked for twice gets the more demanding of the two requests.
fn distinct(points: Vec<Point>) -> Vec<Point> {
    let (mut kept, mut positions) = (Vec::<Point>::new(), HashMap::new());
    for point in points {
        let position = *positions.entry(point.name.clone()).or_insert(kept.len());
        match kept.get_mut(position).map(|first| &mut first.request) {
            Some(first) => {
                first.trials = first.trials.max(point.request.trials);
                first.precision = first
                    .precision
                    .zip(point.request.precision)
                    .map(|(a, b)| a.min(b));
            }
            None => kept.push(point),
        }
    }
    kept
}
