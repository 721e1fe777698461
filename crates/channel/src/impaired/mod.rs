//! Channels that the paper does not have: they lose messages, are jammed, or
//! have no common clock. docs/real-channels.md defines them.
//!
//! [`Impairments`] say how bad a channel is, and a [`Channel`] is one trial's
//! draw of it. `network` runs the devices on that.

mod network;
mod panics;

use rand::RngExt;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::judge::{Facts, judge};
use crate::{Coins, Election, Ending, Options, Protocol, Radio, Round};
use network::{Network, Program};
pub use panics::catch_quietly;

/// How a channel falls short of the paper's. The default is a perfect one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Impairments {
    /// The chance that a device which would hear a message hears silence.
    pub loss: f64,
    /// The chance that a round is a collision, whoever transmits.
    pub jamming: f64,
    /// Each device's clock starts at a uniform round from 0 to this.
    pub stagger: u64,
}

impl Impairments {
    /// Whether this is the paper's channel.
    pub fn is_perfect(&self) -> bool {
        *self == Self::default()
    }
}

/// An impaired channel, with its coins for one trial.
///
/// What befalls a round or a device depends on these coins alone, and not on
/// what the protocol did before. So with the same coins, two protocols meet the
/// same jammer, and a higher rate only adds to what a lower one takes away.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    impairments: Impairments,
    loss_seed: u64,
    jamming_seed: u64,
    stagger_seed: u128,
    /// The trial is censored once a device needs more energy than this.
    pub energy_limit: u64,
}

impl Channel {
    /// Draws one, with no limit on energy.
    pub fn new(impairments: Impairments, coins: &mut Coins) -> Self {
        Self {
            impairments,
            loss_seed: coins.random(),
            jamming_seed: coins.random(),
            stagger_seed: coins.random(),
            energy_limit: u64::MAX,
        }
    }

    fn jams(&self, round: Round) -> bool {
        happens(self.impairments.jamming, self.jamming_seed, round)
    }

    fn loses(&self, round: Round, device: u32) -> bool {
        let seed = xxh3_64_with_seed(&device.to_le_bytes(), self.loss_seed);
        happens(self.impairments.loss, seed, round)
    }

    /// The round in which each device's clock shows 0.
    fn starts(&self) -> impl Iterator<Item = u64> + use<> {
        let (mut coins, latest) = (Coins::new(self.stagger_seed), self.impairments.stagger);
        std::iter::repeat_with(move || coins.random_range(0..=latest))
    }
}

/// A coin with this `chance`, of which `seed` has one for every round.
fn happens(chance: f64, seed: u64, round: Round) -> bool {
    /// The bits that a float holds exactly.
    const BITS: u32 = f64::MANTISSA_DIGITS;
    let draw = xxh3_64_with_seed(&round.get().to_le_bytes(), seed) >> (u64::BITS - BITS);
    (draw as f64) < chance * (1_u64 << BITS) as f64
}

/// What only a trial on an impaired channel has to tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mishaps {
    /// The round in which each device's clock started.
    pub starts: Vec<u64>,
    /// The other devices that did not receive the leader's last transmission.
    /// `None` unless a full election has exactly one leader.
    pub uninformed: Option<u64>,
    /// The devices whose code panicked or broke the model's rules. Each stopped
    /// there, and the others went on.
    pub crashed: u64,
    /// The first of those, and what it did.
    pub first_crash: Option<(usize, String)>,
    /// Whether [`Channel::energy_limit`] cut the trial off.
    pub reached_energy_limit: bool,
}

/// Like [`elect`](crate::elect), on an impaired `channel`.
pub fn elect_on<P: Protocol>(
    channel: &Channel,
    protocol: &P,
    devices: impl IntoIterator<Item = P::Own>,
    options: Options,
) -> Election {
    let radio = Radio::new(options.max_events > 0);
    let mut programs: Vec<Program<'_>> = Vec::new();
    for own in devices {
        // Nothing of a protocol may run before the engine polls it.
        programs.push(Box::pin(async { protocol.run(&radio, own).await }));
    }
    let (ending, horizon) = (protocol.ending(), protocol.horizon());
    let run = Network::new(&radio, programs, channel, ending, horizon).run(options);

    let mut mishaps = run.mishaps;
    let last_start = mishaps.starts.iter().copied().max().unwrap_or(0);
    let facts = Facts {
        length: match ending {
            Ending::Announcement => None,
            Ending::Fixed(stated) => Some(stated + u128::from(last_start)),
        },
        limit: run.limit.min(horizon + u128::from(last_start)),
        crashed: mishaps.crashed,
    };
    let mut election = judge(run.execution, &facts);
    if let (Ending::Announcement, Some(leader)) = (ending, election.leader) {
        let others = run.reached.len() as u64 - 1;
        mishaps.uninformed = Some(others - u64::from(run.reached[leader]));
    }
    election.mishaps = Some(Box::new(mishaps));
    election
}
