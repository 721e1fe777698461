//! The confidence of one pass of `basic`, for the worst n that an estimate
//! allows.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{LazyLock, Mutex, PoisonError};

use elect_maths::{exp2, log2};

use super::no_id::PhaseOne;
use super::screening::is_no_id_below;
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

/// One pass of `basic`: all that an answer depends on. The floats are held as
/// their bits, so that they can be hashed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pass {
    slots: u64,
    listens: u32,
    estimate: u64,
    joining: u64,
}

impl Pass {
    fn new(constants: Constants, crowd: Crowd, capacity: u64) -> Self {
        let (estimate, joining) = match crowd {
            Crowd::SampledFrom(estimate) => {
                (estimate, constants.sampling() * capacity as f64 / estimate)
            }
            Crowd::Everyone => (capacity as f64, 1.0),
        };
        Self {
            slots: constants.slots_per_device() * capacity,
            listens: constants.listens(),
            estimate: estimate.to_bits(),
            joining: joining.to_bits(),
        }
    }

    /// Its phase I for each n to check. The least, which is usually the worst,
    /// comes first.
    fn phases(self) -> impl Iterator<Item = PhaseOne> {
        sizes_to_check(f64::from_bits(self.estimate)).map(move |devices| PhaseOne {
            slots: self.slots as f64,
            listens: self.listens,
            devices,
            joining: f64::from_bits(self.joining),
        })
    }

    fn confidence(self) -> f64 {
        let mut worst: f64 = 0.0;
        for phase in self.phases() {
            if is_no_id_below(phase, worst) != Some(true) {
                worst = worst.max(phase.no_id());
            }
        }
        -log2(worst)
    }

    fn reaches(self, bits: f64) -> bool {
        self.phases().all(|phase| {
            let quick = is_no_id_below(phase, exp2(-bits));
            quick.unwrap_or_else(|| -log2(phase.no_id()) >= bits)
        })
    }
}

/// A lower bound on the confidence in bits, at this capacity.
pub(super) fn confidence(constants: Constants, crowd: Crowd, capacity: u64) -> f64 {
    static ANSWERS: Answers<Pass, f64> = LazyLock::new(Mutex::default);
    let pass = Pass::new(constants, crowd, capacity);
    remembered(&ANSWERS, pass, || pass.confidence())
}

/// Whether that [`confidence`] is at least `bits`, which is much quicker to
/// tell.
pub(super) fn reaches(constants: Constants, crowd: Crowd, capacity: u64, bits: f64) -> bool {
    static ANSWERS: Answers<(Pass, u64), bool> = LazyLock::new(Mutex::default);
    let pass = Pass::new(constants, crowd, capacity);
    remembered(&ANSWERS, (pass, bits.to_bits()), || pass.reaches(bits))
}

/// Schedules ask the same few questions for every iteration and every point, so
/// the answers are kept.
type Answers<Q, A> = LazyLock<Mutex<HashMap<Q, A>>>;

fn remembered<Q: Eq + Hash, A: Copy>(
    answers: &Answers<Q, A>,
    question: Q,
    work_out: impl FnOnce() -> A,
) -> A {
    let locked = || answers.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&answer) = locked().get(&question) {
        return answer;
    }
    let answer = work_out();
    locked().insert(question, answer);
    answer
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
