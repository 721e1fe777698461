//! Reduces each point's rows to one row of `summary.parquet`, and to its distributions.

mod histogram;
mod tally;

use std::ops::Range;

use polars::prelude::Column;
use rayon::prelude::*;

use crate::catalogue::Catalogue;
use crate::error::{Error, Result};
use crate::point::Point;
use crate::run::{Sweep, slots};
use crate::store::{
    Cell, DISTRIBUTIONS, Inventory, PartKey, Record, SUMMARY, encode_frame, encode_records,
    identity,
};
pub(crate) use elect_maths::statistics::{Moments, Z_95, student, wilson};
use histogram::Bin;
use tally::Tally;
pub(crate) use tally::{METRICS, RATES};

/// Whole numbers below 2^9 get a bin each in `distributions.parquet`.
const STORED_BITS: u32 = 8;
/// Bounds the memory of a point, however many parts it has.
const PARTS_AT_ONCE: usize = 8;

struct StoredBin<'a> {
    point: &'a str,
    metric: &'static str,
    censored: bool,
    bin: Bin,
}

pub(crate) fn write(sweep: &Sweep<'_>, inventory: &Inventory, trials: &[Range<u64>]) -> Result<()> {
    let points = sweep
        .config
        .points
        .par_iter()
        .zip(trials)
        .filter(|(_, trials)| !trials.is_empty());
    let summaries = points.map(|(point, trials)| summarise(sweep, inventory, point, trials));
    let (records, bins): (Vec<_>, Vec<_>) =
        summaries.collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let bins: Vec<StoredBin<'_>> = bins.into_iter().flatten().collect();
    macro_rules! column {
        ($name:literal, $value:expr) => {
            Column::new($name.into(), bins.iter().map($value).collect::<Vec<_>>())
        };
    }
    let distributions = vec![
        column!("point", |stored| stored.point),
        column!("metric", |stored| stored.metric),
        column!("censored", |stored| stored.censored),
        column!("low", |stored| stored.bin.low),
        column!("high", |stored| stored.bin.high),
        column!("count", |stored| stored.bin.count as i64),
    ];
    // The summary comes last: a folder that has one is finished.
    for (name, bytes) in [
        (DISTRIBUTIONS, encode_frame(distributions)),
        (SUMMARY, encode_records(&records)),
    ] {
        sweep.folder.write(
            name,
            &bytes.map_err(|cause| Error::writing(name.as_ref(), cause))?,
        )?;
    }
    Ok(())
}

fn summarise<'a>(
    sweep: &Sweep<'_>,
    inventory: &Inventory,
    point: &'a Point,
    trials: &Range<u64>,
) -> Result<(Record, Vec<StoredBin<'a>>)> {
    let (key, mut tally) = (PartKey::new(sweep.config.seed, point), Tally::default());
    // Parts merge in order, so no sum depends on the threads.
    for some in slots(trials.clone())
        .collect::<Vec<_>>()
        .chunks(PARTS_AT_ONCE)
    {
        let of_part = |slot| Tally::of(&inventory.rows(key, slot), point.request.silent);
        some.par_iter()
            .map(of_part)
            .collect::<Vec<_>>()
            .iter()
            .for_each(|part| tally.merge(part));
    }
    if tally.trials != trials.end - trials.start {
        return Err(Error::Trouble(format!(
            "a part of {} changed during the run; run the same command again",
            point.name
        )));
    }
    let mut bins = Vec::new();
    for ((metric, _), samples) in METRICS
        .iter()
        .zip(&tally.samples)
        .filter(|((name, _), _)| *name != "energy_mean")
    {
        for (censored, sample) in [false, true].into_iter().zip(samples) {
            let stored = |bin| StoredBin {
                point: &point.name,
                metric,
                censored,
                bin,
            };
            bins.extend(
                sample
                    .histogram
                    .coarsened(STORED_BITS)
                    .into_iter()
                    .map(stored),
            );
        }
    }
    Ok((record(point, sweep.catalogue, &tally), bins))
}

fn record(point: &Point, catalogue: &Catalogue, tally: &Tally) -> Record {
    let mut record = identity(point, catalogue);
    tally.describe(&mut record);
    record.push("neglected_probability", Cell::Real(Some(point.neglected)));
    for &(name, value) in point.setup.measures() {
        record.push(name, Cell::Real(Some(value)));
    }
    record
}

/// A point's row of the summary before any trial.
pub(crate) fn blank_record(point: &Point, catalogue: &Catalogue) -> Record {
    record(point, catalogue, &Tally::default())
}
