//! The union bound of §3.2: how likely a random table is to leave some set of
//! IDs unserved.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;

use elect_maths::{exp2, log2};

use crate::paper::s3_0_estimate::Basic;
use crate::paper::s3_0_estimate::calibration::{PhaseOne, least_sufficient, ln_few_ids};

/// Inclusion–exclusion is slow, and is needed for every n in (ñ/2, ñ], so
/// larger capacities do without it.
const EXACT_UP_TO_CAPACITY: u64 = 1024;
/// It cannot resolve a chance below about 2^-24.
const EXACT_UP_TO_BITS: f64 = 24.0;
/// Lets a sum of exactly 2^-bits pass despite rounding.
const TOLERANCE_BITS: f64 = 1e-6;

/// The sum over n in (ñ/2, ñ] of C(N, n) · P(one repetition elects
/// nobody)^repetitions.
pub(super) struct Union {
    terms: Vec<Term>,
}

/// The sets of one size.
struct Term {
    log2_sets: f64,
    log2_failure: f64,
}

impl Term {
    fn log2_chance(&self, repetitions: u64) -> f64 {
        self.log2_sets + repetitions as f64 * self.log2_failure
    }
}

/// The numbers of devices that an estimate allows.
pub(super) fn sizes(estimate: u64) -> RangeInclusive<u64> {
    estimate / 2 + 1..=estimate
}

/// An upper bound on log P(one pass of `basic` by `n` devices elects nobody).
pub(super) fn log2_failure(basic: &Basic, n: u64) -> f64 {
    let slots = basic.slots() as f64;
    let listens = basic.listens();
    let devices = n as f64;
    let few = basic.too_few_ids();
    let bound = ln_few_ids(slots, listens, devices, few as f64) / LN_2;
    if few > 0 || bound < -EXACT_UP_TO_BITS || basic.capacity() > EXACT_UP_TO_CAPACITY {
        return bound;
    }
    let phase = PhaseOne {
        slots,
        listens,
        devices,
        joining: 1.0,
    };
    bound.min(log2(phase.no_id()))
}

impl Union {
    pub fn new(basic: &Basic, id_space: u128) -> Self {
        let sizes = sizes(basic.capacity());
        let largest_set = id_space.min(basic.capacity().into()) as u64;
        let mut log2_sets = 0.0;
        let mut terms = Vec::new();
        for n in 1..=largest_set {
            // C(N, n) = C(N, n − 1) · (N − n + 1)/n.
            log2_sets += log2((id_space - u128::from(n) + 1) as f64 / n as f64);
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
        // The terms are summed relative to the largest, since they may overflow
        // or underflow.
        let mut largest = f64::NEG_INFINITY;
        for term in &self.terms {
            largest = largest.max(term.log2_chance(repetitions));
        }
        let mut sum = 0.0;
        for term in &self.terms {
            sum += exp2(term.log2_chance(repetitions) - largest);
        }
        largest + log2(sum)
    }

    /// The least repetitions, up to `limit`, that bring the sum down to
    /// 2^-`bits`.
    pub fn least_repetitions(&self, bits: f64, limit: u64) -> Option<u64> {
        let suffices = |repetitions| self.log2_chance(repetitions) <= TOLERANCE_BITS - bits;
        if !suffices(limit) {
            return None;
        }
        Some(least_sufficient(0, limit, suffices))
    }
}
