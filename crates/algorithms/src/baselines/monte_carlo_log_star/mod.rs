//! A reconstruction of the O(log* n)-energy Monte Carlo election of Chang,
//! Kopelowitz, Pettie, Wang and Zhan, arXiv 1609.08486. It has not been checked
//! against their text.
//!
//! Instance j tries the estimate n ≈ 2^j, once. Its devices contend for IDs and
//! rank themselves, which gives a winner only if enough of the IDs are held.
//! All devices wake only at a [`Checkpoint`], and those are a tower apart.

mod checkpoint;
pub(super) mod schedule;

use std::sync::Arc;

use elect_channel::{Coins, Id, Model, NoCd, Protocol, Radio, Role, Round};
use elect_maths::log2;
use rand::RngExt;

use super::coin::geometric;
use crate::cited::dense::Attempt;
use crate::declaration::{Algorithm, Fallback, Key, Kind, Refusal, Settings, Setup};
use crate::ending::{announce, wait_until_censored};
pub use checkpoint::{Calls, Checkpoint};
use schedule::{CHECKPOINT_GROWTH, Growth, LAST_INSTANCE, TOWER_BASE, rounds_before, timetable};

pub(super) const SLOTS_PER_BIT: Key = Key {
    name: "slots_per_bit",
    symbol: "s",
    about: "instance j has s·j IDs to give out; more make failure rarer at large n",
    kind: Kind::Count { min: 2, max: 64 },
    fallback: Fallback::Text("4"),
};

pub(crate) const MONTE_CARLO_LOG_STAR: Algorithm = Algorithm {
    name: "monte-carlo-log-star",
    about: "n is unknown: tries each estimate once, and listens only at a tower of checkpoints",
    source: "Chang, Kopelowitz, Pettie, Wang and Zhan 2017, in Table 1; a reconstruction",
    model: "No-CD",
    time: "O(n^(2 log b)) with high probability, or with \"root-tower\" checkpoints \
           O(b^(2√log n)) = n^o(1), or with \"close\" ones O(log² n); infinite expected",
    energy: "O(log* n) with high probability, or with \"close\" checkpoints O(log log n)",
    keys: &[TOWER_BASE, SLOTS_PER_BIT, CHECKPOINT_GROWTH],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let spans = Growth::of(settings)?.spans();
    let plan = LogStar::new(&spans, Round::ZERO, settings.count(&SLOTS_PER_BIT));
    // One instance in expectation, which costs 3, and the announcements.
    let rough_energy = 3.0 + plan.checkpoints.len().min(CHECKPOINTS_LISTED) as f64;
    Ok(Setup::randomized(plan.clone())
        .fact("checkpoints", plan.list_checkpoints())
        .planned(plan)
        .costing(move |_| rough_energy))
}

/// Blocks of 16 IDs. The best instance gives out over 12% of its IDs, nearly
/// two a block, which keeps the queue of ranks growing. Only three or so
/// instances give out one a block.
const BLOCK_BITS: u32 = 4;
/// Enough to list any tower in full. Close checkpoints would fill a page.
const CHECKPOINTS_LISTED: usize = 24;

/// In each iteration a device draws j with probability j/2^(j+1), and joins
/// instance j if that belongs to the iteration. One draw, in place of a coin
/// for each instance, bounds its energy.
#[derive(Clone, Debug)]
pub struct LogStar {
    /// The last of them lies past the horizon.
    pub checkpoints: Arc<[Checkpoint]>,
    slots_per_bit: u64,
}

impl LogStar {
    /// Runs the instances of each of `spans` as an iteration, from round
    /// `begin` on.
    pub(super) fn new(spans: &[(u64, u64)], begin: Round, slots_per_bit: u64) -> Self {
        Self {
            checkpoints: timetable(spans, begin, slots_per_bit).into(),
            slots_per_bit,
        }
    }

    /// The same timetable, less its first `skipped` iterations.
    pub fn without_first(&self, skipped: usize) -> Self {
        Self {
            checkpoints: self.checkpoints[skipped..].into(),
            slots_per_bit: self.slots_per_bit,
        }
    }

    /// The checkpoints that a trial can reach, for people to read.
    pub(super) fn list_checkpoints(&self) -> String {
        let reachable = &self.checkpoints[..self.checkpoints.len() - 1];
        let mut listed = Vec::new();
        for checkpoint in reachable.iter().take(CHECKPOINTS_LISTED) {
            listed.push(checkpoint.last.to_string());
        }
        if reachable.len() > CHECKPOINTS_LISTED {
            listed.push("…".into());
        }
        listed.join(", ")
    }

    /// The IDs that an instance can give out.
    pub fn slots(&self, instance: u64) -> u64 {
        assert!(instance <= LAST_INSTANCE, "no such instance");
        self.slots_per_bit * instance
    }

    /// A device calls in a given one of the s·j slots of instance j with
    /// probability 2^-(j+1) / s, which is 2 to minus this.
    pub fn call_exponent(&self, instance: u64) -> f64 {
        (instance + 1) as f64 + log2(self.slots_per_bit as f64)
    }

    /// Whether the holder of `id` wins the instance. Nobody does unless 1/32 of
    /// the IDs are held.
    pub async fn rank<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        instance: u64,
        id: Id,
    ) -> bool {
        radio.label_step("ranking");
        let attempt = Attempt::with_quorum(self.slots(instance).into(), BLOCK_BITS);
        // Few devices get here, so the box keeps its large state out of all the
        // others.
        Box::pin(attempt.run(radio, start, id)).await
    }

    /// Phase I of the basic algorithm with one listening ID, and then the
    /// ranking.
    async fn join<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        j: u64,
        coins: &mut Coins,
    ) -> Calls {
        radio.label_part(format_args!("instance {j}"));
        radio.label_step("calls");
        let slots = self.slots(j);
        let own = coins.random_range(0..slots);
        let other = (own + coins.random_range(1..slots)) % slots;
        let mut calls = Calls::default();
        let mut has_id = false;
        for slot in [own.min(other), own.max(other)] {
            let call = start + 2 * u128::from(slot);
            if slot == own {
                radio.transmit(call, 0).await;
                has_id = radio.listen(call + 1).await.is_message();
            } else if radio.listen(call).await.is_message() {
                radio.transmit(call + 1, 0).await;
                calls.echoed = Some((j, slot));
            }
        }
        if has_id {
            let ranking = start + 2 * u128::from(slots);
            if self.rank(radio, ranking, j, own.into()).await {
                calls.won = Some((j, own));
            }
        }
        calls
    }

    /// The election, for a device that sleeps through the first `skipped`
    /// iterations. It takes a collision for silence in any model.
    pub(super) async fn run_after<M: Model>(
        &self,
        radio: &Radio<M>,
        skipped: usize,
        mut coins: Coins,
    ) -> Role {
        for (number, checkpoint) in (1..).zip(&self.checkpoints[skipped..]) {
            radio.begin_iteration(number);
            radio.label_stage(format_args!("iteration {number}"));
            let j = geometric(&mut coins) + geometric(&mut coins) - 1;
            let mut calls = Calls::default();
            if (checkpoint.first..=checkpoint.last).contains(&j) {
                let start = checkpoint.offset + rounds_before(j, self.slots_per_bit);
                calls = self.join(radio, start, j, &mut coins).await;
            }
            radio.label_part("checkpoint");
            let role = checkpoint.settle(radio, calls).await;
            if let Some(role) = announce(radio, checkpoint.announcement(), role).await {
                return role;
            }
        }
        wait_until_censored(radio).await
    }
}

impl Protocol for LogStar {
    type Model = NoCd;
    type Own = Coins;

    fn run(&self, radio: &Radio<NoCd>, coins: Coins) -> impl Future<Output = Role> {
        self.run_after(radio, 0, coins)
    }

    /// The last checkpoint is not where the tower puts it, so no trial may
    /// reach it.
    fn horizon(&self) -> Round {
        self.checkpoints
            .last()
            .map_or(Round::ZERO, |last| last.start)
    }
}
