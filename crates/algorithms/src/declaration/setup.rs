//! A protocol with its type erased, so that one runner serves all algorithms.
//!
//! An algorithm makes its [`Setup`] with a constructor, and adds what else it
//! knows with the builder methods. The engines and commands use the rest.

use std::any::Any;
use std::fmt;

use elect_audit::{
    Attack, Certificate, Choice, Chooser, CoinTable, OnProgress, Subject, WorstSet, attack, certify,
};
use elect_channel::{
    Channel, Coins, Election, Ending, Fault, Id, Model, Options, Protocol, Round, deal_coins,
    elect, elect_on,
};
use elect_numbers::Size;

use super::footprint;
use super::id_source::{IdSource, Repeats};
use super::refusal::Refusal;
use super::sampler::{Sampler, Unsupported};
use super::settings::Settings;

/// Rows of text under a header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// The column names.
    pub header: Vec<&'static str>,
    /// The rows, each as long as the header.
    pub rows: Vec<Vec<String>>,
}

/// Runs one trial of n anonymous devices, on a perfect channel unless one is
/// given.
type RunTrial =
    dyn Fn(usize, &mut Coins, Options, Option<&Channel>) -> Result<Election, Fault> + Send + Sync;
type MakeSampler = dyn Fn(&Size, Round) -> Result<Box<dyn Sampler>, Unsupported> + Send + Sync;
/// Something that depends on n, which a setup does not know.
type OfSize<T> = Box<dyn Fn(&Size) -> T + Send + Sync>;

enum Devices {
    Anonymous(Box<RunTrial>),
    Identified(IdSource),
}

/// A protocol with its parameters fixed, ready to run any number of trials.
pub struct Setup {
    model: &'static str,
    ending: Ending,
    devices: Devices,
    admits: OfSize<Result<(), Refusal>>,
    measures: Vec<(&'static str, f64)>,
    facts: Vec<(&'static str, OfSize<String>)>,
    rough_energy: OfSize<f64>,
    bytes_a_device: u64,
    schedule: Option<OfSize<Table>>,
    plan: Option<Box<dyn Any + Send + Sync>>,
    make_sampler: Option<Box<MakeSampler>>,
}

// Making one.
impl Setup {
    fn new<P: Protocol>(ending: Ending, devices: Devices) -> Self {
        Self {
            model: P::Model::NAME,
            ending,
            devices,
            admits: Box::new(|_| Ok(())),
            measures: Vec::new(),
            facts: Vec::new(),
            // A guess, for a protocol that gives none.
            rough_energy: Box::new(|n| 4.0 * n.log2()),
            bytes_a_device: footprint::of_device::<P>(),
            schedule: None,
            plan: None,
            make_sampler: None,
        }
    }

    /// For anonymous devices with coins.
    pub fn randomized<P: Protocol<Own = Coins>>(protocol: P) -> Self {
        Self::new::<P>(
            protocol.ending(),
            Devices::Anonymous(Box::new(move |n, coins, options, channel| {
                let devices = deal_coins(coins, n);
                match channel {
                    None => elect(&protocol, devices, options),
                    Some(channel) => Ok(elect_on(channel, &protocol, devices, options)),
                }
            })),
        )
    }

    /// For devices with distinct IDs. The algorithm's keys must include
    /// [`ID_SPACE`](super::ID_SPACE) and [`IDS`](super::IDS).
    pub fn with_ids<P: Protocol<Own = Id>>(
        protocol: P,
        settings: &Settings,
    ) -> Result<Self, Refusal> {
        let ending = protocol.ending();
        let source = IdSource::new(protocol, settings, Repeats::Refused)?;
        Ok(Self::new::<P>(ending, Devices::Identified(source)))
    }

    /// Like [`Self::with_ids`], but a list of IDs may hold one twice.
    pub(crate) fn with_repeatable_ids<P: Protocol<Own = Id>>(
        protocol: P,
        settings: &Settings,
    ) -> Result<Self, Refusal> {
        let ending = protocol.ending();
        let source = IdSource::new(protocol, settings, Repeats::Allowed)?;
        Ok(Self::new::<P>(ending, Devices::Identified(source)))
    }

    /// Names the table that drives the protocol, so that sets can be judged
    /// without the engine.
    pub(crate) fn driven_by(mut self, table: impl CoinTable + 'static) -> Self {
        if let Devices::Identified(source) = &mut self.devices {
            source.subject.set_table(table);
            self.bytes_a_device += footprint::of_table_row(source.subject.id_space());
        }
        self
    }

    /// Adds a condition on n to [`Self::check`].
    pub(crate) fn admitting(
        mut self,
        admits: impl Fn(&Size) -> Result<(), Refusal> + Send + Sync + 'static,
    ) -> Self {
        self.admits = Box::new(admits);
        self
    }

    /// Adds a derived number to the point's summary, in the column `name`.
    pub(crate) fn measure(mut self, name: &'static str, value: f64) -> Self {
        self.measures.push((name, value));
        self
    }

    /// Adds a derived parameter for `elect plan` to show.
    #[must_use]
    pub fn fact(self, name: &'static str, value: impl fmt::Display) -> Self {
        let value = value.to_string();
        self.fact_of_size(name, move |_| value.clone())
    }

    /// Like [`Self::fact`], for one that depends on n.
    pub(crate) fn fact_of_size(
        mut self,
        name: &'static str,
        value: impl Fn(&Size) -> String + Send + Sync + 'static,
    ) -> Self {
        self.facts.push((name, Box::new(value)));
        self
    }

    /// Gives a rough mean energy at each n. It only paces the work, and reaches
    /// no result.
    #[must_use]
    pub fn costing(mut self, rough_energy: impl Fn(&Size) -> f64 + Send + Sync + 'static) -> Self {
        self.rough_energy = Box::new(rough_energy);
        self
    }

    /// Says how many bytes the average device allocates, at the most.
    pub(crate) fn allocating(mut self, bytes: u64) -> Self {
        self.bytes_a_device += footprint::of_allocation(bytes);
        self
    }

    /// Gives the table of [`Self::schedule`] at each n.
    pub(crate) fn scheduled(
        mut self,
        table: impl Fn(&Size) -> Table + Send + Sync + 'static,
    ) -> Self {
        self.schedule = Some(Box::new(table));
        self
    }

    /// Attaches the common knowledge that the cohort engine's own samplers
    /// read.
    pub(crate) fn planned(mut self, plan: impl Any + Send + Sync) -> Self {
        self.plan = Some(Box::new(plan));
        self
    }

    /// Lets the cohort engine run the protocol, at any n that `prepare` takes.
    ///
    /// `prepare` is given n, and the rounds after which a trial is censored:
    /// the config's `max_rounds`, or else [`Round::HORIZON`].
    #[must_use]
    pub fn with_sampler<S: Sampler>(
        mut self,
        prepare: impl Fn(&Size, Round) -> Result<S, Unsupported> + Send + Sync + 'static,
    ) -> Self {
        self.make_sampler = Some(Box::new(move |n, max_rounds| {
            Ok(Box::new(prepare(n, max_rounds)?))
        }));
        self
    }
}

// Using one.
impl Setup {
    /// Whether `n` devices can run it.
    pub fn check(&self, n: &Size) -> Result<(), Refusal> {
        if let Some(source) = self.id_source() {
            source.check(n)?;
        }
        (self.admits)(n)
    }

    /// One trial on the device engine. `n` must have passed [`Self::check`].
    pub fn run(&self, n: usize, coins: &mut Coins, options: Options) -> Result<Election, Fault> {
        match &self.devices {
            Devices::Anonymous(run_trial) => run_trial(n, coins, options, None),
            Devices::Identified(source) => source.subject.run(&source.draw(n, coins)?, options),
        }
    }

    /// Like [`Self::run`], on an impaired `channel`.
    #[doc(hidden)]
    pub fn run_on(
        &self,
        channel: &Channel,
        n: usize,
        coins: &mut Coins,
        options: Options,
    ) -> Result<Election, Fault> {
        match &self.devices {
            Devices::Anonymous(run_trial) => run_trial(n, coins, options, Some(channel)),
            Devices::Identified(source) => {
                let ids = source.draw(n, coins)?;
                Ok(source.subject.run_on(channel, &ids, options))
            }
        }
    }

    /// The IDs that [`Self::run`] gives the devices when it starts from these
    /// coins.
    pub fn ids(&self, n: usize, mut coins: Coins) -> Option<Vec<Id>> {
        self.id_source()?.draw(n, &mut coins).ok()
    }

    /// The set of `n` IDs that every trial uses, if `ids` is `"worst"` or
    /// `"search"`. `n` must have passed [`Self::check`].
    ///
    /// The first call searches, on rayon's threads, and later calls remember.
    /// Call it before running trials in parallel, or each thread searches for
    /// itself.
    pub fn worst_set(&self, n: usize) -> Result<Option<WorstSet>, Fault> {
        let choice = self.choice(n, &|_| {})?;
        Ok(choice.and_then(|choice| choice.worst().cloned()))
    }

    /// Like [`Self::worst_set`], whoever chooses the IDs.
    #[doc(hidden)]
    pub fn choice(&self, n: usize, progress: OnProgress<'_>) -> Result<Option<Choice>, Fault> {
        match self.id_source() {
            Some(source) => source.choice(n, progress),
            None => Ok(None),
        }
    }

    /// Who chooses the IDs, and for what, unless they are random or given.
    #[doc(hidden)]
    pub fn chooser(&self) -> Option<(Chooser, &Subject)> {
        let source = self.id_source()?;
        Some((source.chooser()?, &source.subject))
    }

    /// Whether the algorithm's table serves every set of `n` IDs, and how that
    /// is known.
    pub fn certify(&self, n: usize) -> Result<Certificate, Refusal> {
        certify(self.subject(n)?, n).map_err(Refusal::of_audit)
    }

    /// Sets the adversary of `lem:energy_lb_log_N_n` on a deterministic No-CD
    /// protocol.
    pub fn adversary(&self, n: usize) -> Result<Attack, Refusal> {
        attack(self.subject(n)?, n).map_err(Refusal::of_audit)
    }

    fn id_source(&self) -> Option<&IdSource> {
        match &self.devices {
            Devices::Anonymous(_) => None,
            Devices::Identified(source) => Some(source),
        }
    }

    /// The protocol as `elect-audit` takes it, if it can be audited for `n`
    /// devices.
    #[doc(hidden)]
    pub fn subject(&self, n: usize) -> Result<&Subject, Refusal> {
        let Some(source) = self.id_source() else {
            return Err(Refusal::of_algorithm(
                "its devices have coins and no IDs; name a deterministic one, with `id_space`",
            ));
        };
        if n < 2 {
            return Err(Refusal {
                key: "n",
                reason: "an election takes two; give 2 or more".into(),
            });
        }
        self.check(&Size::from(n as u128))?;
        Ok(&source.subject)
    }

    /// Derived numbers for a point's summary, by column name.
    #[doc(hidden)]
    pub fn measures(&self) -> &[(&'static str, f64)] {
        &self.measures
    }

    /// The name of the model in which it runs.
    pub fn model(&self) -> &'static str {
        self.model
    }

    /// Whether it ends with an announcement, as no subroutine does.
    #[doc(hidden)]
    pub fn is_full_election(&self) -> bool {
        self.ending == Ending::Announcement
    }

    /// The derived parameters, by name.
    pub fn facts(&self, n: &Size) -> Vec<(&'static str, String)> {
        self.facts
            .iter()
            .map(|(name, value)| (*name, value(n)))
            .collect()
    }

    /// The rough mean energy of a device.
    #[doc(hidden)]
    pub fn rough_energy(&self, n: &Size) -> f64 {
        (self.rough_energy)(n)
    }

    /// The memory of a device on the device engine. It leaves out what a user's
    /// own protocol allocates.
    #[doc(hidden)]
    pub fn bytes_a_device(&self) -> u64 {
        self.bytes_a_device
    }

    /// The iterations that `n` devices are likely to reach, if it has
    /// iterations.
    pub fn schedule(&self, n: &Size) -> Option<Table> {
        self.schedule.as_ref().map(|table| table(n))
    }

    /// The plan, if it has one of this type.
    #[doc(hidden)]
    pub fn plan<P: Any>(&self) -> Option<&P> {
        self.plan.as_ref()?.downcast_ref()
    }

    /// The sampler that [`Self::with_sampler`] gave it, if any.
    #[doc(hidden)]
    pub fn sampler(
        &self,
        n: &Size,
        max_rounds: Round,
    ) -> Option<Result<Box<dyn Sampler>, Unsupported>> {
        Some(self.make_sampler.as_ref()?(n, max_rounds))
    }
}
