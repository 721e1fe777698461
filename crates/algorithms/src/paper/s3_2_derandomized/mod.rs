//! The deterministic election of §3.2, `thm:optimal_algo_no_cd`:
//! `lem:basic_alg2` with a table in place of coins.
//!
//! [`union_bound`] says how long the table must be. The protocol also describes
//! its table to `elect-audit`, which checks the table that a seed gives.

mod union_bound;

use elect_audit::{CoinTable, UnionBound};
use elect_channel::{Id, NoCd, Protocol, Radio, Role, Round, SeededTable, TableRow};
use elect_maths::exp2;
use elect_numbers::Size;

use super::s3_0_estimate::Basic;
use crate::declaration::{
    Algorithm, CONSTANTS, ESTIMATE_KEY, Fallback, ID_SPACE, IDS, Key, Kind, Refusal, Settings,
    Setup, TABLE_SEED,
};
use crate::ending::announce;
use union_bound::{Union, log2_failure, sizes};

/// The default table is bad with probability at most 2 to minus this. The paper
/// needs only a chance below 1, since it may pick its table, but a seed is
/// taken as it comes.
const BAD_TABLE_BITS: f64 = 20.0;
/// Longer tables are refused, since a set that they do not serve would take too
/// long to run.
const MAX_REPETITIONS: u64 = 100_000;
/// The union bound has a term for every n in (ñ/2, ñ], so this bounds the time
/// to compute it.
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
        .allocating(settings.constants().bytes_of_both_phases())
        .planned(DerandomizedPlan {
            basic,
            id_space: settings.id_space()?,
        })
        .admitting(move |n| admit(basic.capacity(), n))
        .fact("repetitions in the table", protocol.repetitions)
        .fact("rounds a repetition", protocol.rounds_each())
        .fact("chance that the table is bad, by the union bound", chance)
        .measure("union_bound_repetitions", vouched_from as f64)
        .measure("union_bound_energy", energy as f64)
        .measure("union_bound_rounds", rounds.get() as f64)
        .costing(move |_| 3.0 * (basic.rough_energy() + 1.0)))
}

/// What all tables of one setup share, whatever their seed and length.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct DerandomizedPlan {
    /// One repetition, without its announcement.
    pub basic: Basic,
    /// N.
    pub id_space: u128,
}

/// Refuses an n that the union bound does not cover.
fn admit(estimate: u64, n: &Size) -> Result<(), Refusal> {
    let (fewest, most) = sizes(estimate).into_inner();
    if let Some(n) = n.to_u128()
        && (fewest.into()..=most.into()).contains(&n)
    {
        return Ok(());
    }
    let reason = format!(
        "ñ = {estimate} serves n from {fewest} to {most}, not {n}; leave it out, or keep n ≤ ñ < 2n"
    );
    Err(Refusal::new(&ESTIMATE_KEY, reason))
}

/// All devices repeat `basic` at capacity ñ, each with its ID's row of the
/// table for coins, until an announcement gets through or the table ends.
#[derive(Clone, Copy)]
struct Derandomized {
    basic: Basic,
    table: SeededTable,
    repetitions: u64,
    /// The least length that the union bound vouches for.
    vouched_from: u64,
    /// The union bound for a table of this length.
    log2_bad_table: f64,
}

impl Derandomized {
    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Some(estimate @ ..=MAX_ESTIMATE) = settings.size(&ESTIMATE_KEY).to_u128() else {
            let reason = "it is too large; keep it, and n, to at most \"2^20\"";
            return Err(Refusal::new(&ESTIMATE_KEY, reason));
        };
        let basic = Basic::new(settings.constants(), estimate as u64);
        let union = Union::new(&basic, settings.id_space()?);
        let Some(vouched_from) = union.least_repetitions(BAD_TABLE_BITS, MAX_REPETITIONS) else {
            let reason = format!(
                "with these the union bound asks for over {MAX_REPETITIONS} repetitions; keep \
                 slots_per_device between 1 and 4 times listens"
            );
            return Err(Refusal::new(&CONSTANTS, reason));
        };
        let repetitions = settings.given_count(&REPETITIONS).unwrap_or(vouched_from);
        Ok(Self {
            basic,
            table: SeededTable::new(settings.count(&TABLE_SEED), "derandomized"),
            repetitions,
            vouched_from,
            log2_bad_table: union.log2_chance(repetitions),
        })
    }

    /// One repetition: `basic` and an announcement.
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
            let role = self.basic.run_with(radio, start, &mut row).await;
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

    fn row(&self, id: Id) -> TableRow {
        self.table.row(id)
    }

    fn draw(&self, row: &mut TableRow, listening: &mut Vec<u64>) -> u64 {
        self.basic.draw(row, listening)
    }

    fn one_winner_suffices(&self) -> bool {
        self.basic.too_few_ids() == 0
    }

    fn rough_success(&self, n: usize) -> f64 {
        1.0 - exp2(log2_failure(&self.basic, n as u64))
    }

    fn energy_bound(&self, n: usize, failed: u64, elects: bool) -> u64 {
        let listens = u64::from(self.basic.listens());
        // A device echoes each other device's call at most once.
        let echoes = listens.min((n as u64).saturating_sub(1));
        let with_phase_two = self.basic.energy_cap() - (listens - echoes) + 1;
        // Where no ID is assigned: the call, its echo's round, listens, echoes,
        // the announcement. Two devices never echo there, since nobody could
        // jam the echo.
        let jammed_echoes = if n > 2 { echoes } else { 0 };
        let without_ids = 2 + listens + jammed_echoes + 1;
        let each_failed = if self.one_winner_suffices() {
            without_ids
        } else {
            with_phase_two
        };
        let last = if elects { with_phase_two } else { 0 };
        failed.saturating_mul(each_failed).saturating_add(last)
    }

    fn union_bound(&self, _: usize) -> UnionBound {
        let (fewest, most) = sizes(self.basic.capacity()).into_inner();
        let needed = self.vouched_from;
        let remedy = if self.repetitions < needed {
            Some(format!("raise `repetitions` to {needed}, or leave it out"))
        } else {
            None
        };
        UnionBound {
            sizes: fewest.into()..=most.into(),
            log2_chance: self.log2_bad_table,
            remedy,
        }
    }
}
