//! The basic algorithm of §3, `lem:basic_alg`.
//!
//! In phase I the devices contend for N′ IDs, one for each slot of two rounds.
//! In phase II those that got one run a deterministic election.

use elect_channel::{Coins, Ending, Id, Model, NoCd, Protocol, Radio, Role, Round};
use rand::{Rng, RngExt};
use smallvec::SmallVec;

use crate::cited::dense::Dense;
use crate::cited::tournament::Tournament;
use crate::contest::Contest;
use crate::declaration::{Algorithm, CONSTANTS, Constants, Fallback, Key, Kind, PhaseTwo, Setup};

const CAPACITY: Key = Key {
    name: "capacity",
    symbol: "n′",
    about: "the number of devices that the instance is built for",
    kind: Kind::Count {
        min: 2,
        // Even with the most slots for each device, N′ then fits 64 bits.
        max: 1 << 40,
    },
    fallback: Fallback::Required,
};

pub(crate) const BASIC: Algorithm = Algorithm {
    name: "basic",
    about: "one instance that all devices join: they contend for IDs, then the holders elect",
    source: "§3, lem:basic_alg",
    model: "No-CD",
    time: "O(n′)",
    energy: "O(1)",
    keys: &[CAPACITY, CONSTANTS],
    build: |settings| {
        let basic = Basic::new(settings.constants(), settings.count(&CAPACITY));
        Ok(Setup::randomized(basic)
            .fact("slots", basic.slots)
            .fact("rounds", basic.rounds)
            .fact("energy cap", basic.energy_cap())
            .costing(move |_| basic.rough_energy())
            .allocating(settings.constants().bytes_of_both_phases())
            .planned(basic))
    },
};

/// The fifth attempt uses blocks of 2^16 IDs in a space cut 16-fold, so it
/// settles any ID space up to [`Basic::ALWAYS_SETTLED_SLOTS`], and larger ones
/// at any density above 2^-16.
const DENSE_ATTEMPTS: u32 = 5;

/// The slots in which a device listens. Two fit without an allocation, which
/// serves [`Constants::LEAN`].
type Slots = SmallVec<[u64; 2]>;

/// Elects at most one leader, in fixed time and bounded energy. It is likely to
/// elect one if the number of devices is between a third of its capacity and
/// its capacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Basic {
    capacity: u64,
    slots: u64,
    listens: u32,
    phase_two: PhaseTwo,
    rounds: Round,
}

impl Basic {
    /// Up to this many slots the energy cap never binds: one ID assigned means
    /// a leader.
    pub(crate) const ALWAYS_SETTLED_SLOTS: u64 = 1 << 20;

    /// An instance of capacity n′, which is raised to 2 if it is less. It gets
    /// at most 2^64 − 1 slots, however many the constants ask for.
    pub fn new(constants: Constants, capacity: u64) -> Self {
        let capacity = capacity.max(2);
        let mut basic = Self {
            capacity,
            slots: constants.slots_per_device().saturating_mul(capacity),
            listens: constants.listens(),
            phase_two: constants.phase_two(),
            rounds: Round::ZERO,
        };
        basic.rounds = basic.phase_one_rounds() + basic.phase_two_rounds();
        basic
    }

    /// n′.
    pub fn capacity(&self) -> u64 {
        self.capacity
    }

    /// N′, the IDs that phase I can assign.
    pub fn slots(&self) -> u64 {
        self.slots
    }

    /// The listening IDs that a device draws.
    pub fn listens(&self) -> u32 {
        self.listens
    }

    /// The fixed length of both phases.
    pub fn rounds(&self) -> Round {
        self.rounds
    }

    /// The most that any device can spend.
    pub fn energy_cap(&self) -> u64 {
        let phase_two = match self.phase_two {
            PhaseTwo::Dense => self.dense().energy_cap(),
            PhaseTwo::Tournament => self.tournament().levels().into(),
        };
        // Two rounds in its own slot, and at most two in each that it listens
        // in.
        2 + 2 * u64::from(self.listens) + phase_two
    }

    /// What a device spends if it echoes nothing and gets no ID.
    pub(crate) fn rough_energy(&self) -> f64 {
        f64::from(self.listens + 2)
    }

    fn phase_one_rounds(&self) -> Round {
        Round::new(self.slots.into()) * 2
    }

    fn phase_two_rounds(&self) -> Round {
        match self.phase_two {
            PhaseTwo::Dense => self.dense().rounds(),
            PhaseTwo::Tournament => self.tournament().rounds(),
        }
    }

    fn dense(&self) -> Dense {
        Dense::capped(self.slots.into(), DENSE_ATTEMPTS)
    }

    fn tournament(&self) -> Tournament {
        Tournament::over(self.slots.into())
    }

    /// Both phases, from round `start`.
    pub fn run<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        coins: &mut Coins,
    ) -> impl Future<Output = Role> {
        self.run_with(radio, start, coins)
    }

    /// [`Self::run`] on any source of bits, such as a table's row.
    pub(crate) fn run_with<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        coins: &mut impl Rng,
    ) -> impl Future<Output = Role> {
        async move {
            match self.phase_one_with(radio, start, coins).await {
                // Few devices get here, so the box keeps its large state out of all
                // the others.
                Some(id) => Box::pin(self.phase_two(radio, start, id.into())).await,
                None => Role::Follower,
            }
        }
    }

    /// All that a device takes from its coins: gives the slot that it calls in,
    /// and adds those that it listens in to `listening`.
    #[inline]
    pub(crate) fn draw(&self, coins: &mut impl Rng, listening: &mut impl Extend<u64>) -> u64 {
        let own = coins.random_range(0..self.slots);
        // Uniform on the other slots: draw from one fewer, and skip its own.
        let others = (0..self.listens).map(|_| coins.random_range(0..self.slots - 1));
        listening.extend(others.map(|slot| slot + u64::from(slot >= own)));
        own
    }

    /// The slot that a device calls in, and those that it listens in, rising.
    fn choose_slots(&self, coins: &mut impl Rng) -> (u64, Slots) {
        let mut listening = Slots::with_capacity(self.listens as usize);
        let own = self.draw(coins, &mut listening);
        listening.sort_unstable();
        listening.dedup();
        (own, listening)
    }

    /// The number of IDs that may be assigned and still give no leader, because
    /// of the energy cap.
    #[doc(hidden)]
    pub fn too_few_ids(&self) -> u64 {
        match self.phase_two {
            PhaseTwo::Dense if self.slots > Self::ALWAYS_SETTLED_SLOTS => {
                let last_block_bits = 1 << (DENSE_ATTEMPTS - 1);
                self.slots >> last_block_bits
            }
            _ => 0,
        }
    }

    /// ID assignment. A device calls in one slot and listens in others, echoing
    /// any call it hears. It gets the slot as its ID if it hears an echo.
    pub fn phase_one<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        coins: &mut Coins,
    ) -> impl Future<Output = Option<u64>> {
        self.phase_one_with(radio, start, coins)
    }

    fn phase_one_with<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        coins: &mut impl Rng,
    ) -> impl Future<Output = Option<u64>> {
        async move {
            radio.label_step("phase I");
            let (own, listening) = self.choose_slots(coins);
            let earlier = listening.iter().filter(|&&slot| slot < own).count();
            let call_in = |&slot: &u64| start + 2 * u128::from(slot);

            let calls_before = listening[..earlier].iter().map(call_in);
            radio.listen_in(calls_before).echo_messages().await;
            radio.transmit(call_in(&own), 0).await;
            let assigned = radio.listen(call_in(&own) + 1).await.is_message();
            let calls_after = listening[earlier..].iter().map(call_in);
            radio.listen_in(calls_after).echo_messages().await;
            assigned.then_some(own)
        }
    }

    /// The election among the holders of IDs. `start` is the start of phase I.
    pub async fn phase_two<M: Model>(&self, radio: &Radio<M>, start: Round, id: Id) -> Role {
        radio.label_step("phase II");
        let start = start + self.phase_one_rounds();
        match self.phase_two {
            // Boxed, so that the tournament's devices do not carry its large
            // state.
            PhaseTwo::Dense => Box::pin(self.dense().run(radio, start, id)).await,
            PhaseTwo::Tournament => self.tournament().run(radio, start, id).await,
        }
    }
}

/// On its own, `basic` also reports the IDs assigned.
impl Protocol for Basic {
    type Model = NoCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
        let id = self.phase_one(radio, Round::ZERO, &mut coins).await;
        radio.note_id(id.is_some());
        match id {
            Some(id) => Box::pin(self.phase_two(radio, Round::ZERO, id.into())).await,
            None => Role::Follower,
        }
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.rounds)
    }
}
