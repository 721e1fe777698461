use std::collections::HashSet;

use elect_channel::{Coins, Id};
use rand::RngExt;

use super::{ID_SPACE, IDS, Ids, Refusal, Settings};
use crate::Size;

/// Where the devices of a deterministic algorithm get their IDs.
#[derive(Clone, Debug)]
pub(super) struct IdSource {
    id_space: u128,
    ids: Ids,
}

impl IdSource {
    pub fn new(settings: &Settings, may_repeat: bool) -> Result<Self, Refusal> {
        let (id_space, ids) = (settings.id_space()?, settings.ids().clone());
        if let Ids::List(list) = &ids {
            let mut seen = HashSet::new();
            if let Some(id) = list.iter().find(|&&id| id >= id_space) {
                let mend =
                    format!("{id} is outside the ID space; IDs run from 0 to {}", id_space - 1);
                return Err(Refusal::new(&IDS, mend));
            }
            if let Some(id) = list.iter().find(|id| !may_repeat && !seen.insert(**id)) {
                return Err(Refusal::new(
                    &IDS,
                    format!("{id} is there twice; give each device its own ID"),
                ));
            }
        }
        Ok(Self { id_space, ids })
    }

    pub fn check(&self, n: &Size) -> Result<(), Refusal> {
        match &self.ids {
            Ids::List(list) if *n != Size::from(list.len() as u128) => Err(Refusal::new(
                &IDS,
                format!("there are {} IDs but n = {n}; leave n out", list.len()),
            )),
            Ids::List(_) => Ok(()),
            _ if *n > Size::from(self.id_space) => Err(Refusal::new(
                &ID_SPACE,
                format!("{n} devices need {n} IDs; raise it or lower n"),
            )),
            _ => Ok(()),
        }
    }

    /// The IDs of one trial, in rising order.
    pub fn draw(&self, n: usize, coins: &mut Coins) -> Vec<Id> {
        match &self.ids {
            Ids::List(list) => list.clone(),
            Ids::Random => random_set(self.id_space, n, coins),
        }
    }
}

/// Floyd's algorithm, since `rand` samples only from spaces that fit a `usize`.
fn random_set(id_space: u128, n: usize, coins: &mut Coins) -> Vec<Id> {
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
        assert!(counts.values().all(|count| (count - 10_000.0).abs() < 475.0), "{counts:?}");
    }
}
