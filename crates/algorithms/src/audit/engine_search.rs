//! Looks for the worst set of any deterministic protocol, by running it on the device engine.

use elect_channel::{Coins, Fault, Id, Model, NoCd};
use rand::RngExt;

use super::record::Record;
use super::sets::{advance, as_ids, count_sets, random_set};
use super::silent::Schedules;
use crate::numbers::ceil_log2;

// Work is counted in actions, of which the engine runs about ten million a second.
/// Every set is tried if that looks like taking no more than this.
pub(super) const EXHAUSTIVE_WORK: u64 = 1 << 25;
const SEED_WORK: u64 = 1 << 20;
const CLIMB_WORK: u64 = 1 << 23;
/// Changing an ID redraws its whole row, so a climb adds little to a search of the table itself.
const CLIMB_WORK_WITH_TABLE: u64 = 1 << 20;
const ADVERSARY_WORK: u64 = 1 << 19;
const RANDOM_SEEDS: usize = 64;
/// A climb starts afresh after this many moves without gain, for each device.
const PATIENCE: u64 = 200;

/// Adds to `record`, and gives whether every set was tried.
pub(super) fn search(record: &mut Record, n: usize, coins: &mut Coins) -> Result<bool, Fault> {
    let id_space = record.subject.id_space;
    let sets = count_sets(id_space, n);
    if sets == Some(1) {
        return record.try_set(&spaced(0, 1, n)).map(|_| true);
    }
    let (work, tried) = (record.work, record.sets_tried);
    let random = (0..RANDOM_SEEDS).map(|_| random_set(id_space, n, coins));
    for ids in structured_sets(id_space, n).chain(random) {
        record.try_set(&ids)?;
        if record.work - work > SEED_WORK {
            break;
        }
    }
    let work_each = (record.work - work) / (record.sets_tried - tried);
    if sets.is_some_and(|sets| sets <= EXHAUSTIVE_WORK / work_each) && try_all(record, n)? {
        return Ok(true);
    }
    if record.subject.model == NoCd::NAME {
        let deafest = Schedules::record(record.subject, ADVERSARY_WORK)?.deafest_first();
        if let Some(members) = deafest.members.get(..n) {
            let mut ids = as_ids(members);
            ids.sort_unstable();
            record.try_set(&ids)?;
        }
    }
    climb(record, n, coins).map(|()| false)
}

/// Gives up if the seeds understated the work by half.
fn try_all(record: &mut Record, n: usize) -> Result<bool, Fault> {
    let (mut set, limit): (Vec<usize>, _) = ((0..n).collect(), record.work + 2 * EXHAUSTIVE_WORK);
    while record.work < limit {
        record.try_set(&as_ids(&set))?;
        if !advance(&mut set, record.subject.id_space as usize) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn spaced(first: Id, gap: u128, n: usize) -> Vec<Id> {
    (0..n as u128).map(|place| first + place * gap).collect()
}

/// Evenly spaced sets at both ends of the space, widest first. Protocols that work on the bits of an
/// ID, or on blocks, are at their worst on these.
fn structured_sets(id_space: u128, n: usize) -> impl Iterator<Item = Vec<Id>> {
    let widest = id_space / n as u128;
    let gaps = [widest, 1]
        .into_iter()
        .chain((1..=widest.ilog2()).rev().map(|bits| 1 << bits));
    gaps.flat_map(move |gap| {
        [0, id_space - 1 - (n as u128 - 1) * gap]
            .into_iter()
            .map(move |id| spaced(id, gap, n))
    })
}

/// Replaces one ID at a time, and keeps every change that is no better for the protocol.
fn climb(record: &mut Record, n: usize, coins: &mut Coins) -> Result<(), Fault> {
    let work = if record.subject.table.is_some() {
        CLIMB_WORK_WITH_TABLE
    } else {
        CLIMB_WORK
    };
    let (id_space, limit) = (record.subject.id_space, record.work + work);
    let (mut ids, mut badness, mut stalled) = (record.ids.clone(), record.badness, 0);
    while record.work < limit {
        if stalled > PATIENCE * n as u64 {
            ids = random_set(id_space, n, coins);
            (badness, stalled) = (record.try_set(&ids)?, 0);
        }
        stalled += 1;
        record.work += 1;
        let newcomer = newcomer(&ids, id_space, coins);
        let Err(place) = ids.binary_search(&newcomer) else {
            continue;
        };
        let mut changed = ids.clone();
        let leaving = coins.random_range(0..n);
        changed.remove(leaving);
        changed.insert(place - usize::from(leaving < place), newcomer);
        let tried = record.try_set(&changed)?;
        if tried > badness {
            stalled = 0;
        }
        if tried >= badness {
            (ids, badness) = (changed, tried);
        }
    }
    Ok(())
}

/// Any ID, or one that is near a member: a bit apart, or with the same high bits.
fn newcomer(ids: &[Id], id_space: u128, coins: &mut Coins) -> Id {
    let member = ids[coins.random_range(0..ids.len())];
    let bit: u128 = 1 << coins.random_range(0..ceil_log2(id_space));
    match coins.random_range(0..3) {
        0 => coins.random_range(0..id_space),
        1 => (member ^ bit) % id_space,
        _ => (member ^ bit ^ coins.random_range(0..bit)) % id_space,
    }
}
