//! The device engine: runs every device's own code and counts what each spends.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use crate::model::sealed::Sent;
use crate::wakeups::Wakeups;
use crate::{Action, Event, Feedback, Labels, Model, Radio, Round};

/// How to run.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The run is cut off after this many rounds.
    pub max_rounds: Round,
    /// How many actions to record, from the first. The last round recorded is kept whole.
    pub max_events: usize,
    /// Makes every round sound like silence, to every device: the channel of §2's lower bounds.
    pub silent: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { max_rounds: Round::HORIZON, max_events: 0, silent: false }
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
    /// A device began two actions at once, left one unawaited, or awaited something else.
    NotOneAction,
    /// A device acted after the end of the protocol's fixed schedule.
    Overrun {
        /// The length that the protocol states.
        stated: Round,
        /// The rounds that it used.
        used: Round,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RoundPassed { asked, now } => {
                write!(f, "a device that acted in round {now} then asked for round {asked}")
            }
            Self::NotOneAction => {
                f.write_str("a device must await each radio action, and nothing else")
            }
            Self::Overrun { stated, used } => {
                write!(f, "a schedule stated as {stated} rounds took {used}")
            }
        }
    }
}

impl std::error::Error for Fault {}

/// What happened in one run.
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
    /// The device that alone transmitted in the last round while all others listened.
    pub(crate) announcer: Option<usize>,
    pub(crate) iterations: Option<u64>,
    pub(crate) ids_assigned: Option<u64>,
}

/// Runs `program` on one device for each of `inputs`, until all have returned or are cut off.
///
/// This runs any piece of a protocol. [`elect`](crate::elect) runs a whole one and judges it.
///
/// # Panics
/// With 2^32 − 1 devices or more.
pub fn simulate<M: Model, I, T>(
    inputs: impl IntoIterator<Item = I>,
    options: Options,
    program: impl AsyncFn(&Radio<M>, I) -> T,
) -> Result<Execution<T>, Fault> {
    let radio = Radio::new(options.max_events > 0);
    let devices = inputs
        .into_iter()
        .map(|input| Device { program: Box::pin(program(&radio, input)), action: Action::Listen });
    Network::new(&radio, devices.collect()).run(options)
}

struct Device<F> {
    program: Pin<Box<F>>,
    action: Action,
}

struct Network<'a, M, F: Future> {
    radio: &'a Radio<M>,
    devices: Vec<Device<F>>,
    wakeups: Wakeups,
    /// Each device's labels; empty unless a trace is kept.
    labels: Vec<Labels>,
    execution: Execution<F::Output>,
}

impl<'a, M: Model, F: Future> Network<'a, M, F> {
    fn new(radio: &'a Radio<M>, devices: Vec<Device<F>>) -> Self {
        let n = devices.len();
        assert!(n < u32::MAX as usize, "too many devices for the device engine");
        let labelled = if radio.labels.is_some() { n } else { 0 };
        Self {
            radio,
            devices,
            wakeups: Wakeups::new(n),
            labels: vec![Labels::default(); labelled],
            execution: Execution {
                results: (0..n).map(|_| None).collect(),
                energy: vec![0; n],
                rounds: Round::ZERO,
                events: Vec::new(),
                announcer: None,
                iterations: None,
                ids_assigned: None,
            },
        }
    }

    fn run(mut self, options: Options) -> Result<Execution<F::Output>, Fault> {
        for device in 0..self.devices.len() as u32 {
            self.resume(device, None)?;
        }
        let mut awake = Vec::new();
        while let Some(round) = self.wakeups.pop(&mut awake).map(Round::new) {
            if round >= options.max_rounds {
                break;
            }
            let (feedback, sender) =
                if options.silent { (Feedback::Silence, None) } else { self.superpose(&awake) };
            if self.execution.events.len() < options.max_events {
                self.record(round, &mut awake, feedback);
            }
            self.execution.rounds = round + 1;
            self.execution.announcer = sender.filter(|_| awake.len() == self.devices.len());
            self.radio.feedback.set(feedback);
            for &device in &awake {
                self.execution.energy[device as usize] += 1;
                self.resume(device, Some(round))?;
            }
        }
        self.execution.iterations = self.radio.iterations.get();
        self.execution.ids_assigned = self.radio.ids_assigned.get();
        Ok(self.execution)
    }

    /// What the round sounds like, and who got through.
    #[inline]
    fn superpose(&self, awake: &[u32]) -> (Feedback, Option<usize>) {
        let mut transmissions =
            awake.iter().filter_map(|&device| match self.devices[device as usize].action {
                Action::Transmit(message) => Some((message, device as usize)),
                Action::Listen => None,
            });
        match (transmissions.next(), transmissions.next()) {
            (Some((message, sender)), None) => (Feedback::Message(message), Some(sender)),
            (Some(_), Some(_)) if M::DETECTS_COLLISIONS => (Feedback::Collision, None),
            _ => (Feedback::Silence, None),
        }
    }

    /// Runs a device's code up to its next action.
    #[inline]
    fn resume(&mut self, device: u32, now: Option<Round>) -> Result<(), Fault> {
        let index = device as usize;
        self.swap_labels(index);
        let state =
            self.devices[index].program.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        self.swap_labels(index);
        match (state, self.radio.requests.take()) {
            (Poll::Ready(result), 0) => self.execution.results[index] = Some(result),
            (Poll::Pending, 1) => {
                let (asked, action) = self.radio.request.get();
                if let Some(now) = now.filter(|&now| asked <= now) {
                    return Err(Fault::RoundPassed { asked, now });
                }
                self.devices[index].action = action;
                self.wakeups.push(device, asked.get());
            }
            _ => return Err(Fault::NotOneAction),
        }
        Ok(())
    }

    #[inline]
    fn swap_labels(&mut self, device: usize) {
        if let Some(labels) = &self.radio.labels {
            std::mem::swap(&mut *labels.borrow_mut(), &mut self.labels[device]);
        }
    }

    fn record(&mut self, round: Round, awake: &mut [u32], feedback: Feedback) {
        awake.sort_unstable();
        for device in awake.iter().map(|&device| device as usize) {
            let action = self.devices[device].action;
            self.execution.events.push(Event {
                round,
                device,
                action,
                feedback: (action == Action::Listen || M::Sent::INFORMED).then_some(feedback),
                labels: self.labels[device].clone(),
            });
        }
    }
}
