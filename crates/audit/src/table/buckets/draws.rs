//! The draws of a pool, packed so that a pass over a bucket is quick.
//!
//! A member makes `stride` *visits* in each repetition: its call, and then its
//! listens. Visits are numbered on through the repetitions.

use std::ops::Range;

use elect_channel::Id;
use rayon::prelude::*;

use crate::table::CoinTable;

/// A slot's number. The one past the last slot stands for a listen that the
/// device had already drawn.
pub(super) type Slot = u16;

/// The members that are stored and scored together: few enough to share a
/// bucket among threads, and enough to be worth a thread's while.
pub(super) const BLOCK: usize = 1024;
/// At most 768 MB of draws are kept: 48 repetitions of the largest pool.
pub(super) const MAX_KEPT_DRAWS: usize = 3 << 27;

pub(super) struct Draws<'a> {
    table: &'a dyn CoinTable,
    pub pool: usize,
    pub slots: usize,
    pub stride: usize,
    /// The repetitions that are in `blocks`.
    pub kept: usize,
    /// For each block and visit, the slots of the block's members.
    blocks: Vec<Vec<Box<[Slot]>>>,
}

impl<'a> Draws<'a> {
    pub fn new(table: &'a dyn CoinTable, pool: usize) -> Self {
        Self {
            table,
            pool,
            slots: table.slots() as usize,
            stride: table.listens() + 1,
            kept: 0,
            blocks: vec![Vec::new(); pool.div_ceil(BLOCK)],
        }
    }

    /// Keeps at least the first `repetitions`, as far as memory allows.
    pub fn keep(&mut self, repetitions: usize) {
        let affordable = MAX_KEPT_DRAWS / (self.pool * self.stride);
        if repetitions.min(affordable) <= self.kept {
            return;
        }
        // Rows are drawn again from their start, since their generators would
        // fill the memory. Large steps make that rare.
        let wanted = repetitions.max(self.kept + (self.kept / 2).max(16));
        let kept = wanted.min(affordable).min(self.table.length() as usize);
        let mut blocks = std::mem::take(&mut self.blocks);
        blocks
            .par_iter_mut()
            .enumerate()
            .for_each(|(index, block)| self.extend(block, index * BLOCK, kept));
        self.blocks = blocks;
        self.kept = kept;
    }

    /// Lengthens the block that starts with member `first`.
    fn extend(&self, block: &mut Vec<Box<[Slot]>>, first: usize, repetitions: usize) {
        let members = BLOCK.min(self.pool - first);
        let known = block.len();
        block.resize(repetitions * self.stride, vec![0; members].into());
        let mut row = Vec::new();
        for offset in 0..members {
            self.draw_row(first + offset, repetitions, &mut row);
            for (visit, &slot) in block[known..].iter_mut().zip(&row[known..]) {
                visit[offset] = slot;
            }
        }
    }

    /// Sets `row` to a member's visits in the first `repetitions`.
    pub fn read_row(&self, member: usize, repetitions: usize, row: &mut Vec<Slot>) {
        if repetitions > self.kept {
            return self.draw_row(member, repetitions, row);
        }
        let visits = &self.blocks[member / BLOCK][..repetitions * self.stride];
        row.clear();
        row.extend(visits.iter().map(|visit| visit[member % BLOCK]));
    }

    /// As [`Self::read_row`], but from the table.
    pub fn draw_row(&self, member: usize, repetitions: usize, row: &mut Vec<Slot>) {
        let mut coins = self.table.row(member as Id);
        let mut listening = Vec::with_capacity(self.stride);
        row.clear();
        for _ in 0..repetitions {
            listening.clear();
            row.push(self.table.draw(&mut coins, &mut listening) as Slot);
            for (index, slot) in listening.iter().enumerate() {
                let repeated = listening[..index].contains(slot);
                row.push(if repeated { self.slots as u64 } else { *slot } as Slot);
            }
        }
    }

    /// The slots of one kept visit, for members of a single block.
    pub fn visit(&self, visit: usize, members: &Range<usize>) -> &[Slot] {
        &self.blocks[members.start / BLOCK][visit][members.start % BLOCK..][..members.len()]
    }
}
