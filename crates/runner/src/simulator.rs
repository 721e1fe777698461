//! One point on its engine: from a trial's number to its row.

use std::fmt::Display;

use elect_algorithms::catalogue::WorstSet;
use elect_channel::{Coins, Fault, Streams, Trial};
use elect_cohort::Cohort;
use elect_config::{Engine, Point};
use elect_messages::{Error, Result};
use elect_tables::Row;
use elect_tables::trials::Finished;

pub(crate) struct Simulator<'a> {
    point: &'a Point,
    streams: Streams,
    /// `None` on the device engine.
    pub cohort: Option<Cohort>,
    worst: Option<WorstSet>,
}

impl<'a> Simulator<'a> {
    /// Under `ids = "worst"`, the first call for a point searches on rayon's
    /// threads. So make that call from outside the pool.
    pub fn new(seed: u64, point: &'a Point) -> Result<Self> {
        if let Some(correction) = point
            .history
            .correction_since(point.algorithm(), point.revision)
        {
            return Err(Error::input(format!(
                "{}: this program cannot draw its trials as revision {} did, since revision {} corrected them ({}); run the config again",
                point.name, point.revision, correction.number, correction.what
            )));
        }
        let (request, setup) = (&point.request, &point.setup);
        let (mut cohort, mut worst) = (None, None);
        match point.engine {
            Engine::Cohort => {
                let prepared = Cohort::new(setup, &request.n, request.options().max_rounds);
                cohort = Some(prepared.map_err(|cause| cannot_prepare(point, cause))?);
            }
            Engine::Device => {
                let found = setup.worst_set(point.devices());
                worst = found.map_err(|cause| cannot_prepare(point, cause))?;
            }
        }
        Ok(Self {
            point,
            streams: Streams::new(seed, &point.name),
            cohort,
            worst,
        })
    }

    pub fn coins(&self, trial: u64) -> Coins {
        self.streams.trial(trial)
    }

    pub fn run(&self, trial: u64) -> Result<Row> {
        let (point, mut coins) = (self.point, self.coins(trial));
        let result = match &self.cohort {
            Some(cohort) => cohort.run(&mut coins),
            None => point
                .setup
                .run(point.devices(), &mut coins, point.request.options())
                .map(|election| election.trial),
        };
        self.row(
            trial,
            &result.map_err(|fault| self.broken_model(trial, &fault))?,
        )
    }

    /// The row of trial `number`, from what an engine `measured`.
    pub fn row(&self, number: u64, measured: &Trial) -> Result<Row> {
        let finished = Finished {
            number,
            trial: measured,
            worst: self.worst.as_ref(),
            revision: self.point.revision,
        };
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

fn cannot_prepare(point: &Point, cause: impl Display) -> Error {
    Error::Unfinished(format!("{}: {cause}", point.name))
}
