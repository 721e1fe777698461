//! The union bound of §3.2: how likely a random table is to leave some set of IDs unserved.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;

use crate::Basic;
use crate::calibration::{PhaseOne, ln_few_ids};

/// Inclusion–exclusion is slow, and cannot resolve a chance below about 2^-24.
const EXACT_UP_TO_CAPACITY: u64 = 1024;
const EXACT_UP_TO_BITS: f64 = 24.0;

/// The sum over n in (ñ/2, ñ] of C(N, n) · P(one repetition elects nobody)^repetitions.
pub(super) struct Union {
    terms: Vec<Term>,
}

/// The sets of one size.
struct Term {
    log2_sets: f64,
    log2_failure: f64,
}

/// The numbers of devices that an estimate allows.
pub(super) fn sizes(estimate: u64) -> RangeInclusive<u64> {
    estimate / 2 + 1..=estimate
}

/// An upper bound on log P(one run of `basic` by `n` devices elects nobody).
pub(super) fn log2_failure(basic: &Basic, n: u64) -> f64 {
    let (slots, listens, devices) = (basic.slots() as f64, basic.listens(), n as f64);
    let few = basic.too_few_ids();
    let bound = ln_few_ids(slots, listens, devices, few as f64) / LN_2;
    if few > 0 || bound < -EXACT_UP_TO_BITS || basic.capacity() > EXACT_UP_TO_CAPACITY {
        return bound;
    }
    bound.min(elect_maths::log2(
        PhaseOne {
            slots,
            listens,
            devices,
            joining: 1.0,
        }
        .no_id(),
    ))
}

impl Union {
    pub fn new(basic: &Basic, id_space: u128) -> Self {
        let sizes = sizes(basic.capacity());
        let (mut log2_sets, mut terms) = (0.0, Vec::new());
        for n in (1..=*sizes.end()).take_while(|&n| u128::from(n) <= id_space) {
            log2_sets += elect_maths::log2((id_space - u128::from(n) + 1) as f64 / n as f64);
            if sizes.contains(&n) {
                terms.push(Term {
                    log2_sets,
                    log2_failure: log2_failure(basic, n),
                });
            }
        }
        Self { terms }
    }

    /// The logarithm of the sum.
    pub fn log2_chance(&self, repetitions: u64) -> f64 {
        let terms = self
            .terms
            .iter()
            .map(|t| t.log2_sets + repetitions as f64 * t.log2_failure);
        let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
        largest
            + elect_maths::log2(
                terms
                    .map(|term| elect_maths::exp2(term - largest))
                    .sum::<f64>(),
            )
    }

    /// The least repetitions, up to `limit`, that bring the sum down to 2^-`bits`.
    pub fn least_repetitions(&self, bits: f64, limit: u64) -> Option<u64> {
        // The allowance lets a sum of exactly 2^-bits pass despite rounding.
        let suffices = |repetitions| self.log2_chance(repetitions) <= 1e-6 - bits;
        let (mut short, mut enough) = (0, Some(limit).filter(|&limit| suffices(limit))?);
        while enough - short > 1 {
            let middle = u64::midpoint(short, enough);
            if suffices(middle) {
                enough = middle
            } else {
                short = middle
            }
        }
        Some(enough)
    }
}
