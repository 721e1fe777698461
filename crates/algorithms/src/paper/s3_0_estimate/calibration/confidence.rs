//! The confidence of one pass of `basic`, for the worst n that an estimate
//! allows.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use elect_maths::log2;

use super::no_id::PhaseOne;
use crate::declaration::Constants;

/// Up to this estimate every n in (ñ/2, ñ] is checked: at most 16 of them.
const EVERY_N_UP_TO: f64 = 32.0;
/// Above it, five evenly spaced n are checked. The failure probability is
/// smooth in n, and a test holds the bound to the values in between.
const INTERVALS: f64 = 4.0;

/// Which devices take part.
#[derive(Clone, Copy, Debug)]
pub(super) enum Crowd {
    /// Devices join with probability `sampling`·n′/ñ, for this ñ.
    SampledFrom(f64),
    /// All devices join, and ñ = n′.
    Everyone,
}

/// All that an answer depends on. The floats are held as their bits, so that
/// they can be hashed.
#[derive(PartialEq, Eq, Hash)]
struct Question {
    slots: u64,
    listens: u32,
    estimate: u64,
    joining: u64,
}

/// A lower bound on the confidence in bits, at this capacity.
pub(super) fn confidence(constants: Constants, crowd: Crowd, capacity: u64) -> f64 {
    let (estimate, joining) = match crowd {
        Crowd::SampledFrom(estimate) => {
            (estimate, constants.sampling() * capacity as f64 / estimate)
        }
        Crowd::Everyone => (capacity as f64, 1.0),
    };
    let slots = constants.slots_per_device() * capacity;
    let listens = constants.listens();
    let question = Question {
        slots,
        listens,
        estimate: estimate.to_bits(),
        joining: joining.to_bits(),
    };
    if let Some(&bits) = answers().get(&question) {
        return bits;
    }
    let mut worst: f64 = 0.0;
    for devices in sizes_to_check(estimate) {
        let phase = PhaseOne {
            slots: slots as f64,
            listens,
            devices,
            joining,
        };
        worst = worst.max(phase.no_id());
    }
    let bits = -log2(worst);
    answers().insert(question, bits);
    bits
}

/// Schedules ask the same few questions for every iteration and every point, so
/// the answers are kept.
fn answers() -> MutexGuard<'static, HashMap<Question, f64>> {
    static ANSWERS: LazyLock<Mutex<HashMap<Question, f64>>> = LazyLock::new(Mutex::default);
    ANSWERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Evenly spaced n in (ñ/2, ñ], with both ends.
fn sizes_to_check(estimate: f64) -> impl Iterator<Item = f64> {
    let fewest = (estimate / 2.0).floor() + 1.0;
    let width = estimate - fewest;
    let intervals = if estimate <= EVERY_N_UP_TO {
        width.max(1.0)
    } else {
        INTERVALS
    };
    (0..=intervals as u32).map(move |i| (fewest + width * f64::from(i) / intervals).round())
}
