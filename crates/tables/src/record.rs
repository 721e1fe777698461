//! One row of a table, in the four types that every Parquet reader opens.

use std::ops::Range;
use std::sync::Arc;

/// The bytes of a vector register, on any processor.
const TAGS_AT_ONCE: usize = 16;

/// A value or a null. Both know their column's type.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// A string.
    Text(Option<String>),
    /// A 64-bit integer.
    Int(Option<i64>),
    /// A 64-bit float.
    Real(Option<f64>),
    /// A boolean.
    Flag(Option<bool>),
}

impl Cell {
    /// The string, unless it is null or of another type.
    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => text.as_deref(),
            _ => None,
        }
    }

    /// The integer or float, unless it is null or of another type.
    pub fn as_real(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => value.map(|value| value as f64),
            Self::Real(value) => value,
            Self::Text(_) | Self::Flag(_) => None,
        }
    }

    /// The boolean, unless it is null or of another type.
    pub fn as_flag(&self) -> Option<bool> {
        match *self {
            Self::Flag(flag) => flag,
            _ => None,
        }
    }
}

/// One row: its cells by name, in the order of the columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// The rows of a table can share their names.
    cells: Vec<(Arc<str>, Cell)>,
    /// The [`tag`] of each name. A summary has some 200 columns, and figures
    /// look millions of cells up.
    tags: Vec<u8>,
}

impl Record {
    /// Adds a column at the end.
    pub fn push(&mut self, name: impl Into<Arc<str>>, cell: Cell) {
        let name = name.into();
        self.tags.push(tag(&name));
        self.cells.push((name, cell));
    }

    /// Adds the columns of `other` at the end.
    pub fn extend(&mut self, other: Self) {
        self.cells.extend(other.cells);
        self.tags.extend(other.tags);
    }

    /// Keeps only the columns whose names are wanted.
    pub(crate) fn retain(&mut self, is_wanted: impl Fn(&str) -> bool) {
        self.cells.retain(|(name, _)| is_wanted(name));
        self.tags = self.names().map(tag).collect();
    }

    /// Each column's name and cell.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Cell)> {
        self.cells.iter().map(|(name, cell)| (&**name, cell))
    }

    /// The names of the columns.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(name, _)| name)
    }

    /// `None` if there is no such column.
    pub fn cell(&self, name: &str) -> Option<&Cell> {
        let wanted = tag(name);
        let mut start = 0;
        for group in self.tags.as_chunks::<TAGS_AT_ONCE>().0 {
            // With no early exit, this is one comparison of vectors.
            if group.iter().fold(false, |any, &tag| any | (tag == wanted)) {
                let found = self.cell_among(start..start + TAGS_AT_ONCE, wanted, name);
                if found.is_some() {
                    return found;
                }
            }
            start += TAGS_AT_ONCE;
        }
        self.cell_among(start..self.tags.len(), wanted, name)
    }

    fn cell_among(&self, columns: Range<usize>, wanted: u8, name: &str) -> Option<&Cell> {
        for (&tag, (column, cell)) in self.tags[columns.clone()].iter().zip(&self.cells[columns]) {
            if tag == wanted && **column == *name {
                return Some(cell);
            }
        }
        None
    }

    /// The string in a column, if there is one.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.cell(name)?.as_text()
    }

    /// The number in a column, if there is one.
    pub fn real(&self, name: &str) -> Option<f64> {
        self.cell(name)?.as_real()
    }

    /// The boolean in a column, if there is one.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.cell(name)?.as_flag()
    }
}

/// A quick hash, which tells most names apart.
fn tag(name: &str) -> u8 {
    let mut tag: u8 = 0;
    for byte in name.bytes() {
        tag = tag.rotate_left(1) ^ byte;
    }
    tag
}
