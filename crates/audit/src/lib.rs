//! What a deterministic protocol does on its worst inputs.
//!
//! Wrap the protocol in a [`Subject`], and ask one of three questions about
//! sets of n IDs:
//!
//! - [`Chooser`]: on which set does it do worst?
//! - [`certify`]: does its table of coins serve every set?
//! - [`attack`]: does the adversary of the paper's §2 defeat it?
//!
//! This crate knows no protocol by name. It runs any
//! [`Protocol`](elect_channel::Protocol) on the device engine. One that takes
//! its coins from a table may also implement [`CoinTable`], and the searches in
//! [`table`] then judge sets from the draws alone, which is far quicker.
//!
//! Every limit here counts work and never time, so that no result depends on
//! the machine. docs/deterministic.md has the methods. The tests against real
//! protocols are in `elect-algorithms`, which has the protocols.

mod adversary;
mod certificate;
mod choice;
mod error;
mod sets;
mod silent;
mod subject;
pub mod table;
mod worst;

pub use adversary::{Attack, Silence, attack};
pub use certificate::{Certificate, bytes_to_certify, certify};
pub use choice::{Choice, Chooser, OnProgress};
pub use error::AuditError;
pub use sets::{count_sets, random_set};
pub use subject::Subject;
pub use table::{CoinTable, UnionBound};
pub use worst::{Searched, WorstSet, is_searched_in_buckets};
