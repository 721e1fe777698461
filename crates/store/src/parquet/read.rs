//! Reads parts and small tables.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::Path;

use elect_tables::{Record, Row, Values};
use polars::prelude::*;
use polars_parquet::read::FileMetadata;

use super::panics::catching_panics;

type Reader = ParquetReader<Cursor<Vec<u8>>>;

/// What a part's file holds.
pub(crate) struct DecodedPart {
    pub rows: Vec<Row>,
    /// The names of its columns, in order.
    pub layout: String,
}

/// `None` if the file is damaged, or its trials do not count up from `first`.
pub(crate) fn read_part(bytes: Vec<u8>, first: u64) -> Option<DecodedPart> {
    let (frame, names) = catching_panics(|| read_trial_columns(reader_of(bytes))).ok()?;
    let rows = Row::from_columns(frame.height(), |name| {
        frame
            .column(name)
            .and_then(values_of)
            .unwrap_or(Values::ABSENT)
    })?;
    let counts_up = rows
        .iter()
        .zip(first as i64..)
        .all(|(row, trial)| row.trial == trial);
    counts_up.then(|| DecodedPart {
        rows,
        layout: names.join(","),
    })
}

/// Those columns of [`Row`] that hold anything, and the names of all columns.
fn read_trial_columns(mut reader: Reader) -> PolarsResult<(DataFrame, Vec<String>)> {
    let names = column_names(&mut reader)?;
    let footer = reader.get_metadata()?.clone();
    let mut wanted = names.clone();
    // A column of nulls costs polars as much to read as a full one.
    wanted.retain(|name| Row::NAMES.contains(&name.as_str()) && !is_all_null(&footer, name));
    let frame = reader.with_columns(Some(wanted)).finish()?;
    Ok((frame, names))
}

/// The cells of a file's first row, in the columns that `is_wanted` picks.
pub(crate) fn read_first_row(bytes: Vec<u8>, is_wanted: impl Fn(&str) -> bool) -> Option<Record> {
    let records = catching_panics(|| {
        let mut reader = reader_of(bytes);
        let mut wanted = column_names(&mut reader)?;
        let footer = reader.get_metadata()?.clone();
        wanted.retain(|name| is_wanted(name) && !is_all_null(&footer, name));
        records_of(
            &reader
                .with_columns(Some(wanted))
                .with_slice(Some((0, 1)))
                .finish()?,
        )
    });
    records.ok()?.pop()
}

/// Every row of the file at `path`.
pub(crate) fn read_table(path: &Path) -> PolarsResult<Vec<Record>> {
    decode_table(std::fs::read(path)?)
}

/// The same, from the bytes of a file.
pub(crate) fn decode_table(bytes: Vec<u8>) -> PolarsResult<Vec<Record>> {
    catching_panics(|| records_of(&reader_of(bytes).finish()?))
}

/// It keeps to the calling thread, where a panic can be caught quietly. Callers
/// read many files at once in any case.
fn reader_of(bytes: Vec<u8>) -> Reader {
    ParquetReader::new(Cursor::new(bytes)).read_parallel(ParallelStrategy::None)
}

fn column_names(reader: &mut Reader) -> PolarsResult<Vec<String>> {
    Ok(reader
        .schema()?
        .iter_names()
        .map(ToString::to_string)
        .collect())
}

/// Going by the counts of nulls in the footer.
fn is_all_null(footer: &FileMetadata, name: &str) -> bool {
    footer.row_groups.iter().all(|group| {
        let chunk = group
            .columns_under_root_iter(name)
            .and_then(|mut chunks| chunks.next());
        let statistics = chunk.and_then(|chunk| chunk.statistics(&footer.footer_buf)?.ok());
        let nulls = statistics.and_then(|statistics| statistics.null_count());
        nulls == Some(group.num_rows() as i64)
    })
}

fn records_of(frame: &DataFrame) -> PolarsResult<Vec<Record>> {
    let mut records = vec![Record::default(); frame.height()];
    for column in frame.columns() {
        let values = values_of(column)?;
        let name: Arc<str> = column.name().as_str().into();
        for (row, record) in records.iter_mut().enumerate() {
            record.push(Arc::clone(&name), values.cell(row));
        }
    }
    Ok(records)
}

fn values_of(column: &Column) -> PolarsResult<Values<'_>> {
    Ok(match column.dtype() {
        DataType::String => Values::Text(
            column
                .str()?
                .iter()
                .map(|text| text.map(Cow::from))
                .collect(),
        ),
        DataType::Int64 => Values::Int(column.i64()?.iter().collect()),
        DataType::Boolean => Values::Flag(column.bool()?.iter().collect()),
        _ => Values::Real(column.f64()?.iter().collect()),
    })
}
