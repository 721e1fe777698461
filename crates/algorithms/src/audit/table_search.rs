//! Looks for sets that fail many repetitions of a table, where there are too many sets to list.
//!
//! A tabu search swaps one member at a time, to bring to zero the slots won in the first r
//! repetitions. Each time it gets there, r grows by one. What each ID would change by joining or
//! leaving is kept up to date, so every swap takes the best of the whole pool.

use elect_channel::{Coins, Id};
use rand::RngExt;

use super::CoinTable;
use super::column::{Column, columns, is_won};
use super::sets::{as_ids, random_set};

/// Counted in array entries touched. It takes a second or two.
const WORK: u64 = 1 << 29;
const WORK_PER_VISIT: u64 = 16;
/// The draws of one repetition, and of all, that are held in memory.
const MAX_COLUMN_DRAWS: usize = 1 << 18;
const MAX_DRAWS: usize = 1 << 24;
/// The limit on n times the pool. Each swap scans the pool, and each place needs many swaps.
const MAX_SWEEP: usize = 1 << 23;
const BARRED: u32 = u32::MAX;

/// The search draws on this many of the lowest IDs. Rows are independent, so any would do as well.
pub(super) fn pool_size(table: &dyn CoinTable, id_space: u128, n: usize) -> usize {
    let affordable = (MAX_COLUMN_DRAWS / (table.listens() + 1))
        .min(MAX_SWEEP / n)
        .max(2 * n);
    id_space.min(affordable as u128) as usize
}

/// Sets that fail ever more repetitions, and the number of sets visited.
pub(super) fn slow_sets(
    table: &dyn CoinTable,
    id_space: u128,
    n: usize,
    coins: &mut Coins,
) -> (Vec<Vec<Id>>, u64) {
    let pool = pool_size(table, id_space, n);
    let depth = MAX_DRAWS / (pool * (table.listens() + 1));
    let (mut found, mut swaps) = (Vec::new(), 0);
    if pool == n || depth == 0 {
        return (found, 0);
    }
    let set = random_set(pool as u128, n, coins)
        .into_iter()
        .map(|id| id as usize)
        .collect();
    let mut search = Search::new(set, pool, table.listens() > 0);
    for column in columns(table, 0..pool as Id).take(depth) {
        search.add(column);
        while search.won > 0 && search.work < WORK {
            swaps += 1;
            search.swap(swaps, coins);
        }
        if search.won > 0 {
            break;
        }
        let mut ids = as_ids(&search.set);
        ids.sort_unstable();
        found.push(ids);
    }
    found.dedup();
    (found, swaps.into())
}

/// One repetition, with the pool indexed by slot.
struct Layer {
    column: Column,
    /// The set's callers and listeners in each slot.
    tally: Vec<[i32; 2]>,
    /// The pool's callers and then its listeners, slot by slot, and where each list starts.
    visitors: Vec<u32>,
    starts: Vec<u32>,
}

impl Layer {
    fn new(column: Column, set: &[usize], pool: usize) -> Self {
        let mut starts = vec![0; 2 * column.slots + 1];
        for (slot, role) in (0..pool).flat_map(|member| column.visits(member)) {
            starts[2 * slot + role] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut visitors = vec![0; total as usize];
        for member in 0..pool {
            for (slot, role) in column.visits(member) {
                starts[2 * slot + role] -= 1;
                visitors[starts[2 * slot + role] as usize] = member as u32;
            }
        }
        Self {
            tally: column.tally(set),
            column,
            visitors,
            starts,
        }
    }

    fn visitors(&self, slot: usize, role: usize) -> &[u32] {
        let list = 2 * slot + role;
        &self.visitors[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

struct Search {
    set: Vec<usize>,
    has_listeners: bool,
    layers: Vec<Layer>,
    /// The slots that the set wins, over all layers.
    won: i32,
    /// For each of the pool, the change in `won` if it joined, and if it left.
    change: Vec<[i32; 2]>,
    /// The swap from which each of the pool may join, and each place in the set may be vacated.
    may_join: Vec<u32>,
    may_leave: Vec<u32>,
    work: u64,
}

impl Search {
    fn new(set: Vec<usize>, pool: usize, has_listeners: bool) -> Self {
        let (mut may_join, may_leave) = (vec![0; pool], vec![0; set.len()]);
        set.iter().for_each(|&member| may_join[member] = BARRED);
        let (layers, change) = (Vec::new(), vec![[0; 2]; pool]);
        Self {
            set,
            has_listeners,
            layers,
            won: 0,
            change,
            may_join,
            may_leave,
            work: 0,
        }
    }

    fn add(&mut self, column: Column) {
        let layer = Layer::new(column, &self.set, self.change.len());
        for slot in 0..layer.tally.len() {
            self.account(&layer, slot, None);
        }
        self.layers.push(layer);
    }

    /// Brings `won` and `change` up to date with a slot whose tally was `before`.
    fn account(&mut self, layer: &Layer, slot: usize, before: Option<[i32; 2]>) {
        let won = |tally| i32::from(is_won(tally, self.has_listeners));
        let now = layer.tally[slot];
        self.won += won(now) - before.map_or(0, won);
        self.work += WORK_PER_VISIT;
        for role in 0..2 {
            let effect = |mut tally: [i32; 2], step: i32| {
                let without = won(tally);
                tally[role] += step;
                won(tally) - without
            };
            let shift = [1, -1].map(|s| effect(now, s) - before.map_or(0, |old| effect(old, s)));
            if shift != [0, 0] {
                let visitors = layer.visitors(slot, role);
                for &visitor in visitors {
                    let change = &mut self.change[visitor as usize];
                    *change = [change[0] + shift[0], change[1] + shift[1]];
                }
                self.work += visitors.len() as u64;
            }
        }
    }

    /// A member joins (`step` = 1) or leaves (−1).
    fn toggle(&mut self, member: usize, step: i32) {
        let mut layers = std::mem::take(&mut self.layers);
        let mut visits = Vec::new();
        for layer in &mut layers {
            visits.extend(layer.column.visits(member));
            for (slot, role) in visits.drain(..) {
                let before = layer.tally[slot];
                layer.tally[slot][role] += step;
                self.account(layer, slot, Some(before));
            }
        }
        self.layers = layers;
    }

    fn swap(&mut self, now: u32, coins: &mut Coins) {
        let (n, pool) = (self.set.len(), self.change.len());
        let cost = |free_from: u32, change: i32| if free_from <= now { change } else { i32::MAX };
        let place = least(n, coins, |p| {
            cost(self.may_leave[p], self.change[self.set[p]][1])
        });
        let leaver = self.set[place];
        self.toggle(leaver, -1);
        let joiner = least(pool, coins, |m| cost(self.may_join[m], self.change[m][0]));
        self.toggle(joiner, 1);
        self.set[place] = joiner;
        // Fewer are barred than could move, so that there is always a swap to make.
        let outside = pool - n;
        let longest_bar = (4 + outside / (4 * n)).min(outside - 1) as u32;
        self.may_join[leaver] = now + 1 + coins.random_range(0..=longest_bar);
        self.may_join[joiner] = BARRED;
        self.may_leave[place] = now + 1 + coins.random_range(0..=(1 + n / 8).min(n - 1) as u32);
        self.work += (pool + n) as u64;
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
