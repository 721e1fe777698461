//! One point on its engine.

use elect_algorithms::catalogue::WorstSet;
use elect_channel::{Fault, Streams, Trial};
use elect_cohort::Cohort;

use crate::error::{Error, Result};
use crate::point::{Engine, Point};
use crate::store::Row;

pub(crate) struct Simulator<'a> {
    point: &'a Point,
    pub streams: Streams,
    pub cohort: Option<Cohort>,
    worst: Option<WorstSet>,
}

impl<'a> Simulator<'a> {
    /// Under `ids = "worst"` the first call searches on rayon, so make it from outside the pool.
    pub fn new(seed: u64, point: &'a Point) -> Result<Self> {
        let trouble =
            |cause: &dyn std::fmt::Display| Error::Trouble(format!("{}: {cause}", point.name));
        let (request, setup) = (&point.request, &point.setup);
        let (cohort, worst) = match point.engine {
            Engine::Cohort => {
                let cohort = Cohort::new(setup, &request.n, request.options().max_rounds);
                (Some(cohort.map_err(|cause| trouble(&cause))?), None)
            }
            Engine::Device => (
                None,
                setup
                    .worst_set(point.devices())
                    .map_err(|cause| trouble(&cause))?,
            ),
        };
        Ok(Self {
            point,
            streams: Streams::new(seed, &point.name),
            cohort,
            worst,
        })
    }

    pub fn run(&self, trial: u64) -> Result<Row> {
        let (point, mut coins) = (self.point, self.streams.trial(trial));
        let result = match &self.cohort {
            Some(cohort) => cohort.run(&mut coins),
            None => point
                .setup
                .run(point.devices(), &mut coins, point.request.options())
                .map(|election| election.trial),
        };
        self.row(trial, result)
    }

    pub fn row(&self, trial: u64, result: Result<Trial, Fault>) -> Result<Row> {
        let trouble =
            |what: String| Error::Trouble(format!("{}, trial {trial}: {what}", self.point.name));
        let measured =
            result.map_err(|fault| trouble(format!("the protocol broke the model: {fault}")))?;
        Row::new(&measured, self.worst.as_ref())
            .ok_or_else(|| trouble("a count passed 2^63; set `max_rounds` lower".into()))
    }
}
