//! A point: one combination of parameters, with the engine that runs it.

use std::sync::Arc;

use elect_algorithms::catalogue::{Refusal, Setup};
use elect_cohort::{Cohort, Unsupported};

use crate::request::{Engine, Request};
use crate::revisions::{History, PointHistory, Revision};

/// Up to this n, `auto` takes the device engine: it is about as fast there, and
/// gives timelines.
pub const AUTO_DEVICE_UP_TO: u128 = 8;

/// Rough speeds of the two engines. They reach no row, but they do decide which
/// shard gets a point's spare trials, so shards of two versions fit together
/// only while these stay as they are.
const SECONDS_AN_ACTION: f64 = 6e-8;
const SECONDS_A_DRAW: f64 = 8e-9;

/// Setting a device up costs about as much as this many actions.
const ACTIONS_TO_START: f64 = 2.0;

/// A request that is known to be runnable.
#[derive(Clone)]
pub struct Point {
    /// Identifies its rows, together with the seed.
    pub name: String,
    /// What the config asked for.
    pub request: Request,
    /// The protocol. Points that differ only in n share it.
    pub setup: Arc<Setup>,
    /// The engine that runs it.
    pub engine: Engine,
    /// A bound on the probability that the engine leaves out of a trial.
    pub neglected: f64,
    /// The rough cost of one trial on one core.
    pub seconds: f64,
    /// How its draws have changed.
    pub history: PointHistory,
    /// The revision of its draws. It is the current one, unless the point was
    /// read from a folder with rows of its algorithm that were since corrected.
    pub revision: u32,
}

impl Point {
    /// `request` must have passed [`Request::check_engine`].
    pub(crate) fn new(
        request: Request,
        setup: Arc<Setup>,
        history: History,
    ) -> Result<Self, Refusal> {
        request.check_ids()?;
        setup.check(&request.n)?;
        let (engine, neglected, seconds) = match cohort_if_chosen(&request, &setup)? {
            Some(cohort) => (
                Engine::Cohort,
                cohort.neglected(),
                cohort.rough_draws() * SECONDS_A_DRAW,
            ),
            None => (Engine::Device, 0.0, seconds_on_devices(&request, &setup)),
        };
        Ok(Self {
            name: request.name(engine),
            revision: history.current(request.algorithm.name),
            history: history.of_point(&request, &setup),
            request,
            setup,
            engine,
            neglected,
            seconds,
        })
    }

    pub(crate) fn move_to_device_engine(&mut self) {
        self.engine = Engine::Device;
        self.name = self.request.name(self.engine);
        self.neglected = 0.0;
        self.seconds = seconds_on_devices(&self.request, &self.setup);
    }

    /// Decides the coins, together with the seed. A radio only prices a trial,
    /// so it changes none.
    pub fn coins_name(&self) -> String {
        if self.request.paired {
            return format!("paired/n={}", self.request.n);
        }
        if self.request.radio.is_none() {
            return self.name.clone();
        }
        let without_radio = Request {
            radio: None,
            ..self.request.clone()
        };
        without_radio.name(self.engine)
    }

    /// The name of its algorithm.
    pub fn algorithm(&self) -> &'static str {
        self.request.algorithm.name
    }

    /// The first revision that had its distribution. Rows may stand together
    /// only if this is the same for all.
    pub fn distribution(&self) -> u32 {
        self.history.distribution(self.revision)
    }

    /// The revision that has since corrected its distribution, if any. This
    /// program then cannot draw its trials.
    pub fn correction(&self) -> Option<&'static Revision> {
        self.history.correction_since(self.revision)
    }

    /// n, for the device engine.
    pub fn devices(&self) -> usize {
        self.request.n.to_f64() as usize
    }

    /// Whether its first trial waits for a set of IDs to be chosen.
    pub fn chooses_ids(&self) -> bool {
        self.setup.chooser().is_some()
    }

    /// The rough cost of that choice on one core.
    pub fn seconds_to_choose_ids(&self) -> f64 {
        match self.setup.chooser() {
            Some((chooser, subject)) => chooser.rough_seconds(subject, self.devices()),
            None => 0.0,
        }
    }
}

fn seconds_on_devices(request: &Request, setup: &Setup) -> f64 {
    let actions = ACTIONS_TO_START + setup.rough_energy(&request.n);
    request.n.to_f64() * actions * SECONDS_AN_ACTION
}

/// Chooses the engine. `None` stands for the device engine.
fn cohort_if_chosen(request: &Request, setup: &Setup) -> Result<Option<Cohort>, Refusal> {
    let n = &request.n;
    let takes_device = match request.engine {
        Some(engine) => engine == Engine::Device,
        None => request.need_of_devices().is_some() || *n <= AUTO_DEVICE_UP_TO.into(),
    };
    if takes_device {
        return Ok(None);
    }
    let why = match Cohort::new(setup, n, request.options().max_rounds) {
        Ok(cohort) => return Ok(Some(cohort)),
        Err(why) => why,
    };
    let reason = format!("{} at n = {n}: {why}", request.algorithm.name);
    if request.engine == Some(Engine::Cohort) {
        Err(Refusal {
            key: "engine",
            reason: format!("{reason}; or use engine = \"auto\""),
        })
    } else if request.fits_in_memory() {
        Ok(None)
    } else if why == Unsupported::Algorithm {
        Err(request.too_many_devices(""))
    } else {
        Err(Refusal { key: "n", reason })
    }
}
