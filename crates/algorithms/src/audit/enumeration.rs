//! Judges every set of n IDs from a table's draws, without the device engine.

use std::cmp::Reverse;

use elect_channel::Id;
use rayon::prelude::*;

use super::CoinTable;
use super::column::{Column, columns};
use super::sets::{advance, as_ids, count_sets};

/// The limit on n · C(N, n). It admits the pairs of 2^14 IDs.
const MAX_MEMBERS: f64 = (1 << 28) as f64;
/// The limit shrinks for a table whose typical set needs more repetitions than this.
const USUAL_REPETITIONS: f64 = 4.0;
/// 64 MB of draws are kept. The few sets that outlast them draw their own.
const MAX_KEPT_DRAWS: usize = 1 << 24;

/// A set, and the repetitions that it fails before one elects or the table ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Judged {
    pub failed: u64,
    pub ids: Vec<Id>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Enumeration {
    pub sets: u64,
    /// The sets that fail every repetition.
    pub unserved: u64,
    /// Those that fail most, and in dictionary order among equals, which no thread count changes.
    pub slowest: Vec<Judged>,
}

impl Enumeration {
    /// Keeps the `keep` slowest sets. `None` if the sets are too many, or draws do not decide them.
    pub fn of(table: &dyn CoinTable, id_space: u128, n: usize, keep: usize) -> Option<Self> {
        let typical = (1.0 / table.rough_success(n)).min(table.length() as f64);
        let work = count_sets(id_space, n)? as f64 * n as f64;
        if work * (typical / USUAL_REPETITIONS).max(1.0) > MAX_MEMBERS
            || !table.one_winner_suffices()
        {
            return None;
        }
        let space = id_space as usize;
        let depth = (MAX_KEPT_DRAWS / (space * (table.listens() + 1))).min(16 * typical as usize);
        let kept: Vec<Column> = columns(table, 0..id_space)
            .take(depth.max(1))
            .map(Column::indexed)
            .collect();
        let with_least = |mut so_far: Self, least: usize| {
            let mut set: Vec<usize> = (least..least + n).collect();
            // A later set must fail more than this one to displace it.
            let mut bar = so_far.trim(keep);
            while set[0] == least {
                let failed = failed_repetitions(table, &kept, &set);
                so_far.sets += 1;
                so_far.unserved += u64::from(failed == table.length());
                if Some(failed) > bar {
                    so_far.slowest.push(Judged {
                        failed,
                        ids: as_ids(&set),
                    });
                    if so_far.slowest.len() >= 2 * keep {
                        bar = so_far.trim(keep);
                    }
                }
                if !advance(&mut set, space) {
                    break;
                }
            }
            so_far
        };
        let merge = |mut all: Self, part: Self| {
            all.sets += part.sets;
            all.unserved += part.unserved;
            all.slowest.extend(part.slowest);
            all.trim(keep);
            all
        };
        let leasts = (0..space - n + 1).into_par_iter();
        Some(
            leasts
                .fold(Self::default, with_least)
                .reduce(Self::default, merge),
        )
    }

    /// Sorts and cuts the list. If it is full, gives what its last set fails.
    fn trim(&mut self, keep: usize) -> Option<u64> {
        // Stable, and sets arrive in dictionary order.
        self.slowest.sort_by_key(|set| Reverse(set.failed));
        self.slowest.truncate(keep);
        self.slowest.get(keep - 1).map(|set| set.failed)
    }
}

#[inline]
fn failed_repetitions(table: &dyn CoinTable, kept: &[Column], set: &[usize]) -> u64 {
    match kept.iter().position(|column| column.has_winner(set)) {
        Some(failed) => failed as u64,
        None if kept.len() as u64 == table.length() => table.length(),
        None => {
            let everyone: Vec<usize> = (0..set.len()).collect();
            let columns = columns(table, set.iter().map(|&member| member as Id));
            columns
                .take_while(|column| !column.has_winner(&everyone))
                .count() as u64
        }
    }
}
