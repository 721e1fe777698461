//! What an iteration of `lavault` costs a device that is not followed.
//!
//! It pays for each jammed slot in which it wakes, and there it sends or
//! listens with equal chance. If it ever sent, it pays once more to listen for
//! a witness.

use std::f64::consts::LN_2;

use elect_maths::{exp, exp2, ln_1p};

use crate::shared::distribution::{Distribution, ln_add};

/// The cost with `waking = "once"`, in an iteration with this many jammed
/// slots.
pub(super) fn cost_of_waking_once(jammed_slots: u64, has_live_slots: bool) -> Distribution {
    if has_live_slots {
        // Whoever draws a later slot is followed, so this one drew a jammed
        // one.
        return Distribution::new(1, &[0.5, 0.5]);
    }
    let slots = jammed_slots as f64;
    let ln_sleeps = -slots * LN_2;
    let ln_listens = ln_1p(-exp2(-slots)) - LN_2;
    let ln_sends = ln_listens;
    Distribution::from_logarithms(0, vec![ln_sleeps, ln_listens, ln_sends])
}

/// The distribution of a device's wakes in the first slots, with
/// `waking = "independent"`. Each iteration extends that of the one before.
pub(super) struct IndependentWakes {
    slots: u64,
    /// By the number of wakes.
    ln_probabilities: Vec<f64>,
}

impl IndependentWakes {
    pub fn new(log2_n: f64) -> Self {
        // More than w wakes have probability below 2^(2 − w²/2), which for this
        // w is 2^-198 / n.
        let most_wakes = (2.0 * log2_n + 400.0).sqrt() as usize + 1;
        let mut ln_probabilities = vec![f64::NEG_INFINITY; most_wakes + 1];
        ln_probabilities[0] = 0.0;
        Self {
            slots: 0,
            ln_probabilities,
        }
    }

    /// The cost of the first `slots`, which must not fall from one call to the
    /// next.
    pub fn cost_through(&mut self, slots: u64) -> Distribution {
        while self.slots < slots {
            self.add_slot();
        }
        let costs = 0..self.ln_probabilities.len();
        Distribution::from_logarithms(0, costs.map(|cost| self.ln_chance_of(cost)).collect())
    }

    fn add_slot(&mut self) {
        self.slots += 1;
        let ln_awake = -(self.slots as f64) * LN_2;
        let ln_asleep = ln_1p(-exp(ln_awake));
        let by_wakes = &mut self.ln_probabilities;
        for wakes in (1..by_wakes.len()).rev() {
            by_wakes[wakes] = ln_add(by_wakes[wakes] + ln_asleep, by_wakes[wakes - 1] + ln_awake);
        }
        by_wakes[0] += ln_asleep;
    }

    /// A device spends `cost` if it wakes that often and only listens, or if it
    /// wakes once less and sends at least once.
    fn ln_chance_of(&self, cost: usize) -> f64 {
        let ln_only_listened = self.ln_probabilities[cost] - cost as f64 * LN_2;
        let ln_sent = match cost.checked_sub(1) {
            Some(wakes) => self.ln_probabilities[wakes] + ln_1p(-exp2(-(wakes as f64))),
            None => f64::NEG_INFINITY,
        };
        ln_add(ln_only_listened, ln_sent)
    }
}
