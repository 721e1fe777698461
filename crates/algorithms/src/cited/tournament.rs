//! The well-known O(N)-time, log N-energy election, as §4.1 cites it.

use elect_channel::{Id, Model, NoCd, Radio, Role, Round};
use elect_numbers::ceil_log2;

use crate::contest::{Announced, Contest};
use crate::declaration::{Algorithm, ID_SPACE, IDS, Setup};

pub(crate) const TOURNAMENT: Algorithm = Algorithm {
    name: "tournament",
    about: "deterministic: IDs knock each other out bit by bit",
    source: "cited in §4.1; a reconstruction",
    model: "No-CD",
    time: "O(N)",
    energy: "log N",
    keys: &[ID_SPACE, IDS],
    build: |settings| {
        let tournament = Tournament::over(settings.id_space()?);
        let setup = Setup::with_ids(Announced(tournament), settings)?;
        Ok(setup.fact("levels", tournament.levels).costing(|_| 4.0))
    },
};

/// Level by level, two IDs that differ only in the lowest bit share a round.
/// The even one transmits. The odd one listens, and drops out if it hears. The
/// survivors drop that bit.
///
/// The least ID wins, having spent ⌈log N⌉ energy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tournament {
    id_space: u128,
    levels: u32,
}

impl Tournament {
    /// Only the first `levels` levels. Their survivors have distinct values of
    /// `id >> levels`.
    pub(crate) fn opening(id_space: u128, levels: u32) -> Self {
        Self {
            id_space,
            levels: levels.min(ceil_log2(id_space)),
        }
    }

    pub(crate) fn levels(&self) -> u32 {
        self.levels
    }

    /// The size of the ID space once `levels` bits are dropped.
    pub(crate) fn space_after(&self, levels: u32) -> u128 {
        // The largest spaces have 128 levels, which is too many for `>>`.
        self.id_space.saturating_sub(1).unbounded_shr(levels) + 1
    }

    /// [`Contest::compete`], in any model.
    pub async fn run<M: Model>(&self, radio: &Radio<M>, mut start: Round, id: Id) -> Role {
        for level in 0..self.levels {
            if !survives_level(radio, start, id >> level).await {
                return Role::Follower;
            }
            start += self.space_after(level + 1);
        }
        Role::Leader
    }
}

/// One level, which takes half as many rounds as there are IDs.
pub(crate) async fn survives_level<M: Model>(radio: &Radio<M>, start: Round, id: Id) -> bool {
    if id.is_multiple_of(2) {
        radio.transmit(start + id / 2, 0).await;
        true
    } else {
        !radio.listen(start + id / 2).await.is_message()
    }
}

impl Contest for Tournament {
    type Model = NoCd;

    fn over(id_space: u128) -> Self {
        Self::opening(id_space, u32::MAX)
    }

    fn rounds(&self) -> Round {
        let mut rounds = Round::ZERO;
        for level in 1..=self.levels {
            rounds += self.space_after(level);
        }
        rounds
    }

    async fn compete(&self, radio: &Radio<NoCd>, start: Round, id: Id) -> Role {
        radio.label_step("tournament");
        self.run(radio, start, id).await
    }
}
