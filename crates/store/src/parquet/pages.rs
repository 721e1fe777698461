//! Ready-made pages for polars' Parquet writer.
//!
//! Most columns of a part hold one value, and polars would hash every copy of
//! it, at ten times the cost of a cheap trial. Its encoders for numbers are
//! slow too, unless polars is optimised, which would triple the build.
//!
//! A column is a dictionary page of its distinct values, and a data page of
//! indices into that; or else a data page of plain values.

use std::hash::Hash;

use elect_tables::{Cell, Values};
use polars::prelude::PlHashMap;
use polars_parquet::parquet::CowBuffer;
use polars_parquet::parquet::encoding::{hybrid_rle, uleb128};
use polars_parquet::parquet::page::{DataPage, DataPageHeader, DataPageHeaderV1, DictPage};
use polars_parquet::parquet::statistics::ParquetStatistics;
use polars_parquet::write::{Descriptor, Encoding, Page};

/// Energies and round numbers repeat within far fewer values than this. A
/// column with more, such as a mean, hardly repeats at all, and is written
/// plainly.
const LARGEST_DICTIONARY: usize = 1 << 12;

/// `None` if `values` has a null, or is of booleans.
pub(super) fn pages_without_nulls(
    values: &Values<'_>,
    descriptor: &Descriptor,
) -> Option<Vec<Page>> {
    // Parquet stores both kinds of number as their eight bytes.
    match values {
        Values::Int(wholes) => {
            let words = wholes.iter().map(|whole| whole.map(i64::cast_unsigned));
            pages_of(
                &words.collect::<Option<Vec<u64>>>()?,
                bytes_of_words,
                descriptor,
            )
        }
        Values::Real(reals) => {
            let words = reals.iter().map(|real| real.map(f64::to_bits));
            pages_of(
                &words.collect::<Option<Vec<u64>>>()?,
                bytes_of_words,
                descriptor,
            )
        }
        Values::Text(texts) => {
            let texts = texts.iter().map(Option::as_deref);
            pages_of(
                &texts.collect::<Option<Vec<&str>>>()?,
                bytes_of_texts,
                descriptor,
            )
        }
        Values::Flag(_) => None,
    }
}

/// `bytes_of` gives some values in Parquet's plain encoding.
fn pages_of<T: Copy + Eq + Hash>(
    values: &[T],
    bytes_of: fn(&[T]) -> Vec<u8>,
    descriptor: &Descriptor,
) -> Option<Vec<Page>> {
    let rows = values.len();
    let Some(Dictionary { entries, indices }) = Dictionary::of(values) else {
        return Some(vec![data_page(
            rows,
            Encoding::Plain,
            Some(&bytes_of(values)),
            descriptor,
        )]);
    };
    let bit_width = entries.len().max(1).ilog2() + 1;
    let mut encoded = vec![bit_width as u8];
    hybrid_rle::encode(&mut encoded, indices.into_iter(), bit_width).ok()?;
    Some(vec![
        dictionary_page(bytes_of(&entries), entries.len()),
        data_page(rows, Encoding::RleDictionary, Some(&encoded), descriptor),
    ])
}

/// `rows` copies of `cell`.
pub(super) fn pages_of_one_value(cell: &Cell, rows: usize, descriptor: &Descriptor) -> Vec<Page> {
    let entry = match cell {
        Cell::Text(Some(text)) => with_length(text.as_bytes()),
        Cell::Int(Some(value)) => value.to_le_bytes().to_vec(),
        Cell::Real(Some(value)) => value.to_le_bytes().to_vec(),
        // Parquet has no dictionaries of booleans.
        Cell::Flag(Some(flag)) => {
            let bits = vec![if *flag { u8::MAX } else { 0 }; rows.div_ceil(8)];
            return vec![data_page(rows, Encoding::Plain, Some(&bits), descriptor)];
        }
        _ => return vec![data_page(rows, Encoding::Plain, None, descriptor)],
    };
    let bit_width = 1;
    let indices = [vec![bit_width], repeated(0, rows)].concat();
    vec![
        dictionary_page(entry, 1),
        data_page(rows, Encoding::RleDictionary, Some(&indices), descriptor),
    ]
}

struct Dictionary<T> {
    entries: Vec<T>,
    /// For each row, its position in `entries`.
    indices: Vec<u32>,
}

impl<T: Copy + Eq + Hash> Dictionary<T> {
    /// `None` if there are too many distinct `values`.
    fn of(values: &[T]) -> Option<Self> {
        let mut entries = Vec::new();
        let mut indices = Vec::with_capacity(values.len());
        let mut positions = PlHashMap::default();
        for &value in values {
            let position = *positions.entry(value).or_insert(entries.len());
            if position == LARGEST_DICTIONARY {
                return None;
            }
            if position == entries.len() {
                entries.push(value);
            }
            indices.push(position as u32);
        }
        Some(Self { entries, indices })
    }
}

fn dictionary_page(bytes: Vec<u8>, entries: usize) -> Page {
    Page::Dict(DictPage::new(CowBuffer::Owned(bytes), entries, false))
}

/// A page whose rows all have a value, or, without `encoded`, are all null.
fn data_page(
    rows: usize,
    encoding: Encoding,
    encoded: Option<&[u8]>,
    descriptor: &Descriptor,
) -> Page {
    let header = DataPageHeader::V1(DataPageHeaderV1 {
        num_values: rows as i32,
        encoding: encoding.into(),
        definition_level_encoding: Encoding::Rle.into(),
        repetition_level_encoding: Encoding::Rle.into(),
        statistics: Some(ParquetStatistics {
            null_count: Some(if encoded.is_some() { 0 } else { rows as i64 }),
            max: None,
            min: None,
            distinct_count: None,
            max_value: None,
            min_value: None,
            is_max_value_exact: None,
            is_min_value_exact: None,
        }),
    });
    // A row's definition level is 1 if it has a value, and 0 if it is null.
    let levels = with_length(&repeated(encoded.is_some().into(), rows));
    let buffer = CowBuffer::Owned([&levels, encoded.unwrap_or_default()].concat());
    Page::Data(DataPage::new(header, buffer, descriptor.clone(), rows))
}

/// `rows` copies of `value`, in Parquet's run-length encoding.
fn repeated(value: u8, rows: usize) -> Vec<u8> {
    let mut header = [0; 10];
    let length = uleb128::encode((rows as u64) << 1, &mut header);
    [&header[..length], &[value]].concat()
}

fn with_length(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_le_bytes(), bytes].concat()
}

fn bytes_of_words(words: &[u64]) -> Vec<u8> {
    let chunks: Vec<[u8; 8]> = words.iter().map(|word| word.to_le_bytes()).collect();
    chunks.into_flattened()
}

fn bytes_of_texts(texts: &[&str]) -> Vec<u8> {
    texts
        .iter()
        .flat_map(|text| with_length(text.as_bytes()))
        .collect()
}
