//! One witness, where a device wakes in at most one slot.
//!
//! Each device that has not yet woken wakes in the next slot with chance 1/2.
//! So what the next slots give depends only on how many devices are left, and
//! one table serves every n. After k slots, Binomial(n, 2^-k) are left.

use std::sync::LazyLock;

use elect_maths::exp2;

use super::Successes;
use crate::baselines::bounds::within;
use crate::baselines::chances::Devices;

/// The table takes over where 2^7 to 2^8 devices are expected to be left. Each
/// earlier slot expects 64 senders or more.
const LOG2_LEFT: f64 = 7.0;
/// More are left with a chance below 10^-24.
const MOST_LEFT: usize = 448;
/// Two devices are left after this many more slots with a chance below 2^-64.
const SLOTS: usize = 40;
/// Covers those three chances, and the rounding. All terms are positive, so a
/// slot adds under 1000 roundings of 2^-53 to a chance that is below 1/2.
const ERROR: f64 = 3e-12;

/// The chance of exactly one witness, by slots and by devices left.
static ONE_WITNESS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(tabulate);

pub(super) fn successes(devices: Devices) -> Successes {
    let skipped = (devices.log2 - LOG2_LEFT).floor().max(0.0);
    let left = devices_left(devices, skipped);
    // A relative error in the binomial's mean moves a chance by at most that
    // times the standard deviation, which is up to 16.
    let error = ERROR + 16.0 * devices.error(skipped);
    let mut chances = Vec::new();
    for row in ONE_WITNESS.iter() {
        let chance = row.iter().zip(&left).map(|(one, left)| one * left).sum();
        chances.push(within(chance, error));
    }
    let first = skipped as u64;
    Successes { first, chances }
}

/// The distribution of the devices that sleep through `skipped` slots.
fn devices_left(devices: Devices, skipped: f64) -> Vec<f64> {
    let mut weights = vec![0.0; MOST_LEFT + 1];
    if skipped == 0.0 {
        weights[(1.0 / devices.inverse).round() as usize] = 1.0;
        return weights;
    }
    let odds = exp2(devices.log2 - skipped) / (1.0 - exp2(-skipped));
    weights[0] = 1.0;
    for left in 0..MOST_LEFT {
        let others = (1.0 - left as f64 * devices.inverse).max(0.0);
        weights[left + 1] = weights[left] * odds * others / (left + 1) as f64;
    }
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

fn tabulate() -> Vec<Vec<f64>> {
    // Of 2 or more awake, one sends and the rest hear it with chance j/2^j.
    let mut unheard = vec![1.0; MOST_LEFT + 1];
    for (awake, chance) in unheard.iter_mut().enumerate().skip(2) {
        *chance -= awake as f64 * exp2(-(awake as f64));
    }
    let splits = fair_binomials();
    let mut none = vec![1.0; MOST_LEFT + 1];
    let mut rows = vec![vec![0.0; MOST_LEFT + 1]];
    for slots in 0..SLOTS {
        let one = &rows[slots];
        let (mut next_none, mut next_one) = (Vec::new(), Vec::new());
        for (left, split) in splits.iter().enumerate() {
            let (mut no_witness, mut one_witness) = (0.0, 0.0);
            for (awake, chance) in split.iter().enumerate() {
                let quiet = chance * unheard[awake];
                no_witness += quiet * none[left - awake];
                one_witness += quiet * one[left - awake];
            }
            if left >= 2 {
                one_witness += split[2] / 2.0 * none[left - 2];
            }
            next_none.push(no_witness);
            next_one.push(one_witness);
        }
        none = next_none;
        rows.push(next_one);
    }
    rows
}

/// Binomial(m, 1/2) for each m up to [`MOST_LEFT`].
fn fair_binomials() -> Vec<Vec<f64>> {
    let mut rows = vec![vec![1.0]];
    for tosses in 0..MOST_LEFT {
        let mut row = vec![0.0; tosses + 2];
        for (heads, chance) in rows[tosses].iter().enumerate() {
            row[heads] += chance / 2.0;
            row[heads + 1] += chance / 2.0;
        }
        rows.push(row);
    }
    rows
}
