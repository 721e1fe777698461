//! The set of IDs on which a deterministic protocol does worst.

use elect_channel::{Fault, Id, Round, Streams};

use super::engine_search::{EXHAUSTIVE_WORK, search};
use super::enumeration::Enumeration;
use super::record::Record;
use super::sets::count_sets;
use super::table_search::{pool_size, slow_sets};
use super::twins::twins;
use super::{CoinTable, Subject};

/// An enumeration keeps this many of its slowest sets for the engine, with this many IDs in all.
const SHORTLIST_SETS: usize = 1 << 13;
const SHORTLIST_IDS: usize = 1 << 20;
/// The slowest sets of a table search that go to the engine.
const FINALISTS: usize = 8;

/// The worst set found: one that fails if any does, then the largest `energy_max`, then the most
/// rounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorstSet {
    /// The IDs, in rising order.
    pub ids: Vec<Id>,
    /// Whether no set is worse. If not, all figures from this set are lower estimates.
    pub exhaustive: bool,
    /// The sets judged: C(N, n) if exhaustive. A search may count a set twice.
    pub sets_tried: u64,
    /// The longest time of any set tried. The set that spends the most energy may be quicker.
    pub most_rounds: Round,
    /// The most iterations or repetitions of any set tried, where the protocol has them.
    pub most_iterations: Option<u64>,
}

impl WorstSet {
    pub(crate) fn find(subject: &Subject, n: usize) -> Result<Self, Fault> {
        let id_space = subject.id_space;
        let n = (n as u128).clamp(1, id_space) as usize;
        let mut coins = Streams::new(0, "worst set").row(n as u128);
        let (mut record, mut exhaustive) = (Record::new(subject), false);
        let mut judged_by_table = 0;
        if let Some(table) = subject.table.as_deref() {
            let keep = (SHORTLIST_IDS / n).clamp(1, SHORTLIST_SETS);
            if let Some(enumeration) = Enumeration::of(table, id_space, n, keep) {
                exhaustive = settle(&mut record, table, &enumeration)?;
                judged_by_table = enumeration.sets;
            } else {
                let (sets, visited) = slow_sets(table, id_space, n, &mut coins);
                let twins = twins(table, pool_size(table, id_space, n), n);
                for ids in sets.iter().rev().take(FINALISTS).chain(&twins) {
                    record.try_set(ids)?;
                }
                judged_by_table = visited;
            }
        }
        let exhaustive = (exhaustive || search(&mut record, n, &mut coins)?) && !record.censored;
        let all_sets = count_sets(id_space, n).filter(|_| exhaustive);
        Ok(Self {
            ids: record.ids,
            exhaustive,
            sets_tried: all_sets.unwrap_or(judged_by_table + record.sets_tried),
            most_rounds: record.most_rounds,
            most_iterations: record.most_iterations,
        })
    }
}

/// Draws give a set's repetitions, but only the engine gives its energy. So this runs the slowest
/// sets first, and gives whether it got to where no quicker set could be worse.
fn settle(record: &mut Record, table: &dyn CoinTable, all: &Enumeration) -> Result<bool, Fault> {
    for set in &all.slowest {
        let elects = set.failed < table.length();
        let at_most = table.energy_bound(set.ids.len(), set.failed, elects);
        if record.badness.fails && elects || record.badness.energy >= at_most {
            return Ok(true);
        }
        if record.work > EXHAUSTIVE_WORK {
            return Ok(false);
        }
        record.try_set(&set.ids)?;
    }
    Ok(all.slowest.len() as u64 == all.sets)
}
