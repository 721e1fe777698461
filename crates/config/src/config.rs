//! A whole config: its seed, and the points of all its sweeps.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use elect_algorithms::catalogue::{Refusal, Setup};
use elect_messages::Result;
use rayon::prelude::*;

use crate::catalogue::Catalogue;
use crate::document::{Document, Fields, Node, Pair};
use crate::limits::{MAX_POINTS, MAX_TRIALS};
use crate::overriding::Tables;
use crate::pairing::{refuse_in_one_sweep, share_engines};
use crate::point::Point;
use crate::request::Request;
use crate::sweep::all::{self, Built, LeftOut};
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
    /// What the points leave out of what was asked, and why. A command that
    /// runs or plans them must print these.
    pub notes: Vec<String>,
}

impl Config {
    /// Reads and checks the config at `path`.
    pub fn load(path: &Path, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        Self::parse(&Document::read(path)?, catalogue, overrides)
    }

    /// Checks a config that has been read.
    pub fn parse(document: &Document, catalogue: &Catalogue, overrides: Overrides) -> Result<Self> {
        document.with_root(|top| {
            let top = refuse_misplaced_keys(top, catalogue)?;
            require_sweep(&top)?;
            let sweeps = top.each("sweep", Node::fields)?;
            Self::from_tables(&top, &sweeps, catalogue, overrides)
        })
    }

    /// The `document`, if any, as `pairs` override it. Also gives the text of a
    /// config that asks for the same without them.
    pub fn with_pairs(
        document: Option<&Document>,
        pairs: &[Pair],
        catalogue: &Catalogue,
    ) -> Result<(Self, String)> {
        Pair::with_table(pairs, |pairs| match document {
            Some(document) => document.with_root(|top| {
                let top = refuse_misplaced_keys(top, catalogue)?;
                if pairs.get("algorithm").is_none() {
                    require_sweep(&top)?;
                }
                Self::overridden(top, pairs, catalogue)
            }),
            None => {
                let mut top = pairs.clone();
                top.nodes.clear();
                Self::overridden(top, pairs, catalogue)
            }
        })
    }

    fn overridden<'a>(
        top: Fields<'a>,
        pairs: Fields<'a>,
        catalogue: &Catalogue,
    ) -> Result<(Self, String)> {
        let tables = Tables::new(top, pairs, catalogue)?;
        let mut config =
            Self::from_tables(&tables.top, &tables.sweeps, catalogue, Overrides::default())?;
        let text = tables.text();
        config.notes.extend(tables.notes);
        Ok((config, text))
    }

    fn from_tables(
        top: &Fields<'_>,
        tables: &[Fields<'_>],
        catalogue: &Catalogue,
        overrides: Overrides,
    ) -> Result<Self> {
        let seed = top.optional("seed", |node| node.whole(0..=u64::MAX))?;
        refuse_in_one_sweep(tables, catalogue)?;
        let sweeps = tables.iter().map(|fields| Sweep::new(fields.clone(), top));
        let expanded = expand(sweeps, catalogue, overrides.quick)?;
        let mut notes = Vec::new();
        let mut points = build_points(&expanded, catalogue, &mut notes)?;
        share_engines(&mut points);
        notes.dedup();
        Ok(Self {
            seed: overrides.seed.or(seed).unwrap_or(0),
            points: without_repeats(points),
            notes,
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

fn require_sweep(top: &Fields<'_>) -> Result<()> {
    top.require("sweep", "a [[sweep]] table with an algorithm and n")?;
    Ok(())
}

/// A sweep and its requests.
struct Expanded<'a> {
    sweep: Sweep<'a>,
    requests: Vec<Request>,
    /// `None` if it names its algorithms, which must then all run.
    left_out: Option<Vec<LeftOut>>,
}

fn expand<'a>(
    sweeps: impl Iterator<Item = Sweep<'a>>,
    catalogue: &Catalogue,
    quick: bool,
) -> Result<Vec<Expanded<'a>>> {
    let mut expanded = Vec::new();
    let mut room = MAX_POINTS;
    let mut trials = 0;
    for sweep in sweeps {
        // A sweep that a quick run leaves out must be sound all the same.
        let is_wanted = sweep.is_in_quick_runs()? || !quick;
        let (mut requests, left_out) = sweep.requests(catalogue, room)?;
        for request in &mut requests {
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
        }
        if is_wanted {
            room -= requests.len();
            expanded.push(Expanded {
                sweep,
                requests,
                left_out,
            });
        }
    }
    Ok(expanded)
}

fn build_points(
    expanded: &[Expanded<'_>],
    catalogue: &Catalogue,
    notes: &mut Vec<String>,
) -> Result<Vec<Point>> {
    let requests: Vec<&Request> = expanded.iter().flat_map(|one| &one.requests).collect();
    let setups = build_protocols(&requests);
    let built: Vec<Built<'_>> = requests
        .par_iter()
        .map(|&request| {
            let point = setups[&request.protocol_name()]
                .clone()
                .and_then(|setup| Point::new(request.clone(), setup, catalogue.history()));
            (request, point)
        })
        .collect();
    // On one thread, so that the error is the first in the file.
    let mut built = built.into_iter();
    let mut points = Vec::new();
    for one in expanded {
        let own: Vec<Built<'_>> = built.by_ref().take(one.requests.len()).collect();
        if let Some(left_out) = one.left_out.clone() {
            points.extend(all::sift(
                &one.sweep, &own, &setups, catalogue, left_out, notes,
            )?);
            continue;
        }
        for (request, point) in own {
            points.push(point.map_err(|refusal| one.sweep.blame_at(&refusal, &request.n))?);
        }
    }
    Ok(points)
}

/// Protocols, by their names.
pub(crate) type Setups = HashMap<String, Result<Arc<Setup>, Refusal>>;

/// Each protocol once, since calibrating one takes time.
fn build_protocols(requests: &[&Request]) -> Setups {
    let mut by_protocol = HashMap::new();
    for request in requests {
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
