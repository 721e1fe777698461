//! Listening in many rounds, of which few have anything to hear.
//!
//! This is the device's side. Where the engine has [`Watches`](crate::watches),
//! it hands them all its rounds at once, and is left alone until one has a sound.
//! Otherwise it is a plain loop of listens.

use std::future::poll_fn;
use std::task::Poll;

use crate::radio::Request;
use crate::watches::Ticket;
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
        // An `async fn` would add a layer to every device's state, and a third
        // to the time.
        let mut has_asked = false;
        poll_fn(
            #[inline(always)]
            move |_| {
                if has_asked {
                    if self.radio.is_waiting() {
                        return Poll::Pending;
                    }
                    self.notice_the_end();
                    if !self.radio.was_silent() {
                        return Poll::Ready(Some((self.radio.now.get(), self.radio.feedback())));
                    }
                }
                let Some((round, request)) = self.next_request() else {
                    return Poll::Ready(None);
                };
                self.radio.ask(round, request);
                has_asked = true;
                Poll::Pending
            },
        )
    }

    #[inline(always)]
    fn next_request(&mut self) -> Option<(Round, Request)> {
        match self.state {
            State::NotBegun if self.rounds.size_hint().0 >= FEWEST_WATCHED => self.begin(),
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
    fn begin(&mut self) -> Option<(Round, Request)> {
        let mut watches = self.radio.watches.borrow_mut();
        if let (_, Some(most @ ..=MOST_WATCHED)) = self.rounds.size_hint()
            && let Some(ticket) = watches.begin(self.radio.running.get(), self.rounds.clone(), most)
        {
            self.state = State::Watched(ticket);
            return Some((self.rounds.clone().next()?, Request::NewWatch));
        }
        self.state = State::Plain;
        Some((self.rounds.next()?, Request::Listen))
    }

    #[inline(always)]
    fn notice_the_end(&mut self) {
        if let State::Watched(ticket) = self.state
            && !self
                .radio
                .watches
                .borrow()
                .has(self.radio.running.get(), ticket)
        {
            self.state = State::Over;
        }
    }
}
