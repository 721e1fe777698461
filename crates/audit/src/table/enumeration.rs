//! Judges every set of n IDs from a table's draws, without the device engine.

use std::cmp::Reverse;

use elect_channel::Id;
use rayon::prelude::*;

use super::CoinTable;
use super::column::{Column, columns};
use crate::sets::{advance, as_ids, count_sets};

/// The limit on n · C(N, n). It admits the pairs of 2^14 IDs.
const MAX_MEMBERS: f64 = (1 << 28) as f64;
/// The limit shrinks for a table whose typical set needs more repetitions than
/// this, since the time grows with them.
const USUAL_REPETITIONS: f64 = 4.0;
/// At most 64 MB of draws are kept. The few sets that outlast them draw their
/// own.
const MAX_KEPT_DRAWS: usize = 1 << 24;
/// Columns are kept for this many times a typical set's repetitions. More would
/// cost memory, and serve hardly any set.
const KEPT_PER_TYPICAL: usize = 16;

/// A kept draw, with its share of the column's index and of its making.
const BYTES_A_DRAW: u64 = 12;

/// A set, and how it fares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Judged {
    /// The repetitions that it fails before one elects or the table ends.
    pub failed: u64,
    /// The IDs, in rising order.
    pub ids: Vec<Id>,
}

/// How all the sets of one size fare.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Enumeration {
    /// The sets judged.
    pub sets: u64,
    /// The sets that fail every repetition.
    pub unserved: u64,
    /// Those that fail most, and in dictionary order among equals, which no
    /// thread count changes.
    pub slowest: Vec<Judged>,
}

impl Enumeration {
    /// Judges all sets of `n` IDs, and keeps the `keep` slowest. `None` if the
    /// sets are too many, or draws do not decide them.
    ///
    /// # Panics
    /// If `n` is not in `1..=id_space`, or `keep` is 0.
    pub fn of(table: &dyn CoinTable, id_space: u128, n: usize, keep: usize) -> Option<Self> {
        assert!((1..=id_space).contains(&(n as u128)), "no such sets");
        assert!(keep > 0, "no set would be kept");
        Self::work(table, id_space, n)?;
        // N ≤ n · C(N, n), so it fits.
        let space = id_space as usize;
        let kept = columns(table, 0..id_space)
            .take(kept_repetitions(table, space, n))
            .map(Column::indexed)
            .collect();
        let judge = Judge {
            table,
            kept,
            space,
            n,
            keep,
        };
        let all = (0..space - n + 1)
            .into_par_iter()
            .fold(Progress::default, |so_far, least| {
                judge.add_sets_from(least, so_far)
            })
            .map(|progress| progress.so_far)
            .reduce(Self::default, |earlier, later| earlier.merge(later, keep));
        Some(all)
    }

    /// The members of all sets, weighted by their repetitions. `None` if
    /// [`Self::of`] would refuse.
    pub(crate) fn work(table: &dyn CoinTable, id_space: u128, n: usize) -> Option<f64> {
        let members = count_sets(id_space, n)? as f64 * n as f64;
        let work = members * (typical_repetitions(table, n) / USUAL_REPETITIONS).max(1.0);
        (work <= MAX_MEMBERS && table.one_winner_suffices()).then_some(work)
    }

    /// The memory of the draws that it keeps, if it would not refuse.
    pub(crate) fn rough_bytes(table: &dyn CoinTable, id_space: u128, n: usize) -> Option<u64> {
        Self::work(table, id_space, n)?;
        let space = id_space as usize;
        let draws = kept_repetitions(table, space, n) * space * (table.listens() + 1);
        Some(draws as u64 * BYTES_A_DRAW)
    }

    fn merge(mut self, later: Self, keep: usize) -> Self {
        self.sets += later.sets;
        self.unserved += later.unserved;
        self.slowest.extend(later.slowest);
        self.trim(keep);
        self
    }

    /// Sorts the list and cuts it to `keep` sets. Gives the repetitions that a
    /// later set must fail to get on it.
    fn trim(&mut self, keep: usize) -> u64 {
        // Stable, and sets arrive in dictionary order.
        self.slowest.sort_by_key(|set| Reverse(set.failed));
        self.slowest.truncate(keep);
        self.slowest.get(keep - 1).map_or(0, |last| last.failed + 1)
    }
}

fn kept_repetitions(table: &dyn CoinTable, space: usize, n: usize) -> usize {
    let affordable = MAX_KEPT_DRAWS / (space * (table.listens() + 1));
    let wanted = KEPT_PER_TYPICAL * typical_repetitions(table, n) as usize;
    affordable.min(wanted).max(1)
}

fn typical_repetitions(table: &dyn CoinTable, n: usize) -> f64 {
    (1.0 / table.rough_success(n)).min(table.length() as f64)
}

/// One thread's share of an enumeration.
#[derive(Default)]
struct Progress {
    so_far: Enumeration,
    /// The repetitions that a set must fail to get on its list.
    threshold: u64,
}

/// What the threads of an enumeration share.
struct Judge<'a> {
    table: &'a dyn CoinTable,
    /// The first columns, for all IDs.
    kept: Vec<Column>,
    space: usize,
    n: usize,
    keep: usize,
}

impl Judge<'_> {
    /// Adds all the sets whose least member is `least`.
    fn add_sets_from(&self, least: usize, progress: Progress) -> Progress {
        let Progress {
            mut so_far,
            mut threshold,
        } = progress;
        let length = self.table.length();
        let mut set: Vec<usize> = (least..least + self.n).collect();
        while set[0] == least {
            let failed = self.failed_repetitions(&set);
            so_far.sets += 1;
            so_far.unserved += u64::from(failed == length);
            if failed >= threshold {
                so_far.slowest.push(Judged {
                    failed,
                    ids: as_ids(&set),
                });
                // Letting the list double spreads the cost of sorting.
                if so_far.slowest.len() / 2 >= self.keep {
                    threshold = so_far.trim(self.keep);
                }
            }
            if !advance(&mut set, self.space) {
                break;
            }
        }
        Progress { so_far, threshold }
    }

    #[inline]
    fn failed_repetitions(&self, set: &[usize]) -> u64 {
        if let Some(failed) = self.kept.iter().position(|column| column.has_winner(set)) {
            return failed as u64;
        }
        if self.kept.len() as u64 == self.table.length() {
            return self.table.length();
        }
        // The set outlasts the kept columns, so it draws its own, as a pool by
        // itself.
        let everyone: Vec<usize> = (0..set.len()).collect();
        let own_columns = columns(self.table, set.iter().map(|&member| member as Id));
        own_columns
            .take_while(|column| !column.has_winner(&everyone))
            .count() as u64
    }
}
