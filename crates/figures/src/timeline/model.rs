//! What a timeline shows.

/// One execution: devices down the side, non-idle rounds across.
///
/// In every text, `^{...}` is a superscript and may be nested.
#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    /// Drawn above everything, unless empty.
    pub title: String,
    /// Row labels, top to bottom.
    pub devices: Vec<String>,
    /// The row to highlight.
    pub leader: Option<usize>,
    /// Left to right, wrapped into strips.
    pub columns: Vec<Column>,
    /// A small caption under everything, unless empty.
    pub note: String,
}

/// One round in which some device is awake.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// The round's number, abbreviated when it is long.
    pub round: String,
    /// Nested phase labels, outermost first. Any may be empty; equal
    /// neighbours within the same outer phase merge into one band.
    pub labels: [String; 3],
    /// What devices do, by row.
    pub marks: Vec<(usize, Mark)>,
    /// Whether the round was jammed.
    pub is_jammed: bool,
}

/// What an awake device does in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Transmitted.
    Transmit,
    /// Transmitted and heard its own message (Sender-CD).
    TransmitHeard,
    /// Listened and heard silence.
    Listen,
    /// Listened and heard a message.
    Heard,
    /// Listened and heard a collision.
    Collision,
    /// Listened, and the message was lost.
    Lost,
    /// Transmitted, and would have heard its own message but for a loss.
    TransmitLost,
}
