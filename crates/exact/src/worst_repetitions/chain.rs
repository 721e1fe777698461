//! q_k with one listen, from a Markov chain on the states of [`Layer`].
//!
//! The k shared devices draw first. Given the state that they leave, the two
//! sets fail independently. So q_k is the mean, over that state, of the square
//! of the chance that n − k more devices leave no slot assigned.

use std::cell::Cell;

use super::layer::{KINDS, Layer, Row};
use crate::interval::Interval;

/// Time and memory grow as n^5, to about 100 MB here.
pub(super) const MOST_DEVICES: u64 = 64;

/// No term is negative, so each rounding costs a share of at most 2^-53. A term
/// is rounded under 100 times for each device, and under 2^22 times in the last
/// sum. Underflow loses far less, since q_k is above 2^-100.
const ROUNDING: f64 = 1e-9;

/// What an action adds to the called, listened, assigned and dead slots.
type Change = [isize; 4];

/// A call in an empty, called, listened, assigned or dead slot.
const CALLS: [Change; KINDS] = [
    [1, 0, 0, 0],
    [-1, 0, 0, 1],
    [0, -1, 1, 0],
    [0, 0, -1, 1],
    [0, 0, 0, 0],
];

/// A listen in the same.
const LISTENS: [Change; KINDS] = [
    [0, 1, 0, 0],
    [-1, 0, 1, 0],
    [0, -1, 0, 1],
    [0, 0, -1, 1],
    [0, 0, 0, 0],
];

/// Entry k is the chance that two sets of `n` devices, with k in common, both
/// get no ID.
pub(super) fn both_fail(slots: u64, n: usize) -> Vec<Interval> {
    let mut layers = Vec::new();
    for drawn in 0..=n {
        layers.push(Layer::new(slots, drawn, n - drawn));
    }
    // The last layer has only states with no slot assigned.
    let mut failures = vec![layers[n].filled_with(1.0)];
    for drawn in (0..n).rev() {
        let later = &failures[failures.len() - 1];
        failures.push(step_back(slots, &layers[drawn], &layers[drawn + 1], later));
    }
    let mut chances = vec![1.0];
    let mut both = Vec::new();
    for (drawn, failure) in failures.into_iter().rev().enumerate() {
        if drawn > 0 {
            chances = step_forward(slots, &layers[drawn - 1], &layers[drawn], &chances);
        }
        let mut sum = 0.0;
        for (chance, failure) in chances.iter().zip(failure) {
            sum += chance * failure * failure;
        }
        both.push(Interval::around(sum, ROUNDING));
    }
    both
}

/// The chance of each state after one more device.
fn step_forward(slots: u64, from: &Layer, to: &Layer, chances: &[f64]) -> Vec<f64> {
    let mut later = to.filled_with(0.0);
    // Two moves may lead to the same row.
    let cells = Cell::from_mut(&mut later[..]).as_slice_of_cells();
    let one_draw = one_draw(slots);
    for &row in &from.rows {
        let chances = &chances[from.places(row)];
        let targets = targets(cells, to, row, chances.len());
        for (dead, chance) in chances.iter().enumerate() {
            let counts = row.counts(slots, dead);
            for call in 0..KINDS {
                let called = chance * one_draw * counts[call];
                for (listen, target) in targets[call].iter().enumerate() {
                    let sum = &target[dead];
                    sum.set(sum.get() + called * choices(&counts, call, listen));
                }
            }
        }
    }
    later
}

/// The chance of failing from each state, one device earlier.
fn step_back(slots: u64, from: &Layer, to: &Layer, failures: &[f64]) -> Vec<f64> {
    let mut earlier = from.filled_with(0.0);
    let one_draw = one_draw(slots);
    for &row in &from.rows {
        let earlier = &mut earlier[from.places(row)];
        let targets = targets(failures, to, row, earlier.len());
        for (dead, failure) in earlier.iter_mut().enumerate() {
            let counts = row.counts(slots, dead);
            let mut sum = 0.0;
            for call in 0..KINDS {
                let mut given_call = 0.0;
                for (listen, target) in targets[call].iter().enumerate() {
                    given_call += choices(&counts, call, listen) * target[dead];
                }
                sum += counts[call] * given_call;
            }
            *failure = sum * one_draw;
        }
    }
    earlier
}

/// A device draws any two different slots, in order.
fn one_draw(slots: u64) -> f64 {
    1.0 / (slots as f64 * (slots - 1) as f64)
}

/// The slots of the kind `listen` that remain after a call in the kind `call`.
fn choices(counts: &[f64; KINDS], call: usize, listen: usize) -> f64 {
    counts[listen] - f64::from(call == listen)
}

/// For each kind of call and of listen, the `values` of the states to which it
/// moves the `length` states of `row`.
///
/// A slice may run on past its row, but only for states from which no draw
/// makes that move. One length for all spares the loops their checks.
#[inline(always)]
fn targets<'a, T>(
    values: &'a [T],
    to: &Layer,
    row: Row,
    length: usize,
) -> [[&'a [T]; KINDS]; KINDS] {
    let mut targets = [[values; KINDS]; KINDS];
    for (of_call, call) in targets.iter_mut().zip(CALLS) {
        for (target, listen) in of_call.iter_mut().zip(LISTENS) {
            let start = first_target(to, row, call, listen).unwrap_or(to.states());
            *target = &values[start..][..length];
        }
    }
    targets
}

/// Where the first state of `row` moves to, if `to` has that row.
#[inline(always)]
fn first_target(to: &Layer, row: Row, call: Change, listen: Change) -> Option<usize> {
    let places = to.places(Row {
        called: row.called.checked_add_signed(call[0] + listen[0])?,
        listened: row.listened.checked_add_signed(call[1] + listen[1])?,
        assigned: row.assigned.checked_add_signed(call[2] + listen[2])?,
    });
    (!places.is_empty()).then_some(places.start + (call[3] + listen[3]) as usize)
}
