//! How a protocol gets onto the cohort engine: by a sampler of its own.

use elect_channel::{Coins, Fault, Round, Trial};

/// Draws whole trials of one protocol, at one n, without running each device.
///
/// Hand it to [`Setup::with_sampler`](super::Setup::with_sampler). Its trials
/// must have the distribution that the protocol has on the device engine, which
/// `elect::verify` tests at small n. docs/add-a-protocol.md has an example.
pub trait Sampler: Send + Sync + 'static {
    /// One trial, from these coins and nothing else.
    fn sample(&self, coins: &mut Coins) -> Result<Trial, Fault>;

    /// A bound on the probability, in one trial, of all the events that the
    /// sampler leaves out; 0 if it is exact. It becomes the summary's
    /// `neglected_probability`.
    fn neglected(&self) -> f64;
}

/// Why the cohort engine cannot run a point.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// It has no sampler for the algorithm.
    #[error("the cohort engine does not run this algorithm")]
    Algorithm,
    /// `max_rounds` is less than the algorithm's fixed length.
    #[error("max_rounds would censor every trial; give at least {0}")]
    AlwaysCensored(Round),
    /// It would have to follow too many devices.
    #[error(
        "with these constants an instance holds over 2^26 devices; use fewer slots or more listens"
    )]
    TooCrowded,
    /// It would have to go through too many rounds one by one.
    #[error(
        "a trial has too many rounds to go through; lower n, or give max_rounds of at most {0}"
    )]
    TooLong(Round),
    /// Its tables or crowds, which grow with log n, would be too large.
    #[error("the cohort engine runs this algorithm up to n = 2^{0}; lower n")]
    TooMany(u32),
    /// A baseline's sampler needs two devices.
    #[error("an election needs two devices; give n of at least 2")]
    TooFew,
    /// A reason of a [`Sampler`]'s own. It should say what to change.
    #[error("{0}")]
    Other(String),
}
