//! `lavault`. An iteration elects a leader just if one device is a witness.
//!
//! That chance depends only on the slots, and settles once they are well past
//! log n. From there on an iteration fails with one chance f, and is α times as
//! long as the last. So the mean is finite just if αf < 1.

mod independent;
mod once;

use elect_algorithms::plan::{Lavault, Waking};

use super::chances::Devices;
use crate::computed::Computed;
use crate::interval::Interval;
use crate::tail::Tail;

/// The chance that an iteration succeeds, by its slots.
struct Successes {
    /// The slots that `chances` begins with. Its first entry also holds for
    /// fewer.
    first: u64,
    /// Its last entry also holds for any more slots.
    chances: Vec<Interval>,
}

impl Successes {
    fn index(&self, slots: u128) -> usize {
        let last = self.chances.len() as u128 - 1;
        slots.saturating_sub(self.first.into()).min(last) as usize
    }

    fn failure(&self, slots: u128) -> Interval {
        self.chances[self.index(slots)].complement()
    }

    fn has_settled(&self, slots: u128) -> bool {
        self.index(slots) == self.chances.len() - 1
    }
}

pub(super) fn compute(plan: &Lavault, devices: Devices) -> Computed {
    let successes = match plan.waking {
        Waking::Independent => independent::successes(devices),
        Waking::Once => once::successes(devices),
    };
    let mut tail = Tail::default();
    let (mut mean, mut running) = (Interval::ZERO, Interval::ONE);
    let (mut slots, mut rounds) = (0, 0);
    // The last iteration has over 2^100 slots, so the chance does settle.
    for iteration in plan.iterations.iter() {
        let end = iteration.announcement() + 1;
        mean = mean + running * Interval::whole(end.get() - rounds);
        (slots, rounds) = (iteration.slots, end.get());
        running = running * successes.failure(slots);
        tail.push(end, running);
        if tail.is_deep_enough() && successes.has_settled(slots) {
            break;
        }
    }
    let rest = rounds_after(slots, plan.alpha, successes.failure(slots));
    Computed {
        // No iteration is sure to succeed, so `running` is above 0 even where
        // its low end is not.
        mean: Some(match rest {
            Interval::INFINITE => rest,
            _ => mean + running * rest,
        }),
        failure: Some(Interval::ZERO),
        tail,
        ..Computed::default()
    }
}

/// The mean of the rounds after a failed iteration of `slots`, if each later
/// one fails with the chance `failure`.
fn rounds_after(slots: u128, alpha: f64, failure: Interval) -> Interval {
    let alpha = Interval::outward(alpha, alpha);
    let growth = alpha * failure;
    if growth.low >= 1.0 {
        return Interval::INFINITE;
    }
    // Iteration j has from α^j to α^j + 3 rounds.
    let power = Interval {
        low: Interval::whole(slots.saturating_sub(1)).low,
        high: Interval::whole(slots).high,
    };
    power * alpha * growth.complement().reciprocal()
        + Interval::at_most(3.0) * failure.complement().reciprocal()
}
