//! What the deterministic subroutines share, so that the framework of §4.1 can
//! take any of them as its final election.

use elect_channel::{Id, Model, Protocol, Radio, Role, Round};

use crate::ending::announce;

/// A deterministic subroutine that leaves exactly one leader among any devices
/// with distinct IDs.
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
