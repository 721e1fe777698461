//! The declaration of a column, and a column's values.

use std::borrow::Cow;

use crate::record::{Cell, Record};

/// A column that is computed from an `S`, such as a point or a tally.
pub(crate) struct Column<S> {
    pub name: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test holds the manual to it"))]
    pub meaning: &'static str,
    pub value: Getter<S>,
}

/// A column's type, and how its value follows from an `S`. `None` is null.
pub(crate) enum Getter<S> {
    Text(for<'a> fn(&'a S) -> Option<Cow<'a, str>>),
    Int(fn(&S) -> Option<u64>),
    Real(fn(&S) -> Option<f64>),
    Flag(fn(&S) -> Option<bool>),
}

impl<S> Column<S> {
    /// Its value for each of `sources`.
    pub fn values<'a>(&self, sources: &'a [S]) -> Values<'a> {
        let sources = sources.iter();
        match self.value {
            Getter::Text(get) => Values::Text(sources.map(get).collect()),
            Getter::Int(get) => {
                Values::Int(sources.map(|source| get(source)?.try_into().ok()).collect())
            }
            Getter::Real(get) => Values::Real(sources.map(get).collect()),
            Getter::Flag(get) => Values::Flag(sources.map(get).collect()),
        }
    }
}

/// Adds `columns` to `record`, with `prefix` before each name.
pub(crate) fn push_columns<S>(
    record: &mut Record,
    prefix: &str,
    columns: &[Column<S>],
    source: &S,
) {
    for column in columns {
        let cell = column.values(std::slice::from_ref(source)).cell(0);
        record.push(format!("{prefix}{}", column.name), cell);
    }
}

/// The values of one column, a row each. `None` is null.
#[derive(Clone, Debug)]
pub enum Values<'a> {
    /// Strings.
    Text(Vec<Option<Cow<'a, str>>>),
    /// 64-bit integers.
    Int(Vec<Option<i64>>),
    /// 64-bit floats.
    Real(Vec<Option<f64>>),
    /// Booleans.
    Flag(Vec<Option<bool>>),
}

impl<'a> Values<'a> {
    /// Stands for a column that a file lacks: it is null in every row.
    pub const ABSENT: Self = Self::Flag(Vec::new());

    /// `cells` as a column of the type of `like`. Others become null.
    pub fn of_cells(like: &Cell, cells: impl Iterator<Item = Option<&'a Cell>>) -> Self {
        match like {
            Cell::Text(_) => Self::Text(cells.map(|cell| cell?.as_text().map(Cow::from)).collect()),
            Cell::Real(_) => Self::Real(cells.map(|cell| cell?.as_real()).collect()),
            Cell::Flag(_) => Self::Flag(cells.map(|cell| cell?.as_flag()).collect()),
            Cell::Int(_) => Self::Int(
                cells
                    .map(|cell| match cell? {
                        Cell::Int(whole) => *whole,
                        _ => None,
                    })
                    .collect(),
            ),
        }
    }

    /// The value in one row. It is null past the end.
    pub fn cell(&self, row: usize) -> Cell {
        match self {
            Self::Text(texts) => Cell::Text(texts.get(row).cloned().flatten().map(String::from)),
            Self::Int(wholes) => Cell::Int(wholes.get(row).copied().flatten()),
            Self::Real(reals) => Cell::Real(reals.get(row).copied().flatten()),
            Self::Flag(flags) => Cell::Flag(flags.get(row).copied().flatten()),
        }
    }
}

/// What a column of trials holds. Most hold one value, which is far cheaper to
/// store as such.
#[derive(Clone, Debug)]
pub enum Content {
    /// This in every row.
    Same(Cell),
    /// A value for each row.
    Varied(Values<'static>),
}
