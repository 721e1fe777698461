//! The ways to choose one hard set of IDs, for all the trials of a point.

use elect_channel::{Fault, Id};
use elect_numbers::Size;

use crate::adversary::{self, Silence};
use crate::error::AuditError;
use crate::subject::Subject;
use crate::worst::{self, WorstSet};

/// Is told, now and then, what share of a long search is done.
pub type OnProgress<'a> = &'a (dyn Fn(f64) + Sync);

/// Who chooses the IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chooser {
    /// Every method, of whose sets the worst is taken.
    Worst,
    /// The bucket search alone.
    Search,
    /// The adversary of §2.
    Adversary,
}

/// A chosen set, and what was learned in choosing it.
#[derive(Clone, Debug)]
pub enum Choice {
    /// By [`Chooser::Worst`] or [`Chooser::Search`].
    Worst(WorstSet),
    /// By [`Chooser::Adversary`].
    Deafest {
        /// The IDs, in rising order.
        ids: Vec<Id>,
        /// `None` if the silent schedules were too long to record them all.
        silence: Option<Silence>,
    },
}

impl Chooser {
    /// Whether it can choose `n` of the subject's IDs. This does no search.
    pub fn check(self, subject: &Subject, n: usize) -> Result<(), AuditError> {
        match self {
            Self::Worst => Ok(()),
            Self::Search => worst::check_bucket_search(subject, n),
            Self::Adversary => adversary::check(subject),
        }
    }

    /// Chooses `n` IDs, on rayon's threads. The answer depends on nothing but
    /// the subject and `n`, which must have passed [`Self::check`].
    pub fn choose(
        self,
        subject: &Subject,
        n: usize,
        progress: OnProgress<'_>,
    ) -> Result<Choice, Fault> {
        Ok(match self {
            Self::Worst => Choice::Worst(worst::by_every_method(subject, n, progress)?),
            Self::Search => Choice::Worst(worst::by_bucket_search(subject, n, progress)?),
            Self::Adversary => {
                let (ids, silence) = adversary::deafest_set(subject, n)?;
                Choice::Deafest { ids, silence }
            }
        })
    }

    /// The rough time of [`Self::choose`] on one core. It reaches no result.
    pub fn rough_seconds(self, subject: &Subject, n: usize) -> f64 {
        match self {
            Self::Worst => worst::cost::of_every_method(subject, n),
            Self::Search => worst::cost::of_bucket_search(subject, n),
            Self::Adversary => adversary::rough_seconds(subject),
        }
    }

    /// Its rough memory in bytes, besides that of a trial.
    pub fn rough_bytes(self, subject: &Subject, n: usize) -> u64 {
        match self {
            Self::Worst => worst::cost::bytes_of_every_method(subject, n),
            Self::Search => worst::cost::bytes_of_bucket_search(subject, n),
            Self::Adversary => adversary::rough_bytes(subject),
        }
    }

    /// What a user should know of this choice before waiting for it.
    pub fn caveat(self, subject: &Subject, n: usize) -> Option<String> {
        let pool = worst::bucket_search(subject, n).ok()?.pool() as u128;
        if self != Self::Worst || pool == subject.id_space() {
            return None;
        }
        Some(format!(
            "only the lowest {} IDs are searched in depth, so no law can be judged here",
            Size::from(pool)
        ))
    }
}

impl Choice {
    /// The IDs, in rising order.
    pub fn ids(&self) -> &[Id] {
        match self {
            Self::Worst(worst) => &worst.ids,
            Self::Deafest { ids, .. } => ids,
        }
    }

    /// What the searches found, if they chose.
    pub fn worst(&self) -> Option<&WorstSet> {
        match self {
            Self::Worst(worst) => Some(worst),
            Self::Deafest { .. } => None,
        }
    }

    /// What the adversary measured, if it chose.
    pub fn silence(&self) -> Option<Silence> {
        match self {
            Self::Worst(_) => None,
            Self::Deafest { silence, .. } => *silence,
        }
    }
}
