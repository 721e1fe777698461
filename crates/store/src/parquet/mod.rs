//! Columns to Parquet bytes, and back. All use of polars is in this module.
//!
//! polars serves as a codec only: its query engine would add minutes to the
//! build. [`write`] and [`read`] go through its writer and reader, [`pages`]
//! builds the pages that it would be slow to build, and [`panics`] contains its
//! panics on damaged files.

mod pages;
mod panics;
mod read;
mod write;

pub(crate) use read::{decode_table, read_first_row, read_part, read_table};
pub(crate) use write::{write_long_table, write_part, write_table};
