//! One attempt at a set that fails a given number of repetitions.
//!
//! The pool is cut into n buckets. The set is filled with the cheapest member
//! of each in turn. Then each *sweep* offers every bucket a place again. Either
//! pass reads each member's draws once.

use std::ops::Range;

use elect_channel::{Coins, Streams};
use rand::RngExt;
use rayon::prelude::*;

use super::board::{Board, Costs};
use super::draws::{BLOCK, Draws, Slot};
use super::meter::Meter;
use super::outlook::Outlook;
use super::pairs::Pair;

/// Twice as many would take nearly twice as long, for about one repetition.
const SWEEPS: usize = 8;
/// A bucket is offered the place that is best to vacate among this many random
/// ones. Most members cannot leave without uncovering many slots.
const PLACES_COMPARED: usize = 8;
/// Filling prices the whole board anew only when the devices to come have
/// fallen by one part in this many. At every device it would take n² steps.
const REPRICING: usize = 8;

/// A member that could join. The least is the best, and no two are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    cost: i64,
    member: usize,
}

pub(super) struct Attempt<'a> {
    draws: &'a Draws<'a>,
    n: usize,
    repetitions: usize,
    board: Board,
    /// The member in each place, and its row.
    set: Vec<usize>,
    rows: Vec<Vec<Slot>>,
    /// Whether each member of the pool is in the set.
    taken: Vec<bool>,
}

impl<'a> Attempt<'a> {
    pub fn new(draws: &'a Draws, n: usize, repetitions: usize) -> Self {
        Self {
            draws,
            n,
            repetitions,
            board: Board::new(draws.slots, draws.stride, repetitions),
            set: Vec::with_capacity(n),
            rows: Vec::with_capacity(n),
            taken: vec![false; draws.pool],
        }
    }

    /// `n` members that win no slot in the repetitions, if it finds them.
    pub fn run(mut self, start: Pair, meter: &Meter) -> Option<Vec<usize>> {
        let mut coins = Streams::new(start[0] as u64, "buckets").trial(self.repetitions as u64);
        self.fill(start);
        meter.count_pass(self.repetitions);
        for sweeps_left in (0..SWEEPS).rev() {
            if self.board.won == 0 {
                break;
            }
            // Caution keeps the set free to move, but at last only wins matter.
            let caution = sweeps_left as f64 / SWEEPS as f64;
            self.board.set_outlook(Outlook::of_whole_set(caution));
            self.board.weigh_won_slots();
            self.sweep(&mut coins);
            meter.count_pass(self.repetitions);
        }
        (self.board.won == 0).then_some(self.set)
    }

    /// Starts with a pair, and adds the best of one bucket after another.
    fn fill(&mut self, start: Pair) {
        for member in start {
            self.add(member);
        }
        let mut priced_for = usize::MAX;
        // There are n members or more, so some bucket always has one to give.
        let mut bucket = 0;
        while self.set.len() < self.n {
            let to_come = self.n - self.set.len() - 1;
            if to_come + to_come / REPRICING < priced_for {
                priced_for = to_come;
                let outlook = Outlook::new(self.draws.slots, self.draws.stride - 1, to_come);
                self.board.set_outlook(outlook);
            }
            if let Some(best) = self.best_of_bucket(bucket) {
                self.add(best.member);
            }
            bucket += 1;
        }
    }

    fn add(&mut self, member: usize) {
        let mut row = Vec::new();
        self.draws.read_row(member, self.repetitions, &mut row);
        self.board.join(&row);
        self.taken[member] = true;
        self.set.push(member);
        self.rows.push(row);
    }

    /// Offers a place to the best of each bucket, until no slot is won.
    fn sweep(&mut self, coins: &mut Coins) {
        for bucket in 0..self.n {
            if self.board.won == 0 {
                return;
            }
            let place = self.place_to_offer(coins);
            self.board.leave(&self.rows[place]);
            if let Some(best) = self.best_of_bucket(bucket)
                && best.cost <= self.board.cost(&self.rows[place])
            {
                self.taken[self.set[place]] = false;
                self.taken[best.member] = true;
                self.set[place] = best.member;
                let row = &mut self.rows[place];
                self.draws.read_row(best.member, self.repetitions, row);
            }
            self.board.join(&self.rows[place]);
        }
    }

    fn place_to_offer(&self, coins: &mut Coins) -> usize {
        let mut best = (i64::MIN, 0);
        // Among too many of a small set, the same place would always be best.
        for _ in 0..PLACES_COMPARED.min(self.n.div_ceil(2)) {
            let place = coins.random_range(0..self.n as u64) as usize;
            best = best.max((self.board.saving(&self.rows[place]), place));
        }
        best.1
    }

    /// The cheapest member outside the set. Buckets are counted round and
    /// round.
    fn best_of_bucket(&self, bucket: usize) -> Option<Candidate> {
        let (bucket, pool) = ((bucket % self.n) as u64, self.draws.pool as u64);
        let start = (bucket * pool / self.n as u64) as usize;
        let end = ((bucket + 1) * pool / self.n as u64) as usize;
        (start / BLOCK..end.div_ceil(BLOCK))
            .into_par_iter()
            .filter_map(|block| {
                self.best_of_block(start.max(block * BLOCK)..end.min((block + 1) * BLOCK))
            })
            .min()
    }

    fn best_of_block(&self, members: Range<usize>) -> Option<Candidate> {
        let kept = self.repetitions.min(self.draws.kept);
        let mut best = (i32::MAX, None);
        for (cost, member) in self.costs(&members, kept).into_iter().zip(members) {
            if (cost < best.0 || best.1.is_none()) && !self.taken[member] {
                best = (cost, Some(member));
            }
        }
        let (cost, member) = (best.0, best.1?);
        let mut cost = cost.into();
        // Beyond the kept repetitions, only the block's best draws its row.
        if kept < self.repetitions {
            let mut row = Vec::new();
            self.draws.draw_row(member, self.repetitions, &mut row);
            cost = self.board.cost(&row);
        }
        Some(Candidate { cost, member })
    }

    /// What each of a block's `members` costs in the first `repetitions`.
    ///
    /// Most of the search's time is spent here, so sums are not checked. One
    /// that wrapped would only make for a poor choice.
    fn costs(&self, members: &Range<usize>, repetitions: usize) -> Vec<i32> {
        let mut sums = vec![0i32; members.len()];
        let visits = repetitions * self.draws.stride;
        let read = |visit| (self.board.costs(visit), self.draws.visit(visit, members));
        // Four visits at a time, to load and store each sum less often.
        let in_fours = visits - visits % 4;
        for visit in (0..in_fours).step_by(4) {
            let four = [0, 1, 2, 3].map(|later| read(visit + later));
            add_costs(&mut sums, four);
        }
        for visit in in_fours..visits {
            add_costs(&mut sums, [read(visit)]);
        }
        sums
    }
}

/// Adds to each member's sum the cost of its slot in each of these visits.
#[inline]
fn add_costs<const VISITS: usize>(sums: &mut [i32], visits: [(&Costs, &[Slot]); VISITS]) {
    let visits = visits.map(|(costs, slots)| (costs, &slots[..sums.len()]));
    for (member, sum) in sums.iter_mut().enumerate() {
        for (costs, slots) in visits {
            *sum = sum.wrapping_add(costs[usize::from(slots[member])]);
        }
    }
}
