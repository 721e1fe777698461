//! The columns of `distributions.parquet`: a histogram of each metric at each
//! point.

use std::sync::Arc;

use elect_config::Point;

use crate::column::Getter::{Flag, Int, Real, Text};
use crate::column::{Column, Values};
use crate::summary::{Bin, Tally};
use crate::trials::{METRICS, names};

/// Values share a stored bin if this many bits after their first are the same:
/// if they are within 0.4%, which no figure can show.
const STORED_BITS: u32 = 8;

pub(crate) const COLUMNS: &[Column<StoredBin>] = &[
    Column {
        name: crate::point::NAME,
        meaning: "The point's name.",
        value: Text(|row| Some((*row.point).into())),
    },
    Column {
        name: "metric",
        meaning: "A column of the trials, such as `rounds`.",
        value: Text(|row| Some(row.metric.into())),
    },
    Column {
        name: "censored",
        meaning: "Whether these values were cut short.",
        value: Flag(|row| Some(row.censored)),
    },
    Column {
        name: "low",
        meaning: "The least value in the bin.",
        value: Real(|row| Some(row.bin.low)),
    },
    Column {
        name: "high",
        meaning: "The greatest.",
        value: Real(|row| Some(row.bin.high)),
    },
    Column {
        name: "count",
        meaning: "The trials in the bin.",
        value: Int(|row| Some(row.bin.count)),
    },
];

/// One row of the table.
pub struct StoredBin {
    point: Arc<str>,
    metric: &'static str,
    censored: bool,
    bin: Bin,
}

/// The rows of `point`. Each metric has its final values, rising, and then its
/// censored ones.
pub fn bins(point: &Point, tally: &Tally) -> Vec<StoredBin> {
    let name: Arc<str> = point.name.as_str().into();
    let mut rows = Vec::new();
    for (metric, samples) in METRICS.iter().zip(&tally.samples) {
        // The cohort engine has its mean right, but not its spread.
        if metric.name == names::energy_mean {
            continue;
        }
        for (censored, sample) in [(false, &samples.ended), (true, &samples.censored)] {
            for bin in sample.histogram.coarsened(STORED_BITS) {
                rows.push(StoredBin {
                    point: name.clone(),
                    metric: metric.name,
                    censored,
                    bin,
                });
            }
        }
    }
    rows
}

/// `rows` as columns, by name and in order.
pub fn to_columns(rows: &[StoredBin]) -> Vec<(&'static str, Values<'_>)> {
    COLUMNS
        .iter()
        .map(|column| (column.name, column.values(rows)))
        .collect()
}
