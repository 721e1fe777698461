//! The cohort engine: trials with the device engine's distribution, for n up to 2^(2^48).
//!
//! A device that has heard nothing acts on its own coins alone, so the law of its energy is known in
//! advance. A trial therefore follows only the devices that join an instance in which somebody could
//! be heard. docs/cohort.md gives the whole argument. The baselines have samplers of their own,
//! which docs/baselines.md describes.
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
mod baselines;
mod course;
mod law;
mod listening;
mod mutation;
mod occupancy;
mod phase_one;
mod population;
mod sampler;
mod step;
mod walk;

#[cfg(test)]
mod tests;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, Table};
use elect_channel::{Coins, Fault, Round, Trial};

use course::{Course, Plan};
pub use elect_algorithms::catalogue::Unsupported;
use sampler::{Log, TrialSampler};

/// One point, prepared for any number of trials.
pub struct Cohort(Box<dyn TrialSampler>);

impl Cohort {
    /// Prepares `setup` for `n` devices. Trials are censored after `max_rounds`.
    pub fn new(setup: &Setup, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        let sampler: Box<dyn TrialSampler> = if let Some(own) = setup.sampler(n, max_rounds) {
            Box::new(own?)
        } else if let Some(plan) = Plan::of(setup) {
            Box::new(Course::new(&plan, n, max_rounds)?)
        } else {
            baselines::prepare(setup, n, max_rounds)?
        };
        Ok(Self(sampler))
    }

    /// A bound on the probability, in one trial, of all the events that the engine leaves out.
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
        self.0.run(coins, Log(None))
    }

    /// The same trial as [`Self::run`], with a line for each instance or round that it followed.
    pub fn trace(&self, coins: &mut Coins) -> Result<(Trial, Table), Fault> {
        let mut table = Table {
            header: self.0.log_header().to_vec(),
            rows: Vec::new(),
        };
        let trial = self.0.run(coins, Log(Some(&mut table.rows)))?;
        Ok((trial, table))
    }
}
