//! Draws each device's listening IDs in turn, and counts the listeners of each
//! lone slot.
//!
//! Slots are interchangeable, so the lone ones are numbered 0, 1, 2, …, and the
//! *quiet* ones, in which nothing can be heard, come after them. A lone slot
//! gets a real ID only if it is assigned.
//!
//! Trials with the paper's constants spend over half their time here.

use elect_channel::Coins;
use rand::Rng;

use super::phase_one::{OWN_SLOT_ENERGY, PhaseOne};
use crate::mutation::Mutation;

/// Room for the 100 listening IDs that `Constants` allows, and for the rest of
/// their last batch. An index modulo a power of two needs no bounds check.
const ROOM: usize = 128;
/// The most slots that [`Listening::draw_slots`] takes from one random word.
const LARGEST_BATCH: usize = 5;

#[derive(Clone, Copy, Default)]
struct LoneSlot {
    listeners: u32,
    /// The number of the last device that listened, counted from 1. A device
    /// that draws the slot twice listens once.
    last_listener: u32,
}

pub(super) struct Listening {
    /// The slots that a device can listen on: all but its own.
    others: u64,
    listens: usize,
    lone_slots: Vec<LoneSlot>,
    /// How many devices have listened so far.
    devices: u32,
    /// The slots that the present device drew.
    drawn: [u32; ROOM],
}

impl Listening {
    /// For `crowd` devices, of which `lone` called alone.
    ///
    /// # Panics
    ///
    /// If the numbers would not fit the 32 bits in which they are kept. The
    /// calibration and the limit on a group's crowd keep them near 2^26 at
    /// most.
    pub fn new(phase_one: &PhaseOne, crowd: u64, lone: u64) -> Self {
        let slots = phase_one.basic.slots();
        let listens = phase_one.basic.listens() as usize;
        assert!(
            slots.max(crowd) <= u32::MAX.into() && listens + LARGEST_BATCH <= ROOM,
            "too large an instance to follow: {crowd} devices, {slots} slots, {listens} listens"
        );
        Self {
            others: slots - 1,
            listens,
            lone_slots: vec![LoneSlot::default(); lone as usize],
            devices: 0,
            drawn: [0; ROOM],
        }
    }

    /// Lets the next device listen, and gives its energy in phase I. `own` is
    /// its slot, if that is a lone one.
    #[inline]
    pub fn next_device(&mut self, coins: &mut Coins, own: Option<u64>) -> usize {
        // Each batch has under 2^60 results, so few words are rejected.
        if self.listens == 1 || self.others >= 1 << 30 {
            self.draw_slots::<1>(coins);
        } else if self.others >= 1 << 20 {
            self.draw_slots::<2>(coins);
        } else if self.others >= 1 << 12 {
            self.draw_slots::<3>(coins);
        } else {
            self.draw_slots::<LARGEST_BATCH>(coins);
        }
        self.devices += 1;

        // This loop moves the audible slots to the front, and counts the
        // different quiet ones. No branch in it depends on a coin, since each
        // wrong guess by the processor would cost as much as ten draws.
        let audible = self.lone_slots.len() as u32 - u32::from(own.is_some());
        let mut hits = 0;
        let mut first_unvisited = audible;
        for turn in 0..self.listens {
            let slot = self.drawn[turn % ROOM];
            self.drawn[hits % ROOM] = slot;
            hits += usize::from(slot < audible);
            // Quiet slots are alike, so those that the device has drawn already
            // can be taken as the ones just after the audible.
            first_unvisited += u32::from(slot >= first_unvisited);
        }
        let quiet_listens = (first_unvisited - audible) as usize;

        let echoes = self.count_echoes(hits, own);
        // A listen, and then the echo itself.
        let energy_per_echo = if Mutation::DroppedEcho.is_active() {
            1
        } else {
            2
        };
        OWN_SLOT_ENERGY + quiet_listens + energy_per_echo * echoes
    }

    /// Adds the present device to the listeners of the first `hits` slots that
    /// it drew, and gives how many of those are different.
    #[inline]
    fn count_echoes(&mut self, hits: usize, own: Option<u64>) -> usize {
        let own = own.map_or(u32::MAX, |own| own as u32);
        let mut echoes = 0;
        for &drawn in &self.drawn[..hits] {
            // The device's own slot was not among those that it drew from.
            let slot = &mut self.lone_slots[drawn as usize + usize::from(drawn >= own)];
            let is_new = slot.last_listener != self.devices;
            slot.last_listener = self.devices;
            slot.listeners += u32::from(is_new);
            echoes += usize::from(is_new);
        }
        echoes
    }

    /// Exactly uniform slots, `BATCH` from each random word: Brackett-Rozinsky
    /// and Lemire, *Batched ranged random integer generation* (2024).
    #[inline]
    fn draw_slots<const BATCH: usize>(&mut self, coins: &mut Coins) {
        let others = self.others;
        let results = others.pow(BATCH as u32);
        let (batches, _) = self.drawn.as_chunks_mut::<BATCH>();
        for batch in batches.iter_mut().take(self.listens.div_ceil(BATCH)) {
            loop {
                let mut rest = coins.next_u64();
                for slot in batch.iter_mut() {
                    let product = u128::from(rest) * u128::from(others);
                    *slot = (product >> 64) as u32;
                    rest = product as u64;
                }
                // Rejects 2^64 mod `results` words. The first test nearly
                // always spares the division.
                if rest >= results || rest >= results.wrapping_neg() % results {
                    break;
                }
            }
        }
    }

    /// Whether the caller in this lone slot heard an echo, once every device
    /// has listened.
    pub fn is_assigned(&self, slot: usize) -> bool {
        self.lone_slots[slot].listeners == 1
    }
}
