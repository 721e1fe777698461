//! The two ways in which a device's part in an election ends: with an
//! announcement, or with the end of its schedule.

use elect_channel::{Model, Radio, Role, Round};

/// A leader transmits and everyone else listens. Gives the device's role if
/// there is a leader.
pub async fn announce<M: Model>(radio: &Radio<M>, round: Round, role: Role) -> Option<Role> {
    radio.label_step("announce");
    if role.leads() {
        radio.transmit(round, 0).await;
        Some(role)
    } else {
        radio.listen(round).await.is_message().then_some(role)
    }
}

/// What a device does when its schedule runs out: it is still waiting when the
/// trial is censored. Were it to return, the trial would count as failed.
pub(crate) async fn wait_until_censored<M: Model>(radio: &Radio<M>) -> Role {
    radio.listen(Round::HORIZON).await;
    Role::Follower
}
