//! A hash table from rounds to the devices that listen in them.
//!
//! It is written far more often than it is read, and nothing is ever taken out
//! of it singly. So it is a list of listens in the order of their arrival, with a
//! chain through those of each hash.

use std::ops::Range;

use crate::Round;

/// Ends a chain.
const END: u32 = u32::MAX;
/// The mean length of a chain when the table is full.
const LISTENS_A_CHAIN: usize = 2;

/// One round of one device.
#[derive(Clone, Copy, Debug)]
pub(super) struct Listen {
    /// The low 32 bits of the round.
    pub round: u32,
    pub device: u32,
    /// The number of the next in its chain.
    next: u32,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    /// A listen's number is its place here.
    listens: Vec<Listen>,
    /// The number of the first listen of each chain.
    chains: Vec<u32>,
}

impl Table {
    /// Listens are numbered in 32 bits.
    pub const MOST_ROOM: usize = 1 << 31;
    /// What room for one more listen takes.
    pub const BYTES_A_LISTEN: usize = size_of::<Listen>() + size_of::<u32>() / LISTENS_A_CHAIN;

    pub fn with_room(listens: usize) -> Self {
        let chains = listens.div_ceil(LISTENS_A_CHAIN);
        Self {
            listens: Vec::with_capacity(chains * LISTENS_A_CHAIN),
            chains: vec![END; chains],
        }
    }

    pub fn has_room(&self, more: usize) -> bool {
        self.listens.len() + more <= self.chains.len() * LISTENS_A_CHAIN
    }

    #[inline]
    pub fn get(&self, numbers: &Range<u32>) -> &[Listen] {
        &self.listens[numbers.start as usize..numbers.end as usize]
    }

    /// Adds all of `rounds` but the last. Gives their numbers, and that last
    /// round.
    ///
    /// It adds nothing unless they rise by `least_gap`, and span less than 2^32.
    pub fn add(
        &mut self,
        device: u32,
        mut rounds: impl Iterator<Item = Round>,
        least_gap: u128,
    ) -> Option<(Range<u32>, u128)> {
        let (start, first) = (self.listens.len(), rounds.next()?.get());
        let mut last = first;
        // All the gaps less the least, ORed together. One that is too small
        // wraps round, and so shows in the high bits as one too large does.
        let mut slack = 0;
        self.listens.extend(rounds.map(|round| {
            let before = std::mem::replace(&mut last, round.get());
            slack |= last.wrapping_sub(before).wrapping_sub(least_gap);
            Listen {
                round: before as u32,
                device,
                next: END,
            }
        }));
        if last < first || slack | (last - first) > u32::MAX.into() {
            self.listens.truncate(start);
            return None;
        }
        Some((self.link_from(start), last))
    }

    /// Adds `listens` of another table, and gives their new numbers.
    pub fn copy(&mut self, listens: &[Listen]) -> Range<u32> {
        let start = self.listens.len();
        self.listens.extend_from_slice(listens);
        self.link_from(start)
    }

    /// Puts the listens from number `start` on into their chains.
    fn link_from(&mut self, start: usize) -> Range<u32> {
        let numbers = start as u32..self.listens.len() as u32;
        for (number, listen) in numbers.clone().zip(&mut self.listens[start..]) {
            let chain = chain_of(listen.round, self.chains.len());
            listen.next = std::mem::replace(&mut self.chains[chain], number);
        }
        numbers
    }

    /// The listens whose rounds have these `low_bits`, with their numbers.
    #[inline]
    pub fn find(&self, low_bits: u32) -> impl Iterator<Item = (u32, &Listen)> {
        let mut next = self.chains[chain_of(low_bits, self.chains.len())];
        let chain = std::iter::from_fn(move || {
            // `END` is past the last listen, so the bounds check ends the chain.
            let listen = self.listens.get(next as usize)?;
            Some((std::mem::replace(&mut next, listen.next), listen))
        });
        chain.filter(move |(_, listen)| listen.round == low_bits)
    }
}

/// Fibonacci hashing, which spreads rounds of any regular spacing.
#[inline]
fn chain_of(round: u32, chains: usize) -> usize {
    let mixed = u64::from(round.wrapping_mul(0x9E37_79B9));
    (mixed.wrapping_mul(chains as u64) >> u32::BITS) as usize
}
