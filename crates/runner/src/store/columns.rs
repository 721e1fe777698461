//! Writes Parquet that every reader opens.

use std::sync::PoisonError;

use polars::io::parquet::write::BatchedWriter;
use polars::prelude::*;
use polars_parquet::write::{
    CompressedPage, CompressionOptions, Encoding, Version, WriteOptions, ZstdLevel,
    array_to_columns, compress,
};

use super::Cell;
use super::pages::{numbers, one_run};

pub(super) enum Values {
    Same(Cell),
    /// Whole numbers that rise in small steps.
    Rising(Series),
    Varied(Series),
}

impl Values {
    fn dtype(&self) -> DataType {
        match self {
            Self::Same(Cell::Text(_)) => DataType::String,
            Self::Same(Cell::Int(_)) => DataType::Int64,
            Self::Same(Cell::Real(_)) => DataType::Float64,
            Self::Same(Cell::Flag(_)) => DataType::Boolean,
            Self::Rising(series) | Self::Varied(series) => series.dtype().clone(),
        }
    }
}

pub(super) fn encode_columns(columns: &[(&str, Values)], rows: usize) -> PolarsResult<Vec<u8>> {
    let options = WriteOptions {
        statistics: StatisticsOptions::empty(),
        compression: CompressionOptions::Zstd(Some(ZstdLevel::try_new(1)?)),
        version: Version::V1,
        data_page_size: None,
    };
    let schema: Schema = columns
        .iter()
        .map(|(name, values)| Field::new((*name).into(), values.dtype()))
        .collect();
    let mut bytes = Vec::new();
    let mut writer = ParquetWriter::new(&mut bytes)
        .with_statistics(options.statistics)
        .batched(&schema)?;
    let layout = writer.parquet_schema().clone();
    let mut group: Vec<Vec<CompressedPage>> = Vec::new();
    for (((_, values), field), leaf) in columns.iter().zip(layout.fields()).zip(layout.columns()) {
        let (pages, compression) = match values {
            Values::Same(cell) => (
                one_run(cell, rows, leaf.descriptor.clone()),
                CompressionOptions::Uncompressed,
            ),
            Values::Varied(series) if let Some(pages) = numbers(series, &leaf.descriptor) => {
                (pages, options.compression)
            }
            Values::Rising(series) | Values::Varied(series) => {
                let is_rising = matches!(values, Values::Rising(_));
                let encoding = if is_rising {
                    Encoding::DeltaBinaryPacked
                } else {
                    Encoding::Plain
                };
                let array = series.to_arrow(0, CompatLevel::newest());
                let leaves = array_to_columns(array, field.clone(), options, &[encoding])?;
                (
                    leaves.into_iter().flatten().collect::<PolarsResult<_>>()?,
                    options.compression,
                )
            }
        };
        group.push(
            pages
                .into_iter()
                .map(|page| compress(page, Vec::new(), compression))
                .collect::<Result<_, _>>()?,
        );
    }
    writer.write_row_group(rows as u64, &group)?;
    end(writer)?;
    Ok(bytes)
}

pub(crate) fn encode_frame(columns: Vec<Column>) -> PolarsResult<Vec<u8>> {
    let (mut frame, mut bytes) = (DataFrame::new_infer_height(columns)?, Vec::new());
    let mut writer = ParquetWriter::new(&mut bytes)
        .set_parallel(false)
        .batched(frame.schema())?;
    writer.write_batch(frame.rechunk_mut())?;
    end(writer)?;
    Ok(bytes)
}

/// Leaves out polars' own schema. It would call strings `string_view`, which pyarrow cannot filter.
fn end(writer: BatchedWriter<&mut Vec<u8>>) -> PolarsResult<u64> {
    writer
        .get_writer()
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .end(Some(Vec::new()))
}
