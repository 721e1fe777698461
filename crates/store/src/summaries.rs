//! The tables that sum a run up: the summary, the distributions and the tails.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::Path;

use elect_messages::{Error, Result};
use elect_tables::distributions::{self, StoredBin};
use elect_tables::tails::{self, StoredStep};
use elect_tables::{Record, Values, numbers, point};

use crate::folder::{DISTRIBUTIONS, Folder, SUMMARY, TAILS};
use crate::parquet;

/// The rows of a finished run's summary, with the columns of [`numbers`] even
/// if it was written without them.
pub fn read_summary(folder: &Path) -> Result<Vec<Record>> {
    let mut rows = read(&folder.join(SUMMARY))?;
    for row in &mut rows {
        row.extend(numbers::missing_from(row));
    }
    Ok(rows)
}

/// The rows of a finished run's distributions.
pub fn read_distributions(folder: &Path) -> Result<Vec<Record>> {
    read(&folder.join(DISTRIBUTIONS))
}

/// The rows of a finished run's tails. The first release wrote none.
pub fn read_tails(folder: &Path) -> Result<Vec<Record>> {
    let path = folder.join(TAILS);
    if path.exists() {
        read(&path)
    } else {
        Ok(Vec::new())
    }
}

fn read(path: &Path) -> Result<Vec<Record>> {
    parquet::read_table(path).map_err(|cause| {
        Error::in_file(
            path,
            format!("{cause}; give the folder of a finished run, or finish it with `elect run`"),
        )
    })
}

/// The rows of the three tables, for some points.
#[derive(Default)]
pub struct Summaries {
    /// Of `summary.parquet`.
    pub records: Vec<Record>,
    /// Of `distributions.parquet`.
    pub bins: Vec<StoredBin>,
    /// Of `tails.parquet`.
    pub steps: Vec<StoredStep>,
}

impl Summaries {
    /// Their files.
    pub const FILES: [&str; 3] = [SUMMARY, DISTRIBUTIONS, TAILS];

    /// Adds the rows of further points.
    pub fn extend(&mut self, other: Self) {
        self.records.extend(other.records);
        self.bins.extend(other.bins);
        self.steps.extend(other.steps);
    }

    /// The summary comes last: a folder that has one is finished.
    ///
    /// If the folder has a summary and any table is to change, `on_change` is
    /// called first, to take that summary away.
    pub fn write(&self, folder: &Folder, on_change: impl FnOnce() -> Result<()>) -> Result<()> {
        let files = self.encode()?;
        let is_stored = |(name, bytes): &(&str, Vec<u8>)| {
            std::fs::read(folder.path.join(name)).is_ok_and(|old| old == *bytes)
        };
        if folder.path.join(SUMMARY).exists() && !files.iter().all(is_stored) {
            on_change()?;
        }
        for (name, bytes) in files {
            folder.write(name, &bytes)?;
        }
        Ok(())
    }

    /// The tails, the distributions and the summary, as they would be read from
    /// a folder.
    pub fn as_read(&self) -> Result<[Vec<Record>; 3]> {
        let [tails, bins, summary] = self.encode()?.map(|(name, bytes)| {
            parquet::decode_table(bytes)
                .map_err(|cause| Error::Unfinished(format!("{name}: {cause}")))
        });
        Ok([tails?, bins?, summary?])
    }

    fn encode(&self) -> Result<[(&'static str, Vec<u8>); 3]> {
        let tails = parquet::write_long_table(&self.steps, tails::to_columns);
        let bins = parquet::write_table(distributions::to_columns(&self.bins));
        let summary = parquet::write_table(to_columns(&self.records));
        Ok([
            named(TAILS, tails)?,
            named(DISTRIBUTIONS, bins)?,
            named(SUMMARY, summary)?,
        ])
    }
}

fn named(name: &str, encoded: Result<Vec<u8>, impl Display>) -> Result<(&str, Vec<u8>)> {
    let bytes = encoded.map_err(|cause| Error::writing(name.as_ref(), cause))?;
    Ok((name, bytes))
}

/// Every column that any of `records` has, in the order in which they appear.
fn to_columns(records: &[Record]) -> Vec<(&str, Values<'_>)> {
    // A shard may have no trial, but a Parquet file needs a column.
    if records.is_empty() {
        return vec![(point::NAME, Values::Text(Vec::new()))];
    }
    let mut columns = Vec::new();
    let mut seen = HashSet::new();
    for (name, first) in records.iter().flat_map(Record::iter) {
        if seen.insert(name) {
            let cells = records.iter().map(|record| record.cell(name));
            columns.push((name, Values::of_cells(first, cells)));
        }
    }
    columns
}
