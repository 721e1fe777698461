//! `summary.parquet` and `distributions.parquet`, which are read and written
//! whole.

use std::collections::HashSet;
use std::path::Path;

use elect_messages::{Error, Result};
use elect_tables::distributions::{self, StoredBin};
use elect_tables::{Record, Values, point};

use crate::folder::{DISTRIBUTIONS, Folder, SUMMARY};
use crate::parquet;

/// The rows of a finished run's summary.
pub fn read_summary(folder: &Path) -> Result<Vec<Record>> {
    read(&folder.join(SUMMARY))
}

/// The rows of a finished run's distributions.
pub fn read_distributions(folder: &Path) -> Result<Vec<Record>> {
    read(&folder.join(DISTRIBUTIONS))
}

fn read(path: &Path) -> Result<Vec<Record>> {
    parquet::read_table(path).map_err(|cause| {
        Error::in_file(
            path,
            format!("{cause}; give the folder of a finished run, or finish it with `elect run`"),
        )
    })
}

/// Writes both tables. The summary comes last: a folder that has one is
/// finished.
pub fn write_summaries(folder: &Folder, summary: &[Record], bins: &[StoredBin]) -> Result<()> {
    write(folder, DISTRIBUTIONS, distributions::to_columns(bins))?;
    write(folder, SUMMARY, to_columns(summary))
}

fn write(folder: &Folder, name: &str, columns: Vec<(&str, Values<'_>)>) -> Result<()> {
    let bytes =
        parquet::write_table(columns).map_err(|cause| Error::writing(name.as_ref(), cause))?;
    folder.write(name, &bytes)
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
