//! The deterministic Sender-CD algorithm that §5.1 restates, in which IDs may
//! repeat.

use std::f64::consts::E;

use elect_audit::{CoinTable, UnionBound};
use elect_channel::{Ending, Id, Protocol, Radio, Role, Round, SeededTable, SenderCd, TableRow};
use elect_maths::{exp2, log2, powf};
use rand::RngExt;

use super::sieve::Sieve;
use crate::cited::pairing::Pairing;
use crate::declaration::{
    Algorithm, Fallback, ID_SPACE, IDS, Key, Kind, Refusal, Settings, Setup, TABLE_SEED,
};

const PARTS: Key = Key {
    name: "parts",
    symbol: "b",
    about: "the parts of each partition; up to √b devices are sure to elect",
    kind: Kind::Count {
        min: 2,
        // The largest power of two that a count may be.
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
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let parts = u128::from(settings.count(&PARTS));
    let partitions = Partitions::new(settings.id_space()?, parts, settings.count(&TABLE_SEED));
    let chance = format!("{:.1e}", partitions.bad_table_bound());
    Ok(Setup::with_repeatable_ids(partitions, settings)?
        .driven_by(partitions)
        .allocating(Pairing::BYTES)
        .fact("partitions", partitions.sieve.partitions)
        .fact("serves every set of distinct IDs up to size", parts.isqrt())
        .fact("chance that the table is bad, by the union bound", chance)
        .costing(|_| 20.0))
}

/// With fewer parts, √b allows only one device, and any one partition serves
/// it.
const LEAST_PARTS_FOR_A_PAIR: u128 = 4;
/// The union bound's term for the sets of v IDs is held to 2^-(this · v), so
/// their sum to about 2^-20.
const BITS_PER_DEVICE: f64 = 10.0;

/// Elects at most one leader, even if IDs repeat. It elects one if some
/// partition of the ID space leaves a device alone in its part.
///
/// The paper shows that good partitions exist. These are drawn from a seed, and
/// there are enough of them to serve every set of up to √b distinct IDs, for
/// all but a stated share of seeds.
#[derive(Clone, Copy, Debug)]
pub struct Partitions {
    id_space: u128,
    sieve: Sieve,
    table: SeededTable,
}

impl Partitions {
    /// Partitions of `0..id_space` into `parts` parts.
    pub fn new(id_space: u128, parts: u128, table_seed: u64) -> Self {
        let mut partitions = 1.0;
        if parts >= LEAST_PARTS_FOR_A_PAIR {
            let bits_needed = bits_of_sets(id_space) + BITS_PER_DEVICE;
            partitions = (bits_needed / bits_of_partition(parts)).ceil().max(1.0);
        }
        Self {
            id_space,
            sieve: Sieve::new(parts, partitions as u32),
            table: SeededTable::new(table_seed, "partitions"),
        }
    }

    /// The chance that some set of up to √b distinct IDs is not served, taking
    /// the table as random.
    pub fn bad_table_bound(&self) -> f64 {
        if self.sieve.parts < LEAST_PARTS_FOR_A_PAIR {
            return 0.0;
        }
        // The term for v IDs is at most ratio^v, and the sum starts at v = 2.
        let gained = bits_of_partition(self.sieve.parts) * f64::from(self.sieve.partitions);
        let ratio = exp2(bits_of_sets(self.id_space) - gained);
        ratio * ratio / (1.0 - ratio)
    }
}

/// There are at most (eN/v)^v sets of v IDs. This is the logarithm of the v-th
/// root, at its largest for v ≥ 2.
fn bits_of_sets(id_space: u128) -> f64 {
    log2(E / 2.0 * id_space as f64)
}

/// A random partition leaves none of v IDs alone only if they fill at most v/2
/// parts, which has probability at most (ev/2b)^(v/2). This is minus the
/// logarithm of the v-th root, at its least for v ≤ √b.
fn bits_of_partition(parts: u128) -> f64 {
    -log2(E / 2.0 * parts.isqrt() as f64 / parts as f64) / 2.0
}

impl Protocol for Partitions {
    type Model = SenderCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<SenderCd>, id: Id) -> Role {
        let mut row = self.table.row(id);
        let role = self
            .sieve
            .run(radio, Round::ZERO, |partition| {
                radio.begin_iteration(u64::from(partition));
                radio.label_part(format_args!("partition {partition}"));
                row.random_range(0..self.sieve.parts)
            })
            .await;
        role.unwrap_or(Role::Follower)
    }

    fn ending(&self) -> Ending {
        Ending::Fixed(self.sieve.rounds())
    }
}

#[doc(hidden)]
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

    fn row(&self, id: Id) -> TableRow {
        self.table.row(id)
    }

    fn draw(&self, row: &mut TableRow, _: &mut Vec<u64>) -> u64 {
        let part = row.random_range(0..self.sieve.parts);
        u64::try_from(part).expect("the catalogue allows at most 2^62 parts")
    }

    fn one_winner_suffices(&self) -> bool {
        true
    }

    fn rough_success(&self, n: usize) -> f64 {
        let alone = powf(1.0 - 1.0 / self.sieve.parts as f64, n as f64 - 1.0);
        (n as f64 * alone).min(1.0)
    }

    fn energy_bound(&self, _: usize, failed: u64, elects: bool) -> u64 {
        self.sieve.energy_bound(failed, elects)
    }

    fn union_bound(&self, n: usize) -> UnionBound {
        let n = n as u128;
        let most = self.sieve.parts.isqrt();
        if n <= most {
            UnionBound {
                sizes: 1..=most,
                log2_chance: log2(self.bad_table_bound()),
                remedy: None,
            }
        } else {
            UnionBound {
                sizes: n..=n,
                log2_chance: 0.0,
                remedy: Some(format!("raise `parts` to n² = {}", n * n)),
            }
        }
    }
}
