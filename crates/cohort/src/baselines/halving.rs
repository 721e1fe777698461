//! `halving`. The candidates are alike, so a trial follows only their number.

use elect_algorithms::Size;
use elect_algorithms::plan::Halving;
use elect_channel::{Coins, Fault, Round, Trial};
use elect_maths::draws::binomial;
use elect_maths::{exp2, log2};

use super::always_awake;
use crate::sampler::{Prepared, Trace, TrialSampler};
use crate::shared::NEGLECTED_BY_SHORTCUTS;
use crate::shared::headcount::Headcount;

/// The first rounds are taken at once, for as long as 2 to this power
/// candidates are expected to be left. They are all collisions unless fewer
/// than two are left, which has probability below 65·e^-63.
const LOG2_LEFT: f64 = 6.0;

struct HalvingSampler {
    /// See [`Headcount::counted`].
    counted: f64,
    /// How many rounds are taken at once.
    skipped: u64,
    /// The chance that one of the counted devices transmits in all of those.
    survival: f64,
    cutoff: Round,
}

pub(crate) fn prepare(plan: &Halving, n: &Size, max_rounds: Round) -> Prepared {
    let counted = Headcount::new(n).counted;
    let skipped = (n.log2() - LOG2_LEFT).max(0.0) as u64;
    let expected_left = if skipped == 0 {
        counted
    } else {
        exp2(n.log2() - skipped as f64)
    };
    Ok(Box::new(HalvingSampler {
        counted,
        skipped,
        survival: expected_left / counted,
        cutoff: plan.horizon_at(n).min(max_rounds),
    }))
}

impl TrialSampler for HalvingSampler {
    fn neglected(&self) -> f64 {
        NEGLECTED_BY_SHORTCUTS
    }

    /// A few draws for each round that is not skipped.
    fn rough_draws(&self) -> f64 {
        6.0 * log2(self.counted * self.survival)
    }

    fn trace_header(&self) -> &'static [&'static str] {
        &["round", "candidates", "senders"]
    }

    fn run(&self, coins: &mut Coins, mut trace: Trace) -> Result<Trial, Fault> {
        let mut candidates = binomial(coins, self.counted, self.survival);
        let mut round = Round::new(self.skipped.into());
        while round < self.cutoff {
            let senders = binomial(coins, candidates as f64, 0.5);
            trace.add_row(&[&round, &candidates, &senders]);
            round += 1;
            match senders {
                0 => {}
                1 => return Ok(always_awake::elected(round, self.cutoff, None)),
                _ => candidates = senders,
            }
        }
        Ok(always_awake::censored(self.cutoff, None))
    }
}
