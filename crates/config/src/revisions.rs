//! Every change to the rows that a seed gives, and what it means for rows that
//! were stored before it.
//!
//! Each stored row has its revision in the column `draws_revision`. When a
//! change alters an algorithm's rows, the test of pinned rows fails, and asks
//! for an entry in [`History::RELEASED`].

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
    /// What changed, for users.
    pub what: &'static str,
}

/// The revisions after the first, in order.
#[derive(Clone, Copy, Debug)]
pub struct History(pub &'static [Revision]);

impl History {
    /// The project's own history. Add to its end, and never change an entry.
    pub const RELEASED: Self = Self(&[Revision {
        number: 2,
        change: Change::Rounding,
        algorithms: None,
        what: "powers and logarithms no longer come from the system's maths library",
    }]);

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

    /// The first revision that had the same distribution as `number`.
    pub fn distribution(self, algorithm: &str, number: u32) -> u32 {
        let mut first = FIRST_REVISION;
        for revision in self.of(algorithm) {
            if revision.change == Change::Distribution && revision.number <= number {
                first = revision.number;
            }
        }
        first
    }

    /// The revision after `number` that changed the most, if there is any.
    pub fn gravest_since(self, algorithm: &str, number: u32) -> Option<&'static Revision> {
        self.of(algorithm)
            .filter(|revision| revision.number > number)
            .max_by_key(|revision| revision.change)
    }

    /// The last correction of the distribution after `number`, if there is any.
    pub fn correction_since(self, algorithm: &str, number: u32) -> Option<&'static Revision> {
        self.gravest_since(algorithm, number)
            .filter(|revision| revision.change == Change::Distribution)
    }

    fn of(self, algorithm: &str) -> impl Iterator<Item = &'static Revision> {
        self.0.iter().filter(move |revision| {
            revision
                .algorithms
                .is_none_or(|names| names.contains(&algorithm))
        })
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
                what: "",
            }
        }
        const HISTORY: History = History(&[
            History::RELEASED.0[0],
            of_decay(3, Change::Distribution),
            of_decay(4, Change::Draws),
        ]);
        assert_eq!([HISTORY.current("aloha"), HISTORY.current("decay")], [2, 4]);
        assert_eq!(
            [1, 2, 3, 4].map(|number| HISTORY.distribution("decay", number)),
            [1, 1, 3, 3]
        );
        assert_eq!(HISTORY.distribution("aloha", 2), 1);
        let since = [1, 2, 3, 4].map(|number| Some(HISTORY.gravest_since("decay", number)?.number));
        assert_eq!(since, [Some(3), Some(3), Some(4), None]);
        assert!(HISTORY.correction_since("decay", 3).is_none());
        assert!(!HISTORY.knows("aloha", 3) && !HISTORY.knows("aloha", 0));
    }
}
