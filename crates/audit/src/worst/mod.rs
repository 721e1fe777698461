//! The set of IDs on which a deterministic protocol does worst.
//!
//! Searches propose sets, and a `Record` runs each on the device engine and
//! keeps the worst. If the protocol has a table, the searches of
//! [`crate::table`] go first. Unless they prove their answer, `engine_search`
//! follows, which works for any protocol.
//!
//! Only the bucket search has work that grows with N, so only its sets can show
//! a law where not all sets are tried. What it finds is also reported alone.

pub(crate) mod cost;
mod engine_search;
mod record;

use elect_channel::{Coins, Fault, Id, Round, Streams};
use elect_numbers::Size;

use crate::choice::OnProgress;
use crate::error::AuditError;
use crate::sets::count_sets;
use crate::subject::Subject;
use crate::table::{BucketSearch, CoinTable, Enumeration, pool_size, slow_sets, twins};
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
    /// How the protocol did on the set of the bucket search, if that search
    /// serves it and could draw on all N IDs.
    #[doc(hidden)]
    pub searched: Option<Searched>,
}

/// The trial of the bucket search's set, on the device engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Searched {
    /// That of the busiest device.
    pub energy: u64,
    /// The time.
    pub rounds: Round,
    /// The repetitions begun.
    pub repetitions: Option<u64>,
}

/// The worst set of `n` IDs that any method finds, with `n` brought into
/// `1..=N`.
pub(crate) fn by_every_method(
    subject: &Subject,
    n: usize,
    progress: OnProgress<'_>,
) -> Result<WorstSet, Fault> {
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
    let searched = try_bucket_search(&mut record, n, progress)?;

    let exhaustive = covers_all && !record.censored;
    let sets_tried = match count_sets(id_space, n) {
        Some(all) if exhaustive => all,
        _ => by_table.sets_judged + record.sets_tried,
    };
    Ok(WorstSet {
        exhaustive,
        sets_tried,
        ..WorstSet::of(record, searched)
    })
}

/// The set of the bucket search alone. It must have passed
/// [`check_bucket_search`].
pub(crate) fn by_bucket_search(
    subject: &Subject,
    n: usize,
    progress: OnProgress<'_>,
) -> Result<WorstSet, Fault> {
    let mut record = Record::new(subject);
    let searched = try_bucket_search(&mut record, n, progress)?;
    Ok(WorstSet::of(record, searched))
}

impl WorstSet {
    /// The record's set, as a lower estimate.
    fn of(record: Record<'_>, searched: Option<Searched>) -> Self {
        Self {
            ids: record.ids,
            exhaustive: false,
            sets_tried: record.sets_tried,
            most_rounds: record.most_rounds,
            most_iterations: record.most_iterations,
            searched,
        }
    }
}

/// The bucket search for `n` of the subject's IDs, or why there is none.
pub(crate) fn bucket_search(subject: &Subject, n: usize) -> Result<BucketSearch<'_>, String> {
    let Some(table) = subject.table() else {
        return Err("the bucket search is for the table of `derandomized`".into());
    };
    BucketSearch::new(table, subject.id_space(), n)
}

/// Whether the bucket search serves `n` of the subject's IDs, and can draw on
/// all N.
pub(crate) fn check_bucket_search(subject: &Subject, n: usize) -> Result<(), AuditError> {
    let search = bucket_search(subject, n)
        .map_err(|why| AuditError::Protocol(format!("{why}; or give ids = \"worst\"")))?;
    let most = search.pool() as u128;
    if most < subject.id_space() {
        return Err(AuditError::IdSpace(format!(
            "the work of the bucket search grows with N; give at most {}",
            Size::from(most)
        )));
    }
    Ok(())
}

/// Whether the worst set of `n` IDs may be the bucket search's, because that
/// serves the subject and its sets are too many to enumerate.
pub fn is_searched_in_buckets(subject: &Subject, n: usize) -> bool {
    let id_space = subject.id_space();
    bucket_search(subject, n).is_ok()
        && subject
            .table()
            .is_some_and(|table| Enumeration::work(table, id_space, n).is_none())
}

/// Adds the bucket search's set to `record`, if that search serves the subject.
fn try_bucket_search(
    record: &mut Record,
    n: usize,
    progress: OnProgress<'_>,
) -> Result<Option<Searched>, Fault> {
    let subject = record.subject;
    let Ok(search) = bucket_search(subject, n) else {
        return Ok(None);
    };
    let ids = search.run(progress).ids;
    let trial = subject.trial(&ids)?;
    record.add(&ids, &trial);
    let keeps_up = search.pool() as u128 == subject.id_space();
    Ok(keeps_up.then_some(Searched {
        energy: trial.energy_max,
        rounds: trial.rounds,
        repetitions: trial.iterations,
    }))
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
