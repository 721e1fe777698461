//! A point as a config asks for it, and the name that it gets.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Algorithm, Fallback, IDS, Ids, Key, Refusal, Settings, Value};
use elect_channel::{Impairments, Options, RadioPower, Round};
use xxhash_rust::xxh3::xxh3_128;

use crate::limits::MAX_DEVICES;
use crate::radio::radio_name;

/// A longer value, such as a long list of IDs, stands in a name by its hash.
/// Names decide the coins, so this must never change.
const LONGEST_NAMED_VALUE: usize = 80;

/// What draws a point's trials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Runs every device.
    Device,
    /// Samples the same distribution, and follows only a few devices.
    Cohort,
}

impl Engine {
    /// Its name in configs and tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Device => "device",
            Self::Cohort => "cohort",
        }
    }
}

/// One combination of a sweep's values. It may yet be refused.
#[derive(Clone, Debug)]
pub struct Request {
    /// What the devices run.
    pub algorithm: Algorithm,
    /// The values of the algorithm's own keys.
    pub settings: Settings,
    /// The number of devices.
    pub n: Size,
    /// `None` for `auto`.
    pub engine: Option<Engine>,
    /// A trial still running after this many rounds is censored.
    pub max_rounds: Option<Round>,
    /// Whether nobody ever hears anything.
    pub silent: bool,
    /// How the channel falls short of the paper's.
    pub impairments: Impairments,
    /// What turns a trial into joules.
    pub radio: Option<RadioPower>,
    /// Whether it shares its coins with the other points at its n.
    pub paired: bool,
    /// How many trials to run; with a `precision`, the most.
    pub trials: u64,
    /// Stop once the mean energy is known to within this share of itself.
    pub precision: Option<f64>,
    /// The keys whose values were not written out, but rounded from a power:
    /// `2^40.5`, or a value within a `log` range.
    pub rounded_keys: Vec<&'static str>,
}

impl Request {
    /// What the engines need to know of the channel and the cut-off.
    pub fn options(&self) -> Options {
        Options {
            max_rounds: self.max_rounds.unwrap_or(Round::HORIZON),
            silent: self.silent,
            ..Options::default()
        }
    }

    /// The same for all requests with the same common knowledge.
    pub(crate) fn protocol_name(&self) -> String {
        let mut name = self.algorithm.name.to_owned();
        for (key, value) in self.settings.iter() {
            name += &format!("/{}={value}", key.name);
        }
        name
    }

    /// Refuses what can be refused without building the protocol, which is
    /// slow.
    pub(crate) fn check_engine(&self) -> Result<(), Refusal> {
        if self.silent && self.max_rounds.is_none() {
            return Err(Refusal {
                key: "channel",
                reason: "a silent channel never ends a run; add `max_rounds`".into(),
            });
        }
        let need = self.need_of_devices();
        if let (Some(need), Some(Engine::Cohort)) = (need, self.engine) {
            return Err(Refusal {
                key: "engine",
                reason: format!("{need}; use \"auto\""),
            });
        }
        if self.fits_in_memory() {
            Ok(())
        } else if let Some(need) = need {
            Err(self.too_many_devices(&format!(" ({need})")))
        } else if self.engine == Some(Engine::Device) {
            Err(self.too_many_devices(", or try engine = \"cohort\""))
        } else {
            Ok(())
        }
    }

    /// Why the cohort engine cannot run it, whatever the algorithm.
    pub fn need_of_devices(&self) -> Option<&'static str> {
        if self.silent {
            Some("a silent channel needs the device engine")
        } else if !self.impairments.is_perfect() {
            Some(
                "`loss`, `jamming` and `stagger` need the device engine, since the cohort engine's \
                 samplers are exact only on a perfect channel",
            )
        } else if self.radio.is_some() {
            Some(
                "`radio` needs the device engine, since the cohort engine does not count \
                 transmitting and listening apart",
            )
        } else {
            None
        }
    }

    /// A set of IDs is chosen for what it costs on a perfect channel. On another
    /// it would pass for the worst without being so.
    pub(crate) fn check_ids(&self) -> Result<(), Refusal> {
        let is_chosen = matches!(
            self.settings.get(IDS.name),
            Some(Value::Ids(Ids::Worst | Ids::Search | Ids::Adversary))
        );
        if is_chosen && !self.impairments.is_perfect() {
            return Err(Refusal {
                key: IDS.name,
                reason: "such a set is the hardest only on a perfect channel; with `loss`, \
                         `jamming` or `stagger`, give \"random\" or a list of IDs"
                    .into(),
            });
        }
        Ok(())
    }

    /// The keys of the impairments that it has, with their values.
    pub fn impairments_given(&self) -> Vec<(&'static str, Value)> {
        let mut given = vec![
            ("loss", Value::Real(self.impairments.loss)),
            ("jamming", Value::Real(self.impairments.jamming)),
            ("stagger", Value::Count(self.impairments.stagger)),
        ];
        given.retain(|(_, value)| ![Value::Real(0.0), Value::Count(0)].contains(value));
        given
    }

    /// Whether the device engine can hold n devices.
    pub(crate) fn fits_in_memory(&self) -> bool {
        self.n <= MAX_DEVICES.into()
    }

    pub(crate) fn too_many_devices(&self, other_way: &str) -> Refusal {
        Refusal {
            key: "n",
            reason: format!(
                "{} is too many for the device engine, which holds 2^22 devices; lower n{other_way}",
                self.n
            ),
        }
    }

    /// Whether `key` would have `value` if the config left it out.
    pub(crate) fn is_default(&self, key: &Key, value: &Value) -> bool {
        match key.fallback {
            Fallback::Text(text) => key.kind.parse(text).as_ref() == Ok(value),
            Fallback::DeviceCount => matches!(value, Value::Size(size) if *size == self.n),
            _ => false,
        }
    }

    /// The name of its point on `engine`.
    ///
    /// Keys at their defaults are left out, so that a key added later renames
    /// no point.
    pub(crate) fn name(&self, engine: Engine) -> String {
        let mut name = self.algorithm.name.to_owned();
        name += &name_part("n", &self.n);
        for (key, value) in self.settings.iter() {
            if !self.is_default(key, value) {
                name += &name_part(key.name, value);
            }
        }
        if let Some(limit) = self.max_rounds {
            name += &name_part("max_rounds", Size::from(limit.get()));
        }
        if self.silent {
            name += &name_part("channel", "silent");
        }
        for (key, value) in self.impairments_given() {
            name += &name_part(key, value);
        }
        if let Some(radio) = &self.radio {
            name += &name_part("radio", radio_name(radio));
        }
        if self.paired {
            name += &name_part("paired", true);
        }
        name + &name_part("engine", engine.name())
    }
}

fn name_part(key: &str, value: impl ToString) -> String {
    let value = value.to_string();
    if value.len() <= LONGEST_NAMED_VALUE {
        format!("/{key}={value}")
    } else {
        format!("/{key}=hash-{:032x}", xxh3_128(value.as_bytes()))
    }
}
