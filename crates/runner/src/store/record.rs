//! Small tables, row by row, in the four types that every Parquet reader opens.

use std::io::Cursor;
use std::path::Path;

use polars::prelude::*;

use super::encode_frame;
use crate::error::{Error, Result};

/// A value or a null, which both know their column's type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Text(Option<String>),
    Int(Option<i64>),
    Real(Option<f64>),
    Flag(Option<bool>),
}

impl Cell {
    pub fn text<T: ToString>(text: T) -> Self {
        Self::Text(Some(text.to_string()))
    }

    pub fn count(count: u64) -> Self {
        Self::Int(count.try_into().ok())
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self {
            text.as_deref()
        } else {
            None
        }
    }

    pub fn as_real(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => value.map(|value| value as f64),
            Self::Real(value) => value,
            Self::Text(_) | Self::Flag(_) => None,
        }
    }

    /// A column of this cell's type. Cells of other types become nulls.
    fn column<'a>(&self, name: &str, cells: impl Iterator<Item = Option<&'a Self>>) -> Column {
        macro_rules! of {
            ($variant:ident) => {{
                let take = |cell| {
                    if let Some(Self::$variant(value)) = cell {
                        value
                    } else {
                        None
                    }
                };
                Column::new(
                    name.into(),
                    cells.map(|cell| take(cell.cloned())).collect::<Vec<_>>(),
                )
            }};
        }
        match self {
            Self::Text(_) => of!(Text),
            Self::Int(_) => of!(Int),
            Self::Real(_) => of!(Real),
            Self::Flag(_) => of!(Flag),
        }
    }
}

/// One row, in the order of its columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Record(pub Vec<(String, Cell)>);

impl Record {
    pub fn push(&mut self, name: impl Into<String>, cell: Cell) {
        self.0.push((name.into(), cell));
    }

    pub fn cell(&self, name: &str) -> Option<&Cell> {
        self.0
            .iter()
            .find(|(column, _)| column == name)
            .map(|(_, cell)| cell)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.cell(name)?.as_text()
    }

    pub fn real(&self, name: &str) -> Option<f64> {
        self.cell(name)?.as_real()
    }
}

/// A table with every column that any record has.
pub(crate) fn encode_records(records: &[Record]) -> PolarsResult<Vec<u8>> {
    let point = ("point".to_owned(), Cell::Text(None));
    let mut layout = vec![&point];
    let mut named = std::collections::HashSet::from([&point.0]);
    layout.extend(
        records
            .iter()
            .flat_map(|record| &record.0)
            .filter(|(name, _)| named.insert(name)),
    );
    let column = |(name, cell): &&(String, Cell)| {
        cell.column(name, records.iter().map(|record| record.cell(name)))
    };
    encode_frame(layout.iter().map(column).collect())
}

/// polars panics on some damaged files, and a damaged file must only be redone.
pub(super) fn guarded<T>(read: impl FnOnce() -> PolarsResult<T>) -> PolarsResult<T> {
    crate::panics::quietly(read)
        .unwrap_or_else(|| Err(polars_err!(ComputeError: "the file is damaged")))
}

pub(crate) fn read_records(path: &Path) -> Result<Vec<Record>> {
    let read = || {
        let frame = ParquetReader::new(Cursor::new(std::fs::read(path)?)).finish()?;
        let mut records = vec![Record::default(); frame.height()];
        for column in frame.columns() {
            let cells: Vec<Cell> = match column.dtype() {
                DataType::String => column
                    .str()?
                    .iter()
                    .map(|text| Cell::Text(text.map(String::from)))
                    .collect(),
                DataType::Int64 => column.i64()?.iter().map(Cell::Int).collect(),
                DataType::Boolean => column.bool()?.iter().map(Cell::Flag).collect(),
                _ => column.f64()?.iter().map(Cell::Real).collect(),
            };
            records
                .iter_mut()
                .zip(cells)
                .for_each(|(record, cell)| record.push(column.name().as_str(), cell));
        }
        Ok(records)
    };
    guarded(read).map_err(|cause| {
        Error::in_file(
            path,
            format!("{cause}; give the folder of a finished run, or finish it with `elect run`"),
        )
    })
}
