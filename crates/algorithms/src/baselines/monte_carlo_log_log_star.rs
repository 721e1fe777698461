//! A reconstruction of the O(log log* n)-energy Monte Carlo election of Chang,
//! Kopelowitz, Pettie, Wang and Zhan, arXiv 1609.08486, for listeners that
//! detect collisions. It has not been checked against their text.
//!
//! The devices search the checkpoints of [`LogStar`] for the first whose last
//! instance is not crowded, and sleep through all the iterations before it.

use std::marker::PhantomData;

use elect_channel::{Coins, Feedback, Model, Protocol, Radio, ReceiverCd, Role, Round, StrongCd};
use elect_numbers::ceil_log2;

use super::coin::toss;
use super::model::detection;
use super::monte_carlo_log_star::schedule::{CHECKPOINT_GROWTH, Growth, TOWER_BASE};
use super::monte_carlo_log_star::{LogStar, SLOTS_PER_BIT};
use super::search::{MODEL, Search};
use super::uniform::Detection;
use crate::declaration::{Algorithm, Fallback, Key, Refusal, Settings, Setup};

pub(crate) const MONTE_CARLO_LOG_LOG_STAR: Algorithm = Algorithm {
    name: "monte-carlo-log-log-star",
    about: "n is unknown: searches the checkpoints of `monte-carlo-log-star`, and starts near log n",
    source: "Chang, Kopelowitz, Pettie, Wang and Zhan 2017, cited in §1.2; a reconstruction",
    model: "Strong-CD or Receiver-CD",
    time: "O(b^√(8 log n)) = n^o(1) with high probability, or with \"tower\" checkpoints \
           O(n^(4 log b)), or with \"close\" ones O(log² n); infinite expected",
    energy: "O(log log* n) with high probability, or with \"close\" checkpoints O(log log log n)",
    keys: &[
        TOWER_BASE,
        SLOTS_PER_BIT,
        Key {
            fallback: Fallback::Text("root-tower"),
            ..CHECKPOINT_GROWTH
        },
        MODEL,
    ],
    build,
};

/// A few tests, and one iteration that nearly everyone sleeps through.
const ROUGH_ENERGY: f64 = 8.0;

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let plan = LogLogStar::new(Growth::of(settings)?, settings.count(&SLOTS_PER_BIT));
    let setup = if detection(settings) == Detection::ReceiverCd {
        Setup::randomized(InModel::<ReceiverCd>(plan.clone(), PhantomData))
    } else {
        Setup::randomized(InModel::<StrongCd>(plan.clone(), PhantomData))
    };
    Ok(setup
        .fact("checkpoints", plan.election.list_checkpoints())
        .planned(plan)
        .costing(|_| ROUGH_ENERGY))
}

/// A search with one test a round, and then an election from the iteration that
/// it found. The search numbers the checkpoints from 1.
#[derive(Clone, Debug)]
pub struct LogLogStar {
    /// The rounds that are kept for the search.
    pub search_rounds: Round,
    /// All the iterations, which follow those rounds.
    pub election: LogStar,
}

impl LogLogStar {
    fn new(growth: Growth, slots_per_bit: u64) -> Self {
        // A freak transmission can carry the search past the instances that can
        // win. So an iteration repeats the upper half of all earlier ones: to
        // be carried past those too has a chance of O(1/n).
        let mut spans = growth.spans();
        for (first, _) in &mut spans {
            *first = first.div_ceil(2);
        }
        // Doubling passes the last checkpoint within one test more than this,
        // and bisecting takes one fewer.
        let doublings = ceil_log2(spans.len() as u128);
        let search_rounds = Round::new(2 * u128::from(doublings));
        Self {
            search_rounds,
            election: LogStar::new(&spans, search_rounds, slots_per_bit),
        }
    }

    /// The instance that the test of checkpoint `number` is about. Doubling may
    /// pass the end of the schedule.
    pub fn tested_instance(&self, number: u64) -> u64 {
        let checkpoints = &self.election.checkpoints;
        checkpoints[checkpoints.len().min(number as usize) - 1].last
    }

    /// In that test a device transmits with probability 2 to minus this: its
    /// chance of calling in a given slot of the instance.
    pub fn test_exponent(&self, number: u64) -> f64 {
        self.election.call_exponent(self.tested_instance(number))
    }

    /// The number of the checkpoint at which to start. A transmitter knows that
    /// the round is not silent, so all devices agree without sender feedback.
    async fn search<M: Model>(&self, radio: &Radio<M>, coins: &mut Coins) -> u64 {
        radio.label_stage("search");
        let past_the_end = self.election.checkpoints.len() as u64 + 1;
        let mut search = Search::START;
        let mut round = Round::ZERO;
        loop {
            if let Search::Found(number) = search {
                return number.min(past_the_end);
            }
            // Only a jammer can keep the search going for so long.
            if round == self.search_rounds {
                return past_the_end;
            }
            radio.label_step(search.stage("found"));
            let is_crowded = if toss(coins, self.test_exponent(search.exponent())) {
                radio.transmit(round, 0).await;
                true
            } else {
                radio.listen(round).await != Feedback::Silence
            };
            search = search.next(is_crowded);
            round += 1;
        }
    }
}

/// The plan as a protocol, in a model whose listeners detect collisions.
struct InModel<M>(LogLogStar, PhantomData<M>);

impl<M: Model> Protocol for InModel<M> {
    type Model = M;
    type Own = Coins;

    async fn run(&self, radio: &Radio<M>, mut coins: Coins) -> Role {
        // The search counts as part of the first iteration that is run.
        radio.begin_iteration(1);
        let skipped = self.0.search(radio, &mut coins).await as usize - 1;
        self.0.election.run_after(radio, skipped, coins).await
    }

    fn horizon(&self) -> Round {
        self.0.election.horizon()
    }
}
