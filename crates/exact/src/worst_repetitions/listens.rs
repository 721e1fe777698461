//! q_k with any number of listens: exactly for pairs, and else a ceiling.

use crate::interval::Interval;

/// q_0, q_1 and q_2 for n = 2.
///
/// Let the shared device leave U slots untouched. The other fails with it by
/// calling in its slot, or else in one of those U while missing its call.
pub(super) fn both_pairs_fail(slots: u64, listens: u32) -> Vec<Interval> {
    let others = slots - 1;
    let misses_one = share(others - 1, others).pow(listens.into());
    let misses_two = share(others.saturating_sub(2), others).pow(listens.into());
    // The means of U and of U·(U − 1).
    let untouched = Interval::whole(others.into()) * misses_one;
    let untouched_pairs = Interval::whole(u128::from(others) * u128::from(others - 1)) * misses_two;

    let one_slot = share(1, slots);
    let unheard = misses_one * untouched;
    let unheard_squared = misses_one * misses_one * (untouched_pairs + untouched);
    let no_id = one_slot * (Interval::ONE + unheard);
    let one_shared = one_slot * one_slot * (Interval::ONE + unheard + unheard + unheard_squared);
    vec![no_id * no_id, one_shared, no_id]
}

/// q_k ≤ (1 − k/n)·p² + (k/n)·p.
///
/// Hoeffding's decomposition splits the variance p − p² among the groups of
/// devices, equally among groups of one size. q_k − p² is the part of the
/// groups within the k shared devices, and those are at most k/n of any size.
pub(super) fn both_fail_at_most(no_id: Interval, n: u64) -> Vec<Interval> {
    let mut ceilings = Vec::new();
    for k in 0..=n {
        let shared = share(k, n);
        let line = shared.complement() * no_id * no_id + shared * no_id;
        ceilings.push(Interval::at_most(line.high));
    }
    ceilings
}

fn share(part: u64, all: u64) -> Interval {
    Interval::whole(part.into()) * Interval::whole(all.into()).reciprocal()
}
