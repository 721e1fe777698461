//! A uniform protocol that hears collisions. Each step is drawn, and the protocol's own code
//! chooses the next.

use elect_algorithms::Size;
use elect_algorithms::plan::UniformPlan;
use elect_channel::{Coins, Fault, Round, Streams, Trial};
use rand::RngExt;

use super::odds::Odds;
use super::{MAX_STEPS, OTHER_NEGLECT, always_awake};
use crate::Unsupported;
use crate::sampler::{Log, TrialSampler};

pub(super) struct Adaptive {
    plan: UniformPlan,
    log2_n: f64,
    cutoff: Round,
}

impl Adaptive {
    pub fn new(plan: &UniformPlan, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        let (cutoff, longest) = (plan.horizon(n).min(max_rounds), plan.rounds(MAX_STEPS));
        if cutoff > longest {
            return Err(Unsupported::TooLong(longest));
        }
        Ok(Self {
            plan: plan.clone(),
            log2_n: n.log2(),
            cutoff,
        })
    }

    /// A trial, and the steps that it took.
    fn play(&self, coins: &mut Coins, mut log: Log) -> (Trial, u64) {
        let (mut steps, mut ended, mut iterations) = (0, None, None);
        let rounds_per_step = self.plan.rounds(1).get() - self.plan.rounds(0).get();
        self.plan.walk(|step| {
            let round = Round::new(rounds_per_step) * steps.into();
            if round >= self.cutoff {
                return None;
            }
            (steps, iterations) = (steps + 1, step.iteration);
            let Odds { silence, lone } = Odds::new(self.log2_n, step.exponent);
            let (heard, collided) = match coins.random::<f64>() {
                uniform if uniform < lone => ("message", None),
                uniform if uniform < lone + silence => ("silence", Some(false)),
                _ => ("collision", Some(true)),
            };
            log.note(&[&round, &step.stage, &step.exponent, &heard]);
            ended = collided.is_none().then(|| self.plan.rounds(steps));
            collided
        });
        (always_awake(ended, self.cutoff, iterations), steps)
    }
}

impl TrialSampler for Adaptive {
    fn neglected(&self) -> f64 {
        OTHER_NEGLECT
    }

    /// Only running a protocol can tell its length, so this takes the median of a few fixed trials.
    fn rough_draws(&self) -> f64 {
        let streams = Streams::new(0, "rough draws");
        let mut steps = [0, 1, 2, 3, 4].map(|i| self.play(&mut streams.trial(i), Log(None)).1);
        steps.sort_unstable();
        10.0 + 2.0 * steps[2] as f64
    }

    fn log_header(&self) -> &'static [&'static str] {
        &["round", "stage", "exponent", "heard"]
    }

    fn run(&self, coins: &mut Coins, log: Log) -> Result<Trial, Fault> {
        Ok(self.play(coins, log).0)
    }
}
