//! What a run keeps on disk. docs/results.md describes the formats.

mod columns;
mod folder;
mod identity;
mod inventory;
mod ledger;
mod manifest;
mod pages;
mod part;
mod record;

pub(crate) use columns::encode_frame;
pub(crate) use folder::{DISTRIBUTIONS, Folder, SHELVED, SUMMARY, TRIALS, file_stem};
pub(crate) use identity::{identity, is_reserved_column};
pub(crate) use inventory::{Inventory, Part, PartKey};
pub(crate) use ledger::Ledger;
pub(crate) use manifest::{MANIFEST, Manifest};
pub(crate) use part::{PartEncoder, Row, decode_part};
pub(crate) use record::{Cell, Record, encode_records, read_records};
