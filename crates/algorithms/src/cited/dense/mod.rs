//! The O(N)-time, O(log(N/n))-energy election that phase II of §3 cites: a
//! reconstruction of Theorem 2 in Chang, Duan and Jiang, arXiv 2105.07518.
//!
//! It is a sequence of [`Attempt`]s with ever larger blocks.

mod attempt;

use elect_channel::{Id, Model, NoCd, Radio, Role, Round};

use super::tournament::survives_level;
use crate::contest::{Announced, Contest};
use crate::declaration::{Algorithm, ID_SPACE, IDS, Setup};
pub(crate) use attempt::Attempt;

pub(crate) const DENSE: Algorithm = Algorithm {
    name: "dense",
    about: "deterministic: cheap when the IDs in use are dense; n is unknown",
    source: "cited in §3; a reconstruction",
    model: "No-CD",
    time: "O(N)",
    energy: "O(log(N/n))",
    keys: &[ID_SPACE, IDS],
    build: |settings| {
        let dense = Dense::over(settings.id_space()?);
        let setup = Setup::with_ids(Announced(dense), settings)?;
        Ok(setup
            .fact("attempts", dense.attempts().count())
            .costing(|_| 40.0))
    },
};

/// Tries blocks of 2, 4, 16, 256, … IDs. An attempt is sure to find a winner
/// once there are as many devices as blocks. After each, a tournament level
/// halves N without lowering the density, so that the times sum to O(N).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dense {
    id_space: u128,
    max_attempts: u32,
}

impl Dense {
    /// Gives up after `max_attempts`, which caps the energy.
    ///
    /// All devices stop at the same attempt. One that left in mid-attempt would
    /// break the queue, and a rank could then be given out twice.
    pub fn capped(id_space: u128, max_attempts: u32) -> Self {
        Self {
            id_space,
            max_attempts,
        }
    }

    /// The most that any device can spend.
    pub fn energy_cap(&self) -> u64 {
        self.attempts().map(Attempt::energy_cap).sum()
    }

    fn attempts(&self) -> impl Iterator<Item = Attempt> + use<> {
        let first = Attempt::new(self.id_space, 1);
        std::iter::successors(Some(first), Attempt::next).take(self.max_attempts as usize)
    }

    /// [`Contest::compete`], in any model.
    pub async fn run<M: Model>(&self, radio: &Radio<M>, mut start: Round, mut id: Id) -> Role {
        for attempt in self.attempts() {
            let wins = attempt.run(radio, start, id).await;
            start += attempt.rounds();
            if wins {
                radio.transmit(start, 0).await;
                return Role::Leader;
            }
            let another_won = radio.listen(start).await.is_message();
            if another_won || !survives_level(radio, start + 1, id).await {
                break;
            }
            start += attempt.closing_rounds();
            id /= 2;
        }
        Role::Follower
    }
}

impl Contest for Dense {
    type Model = NoCd;

    fn over(id_space: u128) -> Self {
        Self::capped(id_space, u32::MAX)
    }

    fn rounds(&self) -> Round {
        let mut rounds = Round::ZERO;
        for attempt in self.attempts() {
            rounds += attempt.rounds() + attempt.closing_rounds();
        }
        rounds
    }

    async fn compete(&self, radio: &Radio<NoCd>, start: Round, id: Id) -> Role {
        radio.label_step("dense");
        self.run(radio, start, id).await
    }
}
