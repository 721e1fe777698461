//! The sampler of `estimate`, `las-vegas-no-cd` and `las-vegas-sender-cd`.
//! docs/cohort.md gives the argument for it.
//!
//! Once for each point:
//!
//! 1. [`plan`] reads the algorithm's schedule as iterations of groups of
//!    instances.
//! 2. [`classify`] finds which instances of a group are live at this n.
//! 3. [`point`] does so for every group, and finds where trials are cut off.
//!
//! Then each [`trial`] goes through the groups, and plays their live instances.
//! [`phase_one`] and [`listening`] sample phase I of those; phase II and the
//! rest run on the device engine.

mod classify;
mod listening;
mod phase_one;
mod plan;
mod point;
mod trial;

#[cfg(test)]
mod tests;

use elect_algorithms::Size;
use elect_channel::{Coins, Fault, Round, Trial};

use crate::sampler::{Prepared, Trace, TrialSampler};
pub(crate) use plan::Plan;
use point::PreparedPoint;

pub(crate) fn prepare(plan: Plan, n: &Size, max_rounds: Round) -> Prepared {
    Ok(Box::new(PreparedPoint::new(plan, n, max_rounds)?))
}

impl TrialSampler for PreparedPoint {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    fn rough_draws(&self) -> f64 {
        self.estimate_draws()
    }

    fn trace_header(&self) -> &'static [&'static str] {
        trial::TRACE_HEADER
    }

    fn run(&self, coins: &mut Coins, trace: Trace) -> Result<Trial, Fault> {
        trial::run(self, coins, trace)
    }
}
