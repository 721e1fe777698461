//! The device engine: runs every device's own code and counts what each spends.
//!
//! This is its public face. The main loop is in `network`.

use std::fmt;

use crate::network::Network;
use crate::{Event, Model, Radio, Round};

/// How to run. End a literal with `..Options::default()`, since a release may
/// add a field.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The execution is cut off after this many rounds.
    pub max_rounds: Round,
    /// How many actions to record, from the first. The last round recorded is
    /// kept whole.
    pub max_events: usize,
    /// Makes every round sound like silence, to every device: the channel of
    /// §2's lower bounds.
    pub silent: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_rounds: Round::HORIZON,
            max_events: 0,
            silent: false,
        }
    }
}

/// A breach of the model: a bug in the protocol, never bad luck.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A device asked for a round that is not after its last one.
    RoundPassed {
        /// The round that it asked for.
        asked: Round,
        /// The round of its last action.
        now: Round,
    },
    /// A device began two actions at once, left one unawaited, or awaited
    /// something else.
    NotOneAction,
    /// A device acted after the end of the protocol's fixed schedule.
    Overrun {
        /// The length that the protocol states.
        stated: Round,
        /// The rounds that it used.
        used: Round,
    },
    /// A protocol's own cohort sampler gave a trial that it should have
    /// censored.
    PastMaxRounds {
        /// The limit that the sampler was prepared with.
        max_rounds: Round,
        /// The length of its trial.
        rounds: Round,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RoundPassed { asked, now } => {
                write!(
                    f,
                    "a device that acted in round {now} then asked for round {asked}"
                )
            }
            Self::NotOneAction => {
                f.write_str("a device must await each radio action, and nothing else")
            }
            Self::Overrun { stated, used } => {
                write!(f, "a schedule stated as {stated} rounds took {used}")
            }
            Self::PastMaxRounds { max_rounds, rounds } => write!(
                f,
                "its sampler gave a trial of {rounds} rounds, \
                 which it must censor at max_rounds = {max_rounds}"
            ),
        }
    }
}

impl std::error::Error for Fault {}

/// What happened in one call of [`simulate`].
#[derive(Debug)]
pub struct Execution<T> {
    /// Each device's result. `None` where it was cut off.
    pub results: Vec<Option<T>>,
    /// Each device's non-idle rounds.
    pub energy: Vec<u64>,
    /// The rounds up to and including the last non-idle one.
    pub rounds: Round,
    /// The recorded actions, by round and then by device.
    pub events: Vec<Event>,
    /// The rounds in which each device transmitted.
    pub(crate) transmissions: Vec<u64>,
    /// The device that alone transmitted in the last round while all others
    /// heard it. `None` if the execution was cut off.
    pub(crate) announcer: Option<usize>,
    pub(crate) iterations: Option<u64>,
    pub(crate) ids_assigned: Option<u64>,
}

impl<T> Execution<T> {
    /// Of `n` devices, before the first round.
    pub(crate) fn new(n: usize) -> Self {
        assert!(
            n < u32::MAX as usize,
            "too many devices for the device engine"
        );
        Self {
            results: (0..n).map(|_| None).collect(),
            energy: vec![0; n],
            rounds: Round::ZERO,
            events: Vec::new(),
            transmissions: vec![0; n],
            announcer: None,
            iterations: None,
            ids_assigned: None,
        }
    }

    /// Takes over what the devices have told the experimenter.
    pub(crate) fn take_notes<M>(&mut self, radio: &Radio<M>) {
        self.iterations = radio.iterations.get();
        self.ids_assigned = radio.ids_assigned.get();
    }
}

/// Runs `program` on one device for each of `inputs`, until all have returned
/// or are cut off.
///
/// This runs any piece of a protocol. [`elect`](crate::elect) runs a whole one
/// and judges it.
///
/// # Panics
///
/// With 2^32 − 1 devices or more.
pub fn simulate<M: Model, I, T>(
    inputs: impl IntoIterator<Item = I>,
    options: Options,
    program: impl AsyncFn(&Radio<M>, I) -> T,
) -> Result<Execution<T>, Fault> {
    let radio = Radio::new(options.max_events > 0);
    let programs = inputs.into_iter().map(|input| program(&radio, input));
    Network::new(&radio, programs).run(options)
}
