//! `elect`, with one more protocol.

use elect::algorithms::catalogue::{Algorithm, Fallback, Key, Kind, Setup};
use elect::algorithms::{Contest, Tournament, announce};
use elect::channel::{Coins, Protocol, Radio, Role, Round, SenderCd};
use elect::rand::RngExt;

const FACTOR: Key = Key {
    name: "factor",
    symbol: "k",
    about: "each iteration has this many times the slots of the last",
    kind: Kind::Count { min: 2, max: 1000 },
    fallback: Fallback::Text("4"),
};

pub(crate) const LOTTERY: Algorithm = Algorithm {
    name: "lottery",
    about: "everyone draws a slot, and those alone in theirs play a tournament",
    source: "an example",
    model: "Sender-CD",
    time: "O(n) expected",
    energy: "O(log n) expected",
    keys: &[FACTOR],
    build: |settings| {
        Ok(Setup::randomized(Lottery {
            factor: settings.count(&FACTOR).into(),
        }))
    },
};

struct Lottery {
    factor: u128,
}

impl Protocol for Lottery {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        let (mut start, mut slots) = (Round::ZERO, 1_u128);
        loop {
            slots = slots.saturating_mul(self.factor);
            radio.label_stage(format_args!("{slots} slots"));
            let (slot, tournament) = (coins.random_range(0..slots), Tournament::over(slots));
            let mut role = Role::Follower;
            if radio.transmit(start + slot, 0).await.is_message() {
                role = tournament.run(radio, start + slots, slot).await;
            }
            start += tournament.rounds() + slots;
            if let Some(role) = announce(radio, start, role).await {
                return role;
            }
            start += 1;
        }
    }
}

fn main() -> std::process::ExitCode {
    elect::main(&[LOTTERY])
}
