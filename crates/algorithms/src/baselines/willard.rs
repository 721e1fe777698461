//! A reconstruction of Willard's O(log log n)-time election, which §1.2 cites.

use super::model::{detection, model_key};
use super::{Detection, Uniform};
use crate::Size;
use crate::catalogue::{Algorithm, Key, Settings, Setup};

pub(super) const MODEL: Key = model_key(&["Strong-CD", "Receiver-CD"]);

pub(crate) const WILLARD: Algorithm = Algorithm {
    name: "willard",
    about: "n is unknown: searches for log n, then keeps to that probability",
    source: "Willard 1986, cited in §1.2; a reconstruction",
    model: "Strong-CD or Receiver-CD",
    time: "O(log log n) expected",
    energy: "as its time",
    keys: &[MODEL],
    build: |settings| Ok(searching_setup(Willard, settings)),
};

/// The setup of a protocol that takes [`MODEL`], and spends most of its steps in a [`Search`].
pub(super) fn searching_setup(protocol: impl Uniform, settings: &Settings) -> Setup {
    let detection = detection(settings);
    let rounds_per_step = if detection == Detection::ReceiverCd {
        2.0
    } else {
        1.0
    };
    let rough_energy = move |n: &Size| rounds_per_step * (2.0 + 2.0 * elect_maths::log2(n.log2()));
    Setup::uniform(protocol, detection).costing(rough_energy)
}

/// The search for the least exponent that gives silence.
#[derive(Clone, Copy)]
pub(super) enum Search {
    Doubling(u64),
    Bisecting { collided_at: u64, silent_at: u64 },
    Found(u64),
}

impl Search {
    pub const START: Self = Self::Doubling(1);

    pub fn exponent(self) -> u64 {
        match self {
            Self::Doubling(exponent) | Self::Found(exponent) => exponent,
            Self::Bisecting {
                collided_at,
                silent_at,
            } => collided_at.midpoint(silent_at),
        }
    }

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
        match silent_at - collided_at {
            1 => Self::Found(silent_at),
            _ => Self::Bisecting {
                collided_at,
                silent_at,
            },
        }
    }

    pub fn stage(self, once_found: &'static str) -> &'static str {
        match self {
            Self::Doubling(_) => "double",
            Self::Bisecting { .. } => "bisect",
            Self::Found(_) => once_found,
        }
    }
}

struct Willard;

impl Uniform for Willard {
    type State = Search;

    fn start(&self) -> Search {
        Search::START
    }

    fn exponent(&self, search: &Search) -> f64 {
        search.exponent() as f64
    }

    fn next(&self, search: Search, collided: bool) -> Search {
        search.next(collided)
    }

    /// A freak silence leaves too low an exponent for good, so the tail is long.
    fn horizon(&self, _: u64) -> u64 {
        1 << 16
    }

    fn stage(&self, search: &Search) -> &'static str {
        search.stage("repeat")
    }
}
