//! The probabilities of phase I of the basic algorithm, for one size of
//! instance.
//!
//! Each device calls in one slot, and listens on some others. It echoes each
//! call that it hears, which it can only in a *lone* slot, one with a single
//! caller. A lone slot with exactly one listener is assigned to its caller as
//! an ID.

use elect_algorithms::Basic;
use elect_maths::{exp, exp_m1, ln_1p};

use crate::mutation::Mutation;

/// A device's call, and its listen for the echo.
pub(super) const OWN_SLOT_ENERGY: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct PhaseOne {
    pub basic: Basic,
    /// By energy, the chances for a device that hears nobody.
    pub silent_energy: Vec<f64>,
    /// ln P(a device does not listen on a given slot of another).
    ln_misses: f64,
}

impl PhaseOne {
    pub fn new(basic: Basic) -> Self {
        let others = basic.slots() - 1;
        let listens = basic.listens();
        let mut silent_energy = vec![0.0; OWN_SLOT_ENERGY];
        silent_energy.extend(chances_of_distinct_slots(others, listens));
        Self {
            basic,
            silent_energy,
            ln_misses: f64::from(listens) * ln_1p(-1.0 / others as f64),
        }
    }

    /// One more than the most that a device can spend, which it does if it
    /// echoes after every listen.
    pub fn energy_levels(&self) -> usize {
        let most_listens = self.silent_energy.len() - OWN_SLOT_ENERGY - 1;
        OWN_SLOT_ENERGY + 2 * most_listens + 1
    }

    /// A bound on the chance that any of the `lone` slots is assigned: the
    /// expected number with exactly one listener.
    pub fn chance_of_an_id(&self, crowd: u64, lone: u64) -> f64 {
        if crowd < 2 || lone == 0 {
            return 0.0;
        }
        if crowd == 2 {
            // With two slots `ln_misses` is −∞, and the formula would give NaN.
            return 1.0;
        }
        let one_listens = -exp_m1(self.ln_misses);
        let the_rest_miss = exp((crowd - 2) as f64 * self.ln_misses);
        (lone * (crowd - 1)) as f64 * one_listens * the_rest_miss
    }

    /// By energy, the chances for a device that could hear `audible` lone
    /// slots, and echoes in whichever of them it listens on.
    pub fn energy_chances(&self, audible: u64) -> Vec<f64> {
        if audible == 0 || Mutation::DroppedCrowdEcho.is_active() {
            return self.silent_energy.clone();
        }
        let others = (self.basic.slots() - 1) as f64;
        let by_distinct_slots = &self.silent_energy[OWN_SLOT_ENERGY..];
        let mut chances = vec![0.0; self.energy_levels()];
        // The hypergeometric chances of each number of echoes, after listening
        // on `distinct` different slots.
        let mut by_echoes = vec![1.0];
        for (distinct, weight) in by_distinct_slots.iter().enumerate().skip(1) {
            let unvisited = others - (distinct - 1) as f64;
            by_echoes.push(0.0);
            for echoes in (0..=distinct).rev() {
                by_echoes[echoes] *= 1.0 - chance_of_hearing(audible, echoes, unvisited);
                if echoes > 0 {
                    by_echoes[echoes] +=
                        by_echoes[echoes - 1] * chance_of_hearing(audible, echoes - 1, unvisited);
                }
                chances[OWN_SLOT_ENERGY + distinct + echoes] += weight * by_echoes[echoes];
            }
        }
        chances
    }
}

/// By their number, the chances of the different slots among `listens` uniform
/// draws from `slots`.
fn chances_of_distinct_slots(slots: u64, listens: u32) -> Vec<f64> {
    let most_distinct = slots.min(listens.into()) as usize;
    let slots = slots as f64;
    let mut chances = vec![0.0; most_distinct + 1];
    chances[0] = 1.0;
    for _ in 0..listens {
        for distinct in (1..=most_distinct).rev() {
            let by_an_old_slot = chances[distinct] * distinct as f64;
            let by_a_new_slot = chances[distinct - 1] * (slots - (distinct - 1) as f64);
            chances[distinct] = (by_an_old_slot + by_a_new_slot) / slots;
        }
        chances[0] = 0.0;
    }
    chances
}

/// The chance that the next of `unvisited` slots is one of the `audible`, of
/// which `heard` have been visited. It is clamped for the states that cannot
/// occur.
#[inline]
fn chance_of_hearing(audible: u64, heard: usize, unvisited: f64) -> f64 {
    ((audible as f64 - heard as f64) / unvisited).clamp(0.0, 1.0)
}
