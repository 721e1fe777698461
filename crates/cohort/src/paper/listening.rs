//! Draws each device's listening IDs in turn, and counts the listeners of each lone slot.

use elect_channel::Coins;
use rand::Rng;

use crate::mutation::Mutation;
use crate::phase_one::{OWN_SLOT_ENERGY, PhaseOne};

/// Room for the most listening IDs that any constants allow, and for a batch more.
const ROOM: usize = 128;

pub(crate) struct Listening {
    /// The slots that a device can listen on: all but its own.
    others: u64,
    listens: usize,
    /// For each lone slot, its listeners and the last of them.
    slots: Vec<(u32, u32)>,
    devices: u32,
    drawn: [u32; ROOM],
}

impl Listening {
    pub fn new(phase: &PhaseOne, lone: u64) -> Self {
        let (others, listens) = (phase.basic.slots() - 1, phase.basic.listens() as usize);
        Self {
            others,
            listens,
            slots: vec![(0, 0); lone as usize],
            devices: 0,
            drawn: [0; ROOM],
        }
    }

    /// The next device's energy. `own` is its slot, if that is a lone one.
    #[inline]
    pub fn next_device(&mut self, coins: &mut Coins, own: Option<u64>) -> usize {
        match (self.listens, self.others) {
            (1, _) | (_, 0x4000_0000..) => self.draw::<1>(coins),
            (_, 0x10_0000..) => self.draw::<2>(coins),
            (_, 0x1000..) => self.draw::<3>(coins),
            _ => self.draw::<5>(coins),
        }
        self.devices += 1;
        let audible = self.slots.len() as u32 - u32::from(own.is_some());
        // No branch here depends on a coin, since each wrong guess would cost as much as ten draws.
        let (mut hits, mut first_quiet) = (0, audible);
        for turn in 0..self.listens {
            let slot = self.drawn[turn % ROOM];
            self.drawn[hits % ROOM] = slot;
            hits += usize::from(slot < audible);
            // The quiet slots that it has drawn already count as the ones next after `audible`.
            first_quiet += u32::from(slot >= first_quiet);
        }
        let (own, mut echoes) = (own.map_or(u32::MAX, |own| own as u32), 0);
        for &slot in &self.drawn[..hits] {
            let (listeners, last) = &mut self.slots[slot as usize + usize::from(slot >= own)];
            let is_new = std::mem::replace(last, self.devices) != self.devices;
            *listeners += u32::from(is_new);
            echoes += usize::from(is_new);
        }
        let rounds_per_echo = if Mutation::DroppedEcho.is_active() {
            1
        } else {
            2
        };
        OWN_SLOT_ENERGY + (first_quiet - audible) as usize + rounds_per_echo * echoes
    }

    /// Exactly uniform slots, `BATCH` from each random word: Brackett-Rozinsky and Lemire, *Batched
    /// ranged random integer generation* (2024).
    #[inline]
    fn draw<const BATCH: usize>(&mut self, coins: &mut Coins) {
        let (others, outcomes) = (self.others, self.others.pow(BATCH as u32));
        for batch in self
            .drawn
            .as_chunks_mut::<BATCH>()
            .0
            .iter_mut()
            .take(self.listens.div_ceil(BATCH))
        {
            loop {
                let mut rest = coins.next_u64();
                for slot in batch.iter_mut() {
                    let product = u128::from(rest) * u128::from(others);
                    (*slot, rest) = ((product >> 64) as u32, product as u64);
                }
                if rest >= outcomes || rest >= outcomes.wrapping_neg() % outcomes {
                    break;
                }
            }
        }
    }

    /// Whether the caller in this lone slot heard an echo, once every device has been drawn.
    pub fn is_assigned(&self, slot: usize) -> bool {
        self.slots[slot].0 == 1
    }
}
