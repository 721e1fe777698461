//! The Sender-CD subroutine for small n: §5.1, `lem:primitive-sender`.

use elect_channel::{Coins, Ending, Protocol, Radio, Role, Round, SenderCd};
use rand::RngExt;

use super::sieve::Sieve;
use crate::cited::pairing::Pairing;
use crate::declaration::{Algorithm, Fallback, Key, Kind, Setup};

const DEADLINE: Key = Key {
    name: "deadline",
    symbol: "d",
    about: "the time allowed, up to a constant factor",
    kind: Kind::Count {
        min: 2,
        // The largest power of two that a count may be.
        max: 1 << 62,
    },
    fallback: Fallback::Required,
};

pub(crate) const FEW_DEVICES: Algorithm = Algorithm {
    name: "few-devices",
    about: "for n = O(log² d): `partitions` with random IDs below d⁴",
    source: "§5.1, lem:primitive-sender",
    model: "Sender-CD",
    time: "O(d)",
    energy: "O(1) if nobody is elected, else O(log log d)",
    keys: &[DEADLINE],
    build: |settings| {
        let few_devices = FewDevices::new(settings.count(&DEADLINE).into());
        Ok(Setup::randomized(few_devices)
            .fact("rounds", few_devices.rounds())
            .costing(|_| 10.0)
            .allocating(Pairing::BYTES)
            .planned(few_devices))
    },
};

/// Elects at most one leader for any n, in fixed O(d) time.
///
/// A device draws an ID below d⁴, and its four base-d digits are its parts in
/// four partitions. The digits are independent and uniform, so each is drawn
/// when it is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FewDevices(Sieve);

impl FewDevices {
    /// The digits of an ID, which §5.1 draws from below d⁴.
    pub const PARTITIONS: u32 = 4;
    /// What each device spends if nobody is elected: a call and an announcement
    /// for each partition.
    pub const SILENT_ENERGY: u64 = 2 * Self::PARTITIONS as u64;

    /// The subroutine for the deadline d ≥ 1.
    pub fn new(deadline: u128) -> Self {
        Self(Sieve::new(deadline, Self::PARTITIONS))
    }

    /// d.
    pub fn deadline(&self) -> u128 {
        self.0.parts
    }

    /// The fixed length.
    pub fn rounds(&self) -> Round {
        self.0.rounds()
    }

    /// The length of the first `partitions`. Each ends with its announcement.
    #[doc(hidden)]
    pub fn rounds_of(&self, partitions: u32) -> Round {
        self.0.rounds_of(partitions)
    }

    /// One device's part, from round `start`. Gives its role if a leader is
    /// elected, in the round in which all devices hear of it.
    pub async fn run(
        &self,
        radio: &Radio<SenderCd>,
        start: Round,
        coins: &mut Coins,
    ) -> Option<Role> {
        self.run_reporting(radio, start, coins, |_| {}).await
    }

    /// [`Self::run`], which also tells `begin` the number of each partition.
    async fn run_reporting(
        &self,
        radio: &Radio<SenderCd>,
        start: Round,
        coins: &mut Coins,
        begin: impl Fn(u32),
    ) -> Option<Role> {
        self.0
            .run(radio, start, |partition| {
                begin(partition);
                radio.label_part(format_args!("few devices, partition {partition}"));
                coins.random_range(0..self.0.parts)
            })
            .await
    }
}

impl Protocol for FewDevices {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        let role = self
            .run_reporting(radio, Round::ZERO, &mut coins, |partition| {
                radio.begin_iteration(partition.into())
            })
            .await;
        role.unwrap_or(Role::Follower)
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.rounds())
    }
}
