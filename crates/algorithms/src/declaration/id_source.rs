//! The IDs that the devices of a deterministic protocol get in a trial, as the
//! `ids` key asks.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use elect_audit::{AuditError, Choice, Chooser, OnProgress, Subject, random_set};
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

/// The set that was chosen for each n so far.
type Choices = HashMap<usize, Result<Choice, Fault>>;

/// A deterministic protocol, and where its devices get their IDs.
pub(super) struct IdSource {
    pub subject: Subject,
    ids: Ids,
    choices: Mutex<Choices>,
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
            choices: Mutex::default(),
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
        let Some(chooser) = self.chooser() else {
            return Ok(());
        };
        // The cast saturates, and no chooser that has a limit admits the result.
        match chooser.check(&self.subject, n.to_f64() as usize) {
            Ok(()) => Ok(()),
            Err(error @ AuditError::IdSpace(_)) => Err(Refusal::new(&ID_SPACE, error)),
            Err(error) => Err(Refusal::new(&IDS, error)),
        }
    }

    /// The IDs of one trial.
    pub fn draw(&self, n: usize, coins: &mut Coins) -> Result<Vec<Id>, Fault> {
        if let Ids::List(list) = &self.ids {
            return Ok(list.clone());
        }
        Ok(match self.choice(n, &|_| {})? {
            Some(choice) => choice.ids().to_vec(),
            None => random_set(self.subject.id_space(), n, coins),
        })
    }

    /// Who chooses the IDs, unless they are random or given.
    pub fn chooser(&self) -> Option<Chooser> {
        match self.ids {
            Ids::Worst => Some(Chooser::Worst),
            Ids::Search => Some(Chooser::Search),
            Ids::Adversary => Some(Chooser::Adversary),
            Ids::Random | Ids::List(_) => None,
        }
    }

    /// Chooses the first time, and remembers.
    pub fn choice(&self, n: usize, progress: OnProgress<'_>) -> Result<Option<Choice>, Fault> {
        let Some(chooser) = self.chooser() else {
            return Ok(None);
        };
        if let Some(choice) = self.remembered().get(&n) {
            return choice.clone().map(Some);
        }
        // Searched outside the lock: a rayon thread that waits here may take up
        // another trial.
        let choice = chooser.choose(&self.subject, n, progress);
        self.remembered().insert(n, choice.clone());
        choice.map(Some)
    }

    fn remembered(&self) -> MutexGuard<'_, Choices> {
        self.choices.lock().unwrap_or_else(PoisonError::into_inner)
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
