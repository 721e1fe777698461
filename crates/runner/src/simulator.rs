//! One point on its engine: from a trial's number to its row.

use std::fmt::Display;

use elect_algorithms::catalogue::Choice;
use elect_channel::{Coins, Election, Fault, Spending, Trial};
use elect_cohort::Cohort;
use elect_config::{Engine, Point, PointCoins};
use elect_messages::{Error, Result};
use elect_tables::Row;
use elect_tables::trials::Finished;

pub(crate) struct Simulator<'a> {
    point: &'a Point,
    coins: PointCoins<'a>,
    /// `None` on the device engine.
    pub cohort: Option<Cohort>,
    choice: Option<Choice>,
}

impl<'a> Simulator<'a> {
    /// If the point's IDs are chosen and [`choose_ids`] was not called, this
    /// searches on rayon's threads. So then call it from outside the pool.
    pub fn new(seed: u64, point: &'a Point) -> Result<Self> {
        if let Some(correction) = point.correction() {
            return Err(Error::input(format!(
                "{}: this program cannot draw its trials as revision {} did, since revision {} corrected them ({}); run the config again",
                point.name, point.revision, correction.number, correction.what
            )));
        }
        let (request, setup) = (&point.request, &point.setup);
        let (mut cohort, mut choice) = (None, None);
        match point.engine {
            Engine::Cohort => {
                let prepared = Cohort::new(setup, &request.n, request.options().max_rounds);
                cohort = Some(prepared.map_err(|cause| cannot_prepare(point, cause))?);
            }
            Engine::Device => choice = choose_ids(point, &|_| {})?,
        }
        Ok(Self {
            point,
            coins: PointCoins::new(seed, point),
            cohort,
            choice,
        })
    }

    pub fn coins(&self, trial: u64) -> Coins {
        self.coins.trial(trial)
    }

    pub fn run(&self, trial: u64) -> Result<Row> {
        let Some(cohort) = &self.cohort else {
            return self.row_of_election(trial, &self.run_devices(trial, 0)?);
        };
        let measured = cohort.run(&mut self.coins(trial));
        let measured = measured.map_err(|fault| self.broken_model(trial, &fault))?;
        self.row_of_sample(trial, &measured)
    }

    /// Runs a trial on the device engine, and records its first `max_events`
    /// actions.
    pub fn run_devices(&self, trial: u64, max_events: usize) -> Result<Election> {
        let election = self.coins.run_devices(trial, max_events);
        election.map_err(|fault| self.broken_model(trial, &fault))
    }

    /// The row of trial `number`, from the device engine.
    pub fn row_of_election(&self, number: u64, election: &Election) -> Result<Row> {
        self.row(Finished {
            spending: Some(Spending::new(election, self.point.request.radio.as_ref())),
            mishaps: election.mishaps.as_deref(),
            ..self.finished(number, &election.trial)
        })
    }

    /// The row of trial `number`, from the cohort engine.
    pub fn row_of_sample(&self, number: u64, measured: &Trial) -> Result<Row> {
        self.row(self.finished(number, measured))
    }

    fn finished<'t>(&'t self, number: u64, trial: &'t Trial) -> Finished<'t> {
        Finished {
            number,
            trial,
            spending: None,
            mishaps: None,
            choice: self.choice.as_ref(),
            revision: self.point.revision,
        }
    }

    fn row(&self, finished: Finished<'_>) -> Result<Row> {
        let number = finished.number;
        Row::new(finished)
            .ok_or_else(|| self.failure(number, "a count passed 2^63; set `max_rounds` lower"))
    }

    pub fn broken_model(&self, trial: u64, fault: &Fault) -> Error {
        self.failure(trial, format!("the protocol broke the model: {fault}"))
    }

    fn failure(&self, trial: u64, what: impl Display) -> Error {
        Error::Unfinished(format!("{}, trial {trial}: {what}", self.point.name))
    }
}

/// The IDs of all the point's trials, if they are chosen. The first call
/// searches, and tells `progress` the share that is done.
pub(crate) fn choose_ids(point: &Point, progress: &(dyn Fn(f64) + Sync)) -> Result<Option<Choice>> {
    let choice = point.setup.choice(point.devices(), progress);
    choice.map_err(|cause| cannot_prepare(point, cause))
}

fn cannot_prepare(point: &Point, cause: impl Display) -> Error {
    Error::Unfinished(format!("{}: {cause}", point.name))
}
