//! The search for log n with which `willard` and `nakano-olariu` both begin.
//!
//! It doubles the exponent until a step is silent, and then bisects. That takes
//! O(log log n) steps, and needs collision detection.

use elect_maths::log2;

use super::model::{detection, model_key};
use super::uniform::{Detection, Uniform, UniformShape};
use crate::declaration::{Key, Settings, Setup};

/// The models in which a listener can tell a collision from silence.
pub(super) const MODEL: Key = model_key(&["Strong-CD", "Receiver-CD"]);

/// The setup of a protocol that takes [`MODEL`], and spends most of its steps
/// in a [`Search`].
pub(super) fn searching_setup(
    protocol: impl Uniform,
    shape: UniformShape,
    settings: &Settings,
) -> Setup {
    let detection = detection(settings);
    let rounds_per_step = if detection == Detection::ReceiverCd {
        2.0
    } else {
        1.0
    };
    // Doubling and bisecting take about log log n steps each.
    Setup::uniform_of_shape(protocol, detection, shape)
        .costing(move |n| rounds_per_step * (2.0 + 2.0 * log2(n.log2())))
}

/// The search for the least exponent that gives silence.
#[derive(Clone, Copy)]
pub enum Search {
    /// No step has been silent yet.
    Doubling(u64),
    /// The exponent sought lies between two that have been tried.
    Bisecting {
        /// It is above this.
        collided_at: u64,
        /// It is at most this.
        silent_at: u64,
    },
    /// The search is over.
    Found(u64),
}

impl Search {
    /// The probability 1/2.
    pub const START: Self = Self::Doubling(1);

    /// The exponent of this step.
    pub fn exponent(self) -> u64 {
        match self {
            Self::Doubling(exponent) | Self::Found(exponent) => exponent,
            Self::Bisecting {
                collided_at,
                silent_at,
            } => collided_at.midpoint(silent_at),
        }
    }

    /// The search after a step that elected nobody.
    pub fn next(self, collided: bool) -> Self {
        let tried = self.exponent();
        match self {
            Self::Doubling(_) if collided => Self::Doubling(tried.saturating_mul(2)),
            Self::Doubling(_) => Self::between(tried / 2, tried),
            Self::Bisecting { silent_at, .. } if collided => Self::between(tried, silent_at),
            Self::Bisecting { collided_at, .. } => Self::between(collided_at, tried),
            Self::Found(_) => self,
        }
    }

    fn between(collided_at: u64, silent_at: u64) -> Self {
        if silent_at - collided_at == 1 {
            Self::Found(silent_at)
        } else {
            Self::Bisecting {
                collided_at,
                silent_at,
            }
        }
    }

    /// The name of the stage in traces.
    pub fn stage(self, once_found: &'static str) -> &'static str {
        match self {
            Self::Doubling(_) => "double",
            Self::Bisecting { .. } => "bisect",
            Self::Found(_) => once_found,
        }
    }
}
