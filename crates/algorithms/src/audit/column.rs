//! One repetition of a table, and whether a set of IDs elects in it.

use std::collections::HashMap;

use elect_channel::{Coins, Id};

use super::CoinTable;

/// Stands for a listening slot that the device had already drawn.
const NO_SLOT: u32 = u32::MAX;
/// This many devices are tried one by one, which usually finds a winner, before all are tallied.
const TRIED_SINGLY: usize = 32;

/// Whether a slot with these callers and listeners is won.
#[inline]
pub(super) fn is_won([callers, listeners]: [i32; 2], has_listeners: bool) -> bool {
    callers == 1 && (listeners == 1 || !has_listeners)
}

/// One repetition's draws for a pool of IDs, whose members are numbered from 0.
pub(super) struct Column {
    /// For each member, its calling slot and then its listening slots.
    draws: Vec<u32>,
    stride: usize,
    /// The calling slots again, packed so that a pass over the pool stays in the cache.
    calls: Vec<u32>,
    /// For each member and slot, a bit for whether it listens there. Empty unless indexed.
    hearing: Vec<u64>,
    /// Slots are numbered below this.
    pub slots: usize,
}

/// The table's columns for these IDs, in order.
pub(super) fn columns(
    table: &dyn CoinTable,
    ids: impl Iterator<Item = Id>,
) -> impl Iterator<Item = Column> {
    let mut rows: Vec<Coins> = ids.map(|id| table.row(id)).collect();
    (0..table.length()).map(move |_| Column::draw(table, &mut rows))
}

impl Column {
    fn draw(table: &dyn CoinTable, rows: &mut [Coins]) -> Self {
        let stride = table.listens() + 1;
        let mut draws = Vec::with_capacity(rows.len() * stride);
        // Where most slots stay empty, the used ones are renumbered to keep tallies small.
        let sparse = table.slots() > (rows.len() * stride) as u128;
        let (mut numbers, mut listening) = (HashMap::new(), Vec::new());
        let mut number = |slot: u64| {
            let next = numbers.len() as u32;
            if sparse {
                *numbers.entry(slot).or_insert(next)
            } else {
                slot as u32
            }
        };
        for row in rows {
            let end = draws.len() + stride;
            draws.push(number(table.draw(row, &mut listening)));
            listening.sort_unstable();
            listening.dedup();
            draws.extend(listening.drain(..).map(&mut number));
            draws.resize(end, NO_SLOT);
        }
        let slots = if sparse {
            numbers.len()
        } else {
            table.slots() as usize
        };
        let calls = draws.iter().copied().step_by(stride).collect();
        Self {
            draws,
            stride,
            calls,
            hearing: Vec::new(),
            slots,
        }
    }

    /// Makes [`Self::has_winner`] faster, if that at most doubles the memory.
    pub fn indexed(mut self) -> Self {
        let pool = self.calls.len();
        if self.slots <= 32 * self.stride {
            let mut hearing = vec![0; (self.slots * pool).div_ceil(64)];
            for member in 0..pool {
                for bit in self
                    .visits(member)
                    .skip(1)
                    .map(|(slot, _)| member * self.slots + slot)
                {
                    hearing[bit / 64] |= 1 << (bit % 64);
                }
            }
            self.hearing = hearing;
        }
        self
    }

    #[inline]
    fn listens(&self, member: usize, slot: u32) -> bool {
        let bit = member * self.slots + slot as usize;
        match self.hearing.get(bit / 64) {
            Some(word) => word >> (bit % 64) & 1 == 1,
            None => self.draws(member)[1..].contains(&slot),
        }
    }

    #[inline]
    fn draws(&self, member: usize) -> &[u32] {
        &self.draws[member * self.stride..][..self.stride]
    }

    /// Each slot that a member visits, with 0 if it calls there and 1 if it listens.
    pub fn visits(&self, member: usize) -> impl Iterator<Item = (usize, usize)> {
        let visited = self
            .draws(member)
            .iter()
            .take_while(|&&slot| slot != NO_SLOT);
        visited
            .enumerate()
            .map(|(place, &slot)| (slot as usize, place.min(1)))
    }

    /// Each slot's callers and listeners among `set`.
    pub fn tally(&self, set: &[usize]) -> Vec<[i32; 2]> {
        let mut tally = vec![[0; 2]; self.slots];
        for (slot, role) in set.iter().flat_map(|&member| self.visits(member)) {
            tally[slot][role] += 1;
        }
        tally
    }

    /// Whether some slot is won when these members play.
    #[inline]
    pub fn has_winner(&self, set: &[usize]) -> bool {
        set.iter()
            .take(TRIED_SINGLY)
            .any(|&member| self.wins(member, set))
            || set.len() > TRIED_SINGLY
                && self
                    .tally(set)
                    .into_iter()
                    .any(|slot| is_won(slot, self.stride > 1))
    }

    #[inline]
    fn wins(&self, member: usize, set: &[usize]) -> bool {
        let (slot, mut tally) = (self.calls[member], [0; 2]);
        for &other in set {
            tally[0] += i32::from(self.calls[other] == slot);
            tally[1] += i32::from(self.listens(other, slot));
        }
        is_won(tally, self.stride > 1)
    }
}
