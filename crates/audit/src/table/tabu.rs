//! Looks for sets that fail many repetitions of a table, where there are too
//! many sets to list.
//!
//! A tabu search swaps one member at a time, to bring to zero the slots won in
//! the first r repetitions. Each time it gets there, r grows by one. The
//! [`Scoreboard`] knows what each ID would change by joining or leaving, so
//! every swap takes the best of the whole pool. A member that has just moved
//! may not move back for a few swaps, which gets the search out of local
//! minima.

use elect_channel::{Coins, Id};
use rand::RngExt;

use super::CoinTable;
use super::column::columns;
use super::scoreboard::Scoreboard;
use crate::sets::{as_ids, random_set};

/// The work of one search, in array entries touched. It takes a second or two.
const MAX_WORK: u64 = 1 << 29;
/// The draws of one repetition: 1 MB. A larger pool holds slower sets, but
/// leaves room for fewer repetitions.
const MAX_COLUMN_DRAWS: usize = 1 << 18;
/// The draws of all repetitions that are held in memory: 64 MB.
const MAX_DRAWS: usize = 1 << 24;
/// The limit on n times the pool. Each swap scans the pool, and each place in
/// the set needs many swaps.
const MAX_SET_TIMES_POOL: usize = 1 << 23;
/// A swap that the search never reaches, since [`MAX_WORK`] stops it first.
const NEVER: u32 = u32::MAX;

/// The searches for sets of `n` ≥ 1 draw on this many of the lowest IDs. Rows
/// are independent, so any would do as well.
pub fn pool_size(table: &dyn CoinTable, id_space: u128, n: usize) -> usize {
    let affordable = (MAX_COLUMN_DRAWS / (table.listens() + 1)).min(MAX_SET_TIMES_POOL / n);
    let wanted = affordable.max(n.saturating_mul(2));
    id_space.min(wanted as u128) as usize
}

/// What [`slow_sets`] found.
#[derive(Debug, Default)]
pub struct SlowSets {
    /// Sets that fail ever more repetitions.
    pub sets: Vec<Vec<Id>>,
    /// The sets that it passed through.
    pub visited: u64,
}

/// Searches for sets of `n` ≥ 1 IDs that fail many of the table's first
/// repetitions.
pub fn slow_sets(table: &dyn CoinTable, id_space: u128, n: usize, coins: &mut Coins) -> SlowSets {
    let pool = pool_size(table, id_space, n);
    if pool <= n {
        return SlowSets::default();
    }
    let max_columns = MAX_DRAWS / pool.saturating_mul(table.listens() + 1);
    if max_columns == 0 {
        return SlowSets::default();
    }
    let mut search = Search::new(pool, n, coins);
    let mut sets = Vec::new();
    for column in columns(table, 0..pool as Id).take(max_columns) {
        search.scoreboard.add(column, &search.set);
        if !search.swap_until_none_is_won(coins) {
            break;
        }
        let mut ids = as_ids(&search.set);
        ids.sort_unstable();
        sets.push(ids);
    }
    sets.dedup();
    SlowSets {
        sets,
        visited: search.swaps.into(),
    }
}

struct Search {
    set: Vec<usize>,
    scoreboard: Scoreboard,
    /// For each member of the pool, the swap from which it may join.
    may_join: Vec<u32>,
    /// For each place in the set, the swap from which its member may leave.
    may_leave: Vec<u32>,
    swaps: u32,
}

impl Search {
    /// Starts from a random set.
    fn new(pool: usize, n: usize, coins: &mut Coins) -> Self {
        let mut set = Vec::with_capacity(n);
        let mut may_join = vec![0; pool];
        for id in random_set(pool as u128, n, coins) {
            set.push(id as usize);
            may_join[id as usize] = NEVER;
        }
        Self {
            set,
            scoreboard: Scoreboard::new(pool),
            may_join,
            may_leave: vec![0; n],
            swaps: 0,
        }
    }

    /// Gives false if the work runs out first.
    fn swap_until_none_is_won(&mut self, coins: &mut Coins) -> bool {
        while self.scoreboard.totals.won > 0 {
            if self.work() >= MAX_WORK {
                return false;
            }
            self.swap(coins);
        }
        true
    }

    /// The scoreboard's work, and each swap's scan of the set and the pool.
    fn work(&self) -> u64 {
        let scanned = (self.set.len() + self.may_join.len()) as u64;
        self.scoreboard.totals.work + u64::from(self.swaps) * scanned
    }

    /// Takes out the best member to lose, and puts in the best to gain.
    fn swap(&mut self, coins: &mut Coins) {
        self.swaps += 1;
        let n = self.set.len();
        let pool = self.may_join.len();

        let place = least(n, coins, |place| self.cost_of_leaving(place));
        let leaver = self.set[place];
        self.scoreboard.leave(leaver);
        let joiner = least(pool, coins, |member| self.cost_of_joining(member));
        self.scoreboard.join(joiner);
        self.set[place] = joiner;

        // Fewer are barred than could move, so that there is always a swap to
        // make.
        let outside = pool - n;
        let longest_out = (4 + outside / (4 * n)).min(outside - 1) as u32;
        let longest_in = (1 + n / 8).min(n - 1) as u32;
        self.may_join[leaver] = self.swaps + 1 + coins.random_range(0..=longest_out);
        self.may_join[joiner] = NEVER;
        self.may_leave[place] = self.swaps + 1 + coins.random_range(0..=longest_in);
    }

    fn cost_of_leaving(&self, place: usize) -> i32 {
        let change = self.scoreboard.totals.changes[self.set[place]].on_leaving;
        if self.may_leave[place] <= self.swaps {
            change
        } else {
            i32::MAX
        }
    }

    fn cost_of_joining(&self, member: usize) -> i32 {
        let change = self.scoreboard.totals.changes[member].on_joining;
        if self.may_join[member] <= self.swaps {
            change
        } else {
            i32::MAX
        }
    }
}

/// An index below `count` of the least cost. A random start breaks ties.
fn least(count: usize, coins: &mut Coins, cost: impl Fn(usize) -> i32) -> usize {
    let start = coins.random_range(0..count);
    (start..count)
        .chain(0..start)
        .min_by_key(|&index| cost(index))
        .unwrap_or(start)
}
