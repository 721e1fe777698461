//! How a team of `pairing` finds its partner in the tree of IDs.
//!
//! In Sender-CD a transmitter learns whether it was alone. So a binary search
//! over the team's ancestors finds the lowest one that has another team under
//! it, and the two meet there.

use elect_channel::{Id, Message, Radio, Round, SenderCd};

/// Among the teams that still search with this one, it is alone in `id >> low`
/// but not in `id >> high`.
#[derive(Clone, Copy)]
pub(super) struct Search {
    low: u32,
    high: u32,
}

impl Search {
    /// The whole range, for IDs of this many bits.
    pub fn over(bits: u32) -> Self {
        Self { low: 0, high: bits }
    }

    pub fn to_message(self) -> Message {
        (Message::from(self.low) << 32) | Message::from(self.high)
    }

    /// `None` if it is no search over so many `bits`. With late starts, a
    /// message may be another round's.
    pub fn from_message(message: Message, bits: u32) -> Option<Self> {
        let (low, high) = (u32::try_from(message >> 32).ok()?, message as u32);
        (low < high && high <= bits).then_some(Self { low, high })
    }

    /// Halves the range: is the team alone under its middle node?
    pub async fn narrow(mut self, radio: &Radio<SenderCd>, start: Round, team: Id) -> Self {
        let middle = self.low.midpoint(self.high);
        if middle == self.low {
            return self;
        }
        let feedback = radio.transmit(start + node(team, middle), 0).await;
        if feedback.is_message() {
            self.low = middle;
        } else {
            self.high = middle;
        }
        self
    }

    /// Meets the only team that can be under the same node. Gives the lower of
    /// their two IDs.
    pub async fn merge(self, radio: &Radio<SenderCd>, start: Round, team: Id) -> Option<Id> {
        let call = start + Round::new(node(team, self.high)) * 2;
        let is_lower = (team >> self.low) & 1 == 0;
        if is_lower {
            radio.transmit(call, team).await;
            radio.listen(call + 1).await.message()
        } else {
            let partner = radio.listen(call).await.message()?;
            radio.transmit(call + 1, partner).await;
            Some(partner)
        }
    }
}

/// The ancestor of `id` at `height` ≥ 1 in the tree of IDs, numbered in order
/// from left to right.
fn node(id: Id, height: u32) -> u128 {
    let leftmost_leaf = (id >> height) << height;
    leftmost_leaf + (1 << (height - 1))
}
