//! `good-bins`: the chance that no good bin has exactly one of the n balls.
//!
//! Where few such bins are expected, inclusion and exclusion gives it.
//! Elsewhere that sum cancels, and `tilted` has one of positive terms.

mod tilted;

use elect_algorithms::Size;
use elect_algorithms::baselines::GoodBinsPlan;
use elect_maths::{exp, ln, ln_1p};

use super::bounds::{ALL_BUT_SURE, within};
use crate::computed::Computed;
use crate::interval::Interval;

/// A float holds up to this many balls exactly. More give each bin 2^21 or
/// more, and so leave none alone.
const MOST_BALLS: f64 = (1_u64 << 53) as f64;
/// Inclusion and exclusion is enough if its bounds are this close.
const CLOSE_ENOUGH: f64 = 1e-9;
/// The sum loses all its digits long before its terms last this long.
const MOST_TERMS: u32 = 128;
/// A term below this is lost in the rounding of the first, which is 1.
const LEAST_TERM: f64 = 1e-20;

/// Whole numbers, which the floats hold exactly.
#[derive(Clone, Copy)]
struct Throw {
    balls: f64,
    bins: f64,
    good: f64,
}

pub(super) fn compute(plan: &GoodBinsPlan, n: &Size) -> Computed {
    let throw = Throw {
        balls: n.to_f64(),
        bins: plan.allowed as f64,
        good: plan.good as f64,
    };
    let failure = if plan.good == 0 || plan.allowed == 1 {
        Interval::ONE
    } else if throw.balls > MOST_BALLS {
        ALL_BUT_SURE
    } else {
        no_lone_ball(throw)
    };
    Computed::fixed_length(plan.rounds, failure)
}

fn no_lone_ball(throw: Throw) -> Interval {
    let first = by_inclusion_and_exclusion(throw);
    if first.value_within(CLOSE_ENOUGH).is_some() {
        return first;
    }
    let second = tilted::no_lone_ball(throw);
    Interval {
        low: first.low.max(second.low),
        high: first.high.min(second.high),
    }
}

/// Σ (−1)^k·binom(G, k)·n(n − 1)⋯(n − k + 1)·M^-k·(1 − k/M)^(n − k). By
/// Bonferroni's inequalities, what it leaves out is below its last term.
fn by_inclusion_and_exclusion(Throw { balls, bins, good }: Throw) -> Interval {
    let (mut sum, mut error, mut sign) = (1.0, 0.0, 1.0);
    let (mut ln_ways, mut ln_error) = (0.0, 0.0);
    for lone in (1..=MOST_TERMS).map(f64::from) {
        if lone > good.min(balls) || (lone == bins && balls > lone) {
            return within(sum, error).capped_at(1.0);
        }
        let ln_factor = ln((good - lone + 1.0) * (balls - lone + 1.0) / (bins * lone));
        ln_ways += ln_factor;
        ln_error += f64::EPSILON * (2.0 + ln_factor.abs() + ln_ways.abs());
        let ln_miss = if balls == lone {
            0.0
        } else {
            -(balls - lone) * ln_1p(lone / (bins - lone))
        };
        let term = exp(ln_ways + ln_miss);
        if term > 1.0 / LEAST_TERM {
            break;
        }
        sign = -sign;
        sum += sign * term;
        error += term * (2.0 * ln_error - 3.0 * f64::EPSILON * ln_miss) + f64::EPSILON * sum.abs();
        if term < LEAST_TERM {
            return within(sum, error + 2.0 * LEAST_TERM).capped_at(1.0);
        }
    }
    Interval::at_most(1.0)
}
