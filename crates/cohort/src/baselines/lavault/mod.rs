//! `lavault`. Its first slots are jammed, so only the devices that may wake in
//! a later one are followed.
//!
//! This file finds the jammed slots. [`jammed`] has what they cost a device,
//! and [`live`] plays the others.

mod jammed;
mod live;

use elect_algorithms::Size;
use elect_algorithms::plan::{Lavault, Waking};
use elect_channel::{Protocol, Round};
use elect_maths::{exp2, log2};

use super::chances::RoundChances;
use super::iterated::{Description, Iterated, Iteration, checked_log2};
use crate::sampler::Prepared;
use jammed::{IndependentWakes, cost_of_waking_once};
use live::LiveSlots;

/// A slot with this many senders expected has a lone one with probability below
/// 10^-14.
const JAMMED_SENDERS: f64 = 36.0;
/// An iteration whose slots pass log n elects about one time in five.
const ROUGH_TRIES: usize = 5;

pub(crate) fn prepare(plan: &Lavault, n: &Size, max_rounds: Round) -> Prepared {
    let log2_n = checked_log2(n)?;
    // A device sends in slot k with probability 2^-(k+1).
    let jammed = (log2_n - 1.0 - log2(JAMMED_SENDERS)).max(0.0) as u64;
    let lone_in_jammed: f64 = (1..=jammed)
        .map(|slot| RoundChances::new(log2_n, (slot + 1) as f64).lone)
        .sum();
    let crowd = if jammed == 0 {
        n.to_f64()
    } else {
        exp2(log2_n - jammed as f64)
    };

    let mut independent_wakes = IndependentWakes::new(log2_n);
    let mut iterations = Vec::new();
    let mut rough_live_iterations = ROUGH_TRIES;
    for planned in plan.iterations.iter() {
        let is_live = planned.slots > jammed.into();
        let jammed_slots = planned.slots.min(jammed.into()) as u64;
        let cost = match plan.waking {
            Waking::Independent => independent_wakes.cost_through(jammed_slots),
            Waking::Once => cost_of_waking_once(jammed_slots, is_live),
        };
        iterations.push(Iteration {
            announcement: planned.announcement(),
            crowd: if is_live { crowd } else { 0.0 },
            cost,
        });
        if is_live && (planned.slots as f64) < log2_n {
            rough_live_iterations += 1;
        }
    }

    let description = Description {
        cutoff: plan.horizon().min(max_rounds),
        neglected: lone_in_jammed * iterations.len() as f64,
        rough_draws: rough_live_iterations as f64 * (20.0 + 10.0 * crowd),
        iterations,
    };
    let live_part = LiveSlots {
        plan: plan.clone(),
        jammed,
    };
    Ok(Box::new(Iterated::new(live_part, description, n)))
}
