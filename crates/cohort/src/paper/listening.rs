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

/// Room for the 100 listening IDs that `Constants` allows. An index modulo a
/// power of two needs no bounds check.
const ROOM: usize = 128;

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
    /// The slots that are taken from one random word.
    batch: u32,
    /// So many of the 2^64 words are rejected, to make the rest uniform.
    rejected: u64,
    lone_slots: Vec<LoneSlot>,
    /// How many devices have listened so far.
    devices: u32,
    /// The audible slots that the present device drew.
    heard: [u32; ROOM],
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
            slots.max(crowd) <= u32::MAX.into() && listens <= ROOM,
            "too large an instance to follow: {crowd} devices, {slots} slots, {listens} listens"
        );
        let others = slots - 1;
        // Each batch has under 2^60 results, so few words are rejected.
        let batch = match others.ilog2() {
            _ if listens == 1 => 1,
            30.. => 1,
            20.. => 2,
            12.. => 3,
            _ => 5,
        };
        let results = others.pow(batch);
        Self {
            others,
            listens,
            batch,
            rejected: results.wrapping_neg() % results,
            lone_slots: vec![LoneSlot::default(); lone as usize],
            devices: 0,
            heard: [0; ROOM],
        }
    }

    /// Lets the next device listen, and gives its energy in phase I. `own` is
    /// its slot, if that is a lone one.
    #[inline]
    pub fn next_device(&mut self, coins: &mut Coins, own: Option<u64>) -> usize {
        self.devices += 1;
        let audible = self.lone_slots.len() as u32 - u32::from(own.is_some());
        let (hits, quiet_listens) = match self.batch {
            1 => self.listen::<1>(coins, audible),
            2 => self.listen::<2>(coins, audible),
            3 => self.listen::<3>(coins, audible),
            _ => self.listen::<5>(coins, audible),
        };
        let echoes = self.count_echoes(hits, own);
        // A listen, and then the echo itself.
        let energy_per_echo = if Mutation::DroppedEcho.is_active() {
            1
        } else {
            2
        };
        OWN_SLOT_ENERGY + quiet_listens + energy_per_echo * echoes
    }

    /// Draws a device's slots, and keeps the `audible` ones. Gives their number,
    /// and that of the different quiet ones.
    ///
    /// No branch in it depends on a coin, since each wrong guess by the
    /// processor would cost as much as ten draws. Its counts cannot overflow,
    /// and are not checked.
    #[inline]
    fn listen<const BATCH: usize>(&mut self, coins: &mut Coins, audible: u32) -> (usize, usize) {
        let (others, rejected) = (self.others, self.rejected);
        let mut hits: usize = 0;
        let mut first_unvisited = audible;
        let mut visit = |slots: &[u32]| {
            for &slot in slots {
                self.heard[hits % ROOM] = slot;
                hits = hits.wrapping_add(usize::from(slot < audible));
                // Quiet slots are alike, so those that the device has drawn
                // already can be taken as the ones just after the audible.
                first_unvisited = first_unvisited.wrapping_add(u32::from(slot >= first_unvisited));
            }
        };
        for _ in 0..self.listens / BATCH {
            visit(&draw_slots::<BATCH>(coins, others, rejected));
        }
        let rest = self.listens % BATCH;
        if rest > 0 {
            visit(&draw_slots::<BATCH>(coins, others, rejected)[..rest]);
        }
        (hits, (first_unvisited - audible) as usize)
    }

    /// Adds the present device to the listeners of the first `hits` slots that
    /// it heard, and gives how many of those are different.
    #[inline]
    fn count_echoes(&mut self, hits: usize, own: Option<u64>) -> usize {
        let own = own.map_or(u32::MAX, |own| own as u32);
        let mut echoes = 0;
        for &drawn in &self.heard[..hits] {
            // The device's own slot was not among those that it drew from.
            let slot = &mut self.lone_slots[drawn as usize + usize::from(drawn >= own)];
            let is_new = slot.last_listener != self.devices;
            slot.last_listener = self.devices;
            slot.listeners += u32::from(is_new);
            echoes += usize::from(is_new);
        }
        echoes
    }

    /// Whether the caller in this lone slot heard an echo, once every device
    /// has listened.
    pub fn is_assigned(&self, slot: usize) -> bool {
        self.lone_slots[slot].listeners == 1
    }
}

/// Exactly uniform slots below `others`, `BATCH` from each random word:
/// Brackett-Rozinsky and Lemire, *Batched ranged random integer generation*
/// (2024).
#[inline]
fn draw_slots<const BATCH: usize>(coins: &mut Coins, others: u64, rejected: u64) -> [u32; BATCH] {
    let mut batch = [0; BATCH];
    loop {
        let mut rest = coins.next_u64();
        for slot in &mut batch {
            let product = u128::from(rest) * u128::from(others);
            *slot = (product >> 64) as u32;
            rest = product as u64;
        }
        if rest >= rejected {
            return batch;
        }
    }
}
