//! The No-CD election of §4.2.
//!
//! Each iteration has the instances of the one before, and more. So the
//! failures fall to a limit f, while the lengths grow by `growth`. The mean is
//! finite just if f · `growth` < 1.

use elect_algorithms::plan::{Iteration, Schedule};
use elect_algorithms::{Size, Tournament};
use elect_channel::Round;
use elect_maths::exp2;

use super::survival::Survival;
use crate::computed::Computed;
use crate::estimates::instances_failure;
use crate::interval::Interval;

/// A failure stands for all later ones once they can be less by only this
/// share. The mean magnifies it by 1/(1 − f · `growth`).
const SETTLED: f64 = 1e-12;

/// Past the schedule, lengths are a geometric series to within this share.
///
/// A length is a multiple of d_i, give or take the tournament's rounding and
/// the 52 small estimates that may have a choice of their own. At 10^5
/// repetitions of 2^28 rounds, those are under 2^51. The last length is over
/// 2^107, or the next would have fitted.
const GEOMETRIC_WITHIN: f64 = 1e-12;

pub(super) fn compute(schedule: &Schedule<Tournament>, n: &Size) -> Computed {
    let Some(last) = schedule.iterations().last() else {
        return Computed::default();
    };
    // The schedule reads it as a decimal, to which this is the nearest float.
    let growth = Interval::outward(schedule.pace(), schedule.pace());
    let crowd = largest_crowd(last);

    let mut survival = Survival::new();
    let mut deadline = 0;
    // Bounds on the latest failure, and on it and all that follow.
    let (mut failure, mut later) = (Interval::ONE, Interval::at_most(1.0));
    let mut is_settled = false;
    for iteration in schedule.iterations() {
        if is_settled {
            failure = later;
        } else if iteration.specification.deadline != deadline {
            deadline = iteration.specification.deadline;
            failure = instances_failure(&iteration.instances, n, survival.negligible());
            let fall = most_fall(n, crowd, deadline);
            later = Interval {
                low: (failure.low - fall).next_down().max(0.0),
                high: failure.high,
            };
            let adds_nothing = survival.is_deep_enough() && (failure * growth).high < 0.5;
            is_settled = adds_nothing || fall <= SETTLED * failure.high;
        }
        survival.announce(iteration.announcement + 1, failure);
    }

    let length = Interval::of_rounds(Round::new(last.end.get() - last.start.get()));
    let next_length = length * growth * Interval::around(1.0, GEOMETRIC_WITHIN);
    let endless = if later.high < 1.0 {
        Interval::ZERO
    } else {
        Interval::at_most(1.0)
    };
    // If the series diverges, f > 0. No iteration fails less often than that,
    // so a run can get here.
    survival.finish(next_length * (later * growth).geometric_series(), endless)
}

/// The most devices that join any instance, as a multiple of n/ñ. The last
/// iteration has every kind of instance that there is.
fn largest_crowd(last: &Iteration<Tournament>) -> f64 {
    let mut crowd: f64 = 0.0;
    for group in last.instances.groups() {
        for batch in &group.batches {
            crowd = crowd.max(batch.instance.crowd());
        }
    }
    crowd
}

/// The most by which the estimates from 2^`deadline` up can lower the failure.
///
/// They leave the groups of the others as they are. An ID takes a caller and a
/// listener, and two devices join the instance of ñ with a chance below
/// (n · crowd/ñ)²/2. Those sum to 2/3 of the bound, which covers rounding.
fn most_fall(n: &Size, crowd: f64, deadline: u128) -> f64 {
    let joiners = crowd * exp2(n.log2() - deadline as f64);
    (joiners * joiners).max(f64::MIN_POSITIVE)
}
