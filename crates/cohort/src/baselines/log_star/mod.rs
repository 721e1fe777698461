//! `monte-carlo-log-star`. Its instances are numbered from 1, and a device
//! joins instance j with probability j/2^(j+1).
//!
//! So the first instances are jammed, and those far past log n are empty. This
//! file finds the ones between, and [`live`] plays them.

mod live;

use std::f64::consts::LN_2;

use elect_algorithms::Size;
use elect_algorithms::plan::LogStar;
use elect_channel::{Protocol, Round};
use elect_maths::{exp, exp2, ln_1p, log2};

use super::chances::RoundChances;
use super::iterated::{Description, Iterated, Iteration, checked_log2};
use crate::sampler::{Prepared, TrialSampler};
use crate::shared::distribution::Distribution;
use live::{LiveInstance, LiveInstances};

/// An instance is jammed if it is crowded and expects fewer lone calls than
/// this. Earlier ones expect far fewer, so their sum stays well under 10^-9.
const JAMMED_LONE_CALLS: f64 = 1e-12;
/// Instances this far past log n are taken to be empty. All of them together
/// expect about 2^-65·log n devices.
const SPARE_INSTANCES: u64 = 64;
/// What an instance costs a device that hears nothing: a call, a listen for its
/// echo, and a listen in another slot.
const UNHEARD_ENERGY: u64 = 3;

pub(crate) fn prepare(plan: &LogStar, n: &Size, max_rounds: Round) -> Prepared {
    checked_log2(n)?;
    Ok(sampler(plan, n, max_rounds))
}

/// For an n that has passed [`checked_log2`].
pub(super) fn sampler(plan: &LogStar, n: &Size, max_rounds: Round) -> Box<dyn TrialSampler> {
    let log2_n = n.log2();
    let mut jammed = 0;
    let mut lone_in_jammed = 0.0;
    while let Some(lone_calls) = lone_calls_if_jammed(plan, log2_n, jammed + 1) {
        jammed += 1;
        lone_in_jammed += lone_calls;
    }
    let last_live = log2_n as u64 + SPARE_INSTANCES;
    let devices_past_live = exp2(log2_n + log2_beyond(last_live));

    let mut iterations = Vec::new();
    let mut by_iteration = Vec::new();
    for checkpoint in plan.checkpoints.iter() {
        // This iteration's instances come after `before`. They are jammed up to
        // `last_jammed`, and then live up to `last`.
        let before = checkpoint.first - 1;
        let last_jammed = jammed.clamp(before, checkpoint.last);
        let last = checkpoint.last.min(last_live);
        let log2_joins_live = log2_between(last_jammed, last);
        iterations.push(Iteration {
            announcement: checkpoint.announcement(),
            crowd: exp2(log2_n + log2_joins_live),
            cost: cost_unless_live(before, last_jammed, log2_joins_live),
        });
        by_iteration.push(live_instances(last_jammed, last));
    }

    let slots_near_log_n = plan.slots(log2_n as u64) as f64;
    let description = Description {
        cutoff: plan.horizon().min(max_rounds),
        neglected: lone_in_jammed * most_runs(plan) as f64
            + devices_past_live * iterations.len() as f64,
        rough_draws: 100.0 + (4.0 * n.to_f64()).min(40.0 * slots_near_log_n),
        iterations,
    };
    let live_part = LiveInstances {
        plan: plan.clone(),
        by_iteration,
    };
    Box::new(Iterated::new(live_part, description, n))
}

/// The most iterations that run one instance. Only those of
/// `monte-carlo-log-log-star` overlap.
fn most_runs(plan: &LogStar) -> usize {
    let mut most = 1;
    for (index, checkpoint) in plan.checkpoints.iter().enumerate() {
        let onwards = &plan.checkpoints[index..];
        most = most.max(onwards.partition_point(|later| later.first <= checkpoint.last));
    }
    most
}

/// The lone calls that `instance` expects, if it is jammed.
fn lone_calls_if_jammed(plan: &LogStar, log2_n: f64, instance: u64) -> Option<f64> {
    let exponent = plan.call_exponent(instance);
    let lone_calls = plan.slots(instance) as f64 * RoundChances::new(log2_n, exponent).lone;
    let is_crowded = exponent < log2_n;
    if is_crowded && lone_calls < JAMMED_LONE_CALLS {
        Some(lone_calls)
    } else {
        None
    }
}

/// The instances in `after + 1..=last`.
fn live_instances(after: u64, last: u64) -> Vec<LiveInstance> {
    let mut instances = Vec::new();
    for number in after + 1..=last {
        let log2_share = log2_between(number - 1, number) - log2_between(number - 1, last);
        instances.push(LiveInstance {
            number,
            share: exp2(log2_share),
        });
    }
    instances
}

/// The cost of an iteration whose jammed instances are `before +
/// 1..=last_jammed`, for a device that joins no live one.
fn cost_unless_live(before: u64, last_jammed: u64, log2_joins_live: f64) -> Distribution {
    if last_jammed <= before {
        return Distribution::constant(0);
    }
    let ln_joins = log2_between(before, last_jammed) * LN_2 - ln_1p(-exp2(log2_joins_live));
    let mut ln_probabilities = vec![f64::NEG_INFINITY; UNHEARD_ENERGY as usize + 1];
    ln_probabilities[0] = ln_1p(-exp(ln_joins));
    ln_probabilities[UNHEARD_ENERGY as usize] = ln_joins;
    Distribution::from_logarithms(0, ln_probabilities)
}

/// log₂ of the chance that a device draws an instance after `instance`.
fn log2_beyond(instance: u64) -> f64 {
    log2((instance + 2) as f64) - (instance + 1) as f64
}

/// log₂ of the chance that it draws one in `after + 1..=last`.
fn log2_between(after: u64, last: u64) -> f64 {
    if last <= after {
        return f64::NEG_INFINITY;
    }
    log2_beyond(after) + ln_1p(-exp2(log2_beyond(last) - log2_beyond(after))) / LN_2
}
