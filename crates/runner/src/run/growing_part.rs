//! A part that several threads are filling.
//!
//! Batches come in out of order. They are put back in order, and the part is
//! saved whenever it is due, and when it is whole.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use elect_messages::Result;
use elect_store::{Folder, Part, PartWriter};
use elect_tables::Row;

/// About the most work that a kill can lose, beyond the trials under way.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

pub(super) struct GrowingPart {
    /// The trials that it will have.
    pub trials: Range<u64>,
    gathered: Mutex<Gathered>,
    /// How many rows are on disk. Whoever holds it is the part's only writer,
    /// and meanwhile other threads can hand in rows.
    rows_saved: Mutex<usize>,
}

struct Gathered {
    /// From the part's first trial, with no gap.
    rows: Vec<Row>,
    /// Batches that came in ahead of their turn, by their first trial.
    early: BTreeMap<u64, Vec<Row>>,
    last_save: Instant,
}

impl GrowingPart {
    /// `stored` are the first of its rows.
    pub fn new(trials: Range<u64>, mut stored: Vec<Row>) -> Self {
        // Growing by steps would copy the rows again and again.
        stored.reserve_exact((trials.end - trials.start) as usize - stored.len());
        let gathered = Gathered {
            rows: stored,
            early: BTreeMap::new(),
            last_save: Instant::now(),
        };
        Self {
            trials,
            gathered: Mutex::new(gathered),
            rows_saved: Mutex::new(0),
        }
    }

    /// Takes stored rows that begin with trial `first`, after a gap.
    pub fn keep_for_later(&self, first: u64, rows: Vec<Row>) {
        lock(&self.gathered).early.insert(first, rows);
    }

    /// Takes the rows that begin with trial `first`. Gives the part and all its
    /// rows if they complete it.
    pub fn hand_in(
        &self,
        first: u64,
        batch: Vec<Row>,
        writer: &PartWriter,
        folder: &Folder,
    ) -> Result<Option<(Part, Vec<Row>)>> {
        let Some(rows) = self.gather(first, batch) else {
            return Ok(None);
        };
        let mut rows_saved = lock(&self.rows_saved);
        // Another thread may have saved more while this one waited.
        if rows.len() <= *rows_saved {
            return Ok(None);
        }
        let part = writer.write(folder, self.trials.start, &rows)?;
        *rows_saved = rows.len();
        Ok((part.trials == self.trials).then_some((part, rows)))
    }

    /// Gives the rows so far, if it is time to save them.
    fn gather(&self, first: u64, batch: Vec<Row>) -> Option<Vec<Row>> {
        let mut gathered = lock(&self.gathered);
        gathered.early.insert(first, batch);
        let mut next = self.trials.start + gathered.rows.len() as u64;
        while let Some(batch) = gathered.early.remove(&next) {
            next += batch.len() as u64;
            gathered.rows.extend(batch);
        }
        if next == self.trials.end {
            return Some(std::mem::take(&mut gathered.rows));
        }
        if gathered.rows.is_empty() || gathered.last_save.elapsed() < BETWEEN_SAVES {
            return None;
        }
        gathered.last_save = Instant::now();
        Some(gathered.rows.clone())
    }
}

/// A thread that panics ends the run anyway, so a poisoned lock needs no care.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
