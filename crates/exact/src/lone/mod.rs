//! `lem:logn_time_lb` in its own terms: the best chance of a lone transmission
//! within t rounds that an algorithm can have at every n from √N to N.
//!
//! | module | computes |
//! |---|---|
//! | `guarantee` | a low bound, from the schedule of `decay-ladder` |
//! | `certificate` | a high bound, for all algorithms without IDs |
//! | `hitting` | the fraction of `lem:constant-f`, which bounds those with IDs |
//!
//! docs/exact.md has the proofs.

mod certificate;
mod guarantee;
mod hitting;
#[cfg(test)]
mod tests;

use std::f64::consts::LN_2;
use std::ops::Range;

use elect_algorithms::baselines::{LEMMA_CHANCE, LadderPlan};
use elect_maths::{exp2, ln_1p};

use crate::interval::Interval;

/// A share of each sum that covers its rounding. Logarithms of sizes are at
/// most 2^16, so they are off by under 10^-10, and a chance by under 10^-8 of
/// itself while it is [`live`]. No sum has over 2^16 terms.
const ROUNDING: f64 = 1e-7;

/// With log₂ of the expected senders outside this range, the chance of a lone
/// one is below 2 to the power of the low end.
const LIVE_LOG2_SENDERS: Range<f64> = -32.0..6.0;

/// What is known for one N and t, whatever n is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoneBounds {
    /// The best chance within t rounds that can hold for every n.
    pub chance: Interval,
    /// No algorithm without IDs gives every n the lemma's chance in fewer
    /// rounds.
    pub rounds_low: u64,
    /// The default ladder does in so many.
    pub rounds_high: Option<u64>,
    /// The largest share of the paper's family that one set hits.
    pub hitting_fraction: Interval,
}

pub(crate) fn compute(plan: &LadderPlan) -> LoneBounds {
    let a_round = certificate::best_round(plan.promise);
    let low = guarantee::least_chance(plan.promise, plan.ladder);
    let low_of_shortest = if plan.shortest == plan.ladder {
        low
    } else {
        guarantee::least_chance(plan.promise, plan.shortest)
    };
    LoneBounds {
        chance: Interval {
            low,
            high: (a_round * plan.ladder.rounds as f64).next_up().min(1.0),
        },
        rounds_low: (LEMMA_CHANCE / a_round).next_down().ceil() as u64,
        rounds_high: (low_of_shortest >= LEMMA_CHANCE).then_some(plan.shortest.rounds),
        hitting_fraction: hitting::fraction(plan.promise),
    }
}

/// A round in which each device transmits with probability p = 2^-exponent.
#[derive(Clone, Copy)]
struct Toss {
    exponent: f64,
    /// −ln(1 − p).
    noise_of_one: f64,
    /// The same over p, which a float holds however small p is.
    crowding: f64,
}

impl Toss {
    /// `exponent` is at least 1.
    fn new(exponent: f64) -> Self {
        let probability = exp2(-exponent).max(f64::EPSILON);
        let noise_of_one = -ln_1p(-probability);
        Self {
            exponent,
            noise_of_one,
            crowding: noise_of_one / probability,
        }
    }

    /// ln(np(1 − p)^(n − 1)), which is concave in log n.
    fn ln_lone(self, log2_n: f64) -> f64 {
        let log2_senders = log2_n - self.exponent;
        log2_senders * LN_2 - exp2(log2_senders) * self.crowding + self.noise_of_one
    }
}

/// Those of `sorted` whose `key` is in `range`.
fn live<T>(sorted: &[T], key: fn(&T) -> f64, range: Range<f64>) -> &[T] {
    let start = sorted.partition_point(|item| key(item) < range.start);
    let end = sorted.partition_point(|item| key(item) < range.end);
    &sorted[start..end]
}
