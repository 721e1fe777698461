//! The `model` key of the classical baselines.

use super::uniform::Detection;
use crate::declaration::{Fallback, Key, Kind, Settings};

/// For a protocol that can run in any of `models`, the first by default.
pub(super) const fn model_key(models: &'static [&'static str]) -> Key {
    Key {
        name: "model",
        symbol: "model",
        about: "the collision-detection model",
        kind: Kind::Word(models),
        fallback: Fallback::Text(models[0]),
    }
}

/// For a protocol that never needs to tell a collision from silence.
pub(super) const ANY_MODEL: Key = model_key(&["Sender-CD", "Strong-CD", "Receiver-CD"]);

/// The value of any [`model_key`]. They all have one name, so any of them finds
/// it.
pub(super) fn detection(settings: &Settings) -> Detection {
    match settings.word(&ANY_MODEL) {
        "Sender-CD" => Detection::SenderCd,
        "Receiver-CD" => Detection::ReceiverCd,
        _ => Detection::StrongCd,
    }
}
