//! The record of single actions, which `Options::max_events` asks for.

use crate::{Feedback, Message, Round};

/// What a device does in a round that it pays for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Transmits this message.
    Transmit(Message),
    /// Listens.
    Listen,
}

/// A device's stage, part and step, outermost first. Each may be empty.
pub type Labels = [String; 3];

/// One action in a traced execution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// When it happened.
    pub round: Round,
    /// The device's position among those that ran.
    pub device: usize,
    /// What the device did.
    pub action: Action,
    /// What it learned. `None` for a transmitter in a model that tells it
    /// nothing.
    pub feedback: Option<Feedback>,
    /// What the device said it was doing.
    pub labels: Labels,
    /// Whether the round was jammed.
    pub jammed: bool,
    /// Whether the device would have heard a message, but lost it.
    pub lost: bool,
}
