//! The code that a device runs for a [`Uniform`] protocol.

use std::marker::PhantomData;
use std::sync::Arc;

use elect_channel::{Coins, Feedback, Model, Protocol, Radio, ReceiverCd, Role, Round};

use super::{Uniform, UniformStep};
use crate::baselines::coin::toss;
use crate::ending::announce;

/// For the models in which a sender hears the result itself.
pub(super) struct Direct<U, M> {
    protocol: Arc<U>,
    horizon: Round,
    model: PhantomData<M>,
}

impl<U, M> Direct<U, M> {
    pub fn new(protocol: Arc<U>, horizon: Round) -> Self {
        Self {
            protocol,
            horizon,
            model: PhantomData,
        }
    }
}

impl<U: Uniform, M: Model<Sent = Feedback>> Protocol for Direct<U, M> {
    type Model = M;
    type Own = Coins;

    async fn run(&self, radio: &Radio<M>, mut coins: Coins) -> Role {
        let mut state = self.protocol.start();
        let mut round = Round::ZERO;
        loop {
            let step = UniformStep::of(&*self.protocol, &state);
            let (sends, heard) = contend(radio, round, step, &mut coins, |heard| heard).await;
            if heard.is_message() {
                return Role::leader_if(sends);
            }
            state = self.protocol.next(state, heard == Feedback::Collision);
            round += 1;
        }
    }

    fn horizon(&self) -> Round {
        self.horizon
    }
}

/// For Receiver-CD. Those who hear a message echo it, so a sender was alone if
/// it hears any noise in the next round. Silence there means a collision, even
/// when everybody sent.
pub(super) struct Echoed<U> {
    pub protocol: Arc<U>,
    pub horizon: Round,
}

impl<U: Uniform> Protocol for Echoed<U> {
    type Model = ReceiverCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<ReceiverCd>, mut coins: Coins) -> Role {
        let mut state = self.protocol.start();
        let mut round = Round::ZERO;
        loop {
            let step = UniformStep::of(&*self.protocol, &state);
            // A sender hears nothing, and assumes a collision unless it is
            // echoed.
            let (sends, heard) =
                contend(radio, round, step, &mut coins, |()| Feedback::Collision).await;
            radio.label_step("echo");
            let someone_was_alone = if heard.is_message() {
                radio.transmit(round + 1, 0).await;
                true
            } else {
                radio.listen(round + 1).await != Feedback::Silence
            };
            round += 2;
            if someone_was_alone {
                let role = Role::leader_if(sends);
                announce(radio, round, role).await;
                return role;
            }
            state = self.protocol.next(state, heard == Feedback::Collision);
        }
    }

    fn horizon(&self) -> Round {
        self.horizon
    }
}

/// One device's part in a step. Gives whether it sent, and what it heard or, as
/// a sender, concludes.
async fn contend<M: Model>(
    radio: &Radio<M>,
    round: Round,
    step: UniformStep,
    coins: &mut Coins,
    conclude: impl Fn(M::Sent) -> Feedback,
) -> (bool, Feedback) {
    radio.label_stage(step.stage);
    radio.label_part(format_args!(
        "p = 2^-{}",
        (step.exponent * 100.0).round() / 100.0
    ));
    let sends = toss(coins, step.exponent);
    let heard = if sends {
        conclude(radio.transmit(round, 0).await)
    } else {
        radio.listen(round).await
    };
    // Noted afterwards, so that a censored trial counts only iterations that it
    // played in.
    if let Some(iteration) = step.iteration {
        radio.begin_iteration(iteration);
    }
    (sends, heard)
}
