//! The set of IDs on which a deterministic protocol does worst.
//!
//! Searches propose sets, and a `Record` runs each on the device engine and
//! keeps the worst. If the protocol has a table, the searches of
//! [`crate::table`] go first. Unless they prove their answer, `engine_search`
//! follows, which works for any protocol.

mod engine_search;
mod record;

use elect_channel::{Coins, Fault, Id, Round, Streams};

use crate::sets::count_sets;
use crate::subject::Subject;
use crate::table::{CoinTable, Enumeration, pool_size, slow_sets, twins};
use engine_search::EXHAUSTIVE_WORK;
use record::Record;

/// An enumeration keeps this many of its slowest sets for the engine. A longer
/// list proves the worst set more often, and costs more to keep sorted.
const SHORTLIST_SETS: usize = 1 << 13;
/// The IDs in all those sets: 16 MB.
const SHORTLIST_IDS: usize = 1 << 20;
/// This many of a tabu search's slowest sets go to the engine, since the very
/// slowest need not spend the most energy.
const FINALISTS: usize = 8;

/// The worst set found: one that fails if any does, then the largest
/// `energy_max`, then the most rounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorstSet {
    /// The IDs, in rising order.
    pub ids: Vec<Id>,
    /// Whether no set is worse. If not, all figures from this set are lower
    /// estimates.
    pub exhaustive: bool,
    /// The sets judged: C(N, n) if exhaustive. A search may count a set twice.
    pub sets_tried: u64,
    /// The longest time of any set tried. The set that spends the most energy
    /// may be quicker.
    pub most_rounds: Round,
    /// The most iterations or repetitions of any set tried, where the protocol
    /// has them.
    pub most_iterations: Option<u64>,
}

/// Searches for the worst set of `n` IDs, with `n` brought into `1..=N`. The
/// answer depends on nothing else.
pub fn worst_set(subject: &Subject, n: usize) -> Result<WorstSet, Fault> {
    let id_space = subject.id_space();
    let n = (n as u128).clamp(1, id_space) as usize;
    let mut coins = Streams::new(0, "worst set").row(n as u128);
    let mut record = Record::new(subject);

    let by_table = match subject.table() {
        Some(table) => search_table(&mut record, table, n, &mut coins)?,
        None => TableSearch::default(),
    };
    let mut covers_all = by_table.covers_all;
    if !covers_all {
        covers_all = engine_search::search(&mut record, n, &mut coins)?;
    }

    let exhaustive = covers_all && !record.censored;
    let sets_tried = match count_sets(id_space, n) {
        Some(all) if exhaustive => all,
        _ => by_table.sets_judged + record.sets_tried,
    };
    Ok(WorstSet {
        ids: record.ids,
        exhaustive,
        sets_tried,
        most_rounds: record.most_rounds,
        most_iterations: record.most_iterations,
    })
}

/// How far the searches of a table got.
#[derive(Default)]
struct TableSearch {
    /// The sets judged from their draws.
    sets_judged: u64,
    /// Whether no set can be worse than the record's.
    covers_all: bool,
}

fn search_table(
    record: &mut Record,
    table: &dyn CoinTable,
    n: usize,
    coins: &mut Coins,
) -> Result<TableSearch, Fault> {
    let id_space = record.subject.id_space();
    let keep = (SHORTLIST_IDS / n).clamp(1, SHORTLIST_SETS);
    if let Some(enumeration) = Enumeration::of(table, id_space, n, keep) {
        return Ok(TableSearch {
            sets_judged: enumeration.sets,
            covers_all: try_slowest(record, table, &enumeration)?,
        });
    }
    let slow = slow_sets(table, id_space, n, coins);
    for ids in slow.sets.iter().rev().take(FINALISTS) {
        record.try_set(ids)?;
    }
    if let Some(ids) = twins(table, pool_size(table, id_space, n), n) {
        record.try_set(&ids)?;
    }
    Ok(TableSearch {
        sets_judged: slow.visited,
        covers_all: false,
    })
}

/// Draws give a set's repetitions, but only the engine gives its energy. So
/// this runs the slowest sets first, and gives whether it got to where no
/// quicker set could be worse.
fn try_slowest(
    record: &mut Record,
    table: &dyn CoinTable,
    all: &Enumeration,
) -> Result<bool, Fault> {
    for set in &all.slowest {
        let elects = set.failed < table.length();
        let at_most = table.energy_bound(set.ids.len(), set.failed, elects);
        let no_failure_remains = record.badness.fails && elects;
        if no_failure_remains || record.badness.energy >= at_most {
            return Ok(true);
        }
        if record.work > EXHAUSTIVE_WORK {
            return Ok(false);
        }
        record.try_set(&set.ids)?;
    }
    Ok(all.slowest.len() as u64 == all.sets)
}
