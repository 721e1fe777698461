//! What the deterministic elections share, and the announcement that follows an election.

use elect_channel::{Id, Model, Protocol, Radio, Role, Round};

/// The largest ID space: its O(N) schedules still end before [`Round::HORIZON`].
pub(crate) const MAX_ID_SPACE: u128 = 1 << 120;

/// A deterministic subroutine that leaves exactly one leader among any devices with distinct IDs.
pub trait Contest: Send + Sync + 'static {
    /// The weakest model in which it works.
    type Model: Model;

    /// The contest for IDs in `0..id_space`.
    fn over(id_space: u128) -> Self;

    /// Its fixed length.
    fn rounds(&self) -> Round;

    /// One device's part, from round `start`.
    fn compete(
        &self,
        radio: &Radio<Self::Model>,
        start: Round,
        id: Id,
    ) -> impl Future<Output = Role>;
}

/// A leader transmits and everyone else listens. Gives the device's role if there is a leader.
pub async fn announce<M: Model>(radio: &Radio<M>, round: Round, role: Role) -> Option<Role> {
    radio.label_step("announce");
    if role.leads() {
        radio.transmit(round, 0).await;
        Some(role)
    } else {
        radio.listen(round).await.is_message().then_some(role)
    }
}

/// A contest and then an announcement, which make a full election.
#[derive(Debug)]
pub struct Announced<C>(pub C);

impl<C: Contest> Protocol for Announced<C> {
    type Model = C::Model;
    type Own = Id;

    async fn run(&self, radio: &Radio<C::Model>, id: Id) -> Role {
        let role = self.0.compete(radio, Round::ZERO, id).await;
        announce(radio, self.0.rounds(), role).await;
        role
    }
}
