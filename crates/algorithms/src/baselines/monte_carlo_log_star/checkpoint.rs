//! The end of an iteration, where the winners of its instances are cut down to
//! at most one leader.

use elect_channel::{Message, Model, Radio, Role, Round};

use crate::cited::tournament::Tournament;
use crate::contest::Contest;

/// Winners play the tournament on their instance's number modulo this. Only a
/// few neighbouring instances are likely to have winners, so it tells them
/// apart at a constant energy.
const MODULUS: u64 = 8;

/// The end of an iteration.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    /// The iteration's first instance.
    pub first: u64,
    /// Its last instance, d_i.
    pub last: u64,
    /// How much later its instances start than if all instances ran once, end
    /// to end, from round 0.
    pub(super) offset: Round,
    pub(super) start: Round,
}

/// The calls of an iteration that a device remembers at the checkpoint. A call
/// is named by its instance and slot.
#[derive(Clone, Copy, Debug, Default)]
pub struct Calls {
    /// Its own call, if it won the instance.
    pub won: Option<(u64, u64)>,
    /// The call that it echoed.
    pub echoed: Option<(u64, u64)>,
}

impl Checkpoint {
    /// The tournament's 7 rounds, the claim, the confirmation and the
    /// announcement.
    pub(super) const ROUNDS: u128 = MODULUS as u128 + 2;

    /// Its last round.
    pub fn announcement(self) -> Round {
        self.start + (Self::ROUNDS - 1)
    }

    /// Leaves at most one leader. Winners whose numbers agree modulo 8 both
    /// survive the tournament, so a survivor must be confirmed by the one
    /// device that echoed its call.
    pub async fn settle<M: Model>(self, radio: &Radio<M>, calls: Calls) -> Role {
        let tournament = Tournament::over(MODULUS.into());
        let claim = self.start + tournament.rounds();
        if let Some((instance, slot)) = calls.won {
            let id = (instance % MODULUS).into();
            radio.label_step("tournament");
            if tournament.run(radio, self.start, id).await.leads() {
                radio.label_step("claim");
                radio.transmit(claim, call_name(instance, slot)).await;
                return Role::leader_if(radio.listen(claim + 1).await.is_message());
            }
        }
        radio.label_step("confirm");
        if let Some((instance, slot)) = calls.echoed
            && radio.listen(claim).await.message() == Some(call_name(instance, slot))
        {
            radio.transmit(claim + 1, 0).await;
        }
        Role::Follower
    }
}

fn call_name(instance: u64, slot: u64) -> Message {
    (Message::from(instance) << 64) | Message::from(slot)
}
