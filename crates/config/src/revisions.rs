//! Every change to the rows that a seed gives, and what it means for rows that
//! were stored before it.
//!
//! Each stored row has its revision in the column `draws_revision`. When a
//! change alters an algorithm's rows, the test of pinned rows fails, and asks
//! for an entry in [`History::RELEASED`].

use elect_algorithms::catalogue::{IDS, Ids, Setup, Value, is_searched_in_buckets};
use elect_channel::SeededTable;

use crate::request::Request;

/// The draws of release e0114fb. Its rows do not state their revision.
pub const FIRST_REVISION: u32 = 1;

/// How much a revision changes, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// Only the last bits of floats, and so the trials of a rare point. New
    /// rows join the old ones, nearly all of which can still be replayed.
    Rounding,
    /// Other draws from the same distribution. New rows join the old ones.
    ///
    /// Trials of different numbers have independent coins, so the rows remain
    /// one sample. That does not hold for a deterministic protocol on fixed
    /// IDs: to change its row is to change its distribution.
    Draws,
    /// The distribution is corrected. Old rows can be read, but never join new.
    Distribution,
}

/// One change to the draws.
#[derive(Clone, Copy, Debug)]
pub struct Revision {
    /// One more than that of the last entry, whatever algorithms it concerned.
    pub number: u32,
    /// How much it changes.
    pub change: Change,
    /// Their names, or `None` for all, users' own included.
    pub algorithms: Option<&'static [&'static str]>,
    /// Whether it changes the rows of a point of theirs.
    pub concerns: fn(&Request, &Setup) -> bool,
    /// What changed, for users.
    pub what: &'static str,
}

/// The revisions after the first, in order.
#[derive(Clone, Copy, Debug)]
pub struct History(pub &'static [Revision]);

impl History {
    /// The project's own history. Add to its end, and never change an entry.
    pub const RELEASED: Self = Self(&[
        Revision {
            number: 2,
            change: Change::Rounding,
            algorithms: None,
            concerns: |_, _| true,
            what: "powers and logarithms no longer come from the system's maths library",
        },
        Revision {
            number: 3,
            change: Change::Distribution,
            algorithms: Some(&["derandomized", "partitions"]),
            concerns: may_have_a_cipher_row,
            what: "IDs from 2^32 on get their rows from a cipher, since some shared a hash",
        },
        Revision {
            number: 4,
            change: Change::Distribution,
            algorithms: Some(&["derandomized"]),
            concerns: may_run_on_a_bucket_set,
            what: "the search for the worst IDs keeps up with N",
        },
    ]);

    /// The revision at which this program draws `algorithm`.
    pub fn current(self, algorithm: &str) -> u32 {
        self.of(algorithm)
            .last()
            .map_or(FIRST_REVISION, |revision| revision.number)
    }

    /// Whether a version up to this one could have drawn `algorithm` so.
    pub fn knows(self, algorithm: &str, number: u32) -> bool {
        (FIRST_REVISION..=self.current(algorithm)).contains(&number)
    }

    /// Whether a revision after `number` may have corrected a point of
    /// `algorithm`.
    pub fn has_correction_since(self, algorithm: &str, number: u32) -> bool {
        PointHistory(self.of(algorithm).collect())
            .correction_since(number)
            .is_some()
    }

    /// The revisions that changed the rows of one point.
    pub(crate) fn of_point(self, request: &Request, setup: &Setup) -> PointHistory {
        let mut revisions: Vec<&Revision> = self.of(request.algorithm.name).collect();
        revisions.retain(|revision| (revision.concerns)(request, setup));
        PointHistory(revisions)
    }

    fn of(self, algorithm: &str) -> impl Iterator<Item = &'static Revision> {
        self.0.iter().filter(move |revision| {
            revision
                .algorithms
                .is_none_or(|names| names.contains(&algorithm))
        })
    }
}

fn may_have_a_cipher_row(request: &Request, _: &Setup) -> bool {
    let first = SeededTable::FIRST_CIPHER_ID;
    match request.settings.get(IDS.name) {
        Some(Value::Ids(Ids::List(ids))) => ids.iter().any(|&id| id >= first),
        _ => request
            .settings
            .id_space()
            .is_ok_and(|id_space| id_space > first),
    }
}

fn may_run_on_a_bucket_set(request: &Request, setup: &Setup) -> bool {
    let n = request.n.to_f64() as usize;
    setup
        .chooser()
        .is_some_and(|(_, subject)| is_searched_in_buckets(subject, n))
}

/// The revisions that changed the rows of one point, in order.
#[derive(Clone, Debug)]
pub struct PointHistory(Vec<&'static Revision>);

impl PointHistory {
    /// The first revision that had the same distribution as `number`.
    pub fn distribution(&self, number: u32) -> u32 {
        let mut first = FIRST_REVISION;
        for revision in &self.0 {
            if revision.change == Change::Distribution && revision.number <= number {
                first = revision.number;
            }
        }
        first
    }

    /// The revision after `number` that changed the most, if there is any.
    pub fn gravest_since(&self, number: u32) -> Option<&'static Revision> {
        let later = self.0.iter().filter(|revision| revision.number > number);
        later.max_by_key(|revision| revision.change).copied()
    }

    /// The last correction of the distribution after `number`, if there is any.
    pub fn correction_since(&self, number: u32) -> Option<&'static Revision> {
        self.gravest_since(number)
            .filter(|revision| revision.change == Change::Distribution)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_history_counts_up_and_names_real_algorithms() {
        for (number, revision) in (FIRST_REVISION + 1..).zip(History::RELEASED.0) {
            assert_eq!(revision.number, number);
            for &name in revision.algorithms.unwrap_or_default() {
                assert_eq!(elect_algorithms::catalogue::find(name).unwrap().name, name);
            }
        }
    }

    #[test]
    fn only_a_correction_begins_a_new_distribution() {
        const fn of_decay(number: u32, change: Change) -> Revision {
            Revision {
                number,
                change,
                algorithms: Some(&["decay"]),
                concerns: |_, _| true,
                what: "",
            }
        }
        const HISTORY: History = History(&[
            History::RELEASED.0[0],
            of_decay(3, Change::Distribution),
            of_decay(4, Change::Draws),
        ]);
        assert_eq!([HISTORY.current("aloha"), HISTORY.current("decay")], [2, 4]);
        let decay = PointHistory(HISTORY.of("decay").collect());
        assert_eq!(
            [1, 2, 3, 4].map(|number| decay.distribution(number)),
            [1, 1, 3, 3]
        );
        let since = [1, 2, 3, 4].map(|number| Some(decay.gravest_since(number)?.number));
        assert_eq!(since, [Some(3), Some(3), Some(4), None]);
        assert!(decay.correction_since(3).is_none());
        assert!(HISTORY.has_correction_since("decay", 2));
        assert!(!HISTORY.has_correction_since("aloha", 1));
        assert!(!HISTORY.knows("aloha", 3) && !HISTORY.knows("aloha", 0));
    }
}
