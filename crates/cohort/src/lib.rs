//! The cohort engine: trials with the device engine's distribution, for n up to 2^(2^48).
//!
//! A device that has heard nothing acts on its own coins alone, so the law of its energy is known in
//! advance. A trial therefore follows only the devices that join an instance in which somebody could
//! be heard. docs/cohort.md gives the whole argument.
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

mod background;
mod binomial;
mod course;
mod law;
mod mutation;
mod phase_one;
mod population;
mod step;
mod walk;

#[cfg(test)]
mod tests;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, Table};
use elect_channel::{Coins, Fault, Round, Trial};

use course::Course;
use walk::Walk;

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
}

/// One point, prepared for any number of trials.
pub struct Cohort(Course);

impl Cohort {
    /// Prepares `setup` for `n` devices. Trials are censored after `max_rounds`.
    pub fn new(setup: &Setup, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        Course::new(setup.plan().ok_or(Unsupported::Algorithm)?, n, max_rounds).map(Self)
    }

    /// A bound on the probability, in one trial, of all the events that the engine leaves out.
    pub fn neglected(&self) -> f64 {
        self.0.neglected
    }

    /// Roughly how many random numbers a trial draws. It only paces the work.
    pub fn rough_draws(&self) -> f64 {
        self.0.rough_draws()
    }

    /// One trial.
    pub fn run(&self, coins: &mut Coins) -> Result<Trial, Fault> {
        Walk::new(&self.0, coins, None).finish()
    }

    /// The same trial as [`Self::run`], with a line for each instance that it followed.
    pub fn trace(&self, coins: &mut Coins) -> Result<(Trial, Table), Fault> {
        let mut table = Table { header: walk::LOG_HEADER.to_vec(), rows: Vec::new() };
        let trial = Walk::new(&self.0, coins, Some(&mut table.rows)).finish()?;
        Ok((trial, table))
    }
}
