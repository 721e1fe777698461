//! Uniform protocols, in which all devices transmit with one probability.
//!
//! With collision detection that probability depends on what was heard, so
//! [`adaptive`] draws step after step. In Sender-CD it does not, so
//! [`oblivious`] tabulates the whole protocol once.

mod adaptive;
mod oblivious;

use elect_algorithms::Size;
use elect_algorithms::baselines::Detection;
use elect_algorithms::plan::UniformPlan;
use elect_channel::Round;

use crate::sampler::Prepared;
use adaptive::Adaptive;
use oblivious::Oblivious;

/// The most steps that are gone through one by one: under a second's work.
const MAX_STEPS: u64 = 1 << 26;

pub(crate) fn prepare(plan: &UniformPlan, n: &Size, max_rounds: Round) -> Prepared {
    let cutoff = plan.horizon(n).min(max_rounds);
    if plan.detection() == Detection::SenderCd {
        Ok(Box::new(Oblivious::new(plan, n, cutoff)?))
    } else {
        Ok(Box::new(Adaptive::new(plan, n, cutoff)?))
    }
}
