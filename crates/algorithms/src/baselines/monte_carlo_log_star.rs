//! A reconstruction of the O(log* n)-energy Monte Carlo election of Chang, Kopelowitz, Pettie, Wang
//! and Zhan, arXiv 1609.08486. It has not been checked against their text.

use std::sync::Arc;

use elect_channel::{Coins, Id, Message, NoCd, Protocol, Radio, Role, Round};
use rand::RngExt;

use super::coin::geometric;
use crate::catalogue::{Algorithm, Fallback, Key, Kind, Setup};
use crate::dense::Attempt;
use crate::framework::outlast;
use crate::{Contest, Tournament, announce};

const TOWER_BASE: Key = Key {
    name: "tower_base",
    symbol: "b",
    about: "the checkpoints are d_1 = 4 and d_(i+1) = max(2·d_i, ⌈b^(d_i)⌉)",
    kind: Kind::Real {
        above: 1.01,
        below: 16.0,
    },
    fallback: Fallback::Text("2"),
};

const SLOTS_PER_BIT: Key = Key {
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
    time: "O(n^(2 log b)) with high probability; infinite expected",
    energy: "O(log* n) with high probability",
    keys: &[TOWER_BASE, SLOTS_PER_BIT],
    build: |settings| {
        let plan = LogStar::new(settings.real(&TOWER_BASE), settings.count(&SLOTS_PER_BIT));
        let lasts: Vec<_> = plan
            .checkpoints
            .iter()
            .map(|at| at.last.to_string())
            .collect();
        let rough_energy = 3.0 + lasts.len() as f64;
        Ok(Setup::randomized(plan.clone())
            .fact("checkpoints", lasts[..lasts.len() - 1].join(", "))
            .planned(plan)
            .costing(move |_| rough_energy))
    },
};

/// Blocks of 16 IDs. The best instance gives out over 12% of its IDs, nearly two a block, which
/// keeps the queue of ranks growing. Only three or so instances give out one a block.
const BLOCK_BITS: u32 = 4;
/// Winners play the tournament on their instance's number modulo this.
const MODULUS: u64 = 8;
/// The schedule stops after this instance, which starts past round 2^114.
const LAST_INSTANCE: u64 = 1 << 56;

/// The end of an iteration.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    /// The iteration's first instance.
    pub first: u64,
    /// Its last instance, d_i.
    pub last: u64,
    /// Where its instance 1 would start, were all instances in this iteration.
    offset: Round,
    start: Round,
}

/// What a device brings to a checkpoint. A call is named by its instance and slot.
#[derive(Clone, Copy, Debug, Default)]
pub struct Standing {
    /// Its own call, if it won the instance.
    pub won: Option<(u64, u64)>,
    /// The call that it echoed.
    pub echoed: Option<(u64, u64)>,
}

impl Checkpoint {
    /// The tournament, the claim, the confirmation and the announcement.
    const ROUNDS: u128 = MODULUS as u128 + 2;

    /// Its last round.
    pub fn announcement(self) -> Round {
        self.start + (Self::ROUNDS - 1)
    }

    /// Leaves at most one leader. Winners whose numbers agree modulo 8 both survive the tournament,
    /// so a survivor must be confirmed by the one device that echoed its call.
    pub async fn settle(self, radio: &Radio<NoCd>, standing: Standing) -> Role {
        let name =
            |(instance, slot): (u64, u64)| Message::from(instance) << 64 | Message::from(slot);
        let tournament = Tournament::over(MODULUS.into());
        let claim = self.start + tournament.rounds();
        if let Some(call) = standing.won
            && tournament
                .compete(radio, self.start, (call.0 % MODULUS).into())
                .await
                .leads()
        {
            radio.label_step("claim");
            radio.transmit(claim, name(call)).await;
            return Role::leader_if(radio.listen(claim + 1).await.is_message());
        }
        radio.label_step("confirm");
        if let Some(call) = standing.echoed
            && radio.listen(claim).await.message() == Some(name(call))
        {
            radio.transmit(claim + 1, 0).await;
        }
        Role::Follower
    }
}

/// In each iteration a device draws j with probability j/2^(j+1), and joins instance j if that
/// belongs to the iteration. One draw, in place of a coin for each instance, bounds its energy.
#[derive(Clone, Debug)]
pub struct LogStar {
    /// The last of them lies past the horizon.
    pub checkpoints: Arc<[Checkpoint]>,
    slots_per_bit: u64,
}

impl LogStar {
    fn new(base: f64, slots_per_bit: u64) -> Self {
        let plan = Self {
            checkpoints: Arc::new([]),
            slots_per_bit,
        };
        let next = |&last: &u64| {
            let tower = elect_maths::powf(base, last as f64).ceil() as u64;
            (last < LAST_INSTANCE).then(|| tower.max(2 * last).min(LAST_INSTANCE))
        };
        let (mut first, mut offset) = (1, Round::ZERO);
        let checkpoints = std::iter::successors(Some(4), next).map(|last| {
            let start = offset + plan.rounds_before(last + 1);
            let checkpoint = Checkpoint {
                first,
                last,
                offset,
                start,
            };
            (first, offset) = (last + 1, offset + Checkpoint::ROUNDS);
            checkpoint
        });
        Self {
            checkpoints: checkpoints.collect(),
            slots_per_bit,
        }
    }

    /// The IDs that an instance can give out.
    pub fn slots(&self, instance: u64) -> u64 {
        self.slots_per_bit * instance
    }

    /// The length of all earlier instances. Each has two rounds a slot, and then the ranking.
    fn rounds_before(&self, instance: u64) -> Round {
        let slots = u128::from(self.slots(instance)) * u128::from(instance - 1) / 2;
        Round::new(slots) * 5 + Round::new(3 << BLOCK_BITS) * u128::from(instance - 1)
    }

    /// Whether the holder of `id` wins the instance. Nobody does unless 1/32 of the IDs are held.
    pub async fn rank(&self, radio: &Radio<NoCd>, start: Round, instance: u64, id: Id) -> bool {
        radio.label_step("ranking");
        // Few devices get here, so the box keeps its large state out of all the others.
        Box::pin(
            Attempt::with_quorum(self.slots(instance).into(), BLOCK_BITS).run(radio, start, id),
        )
        .await
    }

    /// Phase I of the basic algorithm with one listening ID, and then the ranking.
    async fn join(&self, radio: &Radio<NoCd>, start: Round, j: u64, coins: &mut Coins) -> Standing {
        radio.label_part(format_args!("instance {j}"));
        radio.label_step("calls");
        let slots = self.slots(j);
        let own = coins.random_range(0..slots);
        let other = (own + coins.random_range(1..slots)) % slots;
        let (mut standing, mut has_id) = (Standing::default(), false);
        for slot in [own.min(other), own.max(other)] {
            let call = start + 2 * u128::from(slot);
            if slot == own {
                radio.transmit(call, 0).await;
                has_id = radio.listen(call + 1).await.is_message();
            } else if radio.listen(call).await.is_message() {
                radio.transmit(call + 1, 0).await;
                standing.echoed = Some((j, slot));
            }
        }
        if has_id
            && self
                .rank(radio, start + 2 * u128::from(slots), j, own.into())
                .await
        {
            standing.won = Some((j, own));
        }
        standing
    }
}

impl Protocol for LogStar {
    type Model = NoCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
        for (number, checkpoint) in (1..).zip(self.checkpoints.iter()) {
            radio.begin_iteration(number);
            radio.label_stage(format_args!("iteration {number}"));
            let j = geometric(&mut coins) + geometric(&mut coins) - 1;
            let mut standing = Standing::default();
            if (checkpoint.first..=checkpoint.last).contains(&j) {
                let start = checkpoint.offset + self.rounds_before(j);
                standing = self.join(radio, start, j, &mut coins).await;
            }
            radio.label_part("checkpoint");
            let role = checkpoint.settle(radio, standing).await;
            if let Some(role) = announce(radio, checkpoint.announcement(), role).await {
                return role;
            }
        }
        outlast(radio).await
    }

    /// The last checkpoint is not where the tower puts it, so no trial may reach it.
    fn horizon(&self) -> Round {
        self.checkpoints
            .last()
            .map_or(Round::ZERO, |last| last.start)
    }
}
