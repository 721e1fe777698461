//! What the cohort engine reads of an algorithm. This is the seam between two crates of this
//! project, and it may change in any release.

use std::sync::Arc;

pub use crate::baselines::coin::geometric;
pub use crate::baselines::halving::Halving;
pub use crate::baselines::lavault::{Lavault, Sweep, Waking};
pub use crate::baselines::monte_carlo_log_star::{Checkpoint, LogStar, Standing};
pub use crate::baselines::uniform::{Step, UniformPlan};
pub use crate::framework::{Iteration, Schedule};
pub use crate::instances::{Group, Run, halving_sum};
use crate::{Estimate, Pairing, Tournament};

/// The common knowledge of an algorithm that the cohort engine can sample.
#[derive(Clone, Debug)]
pub enum Plan {
    /// One instance.
    Estimate(Estimate),
    /// The framework with the tournament.
    NoCd(Arc<Schedule<Tournament>>),
    /// The framework with `pairing` and `few-devices`.
    SenderCd(Arc<Schedule<Pairing>>),
    /// An algorithm with a sampler of its own.
    Baseline(Baseline),
}

/// The common knowledge of a baseline.
#[derive(Clone, Debug)]
pub enum Baseline {
    /// Any protocol in which everyone transmits with one probability.
    Uniform(UniformPlan),
    /// `halving`.
    Halving(Halving),
    /// `lavault`.
    Lavault(Lavault),
    /// `monte-carlo-log-star`.
    LogStar(LogStar),
}
