//! What a run keeps on disk. This is the only crate that links polars.
//!
//! A [`Folder`] is a run's output, held by one process. It has:
//!
//! - [`Part`]s in `trials/`, each with consecutive trials of one point. A
//!   [`Survey`] finds the sound ones, and an [`Inventory`] reads rows from any
//!   set of them.
//! - The [`Summaries`]: three tables that are read and written whole.
//! - A [`Manifest`], which says what was run.
//! - A [`Ledger`], which is only a cache of what is known about the parts.
//!
//! `elect-tables` says what the columns are, and the module `parquet` turns
//! them into bytes. docs/results.md describes the formats.
//!
//! This crate is a seam within the project, and may change in any release.

mod disk;
mod folder;
mod inventory;
mod ledger;
mod lock;
mod manifest;
mod parquet;
mod part;
mod summaries;
mod survey;

pub use folder::{DISTRIBUTIONS, FIGURES, Folder, MANIFEST, SHELVED, SUMMARY, TAILS, TRIALS};
pub use inventory::Inventory;
pub use ledger::{Ledger, checksum, this_program};
pub use manifest::Manifest;
pub use part::{Part, PartKey, PartWriter, part_ranges};
pub use summaries::{Summaries, read_distributions, read_summary, read_tails};
pub use survey::{Survey, Unsound, part_files, shelved_parts};
