//! A uniform protocol in Sender-CD. It learns nothing until it ends, so its probabilities are one
//! fixed sequence, and a trial is one draw from the law of its last round.

use elect_algorithms::Size;
use elect_algorithms::plan::UniformPlan;
use elect_channel::{Coins, Fault, Round, Trial};
use rand::RngExt;

use super::odds::Odds;
use super::{MAX_STEPS, OTHER_NEGLECT, always_awake};
use crate::Unsupported;
use crate::sampler::{Log, TrialSampler};

/// Outside this range of log₂ of the expected senders, a round's chance is below [`NEGLIGIBLE`].
const LIVE_LOG2_SENDERS: std::ops::Range<f64> = -64.0..7.0;
const NEGLIGIBLE: f64 = 1e-19;
/// Keeps the table under 50 MB.
const MAX_ENDINGS: usize = 1 << 20;

struct Ending {
    rounds: u64,
    iteration: Option<u64>,
    exponent: f64,
}

pub(super) struct Oblivious {
    /// The rounds in which a trial can end.
    endings: Vec<Ending>,
    /// For each of them, the chance that it has ended by then.
    ended_by: Vec<f64>,
    cutoff: Round,
    last_iteration: Option<u64>,
    neglected: f64,
}

impl Oblivious {
    pub fn new(plan: &UniformPlan, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        let (log2_n, cutoff) = (n.log2(), plan.horizon(n).min(max_rounds));
        let (mut endings, mut ended_by, mut last_iteration) = (Vec::new(), Vec::new(), None);
        let (mut rounds, mut running, mut is_complete) = (0_u64, 1.0, false);
        plan.walk(|step| {
            is_complete = u128::from(rounds) == cutoff.get() || running < NEGLIGIBLE;
            if is_complete || rounds == MAX_STEPS || endings.len() == MAX_ENDINGS {
                return None;
            }
            (rounds, last_iteration) = (rounds + 1, step.iteration);
            if LIVE_LOG2_SENDERS.contains(&(log2_n - step.exponent)) {
                running *= 1.0 - Odds::new(log2_n, step.exponent).lone;
                endings.push(Ending {
                    rounds,
                    iteration: step.iteration,
                    exponent: step.exponent,
                });
                ended_by.push(1.0 - running);
            }
            Some(false)
        });
        if !is_complete {
            return Err(Unsupported::TooLong(Round::new(rounds.into())));
        }
        let neglected = OTHER_NEGLECT + rounds as f64 * NEGLIGIBLE;
        Ok(Self {
            endings,
            ended_by,
            cutoff,
            last_iteration,
            neglected,
        })
    }
}

impl TrialSampler for Oblivious {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    fn rough_draws(&self) -> f64 {
        4.0
    }

    fn log_header(&self) -> &'static [&'static str] {
        &["round", "exponent", "heard"]
    }

    fn run(&self, coins: &mut Coins, mut log: Log) -> Result<Trial, Fault> {
        let uniform: f64 = coins.random();
        let position = self.ended_by.partition_point(|&ended| ended <= uniform);
        let Some(ending) = self.endings.get(position) else {
            return Ok(always_awake(None, self.cutoff, self.last_iteration));
        };
        log.note(&[&(ending.rounds - 1), &ending.exponent, &"message"]);
        Ok(always_awake(
            Some(Round::new(ending.rounds.into())),
            self.cutoff,
            ending.iteration,
        ))
    }
}
