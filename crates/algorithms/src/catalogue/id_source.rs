use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use elect_channel::{Coins, Fault, Id, Protocol};

use super::{ID_SPACE, IDS, Ids, Refusal, Settings, WorstSet};
use crate::Size;
use crate::audit::{Subject, random_set};

/// A deterministic protocol, and where its devices get their IDs.
pub(super) struct IdSource {
    pub subject: Subject,
    ids: Ids,
    worst_sets: Mutex<HashMap<usize, Result<WorstSet, Fault>>>,
}

impl IdSource {
    pub fn new(
        protocol: impl Protocol<Own = Id>,
        settings: &Settings,
        may_repeat: bool,
    ) -> Result<Self, Refusal> {
        let (id_space, ids) = (settings.id_space()?, settings.ids().clone());
        if let Ids::List(list) = &ids {
            let mut seen = HashSet::new();
            if let Some(id) = list.iter().find(|&&id| id >= id_space) {
                let mend = format!(
                    "{id} is outside the ID space; IDs run from 0 to {}",
                    id_space - 1
                );
                return Err(Refusal::new(&IDS, mend));
            }
            if let Some(id) = list.iter().find(|id| !may_repeat && !seen.insert(**id)) {
                return Err(Refusal::new(
                    &IDS,
                    format!("{id} is there twice; give each device its own ID"),
                ));
            }
        }
        Ok(Self {
            subject: Subject::new(protocol, id_space),
            ids,
            worst_sets: Mutex::default(),
        })
    }

    pub fn check(&self, n: &Size) -> Result<(), Refusal> {
        match &self.ids {
            Ids::List(list) if *n != Size::from(list.len() as u128) => Err(Refusal::new(
                &IDS,
                format!("there are {} IDs but n = {n}; leave n out", list.len()),
            )),
            Ids::List(_) => Ok(()),
            _ if *n > Size::from(self.subject.id_space) => Err(Refusal::new(
                &ID_SPACE,
                format!("{n} devices need {n} IDs; raise it or lower n"),
            )),
            _ => Ok(()),
        }
    }

    /// The IDs of one trial.
    pub fn draw(&self, n: usize, coins: &mut Coins) -> Result<Vec<Id>, Fault> {
        match &self.ids {
            Ids::List(list) => Ok(list.clone()),
            Ids::Random => Ok(random_set(self.subject.id_space, n, coins)),
            Ids::Worst => self.worst(n).map(|worst| worst.ids),
        }
    }

    pub fn worst_set(&self, n: usize) -> Result<Option<WorstSet>, Fault> {
        (self.ids == Ids::Worst).then(|| self.worst(n)).transpose()
    }

    fn worst(&self, n: usize) -> Result<WorstSet, Fault> {
        let found = || {
            self.worst_sets
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(worst) = found().get(&n) {
            return worst.clone();
        }
        // Searched outside the lock: a rayon thread that waits here may take up another trial.
        let worst = WorstSet::find(&self.subject, n);
        found().insert(n, worst.clone());
        worst
    }
}
