//! One attempt of `dense`, with blocks of a fixed size.
//!
//! The blocks take turns, and their devices join one queue of ranks. The device
//! of rank r serves block r: it tells the block the last rank given out, and
//! passes the new last rank to rank r + 1. A block with no server starts its
//! ranks at r + 1. With B blocks, rank B wins.
//!
//! Within its turn a block counts its devices up a binary tree of its IDs, and
//! hands out the ranks down that tree.

use elect_channel::{Id, Model, Radio, Round};
use elect_numbers::ceil_log2;

/// An attempt on one ID space, with one size of block.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    id_space: u128,
    /// A block has 2 to this power IDs. It stays below 128, since the space has
    /// halved seven times before it doubles so often.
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
    /// Two rounds in which the halves below a node swap counts. Low nodes go
    /// first.
    fn count_up(self, level: u32, position: u128) -> Round {
        let leaves = self.nodes + 1;
        let lower_nodes = leaves - (leaves >> level);
        let node = lower_nodes + (position >> (level + 1));
        self.start + Round::new(node) * 2
    }

    /// Two rounds: from the server, and back to it.
    fn service(self) -> Round {
        self.start + Round::new(self.nodes) * 2
    }

    /// The round in which the right half below a node learns its ranks. High
    /// nodes go first.
    fn rank_down(self, level: u32, position: u128) -> Round {
        let higher_nodes = self.nodes >> (level + 1);
        self.service() + 2 + higher_nodes + (position >> (level + 1))
    }

    /// The round in which the server passes the last rank to the next server.
    fn hand_over(self) -> Round {
        self.service() + 2 + self.nodes
    }
}

/// A device's place in the queue.
struct Ranked {
    rank: u128,
    /// The last rank of the block, known to the first device of a block that
    /// had no server.
    last_rank: Option<u128>,
}

/// What a device learns as its block counts itself. The lowest ID in a subtree
/// speaks for it.
struct Counted {
    /// The devices that it speaks for, itself included.
    count: u128,
    /// The right halves that it took in, lowest first.
    merges: Vec<Merge>,
    /// The level at which another took it in. `None` if it speaks for the whole
    /// block.
    merged_at: Option<u32>,
}

struct Merge {
    level: u32,
    /// The devices in the left half, whose ranks come first.
    left_count: u128,
}

impl Attempt {
    pub(super) fn new(id_space: u128, block_bits: u32) -> Self {
        Self {
            id_space,
            block_bits: block_bits.min(ceil_log2(id_space)),
            first_closed: u128::MAX,
        }
    }

    /// An attempt that has no winner unless there are more than B/2 devices:
    /// the queue that reaches rank B must have begun in the first half of the
    /// blocks.
    pub fn with_quorum(id_space: u128, block_bits: u32) -> Self {
        let attempt = Self::new(id_space, block_bits);
        Self {
            first_closed: attempt.blocks().div_ceil(2),
            ..attempt
        }
    }

    /// The attempt after this one has half the IDs, and the square of the block
    /// size. There is none after a single block, which is sure to have a
    /// winner.
    pub(super) fn next(&self) -> Option<Self> {
        if self.blocks() <= 1 {
            return None;
        }
        Some(Self::new(self.id_space.div_ceil(2), 2 * self.block_bits))
    }

    /// The most that a device spends on the attempt and its closing rounds: 3
    /// for each level of the tree, 2 to take a rank, 4 to serve, and 2 to
    /// close.
    pub(super) fn energy_cap(self) -> u64 {
        3 * u64::from(self.block_bits) + 8
    }

    fn block_size(self) -> u128 {
        1 << self.block_bits
    }

    fn blocks(self) -> u128 {
        self.id_space.div_ceil(self.block_size())
    }

    pub(super) fn rounds(self) -> Round {
        self.turn(Round::ZERO, self.blocks()).start
    }

    /// The announcement and the tournament level that follow it in `dense`.
    pub(super) fn closing_rounds(self) -> u128 {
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
        let counted = self.count_up(radio, start, id).await;
        let Some(Ranked { rank, last_rank }) = self.take_rank(radio, start, id, counted).await
        else {
            return false;
        };
        if rank >= self.blocks() {
            return rank == self.blocks();
        }
        // It serves the block whose number is its rank.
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

    /// The block of an ID, and its position there.
    fn locate(&self, id: Id) -> (u128, u128) {
        (id >> self.block_bits, id % self.block_size())
    }

    /// The first half of a block's turn. At each node the left half calls, and
    /// the right half answers with its count.
    async fn count_up<M: Model>(&self, radio: &Radio<M>, start: Round, id: Id) -> Counted {
        let (block, position) = self.locate(id);
        let turn = self.turn(start, block);
        let mut count = 1;
        let mut merges = Vec::new();
        let mut merged_at = None;
        for level in 0..self.block_bits {
            let round = turn.count_up(level, position);
            let is_left_half = (position >> level) & 1 == 0;
            if is_left_half {
                radio.transmit(round, 0).await;
                if let Some(right_count) = heard(radio, round + 1).await {
                    merges.push(Merge {
                        level,
                        left_count: count,
                    });
                    count = right_count.saturating_add(count);
                }
            } else if heard(radio, round).await.is_some() {
                radio.transmit(round + 1, count).await;
                merged_at = Some(level);
                break;
            }
        }
        Counted {
            count,
            merges,
            merged_at,
        }
    }

    /// The second half: the ranks come from the server, and go down the tree.
    /// `None` if the block gets none.
    async fn take_rank<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        id: Id,
        mut counted: Counted,
    ) -> Option<Ranked> {
        let (block, position) = self.locate(id);
        let turn = self.turn(start, block);
        let source = match counted.merged_at {
            Some(level) => turn.rank_down(level, position),
            None => turn.service(),
        };
        let mut last_rank = None;
        // With late starts, a message may be another round's. Too low a rank
        // would have this device serve a block whose turn is over.
        let message = heard(radio, source).await;
        let ranks_before = match message.filter(|&ranks_before| ranks_before >= block) {
            Some(ranks_before) => ranks_before,
            None if block >= self.first_closed => return None,
            None => {
                last_rank = Some(block.saturating_add(counted.count));
                block
            }
        };
        let heard_the_server = counted.merged_at.is_none() && last_rank.is_none();
        if heard_the_server {
            radio
                .transmit(
                    turn.service() + 1,
                    ranks_before.saturating_add(counted.count),
                )
                .await;
        }
        while let Some(Merge { level, left_count }) = counted.merges.pop() {
            radio
                .transmit(
                    turn.rank_down(level, position),
                    ranks_before.saturating_add(left_count),
                )
                .await;
        }
        Some(Ranked {
            rank: ranks_before.saturating_add(1),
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
    use elect_channel::{NoCd, Options, simulate};

    fn winners(attempt: Attempt, ids: &[Id]) -> usize {
        let execution = simulate(ids, Options::default(), async |radio: &Radio<NoCd>, &id| {
            attempt.run(radio, Round::ZERO, id).await
        });
        let results = execution.unwrap().results;
        results.iter().filter(|&&wins| wins == Some(true)).count()
    }

    #[test]
    fn a_quorum_gives_one_winner_when_dense_and_none_when_sparse() {
        for (id_space, block_bits, blocks) in [(12, 1, 6), (13, 1, 7), (13, 2, 4)] {
            let attempt = Attempt::with_quorum(id_space, block_bits);
            for set in 1..1_u32 << id_space {
                let ids: Vec<Id> = (0..id_space).filter(|id| (set >> id) & 1 == 1).collect();
                let has_quorum = ids.len() as u128 > blocks / 2;
                let fills_every_block =
                    (0..blocks).all(|block| ids.iter().any(|id| id >> block_bits == block));
                let winners = winners(attempt, &ids);
                assert!(winners <= usize::from(has_quorum), "{ids:?}");
                assert!(winners >= usize::from(fills_every_block), "{ids:?}");
            }
        }
    }
}
