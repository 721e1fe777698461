//! q_k against a count of all draws, and against the series for p.

use elect_algorithms::Basic;

use super::dense;
use crate::estimates::no_id_within;
use crate::interval::Interval;
use crate::worst_repetitions::chain::both_fail;
use crate::worst_repetitions::listens::{both_fail_at_most, both_pairs_fail};

/// The slot that a device calls in, and a bit for each that it listens in.
type Draw = (u64, u64);

fn all_draws(slots: u64, listens: u32) -> Vec<Draw> {
    let mut draws: Vec<Draw> = (0..slots).map(|call| (call, 0)).collect();
    for _ in 0..listens {
        let mut longer = Vec::new();
        for (call, heard) in draws {
            for slot in (0..slots).filter(|&slot| slot != call) {
                longer.push((call, heard | 1 << slot));
            }
        }
        draws = longer;
    }
    draws
}

fn has_id(set: &[Draw]) -> bool {
    set.iter().any(|&(slot, _)| {
        let callers = set.iter().filter(|draw| draw.0 == slot);
        let listeners = set.iter().filter(|draw| draw.1 >> slot & 1 == 1);
        callers.count() == 1 && listeners.count() == 1
    })
}

/// The ways to complete `set` to `n` devices with no ID. For each size on the
/// way, it adds the pairs of such ways to `pairs`.
fn count_failures(draws: &[Draw], set: &mut Vec<Draw>, n: usize, pairs: &mut [u64]) -> u64 {
    let mut ways = 0;
    if set.len() == n {
        ways = u64::from(!has_id(set));
    } else {
        for &draw in draws {
            set.push(draw);
            ways += count_failures(draws, set, n, pairs);
            set.pop();
        }
    }
    pairs[set.len()] += ways * ways;
    ways
}

fn counted(slots: u64, listens: u32, n: usize) -> Vec<f64> {
    let draws = all_draws(slots, listens);
    let mut pairs = vec![0; n + 1];
    count_failures(&draws, &mut Vec::new(), n, &mut pairs);
    let all = |k: usize| (draws.len() as u64).pow((2 * n - k) as u32) as f64;
    (0..=n).map(|k| pairs[k] as f64 / all(k)).collect()
}

#[track_caller]
fn assert_same(ours: &[Interval], truth: &[f64]) {
    assert_eq!(ours.len(), truth.len());
    for (bounds, &value) in ours.iter().zip(truth) {
        let holds = bounds.contains(value) && bounds.value_within(1e-8).is_some();
        assert!(holds, "{ours:?} and {truth:?}");
    }
}

#[test]
fn the_chain_gives_what_all_draws_give() {
    // `lean`, then ñ above n, then two and three slots for each device.
    let lean = [(2, 2), (3, 3), (4, 4), (5, 5)];
    let roomy = [(3, 2), (5, 3), (4, 2), (6, 3), (6, 4), (6, 2), (9, 3)];
    for (slots, n) in lean.into_iter().chain(roomy) {
        assert_same(&both_fail(slots, n), &counted(slots, 1, n));
    }
}

#[test]
fn the_chain_ends_at_the_series() {
    for (slots_per_device, capacity, n) in [(1, 24, 24), (1, 33, 17), (3, 20, 20), (500, 16, 16)] {
        let basic = Basic::new(dense(slots_per_device, 1), capacity);
        let p = no_id_within(&basic, n as u64, f64::INFINITY);
        let p = p.value_within(1e-12).unwrap();
        let both = both_fail(basic.slots(), n);
        assert!(both[0].contains(p * p) && both[n].contains(p), "{basic:?}");
    }
}

#[test]
fn pairs_give_what_all_draws_give() {
    for (slots, listens) in [(2, 3), (3, 2), (4, 1), (4, 4), (6, 3)] {
        let ours = both_pairs_fail(slots, listens);
        assert_same(&ours, &counted(slots, listens, 2));
    }
}

#[test]
fn the_line_lies_above_all_draws_and_meets_them_at_its_ends() {
    for (slots, listens, n) in [(4, 1, 4), (4, 2, 2), (4, 3, 3), (5, 2, 3), (3, 2, 3)] {
        let truth = counted(slots, listens, n);
        let line = both_fail_at_most(Interval::around(truth[n], 1e-15), n as u64);
        for k in 0..=n {
            let excess = line[k].high - truth[k];
            assert!(excess >= 0.0, "{slots} {listens} {n} {k}");
            assert!(k % n != 0 || excess < 1e-12, "{slots} {listens} {n} {k}");
        }
    }
}
