//! A reconstruction of the No-CD election of Lavault, Marckert and Ravelomanana, arXiv cs/0607028.
//! It has not been checked against their text.

use std::sync::Arc;

use elect_channel::{Coins, Message, NoCd, Protocol, Radio, Role, Round};
use rand::RngExt;

use super::coin::{all_heads, geometric};
use crate::announce;
use crate::catalogue::{Algorithm, Fallback, Key, Kind, Setup};
use crate::framework::outlast;

const ALPHA: Key = Key {
    name: "alpha",
    symbol: "α",
    about: "iteration j has ⌈α^j⌉ slots",
    kind: Kind::Real {
        above: 1.01,
        below: 16.0,
    },
    fallback: Fallback::Text("1.1"),
};

const WAKING: Key = Key {
    name: "waking",
    symbol: "waking",
    about: "a coin for each slot, or one draw that wakes a device at most once an iteration",
    kind: Kind::Word(&["independent", "once"]),
    fallback: Fallback::Text("independent"),
};

pub(crate) const LAVAULT: Algorithm = Algorithm {
    name: "lavault",
    about: "n is unknown: a device wakes in slot k with probability 2^-k; a witness names the leader",
    source: "Lavault, Marckert and Ravelomanana 2007, in Table 1; a reconstruction",
    model: "No-CD",
    time: "O(log n) expected, for α up to 1.15",
    energy: "O(log log n) expected of each device; of the largest only with waking = \"once\"",
    keys: &[ALPHA, WAKING],
    build: |settings| {
        let waking = if settings.word(&WAKING) == "once" {
            Waking::Once
        } else {
            Waking::Independent
        };
        let lavault = Lavault::new(settings.decimal(&ALPHA)?.ceiled_powers(), waking);
        let log2_alpha = elect_maths::log2(settings.real(&ALPHA));
        Ok(Setup::randomized(lavault.clone())
            .planned(lavault)
            .costing(move |n| 2.4 * (5.0 + elect_maths::log2(n.log2()) / log2_alpha)))
    },
};

/// How a device's slots depend on each other. It is awake in slot k with probability 2^-k in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waking {
    /// Not at all.
    Independent,
    /// They exclude each other.
    Once,
}

impl Waking {
    /// The slots in `after + 1..=last` in which a device wakes, in order, at a cost that does not
    /// depend on `last`. `proposal` is a draw from [`geometric`].
    ///
    /// The next slot is k with probability 2^-k times the chance of sleeping through those before
    /// it. So k is proposed with the first factor, and kept with the second.
    pub fn slots(
        self,
        coins: &mut Coins,
        mut after: u64,
        last: u128,
        mut proposal: u64,
    ) -> Vec<u64> {
        let mut slots = Vec::new();
        while proposal > after && u128::from(proposal) <= last {
            if self == Self::Once {
                return vec![proposal];
            }
            if (after + 1..proposal).any(|slot| all_heads(coins, slot)) {
                break;
            }
            slots.push(proposal);
            (after, proposal) = (proposal, geometric(coins));
        }
        slots
    }
}

/// One iteration: the slots, a round for the witnesses, and the announcement.
#[derive(Clone, Copy, Debug)]
pub struct LavaultIteration {
    start: Round,
    /// ⌈α^j⌉.
    pub slots: u128,
}

impl LavaultIteration {
    /// Its last round.
    pub fn announcement(self) -> Round {
        self.start + self.slots + 1
    }
}

/// A lone sender's message is its slot. A listener that hears one is a witness. If there is just
/// one witness, the senders hear it repeat the first slot that it heard, and that slot's sender leads.
#[derive(Clone, Debug)]
pub struct Lavault {
    /// Every iteration that ends before the round numbers do.
    pub sweeps: Arc<[LavaultIteration]>,
    /// How devices wake.
    pub waking: Waking,
}

impl Lavault {
    fn new(slots: impl Iterator<Item = u128>, waking: Waking) -> Self {
        let sweeps = slots.scan(Round::ZERO, |start, slots| {
            let sweep = LavaultIteration {
                start: *start,
                slots,
            };
            *start = sweep.announcement() + 1;
            (*start < Round::HORIZON).then_some(sweep)
        });
        Self {
            sweeps: sweeps.collect(),
            waking,
        }
    }

    async fn contend(
        &self,
        radio: &Radio<NoCd>,
        sweep: LavaultIteration,
        coins: &mut Coins,
    ) -> Role {
        radio.label_part("slots");
        let (mut sent, mut witnessed) = (Vec::<Message>::new(), None);
        let proposal = geometric(coins);
        for slot in self.waking.slots(coins, 0, sweep.slots, proposal) {
            let round = sweep.start + u128::from(slot - 1);
            if coins.random() {
                radio.transmit(round, slot.into()).await;
                sent.push(slot.into());
            } else {
                witnessed = witnessed.or(radio.listen(round).await.message());
            }
        }
        radio.label_part("witnesses");
        let round = sweep.start + sweep.slots;
        if let Some(slot) = witnessed {
            radio.transmit(round, slot).await;
        } else if !sent.is_empty() {
            let named = radio.listen(round).await.message();
            return Role::leader_if(named.is_some_and(|slot| sent.contains(&slot)));
        }
        Role::Follower
    }
}

impl Protocol for Lavault {
    type Model = NoCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
        for (number, &sweep) in (1..).zip(self.sweeps.iter()) {
            radio.begin_iteration(number);
            radio.label_stage(format_args!("iteration {number}"));
            let role = self.contend(radio, sweep, &mut coins).await;
            radio.label_part("result");
            if let Some(role) = announce(radio, sweep.announcement(), role).await {
                return role;
            }
        }
        outlast(radio).await
    }

    fn horizon(&self) -> Round {
        self.sweeps
            .last()
            .map_or(Round::ZERO, |last| last.announcement() + 1)
    }
}
