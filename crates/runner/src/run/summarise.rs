//! Sums each point up: its parts' tallies are merged, and its mean time and tail
//! are computed.

use std::ops::Range;
use std::sync::Mutex;

use elect_config::{Catalogue, Config, Point, Shard};
use elect_exact::Computed;
use elect_messages::{Error, Result};
use elect_store::{Inventory, PartKey, Summaries, part_ranges};
use elect_tables::summary::{self, Tally};
use elect_tables::{distributions, tails};
use rayon::prelude::*;

use super::Run;
use super::growing_part::lock;
use super::pairing::Pairing;
use super::progress::{Progress, Work};
use super::wanted::wanted_trials;
use crate::simulator::Simulator;

/// Bounds the memory of a point, however many parts it has.
pub(super) const PARTS_AT_ONCE: usize = 8;

/// Points count alike in the progress, since what is computed has no rough
/// cost.
const ONE_POINT: Work = Work {
    count: 1,
    cost: 1.0,
};

/// `trials` has a range for each point. A point with none gets no row.
pub(super) fn write(run: &Run<'_>, inventory: &Inventory, trials: &[Range<u64>]) -> Result<()> {
    let summaries = summarise_all(run.config, run.catalogue, inventory, trials)?;
    summaries.write(run.folder, || super::shelving::retire_summary(run.folder))
}

/// The summaries of the first trials of each point, as far as `inventory` has
/// them.
pub(crate) fn summarise_so_far(
    config: &Config,
    catalogue: &Catalogue,
    shard: Shard,
    inventory: &Inventory,
) -> Result<Summaries> {
    let mut trials = wanted_trials(config, shard, inventory);
    for (point, trials) in config.points.iter().zip(&mut trials) {
        trials.end = inventory.first_missing(PartKey::new(config.seed, point), trials);
    }
    summarise_all(config, catalogue, inventory, &trials)
}

fn summarise_all(
    config: &Config,
    catalogue: &Catalogue,
    inventory: &Inventory,
    trials: &[Range<u64>],
) -> Result<Summaries> {
    let pairing = Pairing::new(config, inventory, trials);
    let mut points: Vec<_> = config.points.iter().zip(trials).collect();
    points.retain(|(_, trials)| !trials.is_empty());
    let all = Work {
        count: points.len() as u64,
        cost: points.len() as f64,
    };
    let progress = Mutex::new(Progress::new(all, "points summarised"));
    let of_each_point: Vec<Summaries> = points
        .into_par_iter()
        // One point may take longer than all the others.
        .with_max_len(1)
        .map(|(point, trials)| {
            let summaries = summarise(config.seed, catalogue, inventory, &pairing, point, trials);
            lock(&progress).advance(ONE_POINT);
            summaries
        })
        .collect::<Result<_>>()?;
    let mut summaries = Summaries::default();
    for of_point in of_each_point {
        summaries.extend(of_point);
    }
    Ok(summaries)
}

fn summarise(
    seed: u64,
    catalogue: &Catalogue,
    inventory: &Inventory,
    pairing: &Pairing<'_>,
    point: &Point,
    trials: &Range<u64>,
) -> Result<Summaries> {
    let mut tally = tally(seed, inventory, point, trials)?;
    add_search_details(seed, point, &mut tally)?;
    let computed = compute(point);
    tally.differences = pairing.differences(point, trials, &computed)?;
    Ok(Summaries {
        records: vec![summary::record(point, catalogue, &tally, &computed)],
        bins: distributions::bins(point, &tally),
        steps: tails::steps(point, &computed),
    })
}

/// Rows of release e0114fb lack the later columns on the worst set. Where the
/// set is still the same, the summary gains them by searching again.
fn add_search_details(seed: u64, point: &Point, tally: &mut Tally) -> Result<()> {
    if let Some(first) = &mut tally.first
        && first.worst_rounds.is_some()
        && first.iterations.is_some()
        && first.worst_repetitions.is_none()
        && point.correction().is_none()
    {
        *first = Simulator::new(seed, point)?.run(first.trial as u64)?;
    }
    Ok(())
}

/// The computation is of today's algorithm on the paper's channel, so it says
/// nothing of any other rows.
fn compute(point: &Point) -> Computed {
    if !point.request.impairments.is_perfect() {
        return Computed::default();
    }
    compute_unimpaired(point)
}

/// The same, as if the point had no impairments.
pub(super) fn compute_unimpaired(point: &Point) -> Computed {
    if point.request.silent || point.correction().is_some() {
        return Computed::default();
    }
    elect_exact::compute(&point.setup, &point.request.n)
}

fn tally(seed: u64, inventory: &Inventory, point: &Point, trials: &Range<u64>) -> Result<Tally> {
    let key = PartKey::new(seed, point);
    let mut tally = Tally::default();
    for parts in part_ranges(trials).chunks(PARTS_AT_ONCE) {
        let tallies: Vec<Tally> = parts
            .par_iter()
            .map(|part| inventory.tally(key, part, point.request.silent))
            .collect();
        // In order, so that no sum depends on the threads.
        for of_part in &tallies {
            tally.merge(of_part);
        }
    }
    if tally.trials != trials.end - trials.start {
        return Err(changed_part(point));
    }
    Ok(tally)
}

pub(super) fn changed_part(point: &Point) -> Error {
    Error::Unfinished(format!(
        "a part of {} changed during the run; run the same command again",
        point.name
    ))
}
