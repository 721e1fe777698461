//! What a device's code can do: transmit, listen, and label its actions.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::future::poll_fn;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use crate::model::sealed::Sent;
use crate::watches::Watches;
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
    pub(crate) request: Cell<Request>,
    pub(crate) message: Cell<Message>,
    pub(crate) requests: Cell<u32>,
    /// The device whose code is running, and the round on its clock.
    pub(crate) running: Cell<u32>,
    pub(crate) now: Cell<Round>,
    /// That round's feedback. It is held in two parts, since copying the whole
    /// of a [`Feedback`] stalls the processor.
    sound: Cell<Sound>,
    heard: Cell<Message>,
    pub(crate) watches: RefCell<Watches>,
    pub(crate) iterations: Cell<Option<u64>>,
    pub(crate) ids_assigned: Cell<Option<u64>>,
    /// The running device's labels, while a trace is kept.
    pub(crate) labels: Option<RefCell<Labels>>,
    model: PhantomData<M>,
}

/// What a device asks to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Listen,
    Transmit,
    /// To go on with its [`Watches`].
    Watch,
    /// The same for a new watch, whose alarm is yet to be set.
    NewWatch,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sound {
    Silence,
    Collision,
    Message,
}

impl<M: Model> Radio<M> {
    /// Transmits in `round`, and gives whatever the model tells a transmitter.
    #[inline]
    pub fn transmit(&self, round: Round, message: Message) -> impl Future<Output = M::Sent> {
        self.message.set(message);
        self.act(round, Request::Transmit, M::Sent::from_feedback)
    }

    /// Listens in `round`.
    #[inline]
    pub fn listen(&self, round: Round) -> impl Future<Output = Feedback> {
        self.act(round, Request::Listen, |feedback| feedback)
    }

    #[inline]
    fn act<T>(
        &self,
        round: Round,
        request: Request,
        sense: impl Fn(Feedback) -> T,
    ) -> impl Future<Output = T> {
        // Filing the request now keeps it out of the future, and so out of
        // every device's memory.
        self.ask(round, request);
        poll_fn(move |_| {
            if self.is_waiting() {
                return Poll::Pending;
            }
            Poll::Ready(sense(self.feedback()))
        })
    }

    #[inline]
    pub(crate) fn ask(&self, round: Round, request: Request) {
        self.round.set(round);
        self.request.set(request);
        self.requests.set(self.requests.get().saturating_add(1));
    }

    /// Whether the engine has yet to take the running device's request.
    #[inline]
    pub(crate) fn is_waiting(&self) -> bool {
        self.requests.get() != 0
    }

    #[inline]
    pub(crate) fn was_silent(&self) -> bool {
        self.sound.get() == Sound::Silence
    }

    #[inline]
    pub(crate) fn feedback(&self) -> Feedback {
        match self.sound.get() {
            Sound::Silence => Feedback::Silence,
            Sound::Collision => Feedback::Collision,
            Sound::Message => Feedback::Message(self.heard.get()),
        }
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
            request: Cell::new(Request::Listen),
            message: Cell::new(0),
            requests: Cell::new(0),
            running: Cell::new(0),
            now: Cell::new(Round::ZERO),
            sound: Cell::new(Sound::Silence),
            heard: Cell::new(0),
            watches: RefCell::default(),
            iterations: Cell::new(None),
            ids_assigned: Cell::new(None),
            labels: traced.then(RefCell::default),
            model: PhantomData,
        }
    }

    /// Sets what the devices that run next have heard, and in which round.
    #[inline]
    pub(crate) fn tell(&self, round: Round, feedback: Feedback) {
        self.now.set(round);
        self.heard.set(feedback.message().unwrap_or(0));
        self.sound.set(match feedback {
            Feedback::Silence => Sound::Silence,
            Feedback::Collision => Sound::Collision,
            Feedback::Message(_) => Sound::Message,
        });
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
        if self.request.get() == Request::Transmit {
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
