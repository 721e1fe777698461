//! The loop that the deterministic and the randomized algorithm of §5.1 share.
//!
//! For each partition in turn, every device transmits in the round of its part,
//! and so learns whether it is alone there. The lone devices then run
//! `pairing`, with their parts as IDs. An announcement follows.

use elect_channel::{Radio, Role, Round, SenderCd};

use crate::cited::pairing::Pairing;
use crate::contest::Contest;
use crate::ending::announce;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sieve {
    /// b, the parts of one partition.
    pub parts: u128,
    pub partitions: u32,
    pairing: Pairing,
    /// The round of a partition's announcement, counted from its start.
    announcement: Round,
}

impl Sieve {
    pub fn new(parts: u128, partitions: u32) -> Self {
        let pairing = Pairing::over(parts);
        Self {
            parts,
            partitions,
            pairing,
            announcement: Round::new(parts) + pairing.rounds(),
        }
    }

    pub fn rounds(&self) -> Round {
        self.rounds_of(self.partitions)
    }

    pub fn rounds_of(&self, partitions: u32) -> Round {
        (self.announcement + 1) * partitions.into()
    }

    /// The most that a device spends on `failed` partitions, and then on one
    /// that elects if `elects`.
    pub fn energy_bound(&self, failed: u64, elects: bool) -> u64 {
        // Each takes a call and an announcement. Only one that elects gets to
        // `pairing`.
        let last = if elects {
            2 + self.pairing.energy_cap()
        } else {
            0
        };
        failed.saturating_mul(2).saturating_add(last)
    }

    /// One device's part. Gives its role if a leader is elected.
    ///
    /// `next_part` is told the number of each partition, from 1, and gives the
    /// device's part in it.
    pub async fn run(
        &self,
        radio: &Radio<SenderCd>,
        start: Round,
        mut next_part: impl FnMut(u32) -> u128,
    ) -> Option<Role> {
        for partition in 1..=self.partitions {
            let start = start + self.rounds_of(partition - 1);
            let part = next_part(partition);
            radio.label_step("alone?");
            let role = if radio.transmit(start + part, 0).await.is_message() {
                // Most devices never get here, so the box keeps its large state
                // out of them.
                Box::pin(self.pairing.compete(radio, start + self.parts, part)).await
            } else {
                Role::Follower
            };
            if let Some(role) = announce(radio, start + self.announcement, role).await {
                return Some(role);
            }
        }
        None
    }
}
