//! What [`Cohort`](crate::Cohort) asks of the sampler behind it.
//!
//! The built-in samplers implement [`TrialSampler`]. A protocol's own sampler
//! implements the smaller, public [`Sampler`], and [`OwnSampler`] adapts it.

use std::fmt::Display;

use elect_algorithms::catalogue::{Sampler, Unsupported};
use elect_channel::{Coins, Fault, Round, Trial};

/// One point of one kind of algorithm, ready for trials.
pub(crate) trait TrialSampler: Send + Sync {
    /// See [`Cohort::neglected`](crate::Cohort::neglected).
    fn neglected(&self) -> f64;

    /// See [`Cohort::rough_draws`](crate::Cohort::rough_draws).
    fn rough_draws(&self) -> f64;

    /// The names of the cells in each row of a trace.
    fn trace_header(&self) -> &'static [&'static str];

    /// One trial, which must not depend on whether it is traced.
    fn run(&self, coins: &mut Coins, trace: Trace) -> Result<Trial, Fault>;
}

/// The sampler for a point, or the reason that there is none.
pub(crate) type Prepared = Result<Box<dyn TrialSampler>, Unsupported>;

/// Where the rows of a trace go.
pub(crate) enum Trace<'a> {
    Off,
    Into(&'a mut Vec<Vec<String>>),
}

impl Trace<'_> {
    /// The cells are formatted only if the trace is kept.
    #[inline]
    pub fn add_row(&mut self, cells: &[&dyn Display]) {
        if let Self::Into(rows) = self {
            rows.push(cells.iter().map(ToString::to_string).collect());
        }
    }
}

/// A sampler that came with its protocol. Its numbers are stored and cited like
/// any others, so those that cannot be right are refused here.
pub(crate) struct OwnSampler {
    sampler: Box<dyn Sampler>,
    /// Asked for once, so that the value reported is the value checked.
    neglected: f64,
    max_rounds: Round,
}

impl OwnSampler {
    pub fn new(sampler: Box<dyn Sampler>, max_rounds: Round) -> Result<Self, Unsupported> {
        let neglected = sampler.neglected();
        if !(0.0..=1.0).contains(&neglected) {
            return Err(Unsupported::Other(format!(
                "the protocol's sampler gives {neglected} as its neglected probability; \
                 Sampler::neglected must be from 0 to 1"
            )));
        }
        Ok(Self {
            sampler,
            neglected,
            max_rounds,
        })
    }
}

impl TrialSampler for OwnSampler {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    /// A guess, which is good enough to pace the work.
    fn rough_draws(&self) -> f64 {
        1000.0
    }

    /// It keeps no trace.
    fn trace_header(&self) -> &'static [&'static str] {
        &[]
    }

    fn run(&self, coins: &mut Coins, _: Trace) -> Result<Trial, Fault> {
        let trial = self.sampler.sample(coins)?;
        if trial.rounds > self.max_rounds {
            return Err(Fault::PastMaxRounds {
                max_rounds: self.max_rounds,
                rounds: trial.rounds,
            });
        }
        Ok(trial)
    }
}
