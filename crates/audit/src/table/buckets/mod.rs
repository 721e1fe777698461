//! The bucket search: slow sets, for work in proportion to N.
//!
//! An `attempt` aims at a set that fails a given number of repetitions. The
//! search raises that target in steps. It shortens them as attempts fail, and
//! ends when not even one more repetition can be had. Only sizes and estimates
//! of time use what theory expects; no target does.
//!
//! `draws` holds the table, `pairs` starts a set, and `board` prices each
//! further member by the chances in `outlook`.

mod attempt;
mod board;
mod draws;
mod meter;
mod outlook;
mod pairs;

use elect_maths::ln;
use rayon::prelude::*;

use super::column::columns;
use super::{CoinTable, Judged};
use crate::sets::as_ids;
use attempt::Attempt;
use draws::{Draws, MAX_KEPT_DRAWS, Slot};
use meter::Meter;
use outlook::chance_of;
use pairs::{Pair, alike_pairs, best_pair};

/// Larger sets leave too small a range of N/n within the pool's limit.
const MAX_SET: usize = 1024;
/// The pool's draws in one repetition: 2^22 IDs with one listen, and 2^18 with
/// thirty.
const MAX_COLUMN_DRAWS: usize = 1 << 23;
/// The pool shrinks for a table in which a call wins less often than this,
/// since sets then last for more repetitions. `lean` and `paper` are above it.
const USUAL_WIN: f64 = 1.0 / 16.0;
/// The limit on slots times repetitions, for which a board takes 64 MB.
const MAX_CELLS: f64 = (1 << 22) as f64;
/// A step adds one repetition, and one more for each so many already failed.
/// The easy targets, of one pass each, then cost about this many passes in all.
/// Longer steps would fail more often, which takes every sweep.
const GROWTH: usize = 16;
/// A whole search reads about this many times the draws of the first moment's
/// repetitions, as measured.
const ROUGH_PASSES: f64 = 25.0;
/// The time to read one draw in a pass, as measured.
const SECONDS_PER_DRAW: f64 = 1.25e-9;
/// In each pass, moving a member and pricing slots take as long as reading this
/// many members. It matters where buckets are small.
const READS_PER_PLACE: usize = 100;
/// Choosing the first pair takes as long as reading the pool this many times
/// over n. It matters where n is small.
const READS_PER_PAIR: usize = 8;
/// Sorting the pool into pairs takes this many bytes for each member.
const BYTES_A_MEMBER: f64 = 40.0;
/// A cell on each of the boards that threads may try at once.
const BYTES_A_CELL: f64 = 4.0 * 20.0;

/// Looks for the set of n IDs that fails most repetitions of a table. Its work
/// grows in proportion to N, and it has one rule for all n and N.
pub struct BucketSearch<'a> {
    table: &'a dyn CoinTable,
    n: usize,
    pool: usize,
    /// Roughly the most repetitions that any set fails. It only sizes the work.
    rough_repetitions: f64,
}

impl<'a> BucketSearch<'a> {
    /// A search for sets of `n` IDs below `id_space`. It draws nothing yet.
    ///
    /// # Errors
    /// If it does not serve this table and `n`: what is wrong, and what to
    /// change.
    pub fn new(table: &'a dyn CoinTable, id_space: u128, n: usize) -> Result<Self, String> {
        if !(2..=MAX_SET).contains(&n) {
            return Err(format!(
                "the bucket search does not serve n = {n}; keep n from 2 to {MAX_SET}"
            ));
        }
        if id_space < n as u128 {
            return Err(format!(
                "{id_space} IDs hold no set of {n}; raise `id_space` to {n} or more"
            ));
        }
        let (slots, listens) = (table.slots(), table.listens());
        if listens == 0 {
            return Err(
                "the bucket search needs a table with listeners; use `derandomized`".into(),
            );
        }
        if !(2..=Slot::MAX.into()).contains(&slots) {
            return Err(format!(
                "the bucket search serves 2 to {} slots, not {slots}; lower ñ or slots_per_device",
                Slot::MAX
            ));
        }
        if !table.one_winner_suffices() {
            return Err("a slot that is won may not elect in this table; lower ñ".into());
        }
        // The chance that one device's call wins its slot.
        let win = chance_of((1, 1), slots as usize, listens, n) * slots as f64 / n as f64;
        let affordable = (MAX_COLUMN_DRAWS / (listens + 1)) as f64 * (win / USUAL_WIN).min(1.0);
        let limit = 1 << (affordable as usize).max(2 * n).ilog2();
        let pool = id_space.min(limit) as usize;
        // The first moment: (e·N/n)^n sets each fail with chance e^(−n·win).
        let lasting = (1.0 + ln(pool as f64 / n as f64)) / win;
        let rough_repetitions = lasting.min(table.length() as f64);
        if rough_repetitions * slots as f64 > MAX_CELLS {
            return Err(format!(
                "sets may last {rough_repetitions:.0} repetitions of {slots} slots, too many for \
                 the bucket search; lower ñ, or keep slots_per_device between 1 and 4 times listens"
            ));
        }
        Ok(Self {
            table,
            n,
            pool,
            rough_repetitions,
        })
    }

    /// It draws on this many of the lowest IDs: all of them, up to its limit.
    pub fn pool(&self) -> usize {
        self.pool
    }

    /// Roughly the seconds that [`Self::run`] takes on one core.
    pub fn rough_seconds(&self) -> f64 {
        let members = self.pool + READS_PER_PLACE * self.n + READS_PER_PAIR * self.pool / self.n;
        let draws = members as f64 * (self.table.listens() + 1) as f64 * self.rough_repetitions;
        ROUGH_PASSES * draws * SECONDS_PER_DRAW
    }

    /// Roughly the memory that [`Self::run`] takes.
    pub fn rough_bytes(&self) -> u64 {
        // The draws grow by half at a time, so they may overshoot by as much.
        let repetitions = (1.5 * self.rough_repetitions).max(16.0);
        let column = (self.pool * (self.table.listens() + 1)) as f64;
        let draws = (column * repetitions).min(MAX_KEPT_DRAWS as f64);
        let cells = self.table.slots() as f64 * self.rough_repetitions;
        let of_draws = draws * size_of::<Slot>() as f64;
        (of_draws + self.pool as f64 * BYTES_A_MEMBER + cells * BYTES_A_CELL) as u64
    }

    /// The slowest set that it finds, the same on any number of threads.
    /// `progress` is told a rising share of the work, which ends at 1.
    pub fn run(&self, progress: &(dyn Fn(f64) + Sync)) -> Judged {
        let meter = Meter::new(progress, ROUGH_PASSES * self.rough_repetitions);
        let length = self.table.length() as usize;
        let mut draws = Draws::new(self.table, self.pool);
        draws.keep(1);
        let pairs = alike_pairs(&draws, length, self.pool / self.n);
        let mut slowest = self.judge((0..self.n).collect());
        let mut longest_step = usize::MAX;
        while slowest.failed < self.table.length() {
            let failed = slowest.failed as usize;
            let step = longest_step.min(1 + failed / GROWTH).min(length - failed);
            draws.keep(failed + step);
            // Idle threads start on the later tries, in case the earlier fail.
            let found = tries(step, &pairs)
                .into_par_iter()
                .find_map_first(|(step, pairs)| {
                    let start = best_pair(&draws, pairs, self.n, failed + step)?;
                    let set = Attempt::new(&draws, self.n, failed + step).run(start, &meter)?;
                    Some((step, set))
                });
            let Some((taken, set)) = found else { break };
            if taken < step {
                longest_step = taken;
            }
            slowest = self.judge(set);
        }
        progress(1.0);
        slowest
    }

    /// Plays a set through the table, since it may outlast its target.
    fn judge(&self, mut set: Vec<usize>) -> Judged {
        set.sort_unstable();
        let ids = as_ids(&set);
        let everyone: Vec<usize> = (0..self.n).collect();
        let failed = columns(self.table, ids.iter().copied())
            .take_while(|column| !column.has_winner(&everyone))
            .count() as u64;
        Judged { failed, ids }
    }
}

/// The steps to try, in order, each with the pairs that it may start from. They
/// halve from `longest` down to 1, which gets a second try from other pairs.
fn tries(longest: usize, pairs: &[Pair]) -> Vec<(usize, &[Pair])> {
    let (first, second) = pairs.split_at(pairs.len().div_ceil(2));
    let mut tries = Vec::new();
    for halvings in 0..=longest.ilog2() {
        tries.push((longest >> halvings, first));
    }
    tries.push((1, second));
    tries
}
