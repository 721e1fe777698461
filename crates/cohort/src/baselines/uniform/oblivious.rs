//! A uniform protocol in Sender-CD. It learns nothing until it ends, so its
//! probabilities are one fixed sequence, and a trial is one draw from the
//! distribution of its last round.

use std::ops::Range;

use elect_algorithms::Size;
use elect_algorithms::catalogue::Unsupported;
use elect_algorithms::plan::UniformPlan;
use elect_channel::{Coins, Fault, Round, Trial};
use rand::RngExt;

use super::MAX_STEPS;
use crate::baselines::always_awake;
use crate::baselines::chances::RoundChances;
use crate::sampler::{Trace, TrialSampler};
use crate::shared::NEGLECTED_BY_SHORTCUTS;

/// A chance that the table may leave out. Once in each of [`MAX_STEPS`] rounds,
/// it still sums to under 10^-11.
const NEGLIGIBLE: f64 = 1e-19;
/// Outside this range of log₂ of the expected senders, the chance of a lone one
/// is below [`NEGLIGIBLE`].
const LIVE_LOG2_SENDERS: Range<f64> = -64.0..7.0;
/// Keeps the table under 50 MB.
const MAX_LIVE_ROUNDS: usize = 1 << 20;

/// A round in which a trial can end.
struct LiveRound {
    /// The length of a trial that ends here.
    rounds: u64,
    iteration: Option<u64>,
    exponent: f64,
}

pub(super) struct Oblivious {
    live_rounds: Vec<LiveRound>,
    /// For each live round, the chance that a trial has ended by then.
    ended_by: Vec<f64>,
    cutoff: Round,
    /// The iteration in which a trial is censored.
    last_iteration: Option<u64>,
    neglected: f64,
}

impl Oblivious {
    /// Goes through the rounds until the cutoff, or until a trial is all but
    /// sure to have ended.
    pub fn new(plan: &UniformPlan, n: &Size, cutoff: Round) -> Result<Self, Unsupported> {
        let log2_n = n.log2();
        let mut live_rounds = Vec::new();
        let mut ended_by = Vec::new();
        let mut last_iteration = None;
        let mut rounds = 0_u64;
        let mut still_running = 1.0;
        let mut is_complete = false;
        plan.for_each_step(|step| {
            is_complete = u128::from(rounds) == cutoff.get() || still_running < NEGLIGIBLE;
            if is_complete || rounds == MAX_STEPS || live_rounds.len() == MAX_LIVE_ROUNDS {
                return None;
            }
            rounds += 1;
            last_iteration = step.iteration;
            if LIVE_LOG2_SENDERS.contains(&(log2_n - step.exponent)) {
                still_running *= 1.0 - RoundChances::new(log2_n, step.exponent).lone;
                live_rounds.push(LiveRound {
                    rounds,
                    iteration: step.iteration,
                    exponent: step.exponent,
                });
                ended_by.push(1.0 - still_running);
            }
            // In Sender-CD no step sounds like a collision.
            Some(false)
        });
        if !is_complete {
            return Err(Unsupported::TooLong(Round::new(rounds.into())));
        }
        Ok(Self {
            live_rounds,
            ended_by,
            cutoff,
            last_iteration,
            neglected: NEGLECTED_BY_SHORTCUTS + rounds as f64 * NEGLIGIBLE,
        })
    }
}

impl TrialSampler for Oblivious {
    fn neglected(&self) -> f64 {
        self.neglected
    }

    /// One draw, and a search that costs about as much as three more.
    fn rough_draws(&self) -> f64 {
        4.0
    }

    fn trace_header(&self) -> &'static [&'static str] {
        &["round", "exponent", "heard"]
    }

    fn run(&self, coins: &mut Coins, mut trace: Trace) -> Result<Trial, Fault> {
        let uniform: f64 = coins.random();
        let index = self.ended_by.partition_point(|&ended| ended <= uniform);
        let Some(last) = self.live_rounds.get(index) else {
            return Ok(always_awake::censored(self.cutoff, self.last_iteration));
        };
        trace.add_row(&[&(last.rounds - 1), &last.exponent, &"message"]);
        let rounds = Round::new(last.rounds.into());
        Ok(always_awake::elected(rounds, self.cutoff, last.iteration))
    }
}
