//! The samplers of the baselines. docs/baselines.md gives the argument for each.

mod adaptive;
mod halving;
mod iterated;
mod lavault;
mod log_star;
mod oblivious;
mod odds;

use elect_algorithms::Size;
use elect_algorithms::baselines::Detection;
use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::UniformPlan;
use elect_channel::{Outcome, Round, Trial};

use crate::Unsupported;
use crate::sampler::TrialSampler;

/// The most steps of a uniform protocol that are gone through one by one: under a second's work.
const MAX_STEPS: u64 = 1 << 26;
/// Covers the cut ends of tables, and counting only 2^100 devices.
const OTHER_NEGLECT: f64 = 1e-15;

pub(crate) fn prepare(
    setup: &Setup,
    n: &Size,
    max_rounds: Round,
) -> Result<Box<dyn TrialSampler>, Unsupported> {
    if n.log2() < 1.0 {
        return Err(Unsupported::TooFew);
    }
    if let Some(plan) = setup.plan::<UniformPlan>() {
        if plan.detection() == Detection::SenderCd {
            Ok(Box::new(oblivious::Oblivious::new(plan, n, max_rounds)?))
        } else {
            Ok(Box::new(adaptive::Adaptive::new(plan, n, max_rounds)?))
        }
    } else if let Some(&plan) = setup.plan() {
        Ok(Box::new(halving::Halving::new(plan, n, max_rounds)))
    } else if let Some(plan) = setup.plan() {
        Ok(Box::new(lavault::prepare(plan, n, max_rounds)?))
    } else if let Some(plan) = setup.plan() {
        Ok(Box::new(log_star::prepare(plan, n, max_rounds)?))
    } else {
        Err(Unsupported::Algorithm)
    }
}

/// A trial in which no device sleeps. It elects after `ended` rounds, unless `cutoff` comes first.
#[inline]
fn always_awake(ended: Option<Round>, cutoff: Round, iterations: Option<u64>) -> Trial {
    let ended = ended.filter(|&rounds| rounds <= cutoff);
    let rounds = ended.unwrap_or(cutoff);
    let energy = u64::try_from(rounds.get()).expect("every sampler limits its rounds");
    Trial {
        outcome: if ended.is_some() {
            Outcome::Elected
        } else {
            Outcome::Censored
        },
        leaders: ended.is_some().into(),
        rounds,
        iterations,
        energy_max: energy,
        energy_mean: energy as f64,
        energy_leader: ended.map(|_| energy),
        ids_assigned: None,
    }
}
