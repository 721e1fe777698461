//! What the cohort engine and the exact computation read of an algorithm. This
//! is a seam between crates of this project, and it may change in any release.

pub use crate::baselines::coin::geometric;
pub use crate::baselines::halving::Halving;
pub use crate::baselines::lavault::{Lavault, LavaultIteration, Waking};
pub use crate::baselines::monte_carlo_log_log_star::LogLogStar;
pub use crate::baselines::monte_carlo_log_star::{Calls, Checkpoint, LogStar};
pub use crate::baselines::uniform::{UniformPlan, UniformStep};
pub use crate::paper::s3_1_instances::{Batch, Group, halving_sum};
pub use crate::paper::s3_2_derandomized::DerandomizedPlan;
pub use crate::paper::s4_1_framework::{Iteration, Schedule};
pub use crate::paper::s5_2_sender_cd::sender_cd_specification;

/// The plan of `las-vegas-no-cd`: the framework with the tournament.
pub type NoCdPlan = std::sync::Arc<Schedule<crate::Tournament>>;
/// The plan of `las-vegas-sender-cd`: the framework with `pairing` and
/// `few-devices`.
pub type SenderCdPlan = std::sync::Arc<Schedule<crate::Pairing>>;
