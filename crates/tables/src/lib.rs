//! The columns of the results: what each is called, holds and means.
//!
//! | module | declares |
//! |---|---|
//! | [`point`] | the columns that name a point, which begin the next two tables |
//! | [`trials`] | `trials/*.parquet`, with one [`Row`] a trial |
//! | [`summary`] | `summary.parquet`, with one row a point |
//! | [`numbers`] | the sizes and constants as numbers, which end those two |
//! | [`distributions`] | `distributions.parquet`, with one row a bin |
//! | [`tails`] | `tails.parquet`, with one row a step of a computed tail |
//!
//! A column is declared once, in one of these. Storing it, reading it back and
//! keeping users' keys off its name all follow from that declaration, and a
//! test holds docs/results.md to it.
//!
//! Nothing here knows Parquet. A row is handed over as a [`Record`] of
//! [`Cell`]s, and a column as [`Values`].
//!
//! This crate is a seam within the project, and may change in any release.

mod column;
pub mod distributions;
#[cfg(test)]
mod manual;
pub mod numbers;
pub mod point;
mod record;
pub mod summary;
pub mod tails;
pub mod trials;

pub use column::{Content, Values};
pub use record::{Cell, Record};
pub use trials::Row;

/// The names that no algorithm's key may have, since a key becomes a column.
/// Those of [`numbers`] are free: they give way to a key.
pub fn reserved_columns() -> Vec<String> {
    let mut names = point::reserved_columns();
    names.extend(Row::NAMES.iter().map(ToString::to_string));
    names.extend(summary::column_names());
    names
}
