//! Looks for the worst set of any deterministic protocol, by running it on the
//! device engine.
//!
//! It first tries some likely sets, which also shows what a trial costs. If all
//! sets are affordable it tries them all. Otherwise it tries the adversary's
//! set, and then climbs from the worst so far.
//!
//! Work is counted in actions, of which the engine runs about ten million a
//! second.

use elect_channel::{Coins, Fault, Id, Model, NoCd};
use elect_numbers::ceil_log2;
use rand::RngExt;

use super::record::Record;
use crate::sets::{advance, as_ids, count_sets, random_set};
use crate::silent::Schedules;

/// Every set is tried if that looks like taking no more than this: a few
/// seconds.
pub(super) const EXHAUSTIVE_WORK: u64 = 1 << 25;
/// For the starting sets: a small part of the whole, since the climb does the
/// rest.
const STARTING_WORK: u64 = 1 << 20;
/// For the climb: about a second.
const CLIMB_WORK: u64 = 1 << 23;
/// Changing an ID redraws its whole row, so a climb adds little to a search of
/// the table itself.
const CLIMB_WORK_WITH_TABLE: u64 = 1 << 20;
/// For the silent schedules. More would let the adversary choose among more
/// IDs, but it yields only one set.
const ADVERSARY_WORK: u64 = 1 << 19;
/// The random starting sets. More would give a better start and a better guess
/// at a trial's cost, for more work.
const RANDOM_STARTS: usize = 64;
/// A climb starts afresh after this many moves without gain, for each device.
/// It trades long climbs against many.
const PATIENCE: u64 = 200;

/// Adds to `record`, and gives whether every set was tried.
pub(super) fn search(record: &mut Record, n: usize, coins: &mut Coins) -> Result<bool, Fault> {
    let sets = count_sets(record.subject.id_space(), n);
    if sets == Some(1) {
        record.try_set(&spaced(0, 1, n))?;
        return Ok(true);
    }
    let work_per_set = try_starting_sets(record, n, coins)?;
    let all_are_affordable = sets.is_some_and(|sets| sets <= EXHAUSTIVE_WORK / work_per_set);
    if all_are_affordable && try_all(record, n)? {
        return Ok(true);
    }
    if record.subject.model() == NoCd::NAME {
        try_deafest(record, n)?;
    }
    climb(record, n, coins)?;
    Ok(false)
}

/// Tries evenly spaced sets and then random ones. Gives the mean work for one.
fn try_starting_sets(record: &mut Record, n: usize, coins: &mut Coins) -> Result<u64, Fault> {
    let id_space = record.subject.id_space();
    let work_before = record.work;
    let tried_before = record.sets_tried;
    // Both kinds are made only as they are needed, since n may be large.
    let random = (0..RANDOM_STARTS).map(|_| random_set(id_space, n, coins));
    for ids in evenly_spaced_sets(id_space, n).chain(random) {
        record.try_set(&ids)?;
        if record.work - work_before > STARTING_WORK {
            break;
        }
    }
    Ok((record.work - work_before) / (record.sets_tried - tried_before))
}

/// Gives up, with false, at twice the work that was expected at most.
fn try_all(record: &mut Record, n: usize) -> Result<bool, Fault> {
    let limit = record.work + 2 * EXHAUSTIVE_WORK;
    let mut set: Vec<usize> = (0..n).collect();
    while record.work < limit {
        record.try_set(&as_ids(&set))?;
        if !advance(&mut set, record.subject.id_space() as usize) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Tries the IDs that the adversary of §2 keeps from hearing each other for
/// longest.
fn try_deafest(record: &mut Record, n: usize) -> Result<(), Fault> {
    let deafest = Schedules::record(record.subject, ADVERSARY_WORK)?.deafest_first();
    if let Some(members) = deafest.members.get(..n) {
        let mut ids = as_ids(members);
        ids.sort_unstable();
        record.try_set(&ids)?;
    }
    Ok(())
}

fn spaced(first: Id, gap: u128, n: usize) -> Vec<Id> {
    (0..n as u128).map(|place| first + place * gap).collect()
}

/// Evenly spaced sets at both ends of the space, widest first. Protocols that
/// work on the bits of an ID, or on blocks, are at their worst on these.
fn evenly_spaced_sets(id_space: u128, n: usize) -> impl Iterator<Item = Vec<Id>> {
    let widest = id_space / n as u128;
    let mut gaps = vec![widest, 1];
    for bits in (1..=widest.ilog2()).rev() {
        gaps.push(1 << bits);
    }
    gaps.into_iter().flat_map(move |gap| {
        let span = (n as u128 - 1) * gap;
        [spaced(0, gap, n), spaced(id_space - 1 - span, gap, n)]
    })
}

/// Replaces one ID at a time, and keeps every change that is no better for the
/// protocol.
fn climb(record: &mut Record, n: usize, coins: &mut Coins) -> Result<(), Fault> {
    let work = if record.subject.table().is_some() {
        CLIMB_WORK_WITH_TABLE
    } else {
        CLIMB_WORK
    };
    let limit = record.work + work;
    let id_space = record.subject.id_space();
    let mut ids = record.ids.clone();
    let mut badness = record.badness;
    let mut moves_without_gain = 0;
    while record.work < limit {
        if moves_without_gain > PATIENCE * n as u64 {
            ids = random_set(id_space, n, coins);
            badness = record.try_set(&ids)?;
            moves_without_gain = 0;
        }
        moves_without_gain += 1;
        // Even a move that yields no new set must count, or the loop might not
        // end.
        record.work += 1;
        let Some(changed) = replace_one(&ids, id_space, coins) else {
            continue;
        };
        let tried = record.try_set(&changed)?;
        if tried > badness {
            moves_without_gain = 0;
        }
        if tried >= badness {
            ids = changed;
            badness = tried;
        }
    }
    Ok(())
}

/// `ids` with a newcomer in place of a random member. `None` if the newcomer is
/// in already.
fn replace_one(ids: &[Id], id_space: u128, coins: &mut Coins) -> Option<Vec<Id>> {
    let newcomer = newcomer(ids, id_space, coins);
    let place = ids.binary_search(&newcomer).err()?;
    let leaving = coins.random_range(0..ids.len());
    let mut changed = ids.to_vec();
    changed.remove(leaving);
    changed.insert(if leaving < place { place - 1 } else { place }, newcomer);
    Some(changed)
}

/// Any ID, or one that is near a member: a bit apart, or with the same high
/// bits.
fn newcomer(ids: &[Id], id_space: u128, coins: &mut Coins) -> Id {
    let member = ids[coins.random_range(0..ids.len())];
    let bit: u128 = 1 << coins.random_range(0..ceil_log2(id_space));
    match coins.random_range(0..3) {
        0 => coins.random_range(0..id_space),
        1 => (member ^ bit) % id_space,
        _ => (member ^ bit ^ coins.random_range(0..bit)) % id_space,
    }
}
