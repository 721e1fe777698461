//! The deterministic Sender-CD algorithm that §5.1 restates, in which IDs may repeat.

use elect_channel::{Coins, Ending, Id, Protocol, Radio, Role, Round, SenderCd, Streams};
use rand::RngExt;

use crate::audit::{CoinTable, UnionBound};
use crate::catalogue::{Algorithm, Fallback, ID_SPACE, IDS, Key, Kind, Setup, TABLE_SEED};
use crate::{Contest, Pairing, announce};

const PARTS: Key = Key {
    name: "parts",
    symbol: "b",
    about: "the parts of each partition; up to √b devices are sure to elect",
    kind: Kind::Count {
        min: 2,
        max: 1 << 62,
    },
    fallback: Fallback::Required,
};

pub(crate) const PARTITIONS: Algorithm = Algorithm {
    name: "partitions",
    about: "deterministic, for few devices: those alone in a part of a partition run `pairing`",
    source: "§5.1",
    model: "Sender-CD",
    time: "O(b log_b N)",
    energy: "O(log_b N + log log b)",
    keys: &[ID_SPACE, PARTS, IDS, TABLE_SEED],
    build: |settings| {
        let (id_space, parts) = (settings.id_space()?, settings.count(&PARTS).into());
        let partitions = Partitions::new(id_space, parts, settings.count(&TABLE_SEED));
        Ok(Setup::with_repeatable_ids(partitions, settings)?
            .driven_by(partitions)
            .fact("partitions", partitions.sieve.partitions)
            .fact("serves every set of distinct IDs up to size", parts.isqrt())
            .fact(
                "chance that the table is bad, by the union bound",
                format!("{:.1e}", partitions.bad_table_bound()),
            )
            .costing(|_| 20.0))
    },
};

/// The loop that the deterministic and the randomized algorithm of §5.1 share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sieve {
    pub parts: u128,
    pub partitions: u32,
    pairing: Pairing,
    rounds_each: Round,
}

impl Sieve {
    pub fn new(parts: u128, partitions: u32) -> Self {
        let pairing = Pairing::over(parts);
        Self {
            parts,
            partitions,
            pairing,
            rounds_each: Round::new(parts) + pairing.rounds() + 1,
        }
    }

    pub fn rounds(&self) -> Round {
        self.rounds_each * self.partitions.into()
    }

    /// `next_part` gives the device's part in each partition in turn. Gives its role if a leader is
    /// elected.
    pub async fn run(
        &self,
        radio: &Radio<SenderCd>,
        start: Round,
        mut next_part: impl FnMut(u32) -> u128,
    ) -> Option<Role> {
        for partition in 1..=self.partitions {
            let start = start + self.rounds_each * (partition - 1).into();
            let part = next_part(partition);
            radio.label_step("alone?");
            let role = if radio.transmit(start + part, 0).await.is_message() {
                // Most devices never get here, so the box keeps its large state out of them.
                Box::pin(self.pairing.compete(radio, start + self.parts, part)).await
            } else {
                Role::Follower
            };
            let announcement = start + Round::new(self.rounds_each.get() - 1);
            if let Some(role) = announce(radio, announcement, role).await {
                return Some(role);
            }
        }
        None
    }
}

/// The union bound's term for the sets of v IDs is held to 2^-(this · v), so their sum to about 2^-20.
const BITS_PER_DEVICE: f64 = 10.0;

/// Elects at most one leader, even if IDs repeat. It elects one if some partition of the ID space
/// leaves a device alone in its part.
///
/// The paper shows that good partitions exist. These are drawn from a seed, and there are enough of
/// them to serve every set of up to √b distinct IDs, for all but a stated share of seeds.
#[derive(Clone, Copy, Debug)]
pub struct Partitions {
    id_space: u128,
    sieve: Sieve,
    table: Streams,
}

impl Partitions {
    /// Partitions of `0..id_space` into `parts` parts.
    pub fn new(id_space: u128, parts: u128, table_seed: u64) -> Self {
        let (sets, misses) = Self::bits_per_device(id_space, parts);
        let partitions = if parts < 4 {
            1.0
        } else {
            ((sets + BITS_PER_DEVICE) / misses).ceil().max(1.0)
        };
        Self {
            id_space,
            sieve: Sieve::new(parts, partitions as u32),
            table: Streams::new(table_seed, "partitions"),
        }
    }

    /// There are at most (eN/v)^v sets of v IDs. A random partition leaves none of them alone only if
    /// they fill at most v/2 parts, which has probability at most (ev/2b)^(v/2). With 2 ≤ v ≤ √b, this
    /// gives the logarithms of the v-th roots at their worst.
    fn bits_per_device(id_space: u128, parts: u128) -> (f64, f64) {
        let half_e = std::f64::consts::E / 2.0;
        (
            elect_maths::log2(half_e * id_space as f64),
            -elect_maths::log2(half_e * parts.isqrt() as f64 / parts as f64) / 2.0,
        )
    }

    /// The chance that some set of up to √b distinct IDs is not served, taking the table as random.
    pub fn bad_table_bound(&self) -> f64 {
        let (sets, misses) = Self::bits_per_device(self.id_space, self.sieve.parts);
        let ratio = elect_maths::exp2(sets - misses * f64::from(self.sieve.partitions));
        if self.sieve.parts < 4 {
            0.0
        } else {
            ratio * ratio / (1.0 - ratio)
        }
    }
}

impl Protocol for Partitions {
    type Model = SenderCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<SenderCd>, id: Id) -> Role {
        let mut row = self.table.row(id);
        let next_part = |partition| {
            radio.begin_iteration(u64::from(partition));
            radio.label_part(format_args!("partition {partition}"));
            row.random_range(0..self.sieve.parts)
        };
        self.sieve
            .run(radio, Round::ZERO, next_part)
            .await
            .unwrap_or(Role::Follower)
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.sieve.rounds())
    }
}

impl CoinTable for Partitions {
    fn unit(&self) -> &'static str {
        "partitions"
    }

    fn length(&self) -> u64 {
        self.sieve.partitions.into()
    }

    fn slots(&self) -> u128 {
        self.sieve.parts
    }

    fn listens(&self) -> usize {
        0
    }

    fn row(&self, id: Id) -> Coins {
        self.table.row(id)
    }

    fn draw(&self, row: &mut Coins, _: &mut Vec<u64>) -> u64 {
        // The catalogue allows at most 2^62 parts.
        row.random_range(0..self.sieve.parts) as u64
    }

    fn one_winner_suffices(&self) -> bool {
        true
    }

    fn rough_success(&self, n: usize) -> f64 {
        let alone = elect_maths::powf(1.0 - 1.0 / self.sieve.parts as f64, n as f64 - 1.0);
        (n as f64 * alone).min(1.0)
    }

    fn energy_bound(&self, _: usize, failed: u64, elects: bool) -> u64 {
        2 * failed
            + if elects {
                2 + self.sieve.pairing.energy_cap()
            } else {
                0
            }
    }

    fn union_bound(&self, n: usize) -> UnionBound {
        let most = self.sieve.parts.isqrt();
        let covered = n as u128 <= most;
        UnionBound {
            sizes: if covered {
                1..=most
            } else {
                n as u128..=n as u128
            },
            log2_chance: if covered {
                elect_maths::log2(self.bad_table_bound())
            } else {
                0.0
            },
            mend: (!covered).then(|| format!("raise `parts` to n² = {}", (n as u128).pow(2))),
        }
    }
}
