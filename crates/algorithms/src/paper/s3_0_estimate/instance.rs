//! One instance of `lem:basic_alg2`, as seen by a device that has joined it.
//!
//! The lemma has two branches. If ñ is large, a sample of the devices runs
//! `basic` once. If it is too small for that, all join and repeat `basic`.

use std::fmt;

use elect_channel::{Coins, Model, Radio, Role, Round};

use super::basic::Basic;
use super::calibration::{Choice, Unreachable, calibrate};
use crate::declaration::Constants;
use crate::ending::announce;

/// What the devices that join an instance do: `basic` once, or several times
/// with announcements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    basic: Basic,
    choice: Choice,
    sampling: f64,
}

impl Instance {
    /// The cheapest instance that fails with probability at most 2^-`bits`, if
    /// `estimate` is right.
    pub(crate) fn calibrated(
        constants: Constants,
        estimate: f64,
        bits: f64,
    ) -> Result<Self, Unreachable> {
        let choice = calibrate(constants, estimate, bits)?;
        let (Choice::Sample { capacity } | Choice::Repeat { capacity, .. }) = choice;
        Ok(Self {
            basic: Basic::new(constants, capacity),
            choice,
            sampling: constants.sampling(),
        })
    }

    /// The basic algorithm, at the instance's capacity.
    pub fn basic(&self) -> &Basic {
        &self.basic
    }

    pub(super) fn choice(&self) -> Choice {
        self.choice
    }

    /// C, if all devices join and repeat. `None` if a sample joins.
    pub fn repetitions(&self) -> Option<u64> {
        match self.choice {
            Choice::Sample { .. } => None,
            Choice::Repeat { times, .. } => Some(times),
        }
    }

    /// The devices expected to join, as a multiple of n/ñ.
    pub fn crowd(&self) -> f64 {
        let capacity = self.basic.capacity() as f64;
        match self.choice {
            Choice::Sample { .. } => capacity * self.sampling,
            Choice::Repeat { .. } => capacity,
        }
    }

    /// The fixed length.
    pub fn rounds(&self) -> Round {
        match self.choice {
            Choice::Sample { .. } => self.basic.rounds(),
            Choice::Repeat { times, .. } => (self.basic.rounds() + 1) * times.into(),
        }
    }

    /// Roughly what a joining device spends.
    pub(crate) fn rough_energy(&self) -> f64 {
        self.repetitions().unwrap_or(1) as f64 * (self.basic.rough_energy() + 0.5)
    }

    /// A joining device's part. `begin` is told the number of each repetition.
    pub(crate) fn run<M: Model>(
        &self,
        radio: &Radio<M>,
        mut start: Round,
        coins: &mut Coins,
        begin: impl Fn(u64),
    ) -> impl Future<Output = Role> {
        async move {
            for repetition in 1..=self.repetitions().unwrap_or(1) {
                begin(repetition);
                let role = self.basic.run(radio, start, coins).await;
                if self.repetitions().is_none() {
                    return role;
                }
                start += self.basic.rounds();
                // Without an announcement, two repetitions could elect two leaders.
                if announce(radio, start, role).await.is_some() {
                    return role;
                }
                start += 1;
            }
            Role::Follower
        }
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.choice {
            Choice::Sample { capacity } => write!(f, "sampled, n′ = {capacity}"),
            Choice::Repeat { capacity, times } => {
                write!(f, "all join, n′ = {capacity}, C = {times}")
            }
        }
    }
}
