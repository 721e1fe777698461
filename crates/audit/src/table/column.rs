//! One repetition of a table, and whether a set of IDs elects in it.
//!
//! An ID has a row of the table, so a repetition is a column.

use std::collections::HashMap;

use elect_channel::{Id, TableRow};

use super::CoinTable;

/// Stands for a listening slot that the device had already drawn. No real slot
/// has this number.
const NO_SLOT: u32 = u32::MAX;
/// This many devices are tried one by one, which usually finds a winner, before
/// all are tallied. Each try is a pass over the set.
const TRIED_SINGLY: usize = 32;

/// What a device does in a slot that it visits.
#[derive(Clone, Copy)]
pub(super) enum Visit {
    Call,
    Listen,
}

/// The devices of a set that visit one slot.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    callers: i32,
    listeners: i32,
}

impl Tally {
    /// The tally with `devices` more such visits, or fewer if it is negative.
    #[inline]
    pub fn plus(mut self, visit: Visit, devices: i32) -> Self {
        match visit {
            Visit::Call => self.callers += devices,
            Visit::Listen => self.listeners += devices,
        }
        self
    }

    /// Whether the slot is won, as [`CoinTable`] defines it.
    #[inline]
    pub fn is_won(self, has_listeners: bool) -> bool {
        (self.callers == 1) & ((self.listeners == 1) | !has_listeners)
    }
}

/// The numbers that a column gives to slots. Where most slots stay empty, the
/// used ones are renumbered to keep tallies small.
enum Numbering {
    Unchanged { slots: usize },
    ByFirstUse(HashMap<u64, u32>),
}

impl Numbering {
    fn new(slots: u128, draws: usize) -> Self {
        assert!(draws < NO_SLOT as usize, "too many draws for one column");
        if slots > draws as u128 {
            Self::ByFirstUse(HashMap::new())
        } else {
            Self::Unchanged {
                slots: slots as usize,
            }
        }
    }

    fn number(&mut self, slot: u64) -> u32 {
        match self {
            Self::Unchanged { .. } => slot as u32,
            Self::ByFirstUse(numbers) => {
                let next = numbers.len() as u32;
                *numbers.entry(slot).or_insert(next)
            }
        }
    }

    fn slots(&self) -> usize {
        match self {
            Self::Unchanged { slots } => *slots,
            Self::ByFirstUse(numbers) => numbers.len(),
        }
    }
}

/// One repetition's draws for a pool of IDs, whose members are numbered from 0.
pub(super) struct Column {
    /// For each member, its calling slot and then its listening slots.
    draws: Vec<u32>,
    /// The entries of `draws` for each member.
    stride: usize,
    /// The calling slots again, packed so that a pass over the pool stays in
    /// the cache.
    calls: Vec<u32>,
    /// For each member and slot, a bit for whether it listens there. Empty
    /// unless indexed.
    hearing: Vec<u64>,
    /// Slots are numbered below this.
    pub slots: usize,
}

/// The table's columns for these IDs, in order.
pub(super) fn columns(
    table: &dyn CoinTable,
    ids: impl Iterator<Item = Id>,
) -> impl Iterator<Item = Column> {
    let mut rows: Vec<TableRow> = ids.map(|id| table.row(id)).collect();
    (0..table.length()).map(move |_| Column::draw(table, &mut rows))
}

impl Column {
    /// Takes the next repetition from each of `rows`.
    fn draw(table: &dyn CoinTable, rows: &mut [TableRow]) -> Self {
        let stride = table.listens() + 1;
        let total = rows.len().saturating_mul(stride);
        let mut numbering = Numbering::new(table.slots(), total);
        let mut draws = Vec::with_capacity(total);
        let mut listening = Vec::new();
        for row in rows {
            let end = draws.len() + stride;
            let call = table.draw(row, &mut listening);
            draws.push(numbering.number(call));
            listening.sort_unstable();
            listening.dedup();
            for slot in listening.drain(..) {
                draws.push(numbering.number(slot));
            }
            draws.resize(end, NO_SLOT);
        }
        let calls = draws.iter().copied().step_by(stride).collect();
        Self {
            draws,
            stride,
            calls,
            hearing: Vec::new(),
            slots: numbering.slots(),
        }
    }

    /// Makes [`Self::has_winner`] faster, if that at most doubles the memory.
    pub fn indexed(mut self) -> Self {
        // A member's draws take 32 bits each, and its index one bit a slot.
        if self.slots > 32 * self.stride {
            return self;
        }
        let pool = self.calls.len();
        let mut hearing = vec![0; (self.slots * pool).div_ceil(64)];
        for member in 0..pool {
            for (slot, visit) in self.visits(member) {
                if let Visit::Listen = visit {
                    let bit = member * self.slots + slot;
                    hearing[bit / 64] |= 1 << (bit % 64);
                }
            }
        }
        self.hearing = hearing;
        self
    }

    #[inline]
    fn listens(&self, member: usize, slot: u32) -> bool {
        let bit = member * self.slots + slot as usize;
        match self.hearing.get(bit / 64) {
            Some(word) => (word >> (bit % 64)) & 1 == 1,
            None => self.draws(member)[1..].contains(&slot),
        }
    }

    #[inline]
    fn draws(&self, member: usize) -> &[u32] {
        &self.draws[member * self.stride..][..self.stride]
    }

    #[inline]
    pub fn has_listeners(&self) -> bool {
        self.stride > 1
    }

    /// Each slot that a member visits, and what it does there.
    pub fn visits(&self, member: usize) -> impl Iterator<Item = (usize, Visit)> {
        let slots = self
            .draws(member)
            .iter()
            .take_while(|&&slot| slot != NO_SLOT);
        slots.enumerate().map(|(place, &slot)| {
            let visit = if place == 0 {
                Visit::Call
            } else {
                Visit::Listen
            };
            (slot as usize, visit)
        })
    }

    /// Each slot's callers and listeners among `set`.
    pub fn tallies(&self, set: &[usize]) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); self.slots];
        for &member in set {
            for (slot, visit) in self.visits(member) {
                tallies[slot] = tallies[slot].plus(visit, 1);
            }
        }
        tallies
    }

    /// Whether some slot is won when these members play.
    #[inline]
    pub fn has_winner(&self, set: &[usize]) -> bool {
        // For so few, trying all costs less than a wrong guess by the processor.
        match *set {
            [a, b] => return self.has_winner_among([a, b]),
            [a, b, c] => return self.has_winner_among([a, b, c]),
            [a, b, c, d] => return self.has_winner_among([a, b, c, d]),
            _ => {}
        }
        for &member in set.iter().take(TRIED_SINGLY) {
            if self.wins(member, set) {
                return true;
            }
        }
        if set.len() <= TRIED_SINGLY {
            return false;
        }
        self.tallies(set)
            .iter()
            .any(|tally| tally.is_won(self.has_listeners()))
    }

    #[inline]
    fn has_winner_among<const N: usize>(&self, set: [usize; N]) -> bool {
        let mut has_winner = false;
        for member in set {
            has_winner |= self.wins(member, &set);
        }
        has_winner
    }

    /// Whether the slot in which `member` calls is won.
    #[inline(always)]
    fn wins(&self, member: usize, set: &[usize]) -> bool {
        let slot = self.calls[member];
        let mut tally = Tally::default();
        for &other in set {
            tally.callers += i32::from(self.calls[other] == slot);
            tally.listeners += i32::from(self.listens(other, slot));
        }
        tally.is_won(self.has_listeners())
    }
}
