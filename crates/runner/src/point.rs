//! A point: one combination of parameters, with the engine that runs it.

use std::sync::Arc;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{
    Algorithm, Fallback, IDS, Ids, Key, Refusal, Settings, Setup, Value,
};
use elect_channel::{Options, Round};
use elect_cohort::{Cohort, Unsupported};
use xxhash_rust::xxh3::xxh3_128;

/// The device engine holds every device in memory.
pub(crate) const MAX_DEVICES: u128 = 1 << 22;
/// Up to this n, `auto` takes the device engine: it is about as fast there, and gives timelines.
const AUTO_DEVICE_UP_TO: u128 = 8;
/// Rough speeds. They pace the work and balance shards, and reach no result.
const SECONDS_AN_ACTION: f64 = 6e-8;
const SECONDS_A_DRAW: f64 = 8e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Device,
    Cohort,
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Self::Device => "device",
            Self::Cohort => "cohort",
        }
    }
}

/// A point as a config asks for it.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub algorithm: Algorithm,
    pub settings: Settings,
    pub n: Size,
    /// `None` for `auto`.
    pub engine: Option<Engine>,
    pub max_rounds: Option<Round>,
    pub silent: bool,
    pub trials: u64,
    pub precision: Option<f64>,
}

impl Request {
    /// The same for all requests with the same common knowledge.
    pub fn protocol_name(&self) -> String {
        let values = self
            .settings
            .iter()
            .map(|(key, value)| format!("/{}={value}", key.name));
        std::iter::once(self.algorithm.name.to_owned())
            .chain(values)
            .collect()
    }

    pub fn options(&self) -> Options {
        let max_rounds = self.max_rounds.unwrap_or(Round::HORIZON);
        Options {
            max_rounds,
            silent: self.silent,
            ..Options::default()
        }
    }

    /// What can be refused without the time that building the protocol takes.
    pub fn screen(&self) -> Result<(), Refusal> {
        let refuse = |key, reason: &str| {
            Err(Refusal {
                key,
                reason: reason.into(),
            })
        };
        let is_too_many = self.n > MAX_DEVICES.into();
        match (self.silent, self.engine) {
            (true, _) if self.max_rounds.is_none() => refuse(
                "channel",
                "a silent channel never ends a run; add `max_rounds`",
            ),
            (true, Some(Engine::Cohort)) => refuse(
                "engine",
                "a silent channel needs the device engine; use \"auto\"",
            ),
            (true, _) if is_too_many => Err(self.too_many_devices("")),
            (false, Some(Engine::Device)) if is_too_many => {
                Err(self.too_many_devices(", or try engine = \"cohort\""))
            }
            _ => Ok(()),
        }
    }

    fn too_many_devices(&self, other_way: &str) -> Refusal {
        let reason = format!(
            "{} is too many for the device engine, which holds 2^22 devices; lower n{other_way}",
            self.n
        );
        Refusal { key: "n", reason }
    }

    pub fn is_default(&self, key: &Key, value: &Value) -> bool {
        match key.fallback {
            Fallback::Text(text) => key.kind.parse(text).as_ref() == Ok(value),
            Fallback::DeviceCount => matches!(value, Value::Size(size) if *size == self.n),
            _ => false,
        }
    }

    /// Keys at their defaults are left out, so that a key added later renames no point.
    fn name(&self, engine: Engine) -> String {
        const LONGEST_VALUE: usize = 80;
        let own = self
            .settings
            .iter()
            .filter(|(key, value)| !self.is_default(key, value));
        let parts = std::iter::once(("n", self.n.to_string()))
            .chain(own.map(|(key, value)| (key.name, value.to_string())))
            .chain(
                self.max_rounds
                    .map(|limit| ("max_rounds", Size::from(limit.get()).to_string())),
            )
            .chain(self.silent.then(|| ("channel", "silent".into())))
            .chain([("engine", engine.name().into())]);
        let parts = parts.map(|(key, value)| match value.len() {
            ..=LONGEST_VALUE => format!("/{key}={value}"),
            _ => format!("/{key}=hash-{:032x}", xxh3_128(value.as_bytes())),
        });
        std::iter::once(self.algorithm.name.to_owned())
            .chain(parts)
            .collect()
    }
}

/// A point that is known to be runnable.
pub(crate) struct Point {
    /// Decides the coins, together with the seed.
    pub name: String,
    pub request: Request,
    pub setup: Arc<Setup>,
    pub engine: Engine,
    /// A bound on the probability that the engine leaves out of a trial.
    pub neglected: f64,
    /// The rough cost of one trial on one core.
    pub seconds: f64,
}

impl Point {
    /// `request` must have passed [`Request::screen`].
    pub fn new(request: Request, setup: Arc<Setup>) -> Result<Self, Refusal> {
        let refuse = |key, reason: String| Err(Refusal { key, reason });
        let (n, name) = (&request.n, request.algorithm.name);
        setup.check(n)?;
        let cohort = match request.engine {
            Some(Engine::Device) => None,
            None if request.silent || *n <= AUTO_DEVICE_UP_TO.into() => None,
            _ => Some(Cohort::new(&setup, n, request.options().max_rounds)),
        };
        let (engine, neglected, seconds) = match cohort {
            Some(Ok(cohort)) => (
                Engine::Cohort,
                cohort.neglected(),
                cohort.rough_draws() * SECONDS_A_DRAW,
            ),
            Some(Err(why)) if request.engine.is_some() => {
                return refuse(
                    "engine",
                    format!("{name} at n = {n}: {why}; or use engine = \"auto\""),
                );
            }
            _ if *n <= MAX_DEVICES.into() => (
                Engine::Device,
                0.0,
                n.to_f64() * (2.0 + setup.rough_energy(n)) * SECONDS_AN_ACTION,
            ),
            Some(Err(why)) if why != Unsupported::Algorithm => {
                return refuse("n", format!("{name} at n = {n}: {why}"));
            }
            _ => return Err(request.too_many_devices("")),
        };
        Ok(Self {
            name: request.name(engine),
            request,
            setup,
            engine,
            neglected,
            seconds,
        })
    }

    /// n, for the device engine.
    pub fn devices(&self) -> usize {
        self.request.n.to_f64() as usize
    }

    pub fn devices_in_memory(&self) -> usize {
        if self.engine == Engine::Device {
            self.devices()
        } else {
            0
        }
    }

    /// Whether its first trial waits for a search through the sets of IDs.
    pub fn seeks_worst_ids(&self) -> bool {
        self.request.settings.get(IDS.name) == Some(&Value::Ids(Ids::Worst))
    }
}
