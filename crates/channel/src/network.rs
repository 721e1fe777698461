//! The device engine's main loop: wake a round's devices, tell them what it
//! sounded like, and file their next actions.

use std::pin::Pin;

use branches::prefetch_read_data;

use crate::model::sealed::Sent;
use crate::radio::{Next, Request};
use crate::wakeups::Wakeups;
use crate::watches::{Reaction, Watches};
use crate::{
    Action, Event, Execution, Fault, Feedback, Labels, Message, Model, Options, Radio, Round,
};

/// From this many devices on, their memory outgrows the nearest cache, and is
/// fetched ahead of its turn.
const PREFETCH_FROM: usize = 128;
/// How many turns ahead a device's program is fetched. Too few, and it comes
/// late; too many, and it may be evicted first. The pointer to the program is
/// fetched twice as far ahead.
const PREFETCH_AHEAD: usize = 8;
/// In bytes, on most processors. On others a prefetch only helps less.
const CACHE_LINE: usize = 64;

struct Device<F> {
    program: Pin<Box<F>>,
    transmissions: u64,
    /// What it transmits next, if it does.
    message: Message,
}

pub(crate) struct Network<'a, M, F: Future> {
    radio: &'a Radio<M>,
    devices: Vec<Device<F>>,
    /// Whether each device's next action is to transmit. Kept apart, so that it
    /// stays in the cache.
    transmits: Vec<bool>,
    wakeups: Box<Wakeups>,
    /// The devices whose watches echo in the next round. They are not run for
    /// that, and are not in the queue.
    echoers: Vec<u32>,
    /// Each device's labels; empty unless a trace is kept.
    labels: Vec<Labels>,
    execution: Execution<F::Output>,
}

impl<'a, M: Model, F: Future> Network<'a, M, F> {
    pub fn new(radio: &'a Radio<M>, programs: impl Iterator<Item = F>) -> Self {
        let devices: Vec<_> = programs
            .map(|program| Device {
                program: Box::pin(program),
                transmissions: 0,
                message: 0,
            })
            .collect();
        let n = devices.len();
        Self {
            radio,
            execution: Execution::new(n),
            devices,
            transmits: vec![false; n],
            wakeups: Wakeups::new(n),
            echoers: Vec::new(),
            labels: radio.blank_labels(n),
        }
    }

    pub fn run(mut self, options: Options) -> Result<Execution<F::Output>, Fault> {
        let n = self.devices.len();
        // A trace needs every listen played.
        if options.max_events == 0 {
            self.radio.watches.replace(Watches::new(n));
        }
        for device in 0..n as u32 {
            self.resume(device, Round::ZERO)?;
        }
        let mut awake = Vec::with_capacity(n);
        while let Some(round) = self.wakeups.pop(&mut awake).map(Round::new) {
            if round >= options.max_rounds {
                break;
            }
            self.play(round, &mut awake, &options)?;
        }
        Ok(self.finish(options.max_rounds))
    }

    #[inline(always)]
    fn play(&mut self, round: Round, awake: &mut Vec<u32>, options: &Options) -> Result<(), Fault> {
        let is_watched = !self.radio.watches.borrow().is_idle();
        if is_watched {
            let mut watches = self.radio.watches.borrow_mut();
            watches.answer_alarms(awake, &mut self.execution.energy);
        }
        if awake.is_empty() && self.echoers.is_empty() {
            return Ok(());
        }
        let (feedback, sender) = if options.silent {
            (Feedback::Silence, None)
        } else {
            self.superpose(awake)
        };
        self.radio.tell(round, feedback);
        if is_watched {
            self.serve_watches(round, awake);
        }
        for &device in awake.iter().take(PREFETCH_AHEAD) {
            self.prefetch(device);
        }
        if self.execution.events.len() < options.max_events {
            self.record(round, awake);
        }
        let next_round = round + 1;
        self.execution.rounds = next_round;
        self.execution.announcer = sender.filter(|_| awake.len() == self.devices.len());
        for (turn, &device) in awake.iter().enumerate() {
            if let Some(&later) = awake.get(turn + 2 * PREFETCH_AHEAD) {
                prefetch_read_data::<_, 0>(&self.devices[later as usize]);
            }
            if let Some(&sooner) = awake.get(turn + PREFETCH_AHEAD) {
                self.prefetch(sooner);
            }
            let index = device as usize;
            self.execution.energy[index] += 1;
            self.devices[index].transmissions += u64::from(self.transmits[index]);
            self.resume(device, next_round)?;
        }
        Ok(())
    }

    /// Has this round's echoers pay, and finds those who listen in it. The ones
    /// to be run join `awake`.
    fn serve_watches(&mut self, round: Round, awake: &mut Vec<u32>) {
        let energy = &mut self.execution.energy;
        for device in self.echoers.drain(..) {
            energy[device as usize] += 1;
            self.devices[device as usize].transmissions += 1;
        }
        if self.radio.was_silent() {
            return;
        }
        let is_message = self.radio.feedback().is_message();
        let mut watches = self.radio.watches.borrow_mut();
        watches.find_listeners(round.get(), energy, |device, reaction, energy| {
            if reaction == Reaction::Wake {
                awake.push(device);
                return;
            }
            *energy += 1;
            if is_message {
                self.echoers.push(device);
            }
        });
        if !self.echoers.is_empty() {
            // Nobody else may be awake then, and yet it must be played.
            self.wakeups.push(watches.echo_alarm(), round.get() + 1);
        }
    }

    fn finish(self, max_rounds: Round) -> Execution<F::Output> {
        self.wakeups.recycle();
        let mut execution = self.execution;
        let watches = self.radio.watches.borrow();
        if let Some(latest) = watches.settle(max_rounds.get(), &mut execution.energy) {
            execution.rounds = execution.rounds.max(Round::new(latest) + 1);
        }
        if execution.results.iter().any(Option::is_none) {
            execution.announcer = None;
        }
        for (count, device) in execution.transmissions.iter_mut().zip(&self.devices) {
            *count = device.transmissions;
        }
        execution.take_notes(self.radio);
        execution
    }

    /// What the round sounds like, and who got through.
    #[inline]
    fn superpose(&self, awake: &[u32]) -> (Feedback, Option<usize>) {
        let mut senders = self.echoers.len();
        let mut sender = 0;
        for device in awake.iter().map(|&device| device as usize) {
            // It cannot wrap. This only spares the hottest loop a check.
            senders = senders.wrapping_add(self.transmits[device].into());
            sender = std::hint::select_unpredictable(self.transmits[device], device, sender);
        }
        match senders {
            // An echo is never the last round, so it has no announcer.
            1 if !self.echoers.is_empty() => (Feedback::Message(0), None),
            1 => (
                Feedback::Message(self.devices[sender].message),
                Some(sender),
            ),
            2.. if M::DETECTS_COLLISIONS => (Feedback::Collision, None),
            _ => (Feedback::Silence, None),
        }
    }

    #[inline]
    fn prefetch(&self, device: u32) {
        if self.devices.len() >= PREFETCH_FROM {
            let program: *const u8 =
                std::ptr::from_ref::<F>(&self.devices[device as usize].program).cast();
            for offset in (0..size_of::<F>()).step_by(CACHE_LINE) {
                prefetch_read_data::<_, 0>(program.wrapping_add(offset));
            }
        }
    }

    /// Runs a device's code up to its next action, which may be in the round
    /// `earliest` or later.
    #[inline(always)]
    fn resume(&mut self, device: u32, earliest: Round) -> Result<(), Fault> {
        let index = device as usize;
        let program = self.devices[index].program.as_mut();
        self.radio.running.set(device);
        self.radio.swap_labels(&mut self.labels, index);
        let next = self.radio.run_to_next_action(program, earliest)?;
        self.radio.swap_labels(&mut self.labels, index);
        match next {
            Next::Ends(result) => self.execution.results[index] = Some(result),
            Next::Acts(round) => self.file(device, round),
        }
        Ok(())
    }

    /// Files the request of the device that has just run.
    #[inline(always)]
    fn file(&mut self, device: u32, round: Round) {
        let request = self.radio.request.get();
        self.transmits[device as usize] = request == Request::Transmit;
        match request {
            Request::Listen | Request::Transmit => {
                self.devices[device as usize].message = self.radio.message.get();
                self.wakeups.push(device, round.get());
            }
            Request::Watch => {}
            Request::NewWatch => {
                let n = self.devices.len();
                let last = self.radio.watches.borrow().last_round(device);
                self.wakeups.grow(2 * n + 1);
                self.wakeups.push(n as u32 + device, last);
            }
        }
    }

    #[cold]
    fn record(&mut self, round: Round, awake: &mut [u32]) {
        awake.sort_unstable();
        for &device in awake.iter() {
            let event = self.event(round, device as usize, self.radio.feedback());
            self.execution.events.push(event);
        }
    }

    fn event(&self, round: Round, device: usize, feedback: Feedback) -> Event {
        let transmits = self.transmits[device];
        Event {
            round,
            device,
            action: if transmits {
                Action::Transmit(self.devices[device].message)
            } else {
                Action::Listen
            },
            feedback: (!transmits || M::Sent::INFORMED).then_some(feedback),
            labels: self.labels[device].clone(),
            jammed: false,
            lost: false,
        }
    }
}
