//! Ready pages for polars' Parquet writer.
//!
//! Most columns of a part hold one value, and polars would hash every copy of it, at ten times the
//! cost of a cheap trial. Its encoders for numbers are slow too, unless it is compiled at length.

use polars::prelude::*;
use polars_parquet::parquet::CowBuffer;
use polars_parquet::parquet::encoding::{hybrid_rle, uleb128};
use polars_parquet::parquet::page::{DataPage, DataPageHeader, DataPageHeaderV1, DictPage};
use polars_parquet::parquet::statistics::ParquetStatistics;
use polars_parquet::write::{Descriptor, Encoding, Page};

use super::Cell;

/// Numbers with more distinct values than this are written plainly.
const LARGEST_DICTIONARY: usize = 1 << 12;

/// `None` unless the series is of numbers, with no null.
pub(super) fn numbers(series: &Series, descriptor: &Descriptor) -> Option<Vec<Page>> {
    let words: Vec<u64> = match series.dtype() {
        DataType::Int64 => series
            .i64()
            .ok()?
            .cont_slice()
            .ok()?
            .iter()
            .map(|&value| value as u64)
            .collect(),
        _ => series
            .f64()
            .ok()?
            .cont_slice()
            .ok()?
            .iter()
            .map(|value| value.to_bits())
            .collect(),
    };
    let plain = |words: &[u64]| {
        words
            .iter()
            .map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
            .into_flattened()
    };
    let (mut entries, mut positions) = (Vec::new(), PlHashMap::default());
    let index = |&word: &u64| {
        let position = *positions.entry(word).or_insert_with(|| {
            entries.push(word);
            entries.len() as u32 - 1
        });
        (entries.len() <= LARGEST_DICTIONARY).then_some(position)
    };
    let page = |encoding, values: &[u8]| {
        data_page(words.len(), true, encoding, values, descriptor.clone())
    };
    let Some(indices) = words.iter().map(index).collect::<Option<Vec<u32>>>() else {
        return Some(vec![page(Encoding::Plain, &plain(&words))]);
    };
    let bit_width = entries.len().max(1).ilog2() + 1;
    let mut values = vec![bit_width as u8];
    hybrid_rle::encode(&mut values, indices.into_iter(), bit_width).ok()?;
    let dictionary = DictPage::new(CowBuffer::Owned(plain(&entries)), entries.len(), false);
    Some(vec![
        Page::Dict(dictionary),
        page(Encoding::RleDictionary, &values),
    ])
}

/// Unless the cell is null or a flag, a dictionary of one entry and a run of indices into it.
pub(super) fn one_run(cell: &Cell, rows: usize, descriptor: Descriptor) -> Vec<Page> {
    let entry = match cell {
        Cell::Text(Some(text)) => with_length(text.as_bytes()),
        Cell::Int(Some(value)) => value.to_le_bytes().to_vec(),
        Cell::Real(Some(value)) => value.to_le_bytes().to_vec(),
        Cell::Flag(Some(flag)) => {
            let bits = vec![if *flag { u8::MAX } else { 0 }; rows.div_ceil(8)];
            return vec![data_page(rows, true, Encoding::Plain, &bits, descriptor)];
        }
        _ => return vec![data_page(rows, false, Encoding::Plain, &[], descriptor)],
    };
    let (dictionary, bit_width) = (
        Page::Dict(DictPage::new(CowBuffer::Owned(entry), 1, false)),
        1,
    );
    let indices = [vec![bit_width], run(rows, 0)].concat();
    vec![
        dictionary,
        data_page(rows, true, Encoding::RleDictionary, &indices, descriptor),
    ]
}

/// A page whose rows all have `values`, or else are all null.
fn data_page(
    rows: usize,
    is_present: bool,
    encoding: Encoding,
    values: &[u8],
    descriptor: Descriptor,
) -> Page {
    let header = DataPageHeader::V1(DataPageHeaderV1 {
        num_values: rows as i32,
        encoding: encoding.into(),
        definition_level_encoding: Encoding::Rle.into(),
        repetition_level_encoding: Encoding::Rle.into(),
        statistics: Some(ParquetStatistics {
            null_count: Some(if is_present { 0 } else { rows as i64 }),
            max: None,
            min: None,
            distinct_count: None,
            max_value: None,
            min_value: None,
            is_max_value_exact: None,
            is_min_value_exact: None,
        }),
    });
    let buffer = CowBuffer::Owned([&with_length(&run(rows, is_present.into())), values].concat());
    Page::Data(DataPage::new(header, buffer, descriptor, rows))
}

/// `rows` copies of `value`, in Parquet's run-length encoding.
fn run(rows: usize, value: u8) -> Vec<u8> {
    let mut header = [0; 10];
    let length = uleb128::encode((rows as u64) << 1, &mut header);
    [&header[..length], &[value]].concat()
}

fn with_length(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_le_bytes(), bytes].concat()
}
