//! The multiple-access channel of §1.1, and the engine that runs a protocol on
//! it device by device.
//!
//! A protocol is an `async fn` that one device runs. It is handed a [`Radio`]
//! and either its own [`Coins`] or its own [`Id`], and nothing else. The engine
//! counts energy and judges the election.
//!
//! ```
//! use elect_channel::*;
//! use rand::RngExt;
//!
//! /// Everyone transmits with probability 1/4 until somebody is heard.
//! struct Shout;
//!
//! impl Protocol for Shout {
//!     type Model = SenderCd;
//!     type Own = Coins;
//!
//!     async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
//!         let mut round = Round::ZERO;
//!         loop {
//!             if coins.random_bool(0.25) {
//!                 if radio.transmit(round, 0).await.is_message() {
//!                     return Role::Leader;
//!                 }
//!             } else if radio.listen(round).await.is_message() {
//!                 return Role::Follower;
//!             }
//!             round += 1;
//!         }
//!     }
//! }
//!
//! let mut coins = Streams::new(7, "example").trial(0);
//! let trial = elect(&Shout, deal_coins(&mut coins, 5), Options::default())?.trial;
//! assert_eq!(trial.outcome, Outcome::Elected);
//! assert_eq!(Round::new(trial.energy_max.into()), trial.rounds);
//! # Ok::<(), Fault>(())
//! ```
//!
//! # The parts
//!
//! - A protocol sees `radio`, `listening`, `round`, `coins` or a `table` of
//!   them, and the feedback rules of `model`.
//! - `engine` runs any piece of a protocol, through the main loop in `network`
//!   with the queue in `wakeups` and the silent listeners in `watches`. It can
//!   keep a `trace`.
//! - `judge` runs a whole protocol, and turns what happened into a [`Trial`].
//! - Beyond the paper, `impaired` has channels with loss, jamming and late
//!   starts, and `power` turns a trial into joules.

mod coins;
mod engine;
mod impaired;
mod judge;
mod listening;
mod model;
mod network;
mod power;
mod radio;
mod round;
mod table;
mod trace;
mod wakeups;
mod watches;

pub use coins::{Coins, Streams, deal_coins};
pub use engine::{Execution, Fault, Options, simulate};
#[doc(hidden)]
pub use impaired::{Channel, Impairments, Mishaps, catch_quietly, elect_on};
pub use judge::{Election, Ending, Id, Outcome, Protocol, Role, Trial, elect};
pub use listening::Listening;
pub use model::{Feedback, Message, Model, NoCd, ReceiverCd, SenderCd, StrongCd};
#[doc(hidden)]
pub use power::{OverDevices, RadioPower, Spending};
pub use radio::Radio;
pub use round::Round;
pub use table::{SeededTable, TableRow};
pub use trace::{Action, Event, Labels};
#[doc(hidden)]
pub use watches::bytes_to_watch;
