//! A uniform protocol that hears collisions. Each step is drawn, and the
//! protocol's own code chooses the next.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Unsupported;
use elect_algorithms::plan::UniformPlan;
use elect_channel::{Coins, Fault, Round, Streams, Trial};
use rand::RngExt;

use super::MAX_STEPS;
use crate::baselines::always_awake;
use crate::baselines::chances::{ChanceTable, RoundChances};
use crate::sampler::{Trace, TrialSampler};
use crate::shared::NEGLECTED_BY_SHORTCUTS;

pub(super) struct Adaptive {
    plan: UniformPlan,
    chances: ChanceTable,
    cutoff: Round,
}

/// What a step sounded like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heard {
    Message,
    Silence,
    Collision,
}

impl Heard {
    fn draw(coins: &mut Coins, chances: RoundChances) -> Self {
        let uniform: f64 = coins.random();
        if uniform < chances.lone {
            Self::Message
        } else if uniform < chances.lone + chances.silence {
            Self::Silence
        } else {
            Self::Collision
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Message => "message",
            Self::Silence => "silence",
            Self::Collision => "collision",
        }
    }
}

/// How far a trial has got.
#[derive(Default)]
struct Progress {
    steps: u64,
    iteration: Option<u64>,
    has_leader: bool,
}

impl Adaptive {
    pub fn new(plan: &UniformPlan, n: &Size, cutoff: Round) -> Result<Self, Unsupported> {
        let longest = plan.rounds(MAX_STEPS);
        if cutoff > longest {
            return Err(Unsupported::TooLong(longest));
        }
        Ok(Self {
            plan: plan.clone(),
            chances: ChanceTable::new(n.log2()),
            cutoff,
        })
    }

    /// Draws steps until one has a lone sender, or the cutoff comes.
    fn play(&self, coins: &mut Coins, mut trace: Trace) -> Progress {
        let rounds_per_step = self.plan.rounds(1).get() - self.plan.rounds(0).get();
        let mut progress = Progress::default();
        self.plan.for_each_step(|step| {
            let round = Round::new(rounds_per_step) * progress.steps.into();
            if round >= self.cutoff {
                return None;
            }
            progress.steps += 1;
            progress.iteration = step.iteration;
            let heard = Heard::draw(coins, self.chances.get(step.exponent));
            trace.add_row(&[&round, &step.stage, &step.exponent, &heard.name()]);
            if heard == Heard::Message {
                progress.has_leader = true;
                return None;
            }
            Some(heard == Heard::Collision)
        });
        progress
    }
}

impl TrialSampler for Adaptive {
    fn neglected(&self) -> f64 {
        NEGLECTED_BY_SHORTCUTS
    }

    /// Only running a protocol can tell its length, so this takes the median of
    /// five fixed trials.
    fn rough_draws(&self) -> f64 {
        let streams = Streams::new(0, "rough draws");
        let mut steps = Vec::new();
        for trial in 0..5 {
            steps.push(self.play(&mut streams.trial(trial), Trace::Off).steps);
        }
        steps.sort_unstable();
        10.0 + 2.0 * steps[steps.len() / 2] as f64
    }

    fn trace_header(&self) -> &'static [&'static str] {
        &["round", "stage", "exponent", "heard"]
    }

    fn run(&self, coins: &mut Coins, trace: Trace) -> Result<Trial, Fault> {
        let end = self.play(coins, trace);
        if !end.has_leader {
            return Ok(always_awake::censored(self.cutoff, end.iteration));
        }
        let rounds = self.plan.rounds(end.steps);
        Ok(always_awake::elected(rounds, self.cutoff, end.iteration))
    }
}
