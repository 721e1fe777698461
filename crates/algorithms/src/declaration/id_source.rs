//! The IDs that the devices of a deterministic protocol get in a trial, as the
//! `ids` key asks.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use elect_audit::{Subject, WorstSet, random_set, worst_set};
use elect_channel::{Coins, Fault, Id, Protocol};
use elect_numbers::Size;

use super::key::Ids;
use super::refusal::Refusal;
use super::settings::Settings;
use super::shared_keys::{ID_SPACE, IDS};

/// Whether a list may give one ID to several devices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeats {
    Allowed,
    Refused,
}

/// The result of the search for each n so far.
type WorstSets = HashMap<usize, Result<WorstSet, Fault>>;

/// A deterministic protocol, and where its devices get their IDs.
pub(super) struct IdSource {
    pub subject: Subject,
    ids: Ids,
    worst_sets: Mutex<WorstSets>,
}

impl IdSource {
    pub fn new(
        protocol: impl Protocol<Own = Id>,
        settings: &Settings,
        repeats: Repeats,
    ) -> Result<Self, Refusal> {
        let id_space = settings.id_space()?;
        let ids = settings.ids().clone();
        if let Ids::List(list) = &ids {
            check_in_space(list, id_space)?;
            if repeats == Repeats::Refused {
                check_distinct(list)?;
            }
        }
        Ok(Self {
            subject: Subject::new(protocol, id_space),
            ids,
            worst_sets: Mutex::default(),
        })
    }

    /// Whether it has IDs for `n` devices.
    pub fn check(&self, n: &Size) -> Result<(), Refusal> {
        if let Ids::List(list) = &self.ids {
            if *n != Size::from(list.len() as u128) {
                let reason = format!("there are {} IDs but n = {n}; leave n out", list.len());
                return Err(Refusal::new(&IDS, reason));
            }
        } else if *n > Size::from(self.subject.id_space()) {
            let reason = format!("{n} devices need {n} IDs; raise it or lower n");
            return Err(Refusal::new(&ID_SPACE, reason));
        }
        Ok(())
    }

    /// The IDs of one trial.
    pub fn draw(&self, n: usize, coins: &mut Coins) -> Result<Vec<Id>, Fault> {
        match &self.ids {
            Ids::List(list) => Ok(list.clone()),
            Ids::Random => Ok(random_set(self.subject.id_space(), n, coins)),
            Ids::Worst => Ok(self.worst_set(n)?.ids),
        }
    }

    pub fn uses_worst_set(&self) -> bool {
        self.ids == Ids::Worst
    }

    /// Searches the first time, and remembers.
    pub fn worst_set(&self, n: usize) -> Result<WorstSet, Fault> {
        if let Some(worst) = self.remembered().get(&n) {
            return worst.clone();
        }
        // Searched outside the lock: a rayon thread that waits here may take up
        // another trial.
        let worst = worst_set(&self.subject, n);
        self.remembered().insert(n, worst.clone());
        worst
    }

    fn remembered(&self) -> MutexGuard<'_, WorstSets> {
        self.worst_sets
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

fn check_in_space(ids: &[Id], id_space: u128) -> Result<(), Refusal> {
    let last = id_space - 1;
    for &id in ids {
        if id > last {
            let reason = format!("{id} is outside the ID space; IDs run from 0 to {last}");
            return Err(Refusal::new(&IDS, reason));
        }
    }
    Ok(())
}

fn check_distinct(ids: &[Id]) -> Result<(), Refusal> {
    let mut seen = HashSet::new();
    for id in ids {
        if !seen.insert(id) {
            let reason = format!("{id} is there twice; give each device its own ID");
            return Err(Refusal::new(&IDS, reason));
        }
    }
    Ok(())
}
