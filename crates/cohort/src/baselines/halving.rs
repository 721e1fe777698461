//! `halving`, by the number of candidates.

use elect_algorithms::{Size, plan};
use elect_channel::{Coins, Fault, Round, Trial};

use super::{OTHER_NEGLECT, always_awake};
use crate::sampler::{Log, TrialSampler};
use crate::step::MAX_COUNTED;
use elect_maths::draws::binomial;

/// The first rounds are taken at once, while 2 to this power candidates are expected to be left.
/// They are all collisions unless fewer than two are, which has probability below 65·e^-63.
const LOG2_LEFT: f64 = 6.0;

pub(super) struct Halving {
    counted: f64,
    skipped: u64,
    /// The chance that one of the counted devices transmits in all the skipped rounds.
    survival: f64,
    cutoff: Round,
}

impl Halving {
    pub fn new(plan: plan::Halving, n: &Size, max_rounds: Round) -> Self {
        let (counted, skipped) = (n.to_f64().min(MAX_COUNTED), (n.log2() - LOG2_LEFT) as u64);
        let left = if skipped == 0 {
            counted
        } else {
            elect_maths::exp2(n.log2() - skipped as f64)
        };
        let cutoff = plan.horizon_at(n).min(max_rounds);
        Self {
            counted,
            skipped,
            survival: left / counted,
            cutoff,
        }
    }
}

impl TrialSampler for Halving {
    fn neglected(&self) -> f64 {
        OTHER_NEGLECT
    }

    fn rough_draws(&self) -> f64 {
        6.0 * elect_maths::log2(self.counted * self.survival)
    }

    fn log_header(&self) -> &'static [&'static str] {
        &["round", "candidates", "senders"]
    }

    fn run(&self, coins: &mut Coins, mut log: Log) -> Result<Trial, Fault> {
        let mut candidates = binomial(coins, self.counted, self.survival);
        let mut round = Round::new(self.skipped.into());
        while round < self.cutoff {
            let senders = binomial(coins, candidates as f64, 0.5);
            log.note(&[&round, &candidates, &senders]);
            round += 1;
            match senders {
                0 => {}
                1 => return Ok(always_awake(Some(round), self.cutoff, None)),
                _ => candidates = senders,
            }
        }
        Ok(always_awake(None, self.cutoff, None))
    }
}
