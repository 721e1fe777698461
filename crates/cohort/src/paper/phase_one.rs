//! Phase I of the basic algorithm, sampled for a crowd of a given size.
//!
//! Slots are interchangeable, so only the number of *lone* slots, those with one caller, is drawn.
//! They are renamed 0, 1, 2, …, and get their real IDs only if they are assigned.

use elect_algorithms::Basic;
use elect_channel::Coins;

use crate::mutation::Mutation;
use crate::occupancy::lone_slots;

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
        Self {
            basic,
            silent,
            ln_misses: listens as f64 * elect_maths::ln_1p(-1.0 / others),
        }
    }

    /// One more than the most that a device can spend.
    pub fn energy_levels(&self) -> usize {
        2 * self.silent.len() - OWN_SLOT_ENERGY - 1
    }

    /// Throws `crowd` calls into the slots, and counts the slots with exactly one.
    pub fn lone_slots(&self, coins: &mut Coins, crowd: u64) -> u64 {
        lone_slots(coins, self.basic.slots(), crowd)
    }

    /// A bound on the chance that any lone slot has exactly one listener, and so is assigned.
    pub fn chance_of_an_id(&self, crowd: u64, lone: u64) -> f64 {
        match (crowd, lone) {
            (0 | 1, _) | (_, 0) => 0.0,
            (2, _) => 1.0,
            _ => {
                (lone * (crowd - 1)) as f64
                    * -elect_maths::exp_m1(self.ln_misses)
                    * elect_maths::exp((crowd - 2) as f64 * self.ln_misses)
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
                let from_fewer = count
                    .checked_sub(1)
                    .map_or(0.0, |fewer| echoes[fewer] * hits(fewer));
                echoes[count] = echoes[count] * (1.0 - hits(count)) + from_fewer;
                law[OWN_SLOT_ENERGY + distinct + count] += weight * echoes[count];
            }
        }
        law
    }
}
