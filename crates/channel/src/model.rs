//! The four feedback rules of §1.1.

/// What one transmission carries: room for an ID, a rank or a count.
pub type Message = u128;

/// What a device learns about a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feedback {
    /// Nobody transmitted, or several did and the model cannot tell.
    Silence,
    /// Several devices transmitted. Only Strong-CD and Receiver-CD report this.
    Collision,
    /// Exactly one device transmitted.
    Message(Message),
}

impl Feedback {
    /// The message, if one got through.
    #[inline]
    pub fn message(self) -> Option<Message> {
        match self {
            Self::Message(message) => Some(message),
            Self::Silence | Self::Collision => None,
        }
    }

    /// Whether a message got through.
    #[inline]
    pub fn is_message(self) -> bool {
        self.message().is_some()
    }
}

/// A collision-detection model. It is a type, so a protocol cannot use feedback
/// that it lacks:
///
/// ```compile_fail,E0599
/// use elect_channel::{NoCd, Radio, Round};
/// async fn alone(radio: &Radio<NoCd>) -> bool {
///     radio.transmit(Round::ZERO, 0).await.is_message()
/// }
/// ```
pub trait Model: sealed::Sealed + Send + Sync + 'static {
    /// The model's name in the paper.
    const NAME: &'static str;
    /// Whether a collision sounds different from silence.
    const DETECTS_COLLISIONS: bool;
    /// What a transmitter learns: [`Feedback`], or `()` where it learns
    /// nothing.
    type Sent: sealed::Sent;
}

pub(crate) mod sealed {
    use super::Feedback;

    pub trait Sealed {}

    pub trait Sent {
        const INFORMED: bool;
        fn from_feedback(feedback: Feedback) -> Self;
    }

    impl Sent for () {
        const INFORMED: bool = false;
        #[inline]
        fn from_feedback(_: Feedback) {}
    }

    impl Sent for Feedback {
        const INFORMED: bool = true;
        #[inline]
        fn from_feedback(feedback: Feedback) -> Self {
            feedback
        }
    }
}

macro_rules! model {
    ($(#[$doc:meta])* $model:ident, $name:literal, collisions: $detects:literal, sent: $sent:ty) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub enum $model {}

        impl sealed::Sealed for $model {}

        impl Model for $model {
            const NAME: &'static str = $name;
            const DETECTS_COLLISIONS: bool = $detects;
            type Sent = $sent;
        }
    };
}

model!(
    /// Transmitters and listeners tell silence, collision and a message apart.
    StrongCd, "Strong-CD", collisions: true, sent: Feedback
);
model!(
    /// Transmitters and listeners get a message or silence.
    SenderCd, "Sender-CD", collisions: false, sent: Feedback
);
model!(
    /// Listeners tell silence, collision and a message apart. Transmitters
    /// learn nothing.
    ReceiverCd, "Receiver-CD", collisions: true, sent: ()
);
model!(
    /// Listeners get a message or silence. Transmitters learn nothing.
    NoCd, "No-CD", collisions: false, sent: ()
);
