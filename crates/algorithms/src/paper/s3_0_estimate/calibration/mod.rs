//! Chooses the capacity n′, or the repetitions C, that make `lem:basic_alg2`'s
//! failure bound true.
//!
//! Confidence is in bits: c bits is a failure probability of 2^-c.
//! docs/calibration.md has the method.
//!
//! [`no_id`] computes the probability that phase I fails, and
//! [`confidence`](mod@confidence) takes the worst n. This module searches those
//! for the least choice, and extrapolates where they run out of digits.
//! [`screening`] spares the search most of that work.
//! [`crowded`] is a looser bound that never runs out, for §3.2.

mod bisection;
mod confidence;
mod crowded;
mod no_id;
mod polynomial;
mod screening;

use elect_maths::exp2;

use super::basic::Basic;
use crate::declaration::{Constants, PhaseTwo};
pub(crate) use bisection::least_sufficient;
use confidence::{Crowd, confidence, reaches};
pub(crate) use crowded::ln_few_ids;
pub(crate) use no_id::PhaseOne;

/// Up to this confidence the failure probability is computed, with digits to
/// spare. Beyond it, it is extrapolated.
pub(super) const COMPUTED_BITS: f64 = 12.0;
/// The share of the measured slope that extrapolation relies on. The rest is a
/// margin, since confidence is only close to linear in the capacity.
const SLOPE_MARGIN: f64 = 0.9;
/// Lets a failure probability of exactly f pass, despite the allowance for
/// rounding.
const TOLERANCE: f64 = 1e-9;
/// Estimates this many times the capacity or more all share one capacity. A
/// higher ratio would fit a few more estimates closely, and split each schedule
/// into more batches.
const LARGE_RATIO: f64 = 16.0;
/// Stands for ñ → ∞: the crowd is Poisson to 12 digits.
const HUGE_ESTIMATE: f64 = (1_u64 << 52) as f64;
/// Constants that need more repetitions are refused, since their trials would
/// hardly end.
const MAX_REPETITIONS: f64 = 100_000.0;
/// The tournament settles any number of slots. This limit ends the search for a
/// capacity where none would do.
const MAX_TOURNAMENT_SLOTS: u64 = 1 << 26;

/// How an instance reaches its confidence: the two branches of
/// `lem:basic_alg2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    /// A sample of the devices runs `basic` once.
    Sample { capacity: u64 },
    /// All devices run it, so many times.
    Repeat { capacity: u64, times: u64 },
}

/// No instance within the limits reaches the confidence asked for.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "these constants cannot reach a failure probability of 2^-{bits} within {max_slots} slots and \
     {MAX_REPETITIONS} repetitions; allow more failures, or keep slots_per_device between 1 and \
     4 times listens"
)]
pub struct Unreachable {
    bits: f64,
    max_slots: u64,
}

impl Basic {
    /// A proven upper bound on ln P(at most `few` IDs are assigned), when
    /// `devices` take part. It has no allowance for rounding.
    #[doc(hidden)]
    pub fn ln_few_ids(&self, devices: f64, few: f64) -> f64 {
        ln_few_ids(self.slots() as f64, self.listens(), devices, few)
    }
}

/// The least capacity, or else the least repetitions, that fails with
/// probability at most 2^-`bits` for every n in (ñ/2, ñ].
pub(crate) fn calibrate(
    constants: Constants,
    estimate: f64,
    bits: f64,
) -> Result<Choice, Unreachable> {
    if let Some(capacity) = sampled_capacity(constants, estimate, bits) {
        return Ok(Choice::Sample { capacity });
    }
    let max_slots = max_slots(constants);
    repetition(constants, estimate, bits).ok_or(Unreachable { bits, max_slots })
}

/// An estimate from which on [`calibrate`] always gives the same choice.
pub(crate) fn settled_from(constants: Constants, bits: f64) -> f64 {
    match large_estimate_capacity(constants, bits) {
        Some(capacity) => LARGE_RATIO * capacity as f64,
        None => HUGE_ESTIMATE,
    }
}

/// An upper bound on the chance that an instance elects nobody, for the worst n
/// in (ñ/2, ñ]. It is tight down to 2^-12.
pub(super) fn worst_failure(constants: Constants, choice: Choice, estimate: f64) -> f64 {
    let bits = match choice {
        Choice::Sample { capacity } => confidence(constants, sampled_from(estimate), capacity),
        Choice::Repeat { capacity, times } => {
            confidence(constants, Crowd::Everyone, capacity) * times as f64
        }
    };
    exp2(-bits)
}

fn sampled_from(estimate: f64) -> Crowd {
    Crowd::SampledFrom(estimate.min(HUGE_ESTIMATE))
}

/// Up to this many slots, phase II turns any IDs into a leader.
fn max_slots(constants: Constants) -> u64 {
    match constants.phase_two() {
        PhaseTwo::Dense => Basic::ALWAYS_SETTLED_SLOTS,
        PhaseTwo::Tournament => MAX_TOURNAMENT_SLOTS,
    }
}

fn max_capacity(constants: Constants) -> u64 {
    max_slots(constants) / constants.slots_per_device()
}

/// The lemma's first branch: a capacity n′ ≤ ñ at which one sample suffices.
fn sampled_capacity(constants: Constants, estimate: f64, bits: f64) -> Option<u64> {
    let shared = large_estimate_capacity(constants, bits);
    if let Some(capacity) = shared
        && estimate >= LARGE_RATIO * capacity as f64
    {
        return Some(capacity);
    }
    if bits > COMPUTED_BITS {
        // Only the shared capacity is extrapolated, so smaller estimates take
        // it too.
        return shared.filter(|&capacity| capacity as f64 <= estimate);
    }
    least_capacity(constants, sampled_from(estimate), bits)
}

/// The capacity that all large estimates share: the larger of those for the two
/// ends of their range.
fn large_estimate_capacity(constants: Constants, bits: f64) -> Option<u64> {
    let largest = Crowd::SampledFrom(HUGE_ESTIMATE);
    if bits > COMPUTED_BITS {
        let capacity = Extrapolation::new(constants, largest)?.capacity_for(bits);
        return (capacity <= max_capacity(constants)).then_some(capacity);
    }
    let for_largest = least_capacity(constants, largest, bits)?;
    let smallest = Crowd::SampledFrom(LARGE_RATIO * for_largest as f64);
    let for_smallest = least_capacity(constants, smallest, bits)?;
    Some(for_largest.max(for_smallest))
}

/// The lemma's second branch: all devices join at capacity ñ, and their
/// repetitions' confidences add up.
fn repetition(constants: Constants, estimate: f64, bits: f64) -> Option<Choice> {
    let capacity = estimate as u64;
    if capacity > max_capacity(constants) {
        return None;
    }
    let mut bits_each = confidence(constants, Crowd::Everyone, capacity);
    if bits_each > COMPUTED_BITS && bits > COMPUTED_BITS {
        let line = Extrapolation::new(constants, Crowd::Everyone)?;
        bits_each = bits_each.max(line.bits_at(estimate));
    }
    let times = (bits / bits_each - TOLERANCE).ceil().max(1.0);
    if bits_each > 0.0 && times <= MAX_REPETITIONS {
        Some(Choice::Repeat {
            capacity,
            times: times as u64,
        })
    } else {
        None
    }
}

/// Doubles the capacity until it suffices, and then bisects.
fn least_capacity(constants: Constants, crowd: Crowd, bits: f64) -> Option<u64> {
    let limit = match crowd {
        Crowd::SampledFrom(estimate) => max_capacity(constants).min(estimate as u64),
        Crowd::Everyone => max_capacity(constants),
    };
    let suffices = |capacity| reaches(constants, crowd, capacity, bits * (1.0 - TOLERANCE));
    let mut short = 1;
    let mut enough = 2;
    while !suffices(enough) {
        if enough >= limit {
            return None;
        }
        short = enough;
        enough = limit.min(2 * enough);
    }
    Some(least_sufficient(short, enough, suffices))
}

/// Confidence as a linear function of capacity, past the last capacity at which
/// it was computed.
struct Extrapolation {
    capacity: f64,
    bits: f64,
    slope: f64,
}

impl Extrapolation {
    /// Measures the slope between the capacity that reaches [`COMPUTED_BITS`]
    /// and its half.
    fn new(constants: Constants, crowd: Crowd) -> Option<Self> {
        // The least n is ⌊ñ/2⌋ + 1, so odd capacities lie off the line. This
        // makes both ends even.
        let capacity = least_capacity(constants, crowd, COMPUTED_BITS)?.next_multiple_of(4);
        let half = capacity / 2;
        let bits = confidence(constants, crowd, capacity);
        let slope = SLOPE_MARGIN * (bits - confidence(constants, crowd, half)) / half as f64;
        (slope > 0.0).then_some(Self {
            capacity: capacity as f64,
            bits,
            slope,
        })
    }

    fn bits_at(&self, capacity: f64) -> f64 {
        self.bits + self.slope * (capacity - self.capacity)
    }

    fn capacity_for(&self, bits: f64) -> u64 {
        (self.capacity + (bits - self.bits).max(0.0) / self.slope).ceil() as u64
    }
}

#[cfg(test)]
mod tests;
