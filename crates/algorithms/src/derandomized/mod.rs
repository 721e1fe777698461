//! The deterministic election of §3.2: `lem:basic_alg2` with a table in place of coins.

mod union_bound;

use elect_channel::{Coins, Id, NoCd, Protocol, Radio, Role, Round, Streams};

use crate::audit::{CoinTable, UnionBound};
use crate::catalogue::{
    Algorithm, CONSTANTS, ESTIMATE_KEY, Fallback, ID_SPACE, IDS, Key, Kind, Refusal, Settings,
    Setup, TABLE_SEED,
};
use crate::{Basic, Size, announce};
use union_bound::{Union, log2_failure, sizes};

/// The paper needs only a chance below 1, since it may pick its table. A seed is taken as it comes.
const BAD_TABLE_BITS: f64 = 20.0;
const MAX_REPETITIONS: u64 = 100_000;
/// The union bound has a term for every n in (ñ/2, ñ].
const MAX_ESTIMATE: u128 = 1 << 20;

const REPETITIONS: Key = Key {
    name: "repetitions",
    symbol: "C",
    about: "the length of the table; a set that it does not serve fails",
    kind: Kind::Count {
        min: 1,
        max: MAX_REPETITIONS,
    },
    fallback: Fallback::Derived("what the union bound asks for"),
};

pub(crate) const DERANDOMIZED: Algorithm = Algorithm {
    name: "derandomized",
    about: "deterministic, given an estimate of n: repeats `basic` with coins from a table",
    source: "§3.2",
    model: "No-CD",
    time: "O(n log(N/n))",
    energy: "O(log(N/n))",
    keys: &[
        ID_SPACE,
        ESTIMATE_KEY,
        IDS,
        TABLE_SEED,
        REPETITIONS,
        CONSTANTS,
    ],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let protocol = Derandomized::new(settings)?;
    let Derandomized {
        basic,
        vouched_from,
        ..
    } = protocol;
    let energy = protocol.energy_bound(basic.capacity() as usize, vouched_from - 1, true);
    let rounds = protocol.rounds_each() * vouched_from.into();
    let chance = protocol.union_bound(basic.capacity() as usize).chance();
    Ok(Setup::with_ids(protocol, settings)?
        .driven_by(protocol)
        .admitting(move |n| admit(basic.capacity(), n))
        .fact("repetitions in the table", protocol.repetitions)
        .fact("rounds a repetition", protocol.rounds_each())
        .fact("chance that the table is bad, by the union bound", chance)
        .measure("union_bound_repetitions", vouched_from as f64)
        .measure("union_bound_energy", energy as f64)
        .measure("union_bound_rounds", rounds.get() as f64)
        .costing(move |_| 3.0 * (basic.rough_energy() + 1.0)))
}

fn admit(estimate: u64, n: &Size) -> Result<(), Refusal> {
    let sizes = sizes(estimate);
    if n.to_u128()
        .and_then(|n| u64::try_from(n).ok())
        .is_some_and(|n| sizes.contains(&n))
    {
        return Ok(());
    }
    let mend = format!(
        "ñ = {estimate} serves n from {} to {estimate}, not {n}; leave it out, or keep n ≤ ñ < 2n",
        sizes.start()
    );
    Err(Refusal::new(&ESTIMATE_KEY, mend))
}

/// All devices repeat `basic` at capacity ñ, each with its ID's row of the table for coins, until an
/// announcement gets through or the table ends.
#[derive(Clone, Copy)]
struct Derandomized {
    basic: Basic,
    table: Streams,
    repetitions: u64,
    /// The least length that the union bound vouches for.
    vouched_from: u64,
    log2_bad_table: f64,
}

impl Derandomized {
    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let estimate = settings
            .size(&ESTIMATE_KEY)
            .to_u128()
            .filter(|&size| size <= MAX_ESTIMATE);
        let estimate = estimate.ok_or_else(|| {
            Refusal::new(
                &ESTIMATE_KEY,
                "it is too large; keep it, and n, to at most \"2^20\"",
            )
        })?;
        let basic = Basic::new(settings.constants(), estimate as u64);
        let union = Union::new(&basic, settings.id_space()?);
        let vouched_from = union.least_repetitions(BAD_TABLE_BITS, MAX_REPETITIONS);
        let vouched_from = vouched_from.ok_or_else(|| {
            let mend = format!(
                "with these the union bound asks for over {MAX_REPETITIONS} repetitions; keep \
                 slots_per_device between 1 and 4 times listens"
            );
            Refusal::new(&CONSTANTS, mend)
        })?;
        let repetitions = settings.given_count(&REPETITIONS).unwrap_or(vouched_from);
        Ok(Self {
            basic,
            table: Streams::new(settings.count(&TABLE_SEED), "derandomized"),
            repetitions,
            vouched_from,
            log2_bad_table: union.log2_chance(repetitions),
        })
    }

    fn rounds_each(&self) -> Round {
        self.basic.rounds() + 1
    }
}

impl Protocol for Derandomized {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, id: Id) -> Role {
        let mut row = self.row(id);
        for repetition in 1..=self.repetitions {
            radio.begin_iteration(repetition);
            radio.label_stage(format_args!("repetition {repetition}"));
            let start = self.rounds_each() * (repetition - 1).into();
            let role = self.basic.run(radio, start, &mut row).await;
            if let Some(role) = announce(radio, start + self.basic.rounds(), role).await {
                return role;
            }
        }
        Role::Follower
    }
}

impl CoinTable for Derandomized {
    fn unit(&self) -> &'static str {
        "repetitions"
    }

    fn length(&self) -> u64 {
        self.repetitions
    }

    fn slots(&self) -> u128 {
        self.basic.slots().into()
    }

    fn listens(&self) -> usize {
        self.basic.listens() as usize
    }

    fn row(&self, id: Id) -> Coins {
        self.table.row(id)
    }

    fn draw(&self, row: &mut Coins, listening: &mut Vec<u64>) -> u64 {
        self.basic.draw(row, listening)
    }

    fn one_winner_suffices(&self) -> bool {
        self.basic.too_few_ids() == 0
    }

    fn rough_success(&self, n: usize) -> f64 {
        1.0 - elect_maths::exp2(log2_failure(&self.basic, n as u64))
    }

    fn energy_bound(&self, n: usize, failed: u64, elects: bool) -> u64 {
        let listens = u64::from(self.basic.listens());
        // A device echoes each other device's call at most once.
        let echoes = listens.min(n as u64 - 1);
        let with_phase_two = self.basic.energy_cap() - (listens - echoes) + 1;
        // Where no ID is assigned: the call, its echo's round, listens, echoes, the announcement.
        // Two devices never echo there, since nobody could jam the echo.
        let without_ids = 2 + listens + if n > 2 { echoes } else { 0 } + 1;
        let each_failed = if self.one_winner_suffices() {
            without_ids
        } else {
            with_phase_two
        };
        failed * each_failed + if elects { with_phase_two } else { 0 }
    }

    fn union_bound(&self, _: usize) -> UnionBound {
        let (fewest, most) = sizes(self.basic.capacity()).into_inner();
        UnionBound {
            sizes: fewest.into()..=most.into(),
            log2_chance: self.log2_bad_table,
            mend: (self.repetitions < self.vouched_from).then(|| {
                format!(
                    "raise `repetitions` to {}, or leave it out",
                    self.vouched_from
                )
            }),
        }
    }
}
