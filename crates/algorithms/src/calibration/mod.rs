//! Chooses the capacity n′, or the repetitions C, that make `lem:basic_alg2`'s failure bound true.
//!
//! Confidence is in bits: c bits is a failure probability of 2^-c. docs/calibration.md has the method.

mod crowded;
mod no_id;

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::{Basic, Constants, PhaseTwo};
pub(crate) use crowded::ln_few_ids;
pub(crate) use no_id::PhaseOne;

/// Up to this confidence the failure probability is computed. Beyond it, it is extrapolated.
pub(crate) const EXACT_BITS: f64 = 12.0;
/// The share of the measured slope that extrapolation relies on.
const SLOPE_MARGIN: f64 = 0.9;
/// Lets a failure probability of exactly f pass, despite the allowance for rounding.
const TOLERANCE: f64 = 1e-9;
/// Estimates this many times the capacity or more all share one capacity.
const LARGE_RATIO: f64 = 16.0;
/// Stands for ñ → ∞: the crowd is Poisson to 12 digits.
const HUGE_ESTIMATE: f64 = (1_u64 << 52) as f64;
/// Up to this estimate every n in (ñ/2, ñ] is checked; above it, five evenly spaced ones.
const EVERY_N_UP_TO: f64 = 32.0;
const MAX_REPETITIONS: f64 = 100_000.0;
const MAX_TOURNAMENT_SLOTS: u64 = 1 << 26;

/// How an instance reaches its confidence: the two branches of `lem:basic_alg2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Sample { capacity: u64 },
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

/// The least capacity, or else the least repetitions, that fails with probability at most
/// 2^-`bits` for every n in (ñ/2, ñ].
pub(crate) fn calibrate(
    constants: Constants,
    estimate: f64,
    bits: f64,
) -> Result<Choice, Unreachable> {
    let calibration = Calibration(constants);
    let capacity = match calibration.large_estimate_capacity(bits) {
        Some(capacity) if estimate >= LARGE_RATIO * capacity as f64 => Some(capacity),
        Some(capacity) if bits > EXACT_BITS => Some(capacity).filter(|&c| c as f64 <= estimate),
        _ if bits > EXACT_BITS => None,
        _ => calibration.least_capacity(Crowd::SampledFrom(estimate.min(HUGE_ESTIMATE)), bits),
    };
    let sample = capacity.map(|capacity| Choice::Sample { capacity });
    let max_slots = calibration.max_slots();
    sample
        .or_else(|| calibration.repeat(estimate, bits))
        .ok_or(Unreachable { bits, max_slots })
}

/// An estimate from which on [`calibrate`] always gives the same choice.
pub(crate) fn settled_from(constants: Constants, bits: f64) -> f64 {
    let capacity = Calibration(constants).large_estimate_capacity(bits);
    capacity.map_or(HUGE_ESTIMATE, |capacity| LARGE_RATIO * capacity as f64)
}

/// An upper bound on the chance that one run of `basic` elects nobody, for the worst n in (ñ/2, ñ].
/// It is tight down to 2^-12.
pub(crate) fn worst_failure(constants: Constants, choice: Choice, estimate: f64) -> f64 {
    let (crowd, capacity, times) = match choice {
        Choice::Sample { capacity } => {
            (Crowd::SampledFrom(estimate.min(HUGE_ESTIMATE)), capacity, 1)
        }
        Choice::Repeat { capacity, times } => (Crowd::Everyone, capacity, times),
    };
    elect_maths::exp2(-Calibration(constants).bits(crowd, capacity) * times as f64)
}

#[derive(Clone, Copy, Debug)]
enum Crowd {
    /// Devices join with probability `sampling`·n′/ñ, for this ñ.
    SampledFrom(f64),
    /// All devices join, and ñ = n′.
    Everyone,
}

/// Confidence as a linear function of capacity, past the last capacity at which it was computed.
struct Line {
    capacity: f64,
    bits: f64,
    slope: f64,
}

#[derive(Clone, Copy)]
struct Calibration(Constants);

impl Calibration {
    fn max_slots(self) -> u64 {
        match self.0.phase_two() {
            PhaseTwo::Dense => Basic::ALWAYS_SETTLED_SLOTS,
            PhaseTwo::Tournament => MAX_TOURNAMENT_SLOTS,
        }
    }

    fn max_capacity(self) -> u64 {
        self.max_slots() / self.0.slots_per_device()
    }

    fn large_estimate_capacity(self, bits: f64) -> Option<u64> {
        let limit = Crowd::SampledFrom(HUGE_ESTIMATE);
        if bits > EXACT_BITS {
            let line = self.line(limit)?;
            let capacity = (line.capacity + (bits - line.bits).max(0.0) / line.slope).ceil() as u64;
            return Some(capacity).filter(|&capacity| capacity <= self.max_capacity());
        }
        let at_limit = self.least_capacity(limit, bits)?;
        let nearest =
            self.least_capacity(Crowd::SampledFrom(LARGE_RATIO * at_limit as f64), bits)?;
        Some(at_limit.max(nearest))
    }

    fn repeat(self, estimate: f64, bits: f64) -> Option<Choice> {
        let capacity = Some(estimate as u64).filter(|&capacity| capacity <= self.max_capacity())?;
        let mut bits_each = self.bits(Crowd::Everyone, capacity);
        if bits_each > EXACT_BITS && bits > EXACT_BITS {
            let line = self.line(Crowd::Everyone)?;
            bits_each = bits_each.max(line.bits + line.slope * (estimate - line.capacity));
        }
        let times = (bits / bits_each - TOLERANCE).ceil().max(1.0);
        (bits_each > 0.0 && times <= MAX_REPETITIONS).then_some(Choice::Repeat {
            capacity,
            times: times as u64,
        })
    }

    fn line(self, crowd: Crowd) -> Option<Line> {
        // Even at both ends, since n starts at ⌊ñ/2⌋ + 1.
        let capacity = self.least_capacity(crowd, EXACT_BITS)?.next_multiple_of(4);
        let bits = self.bits(crowd, capacity);
        let slope = SLOPE_MARGIN * (bits - self.bits(crowd, capacity / 2)) / (capacity / 2) as f64;
        (slope > 0.0).then_some(Line {
            capacity: capacity as f64,
            bits,
            slope,
        })
    }

    fn least_capacity(self, crowd: Crowd, bits: f64) -> Option<u64> {
        let limit = match crowd {
            Crowd::SampledFrom(estimate) => self.max_capacity().min(estimate as u64),
            Crowd::Everyone => self.max_capacity(),
        };
        let suffices = |capacity| self.bits(crowd, capacity) >= bits * (1.0 - TOLERANCE);
        let (mut short, mut enough) = (1, 2);
        while !suffices(enough) {
            if enough >= limit {
                return None;
            }
            (short, enough) = (enough, limit.min(2 * enough));
        }
        while enough - short > 1 {
            let middle = short.midpoint(enough);
            if suffices(middle) {
                enough = middle
            } else {
                short = middle
            }
        }
        Some(enough)
    }

    /// A lower bound on the confidence of one run, for the worst n.
    fn bits(self, crowd: Crowd, capacity: u64) -> f64 {
        // Schedules ask the same few questions for every iteration and every point.
        static ANSWERS: LazyLock<Mutex<HashMap<[u64; 4], f64>>> = LazyLock::new(Mutex::default);
        let answers = || ANSWERS.lock().unwrap_or_else(PoisonError::into_inner);

        let (estimate, joining) = match crowd {
            Crowd::SampledFrom(estimate) => {
                (estimate, self.0.sampling() * capacity as f64 / estimate)
            }
            Crowd::Everyone => (capacity as f64, 1.0),
        };
        let (slots, listens) = (self.0.slots_per_device() * capacity, self.0.listens());
        let question = [slots, listens.into(), estimate.to_bits(), joining.to_bits()];
        if let Some(&bits) = answers().get(&question) {
            return bits;
        }
        let fewest = (estimate / 2.0).floor() + 1.0;
        let steps = if estimate <= EVERY_N_UP_TO {
            (estimate - fewest).max(1.0)
        } else {
            4.0
        };
        let failures = (0..=steps as u32).map(|step| {
            let devices = (fewest + (estimate - fewest) * f64::from(step) / steps).round();
            PhaseOne {
                slots: slots as f64,
                listens,
                devices,
                joining,
            }
            .no_id()
        });
        let bits = -elect_maths::log2(failures.fold(0.0, f64::max));
        answers().insert(question, bits);
        bits
    }
}

#[cfg(test)]
mod tests;
