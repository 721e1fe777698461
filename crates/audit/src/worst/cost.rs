//! Rough times of the searches on one core, and their memory. These reach no
//! result.

use super::bucket_search;
use crate::sets::count_sets;
use crate::subject::Subject;
use crate::table::{Enumeration, pool_size};

/// For each member of each set that an enumeration judges.
const SECONDS_A_MEMBER: f64 = 2e-8;
/// A tabu search has fixed work.
const TABU_SECONDS: f64 = 1.5;
/// For each device of each set that the engine runs.
const SECONDS_A_DEVICE: f64 = 2e-6;
/// The engine's search has fixed work too, unless the sets run out first.
const MOST_ENGINE_SECONDS: f64 = 2.0;

/// The shortlist of an enumeration, or the schedules of the engine's search.
const BYTES_OF_LISTS: u64 = 48 << 20;
/// The draws that a tabu search holds at the most.
const BYTES_OF_TABU: u64 = 64 << 20;
/// A member of the pool in the search for twins, and its copies in sorting.
const BYTES_A_TWIN: u64 = 256;

pub(crate) fn of_bucket_search(subject: &Subject, n: usize) -> f64 {
    bucket_search(subject, n).map_or(0.0, |search| search.rough_seconds())
}

pub(crate) fn of_every_method(subject: &Subject, n: usize) -> f64 {
    let id_space = subject.id_space();
    let Some(table) = subject.table() else {
        let sets = count_sets(id_space, n).unwrap_or(u64::MAX);
        return MOST_ENGINE_SECONDS.min(sets as f64 * n as f64 * SECONDS_A_DEVICE);
    };
    let of_the_others = match Enumeration::work(table, id_space, n) {
        Some(members) => members * SECONDS_A_MEMBER,
        None => TABU_SECONDS,
    };
    of_the_others + of_bucket_search(subject, n)
}

pub(crate) fn bytes_of_bucket_search(subject: &Subject, n: usize) -> u64 {
    bucket_search(subject, n).map_or(0, |search| search.rough_bytes())
}

/// The methods run one after another, so the largest counts.
pub(crate) fn bytes_of_every_method(subject: &Subject, n: usize) -> u64 {
    let id_space = subject.id_space();
    let Some(table) = subject.table() else {
        return BYTES_OF_LISTS;
    };
    let of_the_others = match Enumeration::rough_bytes(table, id_space, n) {
        Some(bytes) => BYTES_OF_LISTS + bytes,
        None => BYTES_OF_TABU.max(pool_size(table, id_space, n) as u64 * BYTES_A_TWIN),
    };
    of_the_others.max(bytes_of_bucket_search(subject, n))
}
