//! The first two members of a set, which are chosen together.
//!
//! On an empty board all IDs are alike, so a choice of one would be wasted.
//! Sorting the rows puts those that start alike side by side, and so finds good
//! pairs among all N² for the work of N. That matters most where n is small.

use rayon::prelude::*;

use super::draws::{BLOCK, Draws, Slot};
use super::outlook::{Crowd, Outlook};

pub(super) type Pair = [usize; 2];

/// The `count` pairs of neighbours whose rows start most alike, in a table of
/// this length.
pub(super) fn alike_pairs(draws: &Draws, length: usize, count: usize) -> Vec<Pair> {
    // Many listens never all agree, so then only the calls are compared.
    let compared = if draws.stride == 2 { 2 } else { 1 };
    let digits = (u64::MAX.ilog(draws.slots as u64) as usize).min(length * compared);
    let mut sorted: Vec<(u64, u32)> = (0..draws.pool)
        .into_par_iter()
        .map_init(Vec::new, |row, member| {
            draws.read_row(member, digits.div_ceil(compared), row);
            let mut key = 0;
            for digit in 0..digits {
                let slot = row[digit / compared * draws.stride + digit % compared];
                key = key * draws.slots as u64 + u64::from(slot);
            }
            (key, member as u32)
        })
        .collect();
    sorted.par_sort_unstable();
    let mut gaps: Vec<(u64, u32, u32)> = sorted
        .windows(2)
        .map(|two| (two[1].0 - two[0].0, two[0].1, two[1].1))
        .collect();
    drop(sorted);
    if count < gaps.len() {
        gaps.select_nth_unstable(count);
        gaps.truncate(count);
    }
    // In the order of the pool, half of the reads come from the cache.
    gaps.sort_unstable_by_key(|&(_, first, _)| first);
    gaps.iter()
        .map(|&(_, first, second)| [first as usize, second as usize])
        .collect()
}

/// The pair that leaves the fewest slots expected to be won, in a set of `n`.
pub(super) fn best_pair(
    draws: &Draws,
    pairs: &[Pair],
    n: usize,
    repetitions: usize,
) -> Option<Pair> {
    let outlook = Outlook::new(draws.slots, draws.stride - 1, n - 2);
    let (_, pair) = pairs
        .par_iter()
        .with_min_len(BLOCK)
        .map_init(
            || Scratch::new(draws, outlook),
            |scratch, &pair| (scratch.cost(pair, repetitions), pair),
        )
        .min()?;
    Some(pair)
}

/// Room to lay out one repetition of a pair.
struct Scratch<'a> {
    draws: &'a Draws<'a>,
    outlook: Outlook,
    rows: [Vec<Slot>; 2],
    crowds: Vec<Crowd>,
}

impl<'a> Scratch<'a> {
    fn new(draws: &'a Draws, outlook: Outlook) -> Self {
        Self {
            draws,
            outlook,
            rows: Default::default(),
            crowds: vec![Crowd::default(); draws.slots + 1],
        }
    }

    /// What the pair adds to the slots that are expected to be won.
    fn cost(&mut self, pair: Pair, repetitions: usize) -> i64 {
        let Draws { stride, slots, .. } = *self.draws;
        for (row, member) in self.rows.iter_mut().zip(pair) {
            self.draws.read_row(member, repetitions, row);
        }
        let [first, second] = &self.rows;
        let mut cost = 0;
        for (first, second) in first.chunks_exact(stride).zip(second.chunks_exact(stride)) {
            for visits in [first, second] {
                for (index, &slot) in visits.iter().enumerate() {
                    if usize::from(slot) < slots {
                        let crowd = &mut self.crowds[usize::from(slot)];
                        cost += i64::from(self.outlook.cost(*crowd, index));
                        *crowd = crowd.plus(index, 1);
                    }
                }
            }
            for &slot in first.iter().chain(second) {
                self.crowds[usize::from(slot)] = Crowd::default();
            }
        }
        cost
    }
}
