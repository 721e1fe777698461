//! The O(N)-time, O(log(N/n))-energy election that phase II of §3 cites: a reconstruction of
//! Theorem 2 in Chang, Duan and Jiang, arXiv 2105.07518.

use elect_channel::{Id, Model, NoCd, Radio, Role, Round};

use crate::catalogue::{Algorithm, ID_SPACE, IDS, Setup};
use crate::numbers::ceil_log2;
use crate::tournament::survives_level;
use crate::{Announced, Contest};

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

/// Tries blocks of 2, 4, 16, 256, … IDs. An attempt is sure to find a winner once there are as many
/// devices as blocks. After each, a tournament level halves N without lowering the density, so that
/// the times sum to O(N).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dense {
    id_space: u128,
    max_attempts: u32,
}

impl Dense {
    /// Gives up after `max_attempts`, which caps the energy.
    ///
    /// All devices stop at the same attempt. One that left in mid-attempt would break the queue, and
    /// a rank could then be given out twice.
    pub fn capped(id_space: u128, max_attempts: u32) -> Self {
        Self {
            id_space,
            max_attempts,
        }
    }

    /// The most that any device can spend.
    pub fn energy_cap(&self) -> u64 {
        self.attempts()
            .map(|attempt| 3 * u64::from(attempt.block_bits) + 8)
            .sum()
    }

    fn attempts(&self) -> impl Iterator<Item = Attempt> + use<> {
        let first = Attempt::new(self.id_space, 1);
        let next = |last: &Attempt| {
            (last.blocks() > 1)
                .then(|| Attempt::new(last.id_space.div_ceil(2), 2 * last.block_bits))
        };
        std::iter::successors(Some(first), next).take(self.max_attempts as usize)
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
            if radio.listen(start).await.is_message() || !survives_level(radio, start + 1, id).await
            {
                break;
            }
            start += attempt.aftermath();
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
        self.attempts().fold(Round::ZERO, |sum, attempt| {
            sum + attempt.rounds() + attempt.aftermath()
        })
    }

    async fn compete(&self, radio: &Radio<NoCd>, start: Round, id: Id) -> Role {
        radio.label_step("dense");
        self.run(radio, start, id).await
    }
}

/// The blocks take turns, and their devices join one queue of ranks. The device of rank r serves
/// block r: it tells the block the last rank given out, and passes the new last rank to rank r + 1.
/// A block with no server starts its ranks at r + 1. With B blocks, rank B wins.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    id_space: u128,
    block_bits: u32,
    /// From this block on, one with no server gets no ranks.
    first_closed: u128,
}

/// The rounds of one block's turn.
#[derive(Clone, Copy)]
struct Turn {
    start: Round,
    /// The inner nodes of the tree over the block's IDs.
    nodes: u128,
}

impl Turn {
    /// Two rounds in which the halves below a node swap counts. Low nodes go first.
    fn count_up(self, level: u32, position: u128) -> Round {
        let below = self.nodes + 1 - ((self.nodes + 1) >> level);
        self.start + Round::new(below + (position >> (level + 1))) * 2
    }

    /// Two rounds: from the server, and back to it.
    fn service(self) -> Round {
        self.start + Round::new(self.nodes) * 2
    }

    /// The round in which the right half below a node learns its ranks. High nodes go first.
    fn rank_down(self, level: u32, position: u128) -> Round {
        self.service() + 2 + (self.nodes >> (level + 1)) + (position >> (level + 1))
    }

    fn hand_over(self) -> Round {
        self.service() + 2 + self.nodes
    }
}

/// A device's place in the queue.
struct Ranked {
    rank: u128,
    /// The last rank of the block, known to the first device of a block that had no server.
    last_rank: Option<u128>,
}

impl Attempt {
    fn new(id_space: u128, block_bits: u32) -> Self {
        Self {
            id_space,
            block_bits: block_bits.min(ceil_log2(id_space)),
            first_closed: u128::MAX,
        }
    }

    /// An attempt that has no winner unless there are more than B/2 devices: the queue that reaches
    /// rank B must have begun in the first half of the blocks.
    pub fn with_quorum(id_space: u128, block_bits: u32) -> Self {
        let attempt = Self::new(id_space, block_bits);
        Self {
            first_closed: attempt.blocks().div_ceil(2),
            ..attempt
        }
    }

    fn block_size(self) -> u128 {
        1 << self.block_bits
    }

    fn blocks(self) -> u128 {
        self.id_space.div_ceil(self.block_size())
    }

    fn rounds(self) -> Round {
        self.turn(Round::ZERO, self.blocks()).start
    }

    /// The announcement and the tournament level.
    fn aftermath(self) -> u128 {
        1 + self.id_space.div_ceil(2)
    }

    fn turn(self, start: Round, block: u128) -> Turn {
        Turn {
            start: start + Round::new(self.block_size()) * 3 * block,
            nodes: self.block_size() - 1,
        }
    }

    /// Whether this device wins. It takes under 3(N + block size) rounds.
    pub async fn run<M: Model>(self, radio: &Radio<M>, start: Round, id: Id) -> bool {
        let Some(Ranked { rank, last_rank }) = self.take_rank(radio, start, id).await else {
            return false;
        };
        if rank >= self.blocks() {
            return rank == self.blocks();
        }
        let last_rank = match last_rank {
            Some(known) => known,
            None => heard(radio, self.turn(start, rank - 1).hand_over())
                .await
                .unwrap_or(rank),
        };
        let turn = self.turn(start, rank);
        radio.transmit(turn.service(), last_rank).await;
        let last_rank = heard(radio, turn.service() + 1).await.unwrap_or(last_rank);
        radio.transmit(turn.hand_over(), last_rank).await;
        false
    }

    /// Counts the block up its tree, where the lowest ID speaks for a subtree, and ranks it down.
    async fn take_rank<M: Model>(self, radio: &Radio<M>, start: Round, id: Id) -> Option<Ranked> {
        let (block, position) = (id >> self.block_bits, id % self.block_size());
        let turn = self.turn(start, block);
        let mut count = 1;
        // The levels at which this device took in a right half, with its own count at the time.
        let mut merges = Vec::new();
        let mut merged_at = None;
        for level in 0..self.block_bits {
            let round = turn.count_up(level, position);
            if position >> level & 1 == 0 {
                radio.transmit(round, 0).await;
                if let Some(right_count) = heard(radio, round + 1).await {
                    merges.push((level, count));
                    count += right_count;
                }
            } else if heard(radio, round).await.is_some() {
                radio.transmit(round + 1, count).await;
                merged_at = Some(level);
                break;
            }
        }
        let source = merged_at.map_or(turn.service(), |level| turn.rank_down(level, position));
        let (ranks_before, last_rank) = match heard(radio, source).await {
            Some(ranks_before) => (ranks_before, None),
            None if block >= self.first_closed => return None,
            None => (block, Some(block + count)),
        };
        if merged_at.is_none() && last_rank.is_none() {
            radio
                .transmit(turn.service() + 1, ranks_before + count)
                .await;
        }
        while let Some((level, left_count)) = merges.pop() {
            radio
                .transmit(turn.rank_down(level, position), ranks_before + left_count)
                .await;
        }
        Some(Ranked {
            rank: ranks_before + 1,
            last_rank,
        })
    }
}

async fn heard<M: Model>(radio: &Radio<M>, round: Round) -> Option<u128> {
    radio.listen(round).await.message()
}

#[cfg(test)]
mod tests {
    use super::*;
    use elect_channel::{Options, simulate};

    #[test]
    fn a_quorum_gives_one_winner_when_dense_and_none_when_sparse() {
        for (id_space, block_bits, blocks) in [(12, 1, 6), (13, 1, 7), (13, 2, 4)] {
            let attempt = Attempt::with_quorum(id_space, block_bits);
            for set in 1..1_u32 << id_space {
                let ids = (0..id_space).filter(|id| set >> id & 1 == 1);
                let compete =
                    async |radio: &Radio<NoCd>, id| attempt.run(radio, Round::ZERO, id).await;
                let run = simulate(ids.clone(), Options::default(), compete).unwrap();
                let winners = run
                    .results
                    .iter()
                    .filter(|&&wins| wins == Some(true))
                    .count();
                let fills_every_block =
                    (0..blocks).all(|b| ids.clone().any(|id| id >> block_bits == b));
                assert!(
                    winners <= usize::from(u128::from(set.count_ones()) > blocks / 2),
                    "{set:b}"
                );
                assert!(winners >= usize::from(fills_every_block), "{set:b}");
            }
        }
    }
}
