//! A reconstruction of the No-CD election of Lavault, Marckert and
//! Ravelomanana, arXiv cs/0607028. It has not been checked against their text.
//!
//! Iteration j has ⌈α^j⌉ slots. A device wakes in slot k with probability 2^-k,
//! and then sends or listens on a fair coin. Near k = log n there may be one
//! sender and one listener, and that listener names the leader.

use std::sync::Arc;

use elect_channel::{Coins, Message, NoCd, Protocol, Radio, Role, Round};
use elect_maths::log2;
use rand::RngExt;

use super::coin::{all_heads, geometric};
use crate::declaration::{Algorithm, Fallback, Key, Kind, Refusal, Settings, Setup};
use crate::ending::{announce, wait_until_censored};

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
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let waking = match settings.word(&WAKING) {
        "once" => Waking::Once,
        _ => Waking::Independent,
    };
    let slot_counts = settings.decimal(&ALPHA)?.ceiled_powers();
    let lavault = Lavault::new(settings.real(&ALPHA), slot_counts, waking);
    let log2_alpha = log2(settings.real(&ALPHA));
    // An iteration costs about 2.4, and it takes a few more than reach log n
    // slots.
    Ok(Setup::randomized(lavault.clone())
        .planned(lavault)
        // Two short lists: its slots, and those in which it sent.
        .allocating(96)
        .costing(move |n| 2.4 * (5.0 + log2(n.log2()) / log2_alpha)))
}

/// How a device's slots depend on each other. It is awake in slot k with
/// probability 2^-k in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waking {
    /// Not at all.
    Independent,
    /// They exclude each other.
    Once,
}

impl Waking {
    /// The slots in `after + 1..=last` in which a device wakes, in order, at a
    /// cost that does not depend on `last`. `proposal` is a draw from
    /// [`geometric`].
    ///
    /// The next slot is k with probability 2^-k times the chance of sleeping
    /// through those before it. So k is proposed with the first factor, and
    /// kept with the second.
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
            let would_wake_sooner = (after + 1..proposal).any(|slot| all_heads(coins, slot));
            if would_wake_sooner {
                break;
            }
            slots.push(proposal);
            after = proposal;
            proposal = geometric(coins);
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

/// A lone sender's message is its slot. A listener that hears one is a witness.
/// If there is just one witness, the senders hear it repeat the first slot that
/// it heard, and that slot's sender leads.
#[derive(Clone, Debug)]
pub struct Lavault {
    /// Every iteration that ends before the round numbers do.
    pub iterations: Arc<[LavaultIteration]>,
    /// α, to the nearest float.
    pub alpha: f64,
    /// How devices wake.
    pub waking: Waking,
}

impl Lavault {
    fn new(alpha: f64, slot_counts: impl Iterator<Item = u128>, waking: Waking) -> Self {
        let mut iterations = Vec::new();
        let mut start = Round::ZERO;
        for slots in slot_counts {
            let iteration = LavaultIteration { start, slots };
            start = iteration.announcement() + 1;
            if start == Round::HORIZON {
                break;
            }
            iterations.push(iteration);
        }
        Self {
            iterations: iterations.into(),
            alpha,
            waking,
        }
    }

    /// One iteration, up to its announcement.
    async fn contend(
        &self,
        radio: &Radio<NoCd>,
        iteration: LavaultIteration,
        coins: &mut Coins,
    ) -> Role {
        radio.label_part("slots");
        let mut sent: Vec<Message> = Vec::new();
        let mut witnessed = None;
        let proposal = geometric(coins);
        for slot in self.waking.slots(coins, 0, iteration.slots, proposal) {
            let round = iteration.start + u128::from(slot - 1);
            if coins.random() {
                radio.transmit(round, slot.into()).await;
                sent.push(slot.into());
            } else {
                witnessed = witnessed.or(radio.listen(round).await.message());
            }
        }
        radio.label_part("witnesses");
        let round = iteration.start + iteration.slots;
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
        for (number, &iteration) in (1..).zip(self.iterations.iter()) {
            radio.begin_iteration(number);
            radio.label_stage(format_args!("iteration {number}"));
            let role = self.contend(radio, iteration, &mut coins).await;
            radio.label_part("result");
            if let Some(role) = announce(radio, iteration.announcement(), role).await {
                return role;
            }
        }
        wait_until_censored(radio).await
    }

    fn horizon(&self) -> Round {
        self.iterations
            .last()
            .map_or(Round::ZERO, |last| last.announcement() + 1)
    }
}
