//! What [`Cohort`](crate::Cohort) asks of the sampler behind it.

use elect_algorithms::catalogue::Sampler;
use elect_channel::{Coins, Fault, Trial};

/// One point of one kind of algorithm, prepared. The methods are those of `Cohort`.
pub(crate) trait TrialSampler: Send + Sync {
    fn neglected(&self) -> f64;
    fn rough_draws(&self) -> f64;
    fn log_header(&self) -> &'static [&'static str];
    fn run(&self, coins: &mut Coins, log: Log) -> Result<Trial, Fault>;
}

/// A sampler that came with its protocol. It keeps no log.
impl TrialSampler for Box<dyn Sampler> {
    fn neglected(&self) -> f64 {
        Sampler::neglected(&**self)
    }

    /// A guess, which is good enough to pace the work.
    fn rough_draws(&self) -> f64 {
        1000.0
    }

    fn log_header(&self) -> &'static [&'static str] {
        &[]
    }

    fn run(&self, coins: &mut Coins, _: Log) -> Result<Trial, Fault> {
        self.sample(coins)
    }
}

/// The rows of a trace, if one is kept.
pub(crate) struct Log<'a>(pub Option<&'a mut Vec<Vec<String>>>);

impl Log<'_> {
    #[inline]
    pub fn note(&mut self, cells: &[&dyn std::fmt::Display]) {
        if let Some(rows) = &mut self.0 {
            rows.push(cells.iter().map(ToString::to_string).collect());
        }
    }
}
