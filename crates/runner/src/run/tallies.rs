//! Tallies a part while its rows are still in memory. Reading them back for the
//! summary costs as much as the cheapest trials do.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use elect_config::Point;
use elect_tables::Row;
use elect_tables::summary::Tally;

use crate::memory;

/// Enough for thousands of usual parts.
const MOST_BYTES: u64 = 32_000_000;

/// They take at most one part in this many of the room. The estimates of memory
/// err high by more than that, so they need not count them.
const SHARE_OF_THE_ROOM: u64 = 64;

/// Counts the memory of the tallies that a run keeps.
pub(super) struct Tallies {
    allowed: u64,
    taken: AtomicU64,
}

impl Tallies {
    pub fn new() -> Self {
        Self {
            allowed: MOST_BYTES.min(memory::room() / SHARE_OF_THE_ROOM),
            taken: AtomicU64::new(0),
        }
    }

    /// The tally of `rows`, if there is still room to keep it.
    pub fn keep(&self, rows: &[Row], point: &Point) -> Option<Arc<Tally>> {
        if self.taken.load(Ordering::Relaxed) > self.allowed {
            return None;
        }
        let tally = Tally::of(rows, point.request.silent);
        let bytes = tally.rough_bytes();
        let before = self.taken.fetch_add(bytes, Ordering::Relaxed);
        (before + bytes <= self.allowed).then(|| Arc::new(tally))
    }
}
