//! A deterministic protocol with its type erased, to be run on any set of IDs.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use elect_channel::{
    Channel, Election, Ending, Fault, Id, Model, Options, Outcome, Protocol, Radio, Role, Round,
    Trial, elect, elect_on,
};

use crate::table::CoinTable;

/// A trial is taken to be endless once a device spends its equal share of this
/// many actions, which take the engine a second or two.
const ENDLESS_ACTIONS: u64 = 1 << 24;
/// The least such share, so that a large set does not make an honest protocol
/// look endless.
const LEAST_ENERGY_LIMIT: u64 = 1 << 16;

/// A deterministic protocol under audit, with its ID space.
pub struct Subject {
    id_space: u128,
    model: &'static str,
    table: Option<Box<dyn CoinTable>>,
    protocol: Box<dyn AnyProtocol>,
}

impl Subject {
    /// A protocol whose devices have IDs in `0..id_space`.
    ///
    /// # Panics
    /// If `id_space` is 0.
    pub fn new<P: Protocol<Own = Id>>(protocol: P, id_space: u128) -> Self {
        assert!(id_space > 0, "the ID space is empty");
        Self {
            id_space,
            model: P::Model::NAME,
            table: None,
            protocol: Box::new(Arc::new(protocol)),
        }
    }

    /// Names the table that drives the protocol, so that sets can be judged
    /// without the engine.
    pub fn set_table(&mut self, table: impl CoinTable + 'static) {
        self.table = Some(Box::new(table));
    }

    /// The table that drives the protocol, if one was named.
    pub fn table(&self) -> Option<&dyn CoinTable> {
        self.table.as_deref()
    }

    /// N.
    pub fn id_space(&self) -> u128 {
        self.id_space
    }

    /// The name of the model in which the protocol runs.
    pub fn model(&self) -> &'static str {
        self.model
    }

    /// One election on the device engine, among devices with these IDs.
    pub fn run(&self, ids: &[Id], options: Options) -> Result<Election, Fault> {
        self.protocol.elect(ids, options)
    }

    /// Like [`Self::run`], on an impaired `channel`.
    pub fn run_on(&self, channel: &Channel, ids: &[Id], options: Options) -> Election {
        self.protocol.elect_on(channel, ids, options)
    }

    /// An election that is censored if a device needs more than `energy`.
    pub(crate) fn run_within(
        &self,
        ids: &[Id],
        options: Options,
        energy: u64,
    ) -> Result<Election, Fault> {
        // One more action tells a device that needs more from one that needs
        // just that much.
        let mut election = self.protocol.elect_rationed(ids, options, energy + 1)?;
        if election.trial.energy_max > energy {
            election.trial.outcome = Outcome::Censored;
        }
        Ok(election)
    }

    /// A trial that returns, censored, even if the protocol never ends on these
    /// IDs.
    pub fn trial(&self, ids: &[Id]) -> Result<Trial, Fault> {
        let share = ENDLESS_ACTIONS / ids.len().max(1) as u64;
        let energy = share.max(LEAST_ENERGY_LIMIT);
        Ok(self.run_within(ids, Options::default(), energy)?.trial)
    }
}

/// A [`Protocol`] as a trait object, which its `async fn` keeps it from being
/// itself.
trait AnyProtocol: Send + Sync {
    fn elect(&self, ids: &[Id], options: Options) -> Result<Election, Fault>;
    fn elect_on(&self, channel: &Channel, ids: &[Id], options: Options) -> Election;
    fn elect_rationed(&self, ids: &[Id], options: Options, energy: u64) -> Result<Election, Fault>;
}

impl<P: Protocol<Own = Id>> AnyProtocol for Arc<P> {
    fn elect(&self, ids: &[Id], options: Options) -> Result<Election, Fault> {
        elect(self.as_ref(), ids.iter().copied(), options)
    }

    fn elect_on(&self, channel: &Channel, ids: &[Id], options: Options) -> Election {
        elect_on(channel, self.as_ref(), ids.iter().copied(), options)
    }

    fn elect_rationed(&self, ids: &[Id], options: Options, energy: u64) -> Result<Election, Fault> {
        let rationed = Rationed {
            protocol: Arc::clone(self),
            energy,
        };
        elect(&rationed, ids.iter().copied(), options)
    }
}

/// Stops each device once it has spent `energy`. A limit on rounds would not
/// do, since honest schedules reach past 2^120 rounds.
struct Rationed<P> {
    protocol: Arc<P>,
    energy: u64,
}

impl<P: Protocol> Protocol for Rationed<P> {
    type Model = P::Model;
    type Own = P::Own;

    async fn run(&self, radio: &Radio<P::Model>, own: P::Own) -> Role {
        radio.wake_for_every_listen();
        let mut life = pin!(self.protocol.run(radio, own));
        let mut spent = 0;
        // The engine now polls a device once at the start and once after each
        // action.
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
