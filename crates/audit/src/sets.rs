//! Counting, listing and drawing sets of IDs. A set is a rising list.
//!
//! The searches work on a *pool* of the lowest IDs, and call an ID of the pool
//! a *member*. It is a `usize`, so that it can index arrays.

use std::collections::HashSet;

use elect_channel::{Coins, Id};
use rand::RngExt;

/// C(N, n), the number of sets of `n` IDs, if it fits.
pub fn count_sets(id_space: u128, n: usize) -> Option<u64> {
    let Some(left_out) = id_space.checked_sub(n as u128) else {
        return Some(0);
    };
    let mut sets: u64 = 1;
    for i in 0..left_out.min(n as u128) {
        // C(N, i + 1) = C(N, i) · (N − i)/(i + 1), which divides exactly.
        let product = u128::from(sets).checked_mul(id_space - i)?;
        sets = u64::try_from(product / (i + 1)).ok()?;
    }
    Some(sets)
}

/// Moves to the next subset of `0..space` in dictionary order, or gives false
/// at the last.
#[inline]
pub(crate) fn advance(set: &mut [usize], space: usize) -> bool {
    // The member at `place` can rise as far as `room + place`.
    let room = space - set.len();
    let Some(place) = (0..set.len()).rfind(|&place| set[place] < room + place) else {
        return false;
    };
    set[place] += 1;
    for later in place + 1..set.len() {
        set[later] = set[later - 1] + 1;
    }
    true
}

pub(crate) fn as_ids(members: &[usize]) -> Vec<Id> {
    members.iter().map(|&member| member as Id).collect()
}

/// The set as a config would write it, or its start if it would flood a
/// terminal.
pub(crate) fn written(ids: &[Id]) -> String {
    /// A few lines of a terminal.
    const MOST_SHOWN: usize = 64;
    if ids.len() <= MOST_SHOWN {
        return format!("ids = {ids:?}");
    }
    format!(
        "{:?} and {} more IDs",
        &ids[..MOST_SHOWN],
        ids.len() - MOST_SHOWN
    )
}

/// A uniformly random set of `n` IDs, or all of them if there are fewer.
///
/// It is Floyd's algorithm, since `rand` samples only from spaces that fit a
/// `usize`.
pub fn random_set(id_space: u128, n: usize, coins: &mut Coins) -> Vec<Id> {
    let mut set = HashSet::with_capacity(n);
    for top in id_space.saturating_sub(n as u128)..id_space {
        if !set.insert(coins.random_range(0..=top)) {
            set.insert(top);
        }
    }
    let mut ids: Vec<Id> = set.into_iter().collect();
    ids.sort_unstable();
    ids
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashMap;

    #[test]
    fn every_set_is_equally_likely() {
        let mut coins = Coins::new(3);
        let mut counts: HashMap<Vec<Id>, f64> = HashMap::new();
        for _ in 0..100_000 {
            *counts.entry(random_set(5, 3, &mut coins)).or_default() += 1.0;
        }
        assert_eq!(counts.len(), 10);
        // Five standard deviations of Binomial(100000, 1/10).
        assert!(
            counts
                .values()
                .all(|count| (count - 10_000.0).abs() < 475.0),
            "{counts:?}"
        );
    }

    #[test]
    fn stepping_visits_as_many_rising_sets_as_there_are() {
        for (space, n, sets) in [(5, 5, 1), (9, 1, 9), (10, 4, 210), (20, 18, 190)] {
            let mut set: Vec<usize> = (0..n).collect();
            let mut seen = HashSet::from([set.clone()]);
            while advance(&mut set, space) {
                assert!(set.is_sorted_by(|a, b| a < b) && set[n - 1] < space);
                assert!(seen.insert(set.clone()));
            }
            assert_eq!(
                (seen.len() as u64, count_sets(space as u128, n)),
                (sets, Some(sets))
            );
        }
    }

    #[test]
    fn a_count_never_wraps() {
        assert_eq!(count_sets(1 << 120, 2), None);
        assert_eq!(count_sets(u128::MAX, usize::MAX), None);
        assert_eq!(count_sets(u64::MAX.into(), 1), Some(u64::MAX));
        assert_eq!(count_sets(1 << 64, 1), None);
        assert_eq!(count_sets(3, 4), Some(0));
    }
}
