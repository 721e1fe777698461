//! Phase I of the basic algorithm, sampled for a crowd of a given size.
//!
//! Slots are interchangeable, so only the number of *lone* slots, those with one caller, is drawn.
//! They are renamed 0, 1, 2, …, and get their real IDs only if they are assigned.

use elect_algorithms::Basic;
use elect_channel::Coins;
use rand::RngExt;
use rand_distr::Exp1;

use crate::mutation::Mutation;

/// A call and a listen in the device's own slot.
pub(crate) const OWN_SLOT_ENERGY: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct PhaseOne {
    pub basic: Basic,
    /// By energy, the chances for a device that hears nobody.
    pub silent: Vec<f64>,
    /// ln P(a device does not listen on a given slot of another).
    ln_misses: f64,
}

impl PhaseOne {
    pub fn new(basic: Basic) -> Self {
        let (others, listens) = ((basic.slots() - 1) as f64, basic.listens() as usize);
        let mut distinct = vec![0.0; listens.min(others as usize) + 1];
        distinct[0] = 1.0;
        for _ in 0..listens {
            for d in (1..distinct.len()).rev() {
                distinct[d] =
                    (distinct[d] * d as f64 + distinct[d - 1] * (others - (d - 1) as f64)) / others;
            }
            distinct[0] = 0.0;
        }
        let silent = [&[0.0; OWN_SLOT_ENERGY][..], &distinct].concat();
        Self { basic, silent, ln_misses: listens as f64 * (-1.0 / others).ln_1p() }
    }

    /// One more than the most that a device can spend.
    pub fn energy_levels(&self) -> usize {
        2 * self.silent.len() - OWN_SLOT_ENERGY - 1
    }

    /// Throws `crowd` calls into the slots, and counts the slots with exactly one.
    pub fn lone_slots(&self, coins: &mut Coins, mut crowd: u64) -> u64 {
        let slots = self.basic.slots();
        let (mut lone, mut empty) = (0, slots);
        while crowd > 0 && lone + empty > 0 {
            let mut targets = slots;
            if 16 * (lone + empty) < slots {
                // Calls into slots that already have two change nothing: skip them in one draw.
                targets = lone + empty;
                let skipped =
                    coins.sample::<f64, _>(Exp1) / -(-(targets as f64) / slots as f64).ln_1p();
                crowd = crowd.saturating_sub(skipped as u64);
                if crowd == 0 {
                    break;
                }
            }
            let slot = coins.random_range(0..targets);
            let (was_empty, was_lone) = (slot < empty, (empty..empty + lone).contains(&slot));
            lone = lone + u64::from(was_empty) - u64::from(was_lone);
            empty -= u64::from(was_empty);
            crowd -= 1;
        }
        lone
    }

    /// A bound on the chance that any lone slot has exactly one listener, and so is assigned.
    pub fn chance_of_an_id(&self, crowd: u64, lone: u64) -> f64 {
        match (crowd, lone) {
            (0 | 1, _) | (_, 0) => 0.0,
            (2, _) => 1.0,
            _ => {
                (lone * (crowd - 1)) as f64
                    * -self.ln_misses.exp_m1()
                    * ((crowd - 2) as f64 * self.ln_misses).exp()
            }
        }
    }

    /// By energy, the chances for a device that echoes in whichever of `audible` slots it listens on.
    pub fn energy_law(&self, audible: u64) -> Vec<f64> {
        if audible == 0 || Mutation::DroppedCrowdEcho.is_active() {
            return self.silent.clone();
        }
        let (others, audible) = ((self.basic.slots() - 1) as f64, audible as f64);
        let mut law = vec![0.0; self.energy_levels()];
        // By echoes, the hypergeometric chances after `distinct` different slots.
        let mut echoes = vec![1.0];
        for (distinct, weight) in self.silent[OWN_SLOT_ENERGY..].iter().enumerate().skip(1) {
            let unvisited = others - (distinct - 1) as f64;
            let hits = |so_far: usize| ((audible - so_far as f64) / unvisited).clamp(0.0, 1.0);
            echoes.push(0.0);
            for count in (0..=distinct).rev() {
                let from_fewer =
                    count.checked_sub(1).map_or(0.0, |fewer| echoes[fewer] * hits(fewer));
                echoes[count] = echoes[count] * (1.0 - hits(count)) + from_fewer;
                law[OWN_SLOT_ENERGY + distinct + count] += weight * echoes[count];
            }
        }
        law
    }
}

/// Draws each device's listening IDs in turn, and counts the listeners of each lone slot.
pub(crate) struct Listening<'a> {
    phase: &'a PhaseOne,
    /// For each lone slot, its listeners and the last of them.
    slots: Vec<(u32, u32)>,
    devices: u32,
}

impl<'a> Listening<'a> {
    pub fn new(phase: &'a PhaseOne, lone: u64) -> Self {
        Self { phase, slots: vec![(0, 0); lone as usize], devices: 0 }
    }

    /// The next device's energy. `own` is its slot, if that is a lone one.
    #[inline]
    pub fn next_device(&mut self, coins: &mut Coins, own: Option<u64>) -> usize {
        self.devices += 1;
        let others = self.phase.basic.slots() - 1;
        let audible = self.slots.len() as u64 - u64::from(own.is_some());
        let (mut echoes, mut quiet) = (0, 0);
        for _ in 0..self.phase.basic.listens() {
            let slot = coins.random_range(0..others);
            if slot < audible {
                let skips_own = own.is_some_and(|own| slot >= own);
                let (listeners, last) = &mut self.slots[slot as usize + usize::from(skips_own)];
                let is_new = std::mem::replace(last, self.devices) != self.devices;
                *listeners += u32::from(is_new);
                echoes += usize::from(is_new);
            } else {
                // The quiet slots that it has drawn already count as the ones next after `audible`.
                quiet += u64::from(slot >= audible + quiet);
            }
        }
        let rounds_per_echo = if Mutation::DroppedEcho.is_active() { 1 } else { 2 };
        OWN_SLOT_ENERGY + quiet as usize + rounds_per_echo * echoes
    }

    /// Whether the caller in this lone slot heard an echo, once every device has been drawn.
    pub fn is_assigned(&self, slot: usize) -> bool {
        self.slots[slot].0 == 1
    }
}
