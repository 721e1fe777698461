//! Listening in many rounds, of which few have anything to hear.
//!
//! This is the device's side. Where the engine has [`Watches`](crate::watches),
//! it hands them all its rounds at once, and is left alone until one has a sound.
//! Otherwise it is a plain loop of listens.

use std::pin::Pin;
use std::task::{Context, Poll};

use crate::radio::Request;
use crate::watches::{Reaction, Ticket};
use crate::{Feedback, Model, Radio, Round};

/// For fewer rounds than this, a watch costs more than it saves.
const FEWEST_WATCHED: usize = 3;
/// The engine holds every round of a watch, even if the device stops at the
/// first. So there is a limit, which also keeps out an endless plan.
const MOST_WATCHED: usize = 1024;

/// The rounds of [`Radio::listen_in`] that are still to come.
#[derive(Debug)]
pub struct Listening<'r, M, I> {
    radio: &'r Radio<M>,
    rounds: I,
    state: State,
}

#[derive(Clone, Copy, Debug)]
enum State {
    NotBegun,
    /// The device is run after each of the rounds.
    Plain,
    /// The engine has the rounds.
    Watched(Ticket),
    Over,
}

impl<M: Model> Radio<M> {
    /// Plans to listen in each of `rounds`, which must rise.
    /// [`Listening::next_heard`] then does so, until it hears something.
    ///
    /// Energy and traces are those of a loop of [`Self::listen`]. But the engine
    /// need not run the device for the silent rounds, which is much faster.
    ///
    /// ```
    /// # use elect_channel::*;
    /// /// Repeats each message that it hears in an even round below 100.
    /// async fn relay(radio: &Radio<NoCd>) {
    ///     let mut calls = radio.listen_in((0..50_u32).map(|slot| Round::new(2) * slot.into()));
    ///     while let Some((round, heard)) = calls.next_heard().await {
    ///         if let Some(message) = heard.message() {
    ///             radio.transmit(round + 1, message).await;
    ///         }
    ///     }
    /// }
    /// ```
    pub fn listen_in<I>(&self, rounds: I) -> Listening<'_, M, I>
    where
        I: Iterator<Item = Round> + Clone,
    {
        Listening {
            radio: self,
            rounds,
            state: State::NotBegun,
        }
    }

    /// Has the engine run each device after every one of its actions, for a
    /// wrapper that counts those.
    #[doc(hidden)]
    pub fn wake_for_every_listen(&self) {
        self.watches.borrow_mut().decline_more();
    }
}

impl<M: Model, I: Iterator<Item = Round> + Clone> Listening<'_, M, I> {
    /// Listens until a round is not silent, and gives that round and its sound.
    /// `None` once all the rounds are over.
    ///
    /// The device may act between two calls, before its next planned round. If
    /// it never calls again, it pays for no more rounds.
    #[inline(always)]
    pub fn next_heard(&mut self) -> impl Future<Output = Option<(Round, Feedback)>> {
        NextHeard {
            listening: self,
            has_asked: false,
        }
    }

    /// Listens in all the rounds, and answers each message by transmitting 0 in
    /// the round after it. So no two of the rounds may be neighbours.
    ///
    /// That is a loop of [`Self::next_heard`] and [`Radio::transmit`]. But here
    /// the engine need not run the device for the echoes either.
    #[inline(always)]
    pub fn echo_messages(self) -> impl Future<Output = ()>
    where
        I: Unpin,
    {
        Echoing {
            listening: self,
            last_action: None,
        }
    }

    /// What the device has heard since its last request.
    #[inline(always)]
    fn heard(&mut self) -> Feedback {
        if let State::Watched(ticket) = self.state
            && !self
                .radio
                .watches
                .borrow()
                .has(self.radio.running.get(), ticket)
        {
            self.state = State::Over;
        }
        self.radio.feedback()
    }

    #[inline(always)]
    fn next_request(&mut self, reaction: Reaction) -> Option<(Round, Request)> {
        match self.state {
            State::NotBegun if self.rounds.size_hint().0 >= FEWEST_WATCHED => self.begin(reaction),
            State::NotBegun | State::Plain => Some((self.rounds.next()?, Request::Listen)),
            State::Watched(ticket) => {
                let device = self.radio.running.get();
                match self.radio.watches.borrow_mut().resume(device, ticket) {
                    Some(round) => Some((round, Request::Watch)),
                    // The device was busy past its last round, so this is a
                    // fault, as it would be in a plain loop.
                    None => Some((self.rounds.next()?, Request::Listen)),
                }
            }
            State::Over => None,
        }
    }

    /// Asks for a watch, and falls back on the plain loop.
    #[inline(never)]
    fn begin(&mut self, reaction: Reaction) -> Option<(Round, Request)> {
        let mut watches = self.radio.watches.borrow_mut();
        if let (_, Some(most @ ..=MOST_WATCHED)) = self.rounds.size_hint()
            && let Some(ticket) = watches.begin(
                self.radio.running.get(),
                self.rounds.clone(),
                most,
                reaction,
            )
        {
            self.state = State::Watched(ticket);
            return Some((self.rounds.clone().next()?, Request::NewWatch));
        }
        self.state = State::Plain;
        Some((self.rounds.next()?, Request::Listen))
    }
}

// These two futures are written by hand so that they can be inlined. As `async
// fn`s they take a third of the engine's time.

struct NextHeard<'l, 'r, M, I> {
    listening: &'l mut Listening<'r, M, I>,
    has_asked: bool,
}

impl<M: Model, I: Iterator<Item = Round> + Clone> Future for NextHeard<'_, '_, M, I> {
    type Output = Option<(Round, Feedback)>;

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Self::Output> {
        let radio = self.listening.radio;
        if self.has_asked {
            if radio.is_waiting() {
                return Poll::Pending;
            }
            let heard = self.listening.heard();
            if heard != Feedback::Silence {
                return Poll::Ready(Some((radio.now.get(), heard)));
            }
        }
        let Some((round, request)) = self.listening.next_request(Reaction::Wake) else {
            return Poll::Ready(None);
        };
        radio.ask(round, request);
        self.has_asked = true;
        Poll::Pending
    }
}

struct Echoing<'r, M, I> {
    listening: Listening<'r, M, I>,
    last_action: Option<Request>,
}

impl<M: Model, I: Iterator<Item = Round> + Clone + Unpin> Future for Echoing<'_, M, I> {
    type Output = ();

    #[inline(always)]
    fn poll(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        let radio = self.listening.radio;
        if self.last_action.is_some() && radio.is_waiting() {
            return Poll::Pending;
        }
        let has_listened = !matches!(self.last_action, None | Some(Request::Transmit));
        let next = if has_listened && self.listening.heard().is_message() {
            radio.message.set(0);
            Some((radio.now.get() + 1, Request::Transmit))
        } else {
            self.listening.next_request(Reaction::Echo)
        };
        let Some((round, request)) = next else {
            return Poll::Ready(());
        };
        radio.ask(round, request);
        self.last_action = Some(request);
        Poll::Pending
    }
}
