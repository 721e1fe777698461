//! What a device's code can do: transmit, listen, and label its actions.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::future::poll_fn;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use crate::model::sealed::Sent;
use crate::{Action, Fault, Feedback, Labels, Message, Model, Round};

/// A device's only contact with the world.
///
/// Each action names its round and costs one unit of energy. The device sleeps
/// for free until then. Rounds must rise from one action to the next.
///
/// The other methods tell the experimenter what the device is doing. Nothing
/// comes back from them.
#[derive(Debug)]
pub struct Radio<M> {
    // Devices run one at a time, so they all share these pigeonholes with the
    // engine.
    pub(crate) round: Cell<Round>,
    pub(crate) transmits: Cell<bool>,
    pub(crate) message: Cell<Message>,
    pub(crate) requests: Cell<u32>,
    pub(crate) feedback: Cell<Feedback>,
    pub(crate) iterations: Cell<Option<u64>>,
    pub(crate) ids_assigned: Cell<Option<u64>>,
    /// The running device's labels, while a trace is kept.
    pub(crate) labels: Option<RefCell<Labels>>,
    model: PhantomData<M>,
}

impl<M: Model> Radio<M> {
    /// Transmits in `round`, and gives whatever the model tells a transmitter.
    #[inline]
    pub fn transmit(&self, round: Round, message: Message) -> impl Future<Output = M::Sent> {
        self.message.set(message);
        self.act(round, true, M::Sent::from_feedback)
    }

    /// Listens in `round`.
    #[inline]
    pub fn listen(&self, round: Round) -> impl Future<Output = Feedback> {
        self.act(round, false, |feedback| feedback)
    }

    #[inline]
    fn act<T>(
        &self,
        round: Round,
        transmits: bool,
        sense: impl Fn(Feedback) -> T,
    ) -> impl Future<Output = T> {
        // Filing the request now keeps it out of the future, and so out of
        // every device's memory.
        self.round.set(round);
        self.transmits.set(transmits);
        self.requests.set(self.requests.get().saturating_add(1));
        poll_fn(move |_| match self.requests.get() {
            0 => Poll::Ready(sense(self.feedback.get())),
            _ => Poll::Pending,
        })
    }

    /// Notes that iteration or repetition `number`, counted from 1, begins.
    pub fn begin_iteration(&self, number: u64) {
        self.iterations.set(self.iterations.get().max(Some(number)));
    }

    /// Notes whether this device was assigned an ID.
    pub fn note_id(&self, assigned: bool) {
        let so_far = self.ids_assigned.get().unwrap_or(0);
        self.ids_assigned.set(Some(so_far + u64::from(assigned)));
    }

    /// Names the outermost stage of the coming actions in a trace, and clears
    /// the inner two.
    #[inline]
    pub fn label_stage(&self, name: impl fmt::Display) {
        self.label(0, &name);
    }

    /// Names the part of the stage, and clears the step.
    #[inline]
    pub fn label_part(&self, name: impl fmt::Display) {
        self.label(1, &name);
    }

    /// Names the step of the part.
    #[inline]
    pub fn label_step(&self, name: impl fmt::Display) {
        self.label(2, &name);
    }

    #[inline]
    fn label(&self, depth: usize, name: &dyn fmt::Display) {
        if let Some(labels) = &self.labels {
            let name = name.to_string();
            let mut labels = labels.borrow_mut();
            labels[depth..].fill(String::new());
            labels[depth] = name;
        }
    }
}

/// Where a device's code has got to.
pub(crate) enum Next<T> {
    /// It waits for this round, to do [`Radio::action`].
    Acts(Round),
    /// It has returned this.
    Ends(T),
}

// The engine's side.
impl<M: Model> Radio<M> {
    pub(crate) fn new(traced: bool) -> Self {
        Self {
            round: Cell::new(Round::ZERO),
            transmits: Cell::new(false),
            message: Cell::new(0),
            requests: Cell::new(0),
            feedback: Cell::new(Feedback::Silence),
            iterations: Cell::new(None),
            ids_assigned: Cell::new(None),
            labels: traced.then(RefCell::default),
            model: PhantomData,
        }
    }

    /// Runs a device's code. Its next action may be in the round `earliest` or
    /// later.
    #[inline(always)]
    pub(crate) fn run_to_next_action<F: Future + ?Sized>(
        &self,
        program: Pin<&mut F>,
        earliest: Round,
    ) -> Result<Next<F::Output>, Fault> {
        let state = program.poll(&mut Context::from_waker(Waker::noop()));
        let asked = self.round.get();
        match (state, self.requests.take()) {
            (Poll::Ready(result), 0) => Ok(Next::Ends(result)),
            (Poll::Pending, 1) if asked >= earliest => Ok(Next::Acts(asked)),
            (Poll::Pending, 1) => Err(Fault::RoundPassed {
                asked,
                now: Round::new(earliest.get() - 1),
            }),
            _ => Err(Fault::NotOneAction),
        }
    }

    /// What the device that ran last has asked to do.
    #[inline]
    pub(crate) fn action(&self) -> Action {
        if self.transmits.get() {
            Action::Transmit(self.message.get())
        } else {
            Action::Listen
        }
    }

    /// Labels for each of `n` devices, or none if no trace is kept.
    pub(crate) fn blank_labels(&self, n: usize) -> Vec<Labels> {
        vec![Labels::default(); if self.labels.is_some() { n } else { 0 }]
    }

    /// Call it before a device runs, and again after.
    #[inline]
    pub(crate) fn swap_labels(&self, of_devices: &mut [Labels], device: usize) {
        if let Some(labels) = &self.labels {
            std::mem::swap(&mut *labels.borrow_mut(), &mut of_devices[device]);
        }
    }
}
