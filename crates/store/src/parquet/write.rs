//! Writes parts and small tables as Parquet that every reader opens.

use std::sync::PoisonError;

use elect_tables::trials::names;
use elect_tables::{Cell, Content, Record, Row, Values};
use polars::io::parquet::write::BatchedWriter;
use polars::prelude::*;
use polars_parquet::write::{
    CompressedPage, CompressionOptions, Descriptor, Encoding, Page, ParquetType, Version,
    WriteOptions, ZstdLevel, array_to_columns, compress,
};

use super::pages::{pages_of_one_value, pages_without_nulls};

/// The quickest level: a run writes parts as fast as cheap trials come.
const ZSTD_LEVEL: i32 = 1;

/// Bounds the size of a page, and the memory that encoding takes.
const ROWS_A_GROUP: usize = 1 << 17;

/// A part: `rows`, each between the cells `before` and `after`.
pub(crate) fn write_part(before: &Record, rows: &[Row], after: &Record) -> PolarsResult<Vec<u8>> {
    let mut columns = in_every_row(before);
    columns.extend(Row::to_columns(rows));
    columns.extend(in_every_row(after));
    let schema: Schema = columns
        .iter()
        .map(|(name, content)| Field::new((*name).into(), type_of(content)))
        .collect();

    let mut bytes = Vec::new();
    let mut writer = writer_of(&mut bytes, &schema)?;
    let layout = writer.parquet_schema().clone();
    let mut row_group = Vec::new();
    for (index, (name, content)) in columns.iter().enumerate() {
        let descriptor = &layout.columns()[index].descriptor;
        row_group.push(match content {
            // These pages are a few bytes long, and not worth compressing.
            Content::Same(cell) => compress_all(
                pages_of_one_value(cell, rows.len(), descriptor),
                CompressionOptions::Uncompressed,
            )?,
            Content::Varied(values) => {
                varied_pages(name, values, &layout.fields()[index], descriptor)?
            }
        });
    }
    writer.write_row_group(rows.len() as u64, &row_group)?;
    finish(writer)?;
    Ok(bytes)
}

fn in_every_row(cells: &Record) -> Vec<(&str, Content)> {
    cells
        .iter()
        .map(|(name, cell)| (name, Content::Same(cell.clone())))
        .collect()
}

/// A table that may have millions of `rows`, which `to_columns` takes apart.
pub(crate) fn write_long_table<R>(
    rows: &[R],
    to_columns: fn(&[R]) -> Vec<(&'static str, Values<'_>)>,
) -> PolarsResult<Vec<u8>> {
    let schema: Schema = to_columns(&[])
        .iter()
        .map(|(name, values)| series_of(name, values).field().into_owned())
        .collect();
    let mut bytes = Vec::new();
    let mut writer = writer_of(&mut bytes, &schema)?;
    let layout = writer.parquet_schema().clone();
    for rows in rows.chunks(ROWS_A_GROUP) {
        let mut row_group = Vec::new();
        for (index, (name, values)) in to_columns(rows).iter().enumerate() {
            let descriptor = &layout.columns()[index].descriptor;
            row_group.push(varied_pages(
                name,
                values,
                &layout.fields()[index],
                descriptor,
            )?);
        }
        writer.write_row_group(rows.len() as u64, &row_group)?;
    }
    finish(writer)?;
    Ok(bytes)
}

/// A writer that takes ready-made pages.
fn writer_of<'a>(
    bytes: &'a mut Vec<u8>,
    schema: &Schema,
) -> PolarsResult<BatchedWriter<&'a mut Vec<u8>>> {
    ParquetWriter::new(bytes)
        .with_statistics(StatisticsOptions::empty())
        .batched(schema)
}

fn varied_pages(
    name: &str,
    values: &Values<'_>,
    field: &ParquetType,
    descriptor: &Descriptor,
) -> PolarsResult<Vec<CompressedPage>> {
    let options = WriteOptions {
        statistics: StatisticsOptions::empty(),
        compression: CompressionOptions::Zstd(Some(ZstdLevel::try_new(ZSTD_LEVEL)?)),
        version: Version::V1,
        data_page_size: None,
    };
    // Trials count up by one, so their differences take no room at all.
    let encoding = if name == names::trial {
        Encoding::DeltaBinaryPacked
    } else {
        Encoding::Plain
    };
    if encoding == Encoding::Plain
        && let Some(pages) = pages_without_nulls(values, descriptor)
    {
        return compress_all(pages, options.compression);
    }
    let array = series_of(name, values).to_arrow(0, CompatLevel::newest());
    let leaves = array_to_columns(array, field.clone(), options, &[encoding])?;
    let pages = leaves.into_iter().flatten().collect::<PolarsResult<_>>()?;
    compress_all(pages, options.compression)
}

fn compress_all(
    pages: Vec<Page>,
    compression: CompressionOptions,
) -> PolarsResult<Vec<CompressedPage>> {
    let mut compressed = Vec::new();
    for page in pages {
        compressed.push(compress(page, Vec::new(), compression)?);
    }
    Ok(compressed)
}

/// A small table, with polars' own encoders.
pub(crate) fn write_table(columns: Vec<(&str, Values<'_>)>) -> PolarsResult<Vec<u8>> {
    let columns = columns
        .into_iter()
        .map(|(name, values)| series_of(name, &values).into())
        .collect();
    let mut frame = DataFrame::new_infer_height(columns)?;
    let mut bytes = Vec::new();
    let mut writer = ParquetWriter::new(&mut bytes)
        .set_parallel(false)
        .batched(frame.schema())?;
    writer.write_batch(frame.rechunk_mut())?;
    finish(writer)?;
    Ok(bytes)
}

/// Ends the file without polars' own schema. That would call strings
/// `string_view`, which pyarrow cannot filter.
fn finish(writer: BatchedWriter<&mut Vec<u8>>) -> PolarsResult<()> {
    let mut file = writer
        .get_writer()
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    file.end(Some(Vec::new()))?;
    Ok(())
}

fn series_of(name: &str, values: &Values<'_>) -> Series {
    match values {
        Values::Text(texts) => {
            let texts: Vec<Option<&str>> = texts.iter().map(Option::as_deref).collect();
            Series::new(name.into(), texts)
        }
        // polars takes a vector without nulls as it is, and copies any other
        // one value by value.
        Values::Int(wholes) => match wholes.iter().copied().collect::<Option<Vec<i64>>>() {
            Some(wholes) => Series::from_vec(name.into(), wholes),
            None => Series::new(name.into(), wholes),
        },
        Values::Real(reals) => Series::new(name.into(), reals),
        Values::Flag(flags) => Series::new(name.into(), flags),
    }
}

fn type_of(content: &Content) -> DataType {
    match content {
        Content::Same(Cell::Text(_)) | Content::Varied(Values::Text(_)) => DataType::String,
        Content::Same(Cell::Int(_)) | Content::Varied(Values::Int(_)) => DataType::Int64,
        Content::Same(Cell::Real(_)) | Content::Varied(Values::Real(_)) => DataType::Float64,
        Content::Same(Cell::Flag(_)) | Content::Varied(Values::Flag(_)) => DataType::Boolean,
    }
}
