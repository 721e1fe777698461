//! The chance that the instances of §3 and §3.1 elect nobody.
//!
//! An instance elects exactly if phase I assigns an ID. Each module imports
//! only from those below it in this list.
//!
//! | module | job |
//! |---|---|
//! | `group` | picks the method for a group, and the digits that each part needs |
//! | `multinomial` | the instances of a group, where they compete for n devices |
//! | `members` | finds the instances that could elect |
//! | `memory` | tables and answers that last from one point to the next |
//! | `series` | P(no ID) by inclusion–exclusion |
//! | `moments` | the terms of that series |
//! | `phase` | expected IDs, and a cheap ceiling on P(no ID) |
//! | `poisson` | Poisson crowds, and how near the true ones are |
//! | `polynomial`, `wide` | the arithmetic |

mod group;
mod members;
mod memory;
mod moments;
mod multinomial;
mod phase;
mod poisson;
mod polynomial;
mod series;
mod wide;

use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::Group;
use elect_algorithms::{Basic, Estimate, Instances, Size};
use elect_maths::{exp2, log2};

use crate::computed::Computed;
use crate::interval::Interval;
use crate::tail::DEEPEST_LOG2;
use group::{Bounded, product_down_to};
use members::{Count, JAMMED_SHIFT, Member, Members};
use memory::Direct;
use phase::{Crowd, Phase};
use series::{CHEAP_WORK, Plan};

/// The share of a group's failure that each of its parts may leave out. The
/// first nearly always does; the others serve where the instances compete for
/// few devices, and fail together far less often than Poisson crowds would.
const CUTOFFS: [f64; 4] = [1e-14, 1e-22, 1e-38, 1e-70];

/// A group's bounds are narrow enough within this share. An iteration has only
/// a few groups that need a convolution.
const GROUP_PRECISION: f64 = 3e-10;

/// No failure is followed below this, 2^-600. The widest numbers end near
/// there.
const LOWEST_FLOOR: f64 = 2.4e-181;

/// `None` if `setup` is none of this module's algorithms.
pub(crate) fn compute(setup: &Setup, n: &Size) -> Option<Computed> {
    if let Some(basic) = setup.plan::<Basic>() {
        let failure = basic_failure(basic, Count::of(n));
        return Some(Computed::fixed_length(basic.rounds(), failure));
    }
    let estimate = setup.plan::<Estimate>()?;
    let failure = estimate_failure(estimate, Count::of(n), LOWEST_FLOOR);
    Some(Computed::fixed_length(
        estimate.instance().rounds(),
        failure,
    ))
}

/// The chance that none of `instances` elects a leader among `n` devices.
///
/// Its ends are within 10^-9 of each other, relatively, unless the high end is
/// at most `negligible`, or the work would be past all reason.
pub(crate) fn instances_failure(instances: &Instances, n: &Size, negligible: f64) -> Interval {
    let n = Count::of(n);
    // Halved, so that a result just below the floor is still below
    // `negligible`.
    let floor = (negligible / 2.0).clamp(LOWEST_FLOOR, 1.0);
    let mut groups = Vec::new();
    let mut ceilings = Vec::new();
    let mut ceiling = Interval::ONE;
    let mut others_success = f64::MIN_POSITIVE;
    for group in instances.groups() {
        let members = Members::of(group, &n, CUTOFFS[0]);
        if members.active.is_empty() {
            others_success += members.others_success;
            continue;
        }
        let bounded = Bounded::new(members, n, floor / ceiling.high);
        ceiling = ceiling * Interval::exactly(bounded.ceiling());
        if ceiling.high <= floor {
            return Interval::at_most(ceiling.high);
        }
        ceilings.push(bounded.ceiling());
        groups.push((group, bounded));
    }
    let cost = |index: usize| groups[index].1.cost();
    let failure = product_down_to(floor, ceilings, cost, |index, floor| {
        let (group, bounded) = &groups[index];
        group_failure(group, bounded, n, floor)
    });
    (failure * Interval::at_most(others_success).complement()).capped_at(1.0)
}

/// The chance that `n` devices get no ID in `basic`. It is from 0 to 1 if that
/// would take more than `most_work` products of limbs.
pub(crate) fn no_id_within(basic: &Basic, n: u64, most_work: f64) -> Interval {
    let (phase, crowd) = (Phase::of(basic), Crowd::exactly(n));
    match Plan::new(phase, crowd, LOWEST_FLOOR) {
        Some(plan) if plan.direct_work() <= most_work => plan.sum(&Direct(phase, crowd)),
        _ => Interval::at_most(1.0),
    }
}

/// At least ln P(`basic` elects none of `n` devices), at any size.
pub(crate) fn ln_failure_ceiling(basic: &Basic, n: u64) -> f64 {
    Phase::of(basic).ln_few_ids_ceiling(n as f64, basic.too_few_ids() as f64)
}

fn group_failure(group: &Group, bounded: &Bounded, n: Count, floor: f64) -> Interval {
    let (mut failure, mut can_narrow) = bounded.failure(floor, CUTOFFS[0]);
    for &cutoff in &CUTOFFS[1..] {
        let is_narrow = failure.high - failure.low <= GROUP_PRECISION * failure.low;
        if is_narrow || failure.high <= floor || !can_narrow {
            break;
        }
        let bounded = Bounded::new(Members::of(group, &n, cutoff), n, floor);
        let again;
        (again, can_narrow) = bounded.failure(floor, cutoff);
        failure = Interval {
            low: failure.low.max(again.low),
            high: failure.high.min(again.high),
        };
    }
    failure
}

fn basic_failure(basic: &Basic, n: Count) -> Interval {
    let phase = Phase::of(basic);
    let member = Member {
        phase,
        joining: 1.0,
        // Far more than jams any number of slots.
        mean: n.real.min(1e100),
        repetitions: 1,
    };
    let no_id = lone_failure(member, n, LOWEST_FLOOR);
    match basic.too_few_ids() {
        0 => no_id,
        // The energy cap may stop a few IDs from electing.
        few => Interval {
            low: no_id.low,
            high: no_id
                .high
                .max(phase.few_ids_ceiling(member.mean, few as f64)),
        },
    }
}

fn estimate_failure(plan: &Estimate, mut n: Count, floor: f64) -> Interval {
    let estimate = Count::of(plan.estimate());
    let crowd = plan.instance().crowd();
    // Past the limit it is as jammed as at the limit.
    let shift = (n.exponent - estimate.exponent).min(JAMMED_SHIFT + 2);
    let mean = crowd * n.mantissa / estimate.mantissa * exp2(shift as f64);
    n.error += estimate.error;
    let member = Member::new(plan.instance(), crowd / estimate.real, mean);
    lone_failure(member, n, floor)
}

/// The failure of an instance that is the whole election, or only a ceiling
/// if that is below `floor`.
fn lone_failure(member: Member, n: Count, floor: f64) -> Interval {
    let success = member.most_success() + f64::MIN_POSITIVE;
    if success <= CUTOFFS[0] {
        return Interval::at_most(success).complement();
    }
    let members = Members {
        active: vec![member],
        ..Members::default()
    };
    let bounded = Bounded::new(members, n, floor);
    let is_worth_it = is_cheap(&member) || log2(bounded.ceiling()) > DEEPEST_LOG2;
    if bounded.ceiling() <= floor || !is_worth_it {
        return Interval::at_most(bounded.ceiling());
    }
    bounded.failure(floor, CUTOFFS[0]).0
}

/// Whether its failure takes only a fraction of a second, however small it is.
fn is_cheap(member: &Member) -> bool {
    let plan = Plan::new(member.phase, Crowd::Poisson(member.mean), LOWEST_FLOOR);
    plan.is_some_and(|plan| plan.direct_work() <= CHEAP_WORK)
}

#[cfg(test)]
mod tests;
