//! `halving`, by the formula of Fill, Mahmoud and Szpankowski.
//!
//! Read a device's coins as the bits of a number in [0, 1), and cut that range
//! into N = 2^k cells. After k rounds the candidates are the devices in the
//! highest cell that has any. So with λ = n/N,
//! P(T ≤ k) = λ·Σ (1 − j/N)^(n − 1), over j = 1, …, N − 1.

use elect_channel::Round;
use elect_maths::{exp, exp2};

use super::bounds::within;
use super::chances::{Devices, crowding};
use crate::computed::Computed;
use crate::interval::Interval;
use crate::tail::Tail;

/// Where λ > 1/2, the term of cell j is below λe^(−j/4), so the rest are far
/// below the rounding.
const MOST_CELLS: u32 = 200;
/// The Bernoulli numbers B_2, B_4, …, B_12.
const BERNOULLI: [f64; 6] = [
    1.0 / 6.0,
    -1.0 / 30.0,
    1.0 / 42.0,
    -1.0 / 30.0,
    5.0 / 66.0,
    -691.0 / 2730.0,
];
/// Covers the rounding of either sum, and what it leaves out: for the series,
/// under 3(λ/2π)^14.
const SUM_ERROR: f64 = 1e-13;

pub(super) fn compute(devices: Devices) -> Computed {
    let mut rounds = devices.first_live();
    // P(T > k) is within e^-1000 of 1 for each earlier k.
    let mut mean = Interval::whole(rounds.into()) * Interval::around(1.0, f64::EPSILON);
    let mut tail = Tail::default();
    while !tail.is_deep_enough() {
        let above = above(devices, rounds as f64);
        tail.push(Round::new(rounds.into()), above);
        mean = mean + above;
        rounds += 1;
    }
    // P(T > k) ≤ λ, which halves with each round.
    let rest = Interval::at_most(4.0 * exp2(devices.log2 - rounds as f64));
    Computed {
        mean: Some(mean + rest),
        failure: Some(Interval::ZERO),
        tail,
        ..Computed::default()
    }
}

/// P(T > `rounds`).
fn above(devices: Devices, rounds: f64) -> Interval {
    let load = exp2(devices.log2 - rounds);
    // Neither sum moves by more than 8 times the relative error of λ.
    let error = SUM_ERROR + 8.0 * devices.error(rounds);
    if load <= 0.5 {
        Interval::around(by_series(devices, load), error)
    } else {
        within(1.0 - by_cells(devices, load, exp2(-rounds)), error).capped_at(1.0)
    }
}

/// P(T ≤ k), for cells of this `width`.
fn by_cells(devices: Devices, load: f64, width: f64) -> f64 {
    let mut sum = 0.0;
    for cells in (1..=MOST_CELLS).map(f64::from) {
        if cells * width >= 1.0 {
            break;
        }
        sum += exp(-load * cells * crowding(cells * width) * (1.0 - devices.inverse));
    }
    load * sum
}

/// P(T > k) = λ/2 − Σ binom(n, i)·B_i/N^i over even i from 2 to n − 1, by
/// Faulhaber's formula.
fn by_series(devices: Devices, load: f64) -> f64 {
    let mut sum = load / 2.0;
    // binom(n, i)/N^i.
    let mut ways = 1.0;
    for (half, bernoulli) in (1..).zip(BERNOULLI) {
        let index = f64::from(2 * half);
        if (index + 0.5) * devices.inverse > 1.0 {
            break;
        }
        for taken in [index - 2.0, index - 1.0] {
            ways *= load * (1.0 - taken * devices.inverse) / (taken + 1.0);
        }
        sum -= ways * bernoulli;
    }
    sum
}
