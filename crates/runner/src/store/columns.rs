//! Writes Parquet in which most columns hold one value.
//!
//! polars would hash every copy of such a value, at ten times the cost of a cheap trial. So those
//! columns are handed to its writer as ready pages, each a single run.

use polars::prelude::*;
use polars_parquet::parquet::CowBuffer;
use polars_parquet::parquet::encoding::uleb128;
use polars_parquet::parquet::page::{DataPage, DataPageHeader, DataPageHeaderV1, DictPage};
use polars_parquet::write::{
    CompressedPage, CompressionOptions, Descriptor, Encoding, Page, Version, WriteOptions,
    ZstdLevel, array_to_columns, compress,
};

use super::Cell;

pub(super) enum Values {
    Same(Cell),
    Varied(Series),
}

impl Values {
    fn dtype(&self) -> DataType {
        match self {
            Self::Same(Cell::Text(_)) => DataType::String,
            Self::Same(Cell::Int(_)) => DataType::Int64,
            Self::Same(Cell::Real(_)) => DataType::Float64,
            Self::Same(Cell::Flag(_)) => DataType::Boolean,
            Self::Varied(series) => series.dtype().clone(),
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
    let schema: Schema =
        columns.iter().map(|(name, values)| Field::new((*name).into(), values.dtype())).collect();
    let mut bytes = Vec::new();
    let mut writer =
        ParquetWriter::new(&mut bytes).with_statistics(options.statistics).batched(&schema)?;
    let layout = writer.parquet_schema().clone();
    let mut group: Vec<Vec<CompressedPage>> = Vec::new();
    for (((_, values), field), leaf) in columns.iter().zip(layout.fields()).zip(layout.columns()) {
        let (pages, compression) = match values {
            Values::Same(cell) => {
                (one_run(cell, rows, leaf.descriptor.clone()), CompressionOptions::Uncompressed)
            }
            Values::Varied(series) => {
                let array = series.to_arrow(0, CompatLevel::newest());
                let leaves = array_to_columns(array, field.clone(), options, &[Encoding::Plain])?;
                (leaves.into_iter().flatten().collect::<PolarsResult<_>>()?, options.compression)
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
    writer.finish()?;
    drop(writer);
    Ok(bytes)
}

/// A run of definition levels, and unless the cell is null, a run of indices into a dictionary of one.
fn one_run(cell: &Cell, rows: usize, descriptor: Descriptor) -> Vec<Page> {
    let run = |value: u8| {
        let mut header = [0; 10];
        let length = uleb128::encode((rows as u64) << 1, &mut header);
        [&header[..length], &[value]].concat()
    };
    let with_length = |bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), bytes].concat();
    let entry = match cell {
        Cell::Text(text) => text.as_ref().map(|text| with_length(text.as_bytes())),
        Cell::Int(value) => value.map(|value| value.to_le_bytes().to_vec()),
        Cell::Real(value) => value.map(|value| value.to_le_bytes().to_vec()),
        Cell::Flag(_) => None,
    };
    let (is_present, encoding, values) = match cell {
        Cell::Flag(Some(flag)) => {
            (true, Encoding::Plain, vec![if *flag { u8::MAX } else { 0 }; rows.div_ceil(8)])
        }
        _ if entry.is_some() => (true, Encoding::RleDictionary, [vec![1], run(0)].concat()),
        _ => (false, Encoding::Plain, Vec::new()),
    };
    let header = DataPageHeader::V1(DataPageHeaderV1 {
        num_values: rows as i32,
        encoding: encoding.into(),
        definition_level_encoding: Encoding::Rle.into(),
        repetition_level_encoding: Encoding::Rle.into(),
        statistics: None,
    });
    let buffer = CowBuffer::Owned([with_length(&run(is_present.into())), values].concat());
    let dictionary =
        entry.map(|entry| Page::Dict(DictPage::new(CowBuffer::Owned(entry), 1, false)));
    dictionary
        .into_iter()
        .chain([Page::Data(DataPage::new(header, buffer, descriptor, rows))])
        .collect()
}
