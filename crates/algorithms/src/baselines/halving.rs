//! Election by coin tossing, as Prodinger analyses it.

use elect_channel::{Coins, Feedback, Protocol, Radio, Role, Round, StrongCd};
use elect_numbers::Size;
use rand::RngExt;

use super::horizon::{DEVICE_ENGINE_BITS, size_bits};
use super::model::model_key;
use crate::declaration::{Algorithm, Setup};

pub(crate) const HALVING: Algorithm = Algorithm {
    name: "halving",
    about: "n is unknown: candidates transmit with probability 1/2, and knock out the silent ones",
    source: "folklore; analysed by Prodinger",
    model: "Strong-CD",
    time: "log n + O(1) expected",
    energy: "as its time",
    keys: &[model_key(&["Strong-CD"])],
    build: |_| {
        let setup = Setup::randomized(Halving).planned(Halving);
        Ok(setup.costing(|n| n.log2() + 1.0))
    },
};

/// A trial lasts this long past log n with a chance far below 2^-100.
const SPARE_ROUNDS: u128 = 4096;

/// Those who are out keep listening, since any round may be the last.
#[derive(Clone, Copy, Debug)]
pub struct Halving;

impl Halving {
    /// The rounds after which a trial of `n` devices is censored.
    pub fn horizon_at(self, n: &Size) -> Round {
        Round::new(size_bits(n).into()) + SPARE_ROUNDS
    }
}

impl Protocol for Halving {
    type Model = StrongCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<StrongCd>, mut coins: Coins) -> Role {
        let mut is_candidate = true;
        let mut round = Round::ZERO;
        loop {
            radio.label_stage(if is_candidate { "candidate" } else { "out" });
            let sends = is_candidate && coins.random();
            let feedback = if sends {
                radio.transmit(round, 0).await
            } else {
                radio.listen(round).await
            };
            match feedback {
                Feedback::Message(_) => return Role::leader_if(sends),
                Feedback::Collision => is_candidate = sends,
                Feedback::Silence => {}
            }
            round += 1;
        }
    }

    fn horizon(&self) -> Round {
        Round::new(DEVICE_ENGINE_BITS.into()) + SPARE_ROUNDS
    }
}
