//! Which built-in sampler serves which plan.
//!
//! A plan is the common knowledge that an algorithm leaves in its `Setup`. Its
//! type tells the algorithm. A new built-in sampler adds one line here.

use elect_algorithms::catalogue::{Setup, Unsupported};
use elect_algorithms::plan::{
    Halving, Lavault, LogLogStar, LogStar, NoCdPlan, SenderCdPlan, UniformPlan,
};
use elect_algorithms::{Estimate, Size};
use elect_channel::Round;

use crate::baselines::{halving, lavault, log_log_star, log_star, uniform};
use crate::paper::{self, Plan};
use crate::sampler::Prepared;

/// Prepares the sampler for the plan in `setup`.
pub(crate) fn sampler(setup: &Setup, n: &Size, max_rounds: Round) -> Prepared {
    if let Some(plan) = setup.plan::<Estimate>() {
        paper::prepare(Plan::Estimate(plan.clone()), n, max_rounds)
    } else if let Some(plan) = setup.plan::<NoCdPlan>() {
        paper::prepare(Plan::NoCd(plan.clone()), n, max_rounds)
    } else if let Some(plan) = setup.plan::<SenderCdPlan>() {
        paper::prepare(Plan::SenderCd(plan.clone()), n, max_rounds)
    } else if n.log2() < 1.0 {
        // Every sampler below assumes at least two devices.
        Err(Unsupported::TooFew)
    } else if let Some(plan) = setup.plan::<UniformPlan>() {
        uniform::prepare(plan, n, max_rounds)
    } else if let Some(plan) = setup.plan::<Halving>() {
        halving::prepare(plan, n, max_rounds)
    } else if let Some(plan) = setup.plan::<Lavault>() {
        lavault::prepare(plan, n, max_rounds)
    } else if let Some(plan) = setup.plan::<LogStar>() {
        log_star::prepare(plan, n, max_rounds)
    } else if let Some(plan) = setup.plan::<LogLogStar>() {
        log_log_star::prepare(plan, n, max_rounds)
    } else {
        Err(Unsupported::Algorithm)
    }
}
