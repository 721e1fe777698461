//! A deterministic protocol with its type erased, to be run on any set of IDs.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use elect_channel::{
    Election, Ending, Fault, Id, Model, Options, Outcome, Protocol, Radio, Role, Round, Trial,
    elect,
};

use super::CoinTable;

/// A run is taken to be endless once a device spends its share of the first, and at least the second.
const ENDLESS_ACTIONS: u64 = 1 << 24;
const LEAST_ENERGY_LIMIT: u64 = 1 << 16;

/// The last argument is the energy at which a device is stopped, if any.
type Runner = dyn Fn(&[Id], Options, Option<u64>) -> Result<Election, Fault> + Send + Sync;

pub(crate) struct Subject {
    pub id_space: u128,
    pub model: &'static str,
    pub table: Option<Box<dyn CoinTable>>,
    runner: Box<Runner>,
}

impl Subject {
    pub fn new<P: Protocol<Own = Id>>(protocol: P, id_space: u128) -> Self {
        let protocol = Arc::new(protocol);
        let runner = move |ids: &[Id], options, limit| {
            let ids = ids.iter().copied();
            match limit {
                None => elect(&*protocol, ids, options),
                Some(energy) => elect(
                    &Rationed {
                        protocol: protocol.clone(),
                        energy,
                    },
                    ids,
                    options,
                ),
            }
        };
        Self {
            id_space,
            model: P::Model::NAME,
            table: None,
            runner: Box::new(runner),
        }
    }

    pub fn run(&self, ids: &[Id], options: Options) -> Result<Election, Fault> {
        (self.runner)(ids, options, None)
    }

    /// A run that is censored if a device needs more than `energy`.
    pub fn run_within(&self, ids: &[Id], options: Options, energy: u64) -> Result<Election, Fault> {
        let mut election = (self.runner)(ids, options, Some(energy + 1))?;
        if election.trial.energy_max > energy {
            election.trial.outcome = Outcome::Censored;
        }
        Ok(election)
    }

    /// A run that returns even if the protocol never ends on these IDs.
    pub fn trial(&self, ids: &[Id]) -> Result<Trial, Fault> {
        let energy = (ENDLESS_ACTIONS / ids.len().max(1) as u64).max(LEAST_ENERGY_LIMIT);
        Ok(self.run_within(ids, Options::default(), energy)?.trial)
    }
}

/// Stops each device once it has spent `energy`. A limit on rounds would not do, since honest
/// schedules reach past 2^120 rounds.
struct Rationed<P> {
    protocol: Arc<P>,
    energy: u64,
}

impl<P: Protocol> Protocol for Rationed<P> {
    type Model = P::Model;
    type Own = P::Own;

    async fn run(&self, radio: &Radio<P::Model>, own: P::Own) -> Role {
        let (mut life, mut spent) = (pin!(self.protocol.run(radio, own)), 0);
        // The engine polls a device once at the start and once after each action.
        poll_fn(|context| {
            if spent == self.energy {
                return Poll::Ready(Role::Follower);
            }
            spent += 1;
            life.as_mut().poll(context)
        })
        .await
    }

    fn ending(&self) -> Ending {
        self.protocol.ending()
    }

    fn horizon(&self) -> Round {
        self.protocol.horizon()
    }
}
