//! Reads each point's parts back, and writes the summary and the distributions.

use std::ops::Range;

use elect_config::Point;
use elect_messages::{Error, Result};
use elect_store::{Inventory, PartKey, part_ranges, write_summaries};
use elect_tables::Record;
use elect_tables::distributions::{self, StoredBin};
use elect_tables::summary::{self, Tally};
use rayon::prelude::*;

use super::Run;

/// Bounds the memory of a point, however many parts it has.
const PARTS_AT_ONCE: usize = 8;

/// `trials` has a range for each point. A point with none gets no row.
pub(super) fn write(run: &Run<'_>, inventory: &Inventory, trials: &[Range<u64>]) -> Result<()> {
    let summarised: Vec<(Record, Vec<StoredBin>)> = run
        .config
        .points
        .par_iter()
        .zip(trials)
        .filter(|(_, trials)| !trials.is_empty())
        .map(|(point, trials)| summarise(run, inventory, point, trials))
        .collect::<Result<_>>()?;
    let (mut records, mut bins) = (Vec::new(), Vec::new());
    for (record, bins_of_point) in summarised {
        records.push(record);
        bins.extend(bins_of_point);
    }
    write_summaries(run.folder, &records, &bins)
}

fn summarise(
    run: &Run<'_>,
    inventory: &Inventory,
    point: &Point,
    trials: &Range<u64>,
) -> Result<(Record, Vec<StoredBin>)> {
    let key = PartKey::new(run.config.seed, point);
    let mut tally = Tally::default();
    for parts in part_ranges(trials).chunks(PARTS_AT_ONCE) {
        let tallies: Vec<Tally> = parts
            .par_iter()
            .map(|part| Tally::of(&inventory.rows(key, part), point.request.silent))
            .collect();
        // In order, so that no sum depends on the threads.
        for of_part in &tallies {
            tally.merge(of_part);
        }
    }
    if tally.trials != trials.end - trials.start {
        return Err(Error::Unfinished(format!(
            "a part of {} changed during the run; run the same command again",
            point.name
        )));
    }
    Ok((
        summary::record(point, run.catalogue, &tally),
        distributions::bins(point, &tally),
    ))
}
