//! The cohort engine: trials with the device engine's distribution, for n up to
//! 2^(2^48).
//!
//! A device that has heard nothing acts on its own coins alone, so the
//! distribution of its energy is known in advance. A trial therefore follows
//! only the devices that join an instance in which somebody could be heard.
//!
//! ```
//! use elect_algorithms::{Size, catalogue::find};
//! use elect_channel::{Outcome, Round, Streams};
//! use elect_cohort::Cohort;
//!
//! let n: Size = "2^2^40".parse()?;
//! let setup = find("las-vegas-no-cd").unwrap().setup(&n, &[("constants", "lean")])?;
//! let cohort = Cohort::new(&setup, &n, Round::HORIZON)?;
//! let trial = cohort.run(&mut Streams::new(1, "example").trial(0))?;
//! assert_eq!(trial.outcome, Outcome::Elected);
//! assert!(trial.iterations >= Some(40) && cohort.neglected() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The parts
//!
//! A [`Cohort`] wraps one sampler. Each module imports only from those below it
//! in this list, and `paper` and `baselines` not from each other.
//!
//! - `built_in` says which sampler serves which plan.
//! - `paper` is the sampler of the paper's algorithms. docs/cohort.md gives the
//!   argument for it.
//! - `baselines` has the samplers that docs/baselines.md describes.
//! - `shared` has what those two have in common: the population of a trial, and
//!   the energy of the devices that it does not follow.
//! - `sampler` has the trait of all samplers, and the adapter for a
//!   [`Sampler`](elect_algorithms::catalogue::Sampler) that comes with its
//!   protocol.
//! - `mutation` has the deliberate errors that the tests must notice.

mod baselines;
mod built_in;
mod mutation;
mod paper;
mod sampler;
mod shared;

#[cfg(test)]
mod tests;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, Table};
use elect_channel::{Coins, Fault, Round, Trial};

pub use elect_algorithms::catalogue::Unsupported;
use sampler::{OwnSampler, Trace, TrialSampler};

/// One point, prepared for any number of trials.
pub struct Cohort(Box<dyn TrialSampler>);

impl Cohort {
    /// Prepares `setup` for `n` devices. Trials are censored after
    /// `max_rounds`.
    pub fn new(setup: &Setup, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        let sampler: Box<dyn TrialSampler> = match setup.sampler(n, max_rounds) {
            Some(own) => Box::new(OwnSampler::new(own?, max_rounds)?),
            None => built_in::sampler(setup, n, max_rounds)?,
        };
        Ok(Self(sampler))
    }

    /// A bound on the probability, in one trial, of all the events that the
    /// engine leaves out.
    pub fn neglected(&self) -> f64 {
        self.0.neglected()
    }

    /// Roughly how many random numbers a trial draws. It only paces the work.
    #[doc(hidden)]
    pub fn rough_draws(&self) -> f64 {
        self.0.rough_draws()
    }

    /// One trial.
    pub fn run(&self, coins: &mut Coins) -> Result<Trial, Fault> {
        self.0.run(coins, Trace::Off)
    }

    /// The same trial as [`Self::run`], with a line for each instance or round
    /// that it followed.
    pub fn trace(&self, coins: &mut Coins) -> Result<(Trial, Table), Fault> {
        let mut table = Table {
            header: self.0.trace_header().to_vec(),
            rows: Vec::new(),
        };
        let trial = self.0.run(coins, Trace::Into(&mut table.rows))?;
        Ok((trial, table))
    }
}
