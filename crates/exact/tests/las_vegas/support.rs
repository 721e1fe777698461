//! A short way to name a point and to compute it.

use elect_algorithms::catalogue::{Setup, Value, find};
use elect_algorithms::{Constants, Size};
use elect_exact::{Computed, compute};

/// One of the elections, with its own keys.
#[derive(Clone, Copy, Debug)]
pub enum Election {
    NoCd {
        growth: f64,
        confidence: u64,
    },
    SenderCd {
        epsilon: f64,
    },
    /// Sender-CD without the iterations whose deadline repeats.
    Skipping {
        epsilon: f64,
    },
}

/// With the keys that a config leaves out.
pub const NO_CD: Election = Election::NoCd {
    growth: 2.0,
    confidence: 2,
};

impl Election {
    pub fn setup(self, constants: Constants) -> Setup {
        let name = match self {
            Self::NoCd { .. } => "las-vegas-no-cd",
            Self::SenderCd { .. } | Self::Skipping { .. } => "las-vegas-sender-cd",
        };
        let algorithm = find(name).unwrap();
        let settings = algorithm.settings(&2.into(), |key| match (key.name, self) {
            ("growth", Self::NoCd { growth, .. }) => Some(Value::Real(growth)),
            ("confidence", Self::NoCd { confidence, .. }) => Some(Value::Count(confidence)),
            ("epsilon", Self::SenderCd { epsilon } | Self::Skipping { epsilon }) => {
                Some(Value::Real(epsilon))
            }
            ("repeated_deadlines", Self::Skipping { .. }) => Some(Value::Word("skip")),
            ("constants", _) => Some(Value::Constants(constants)),
            _ => None,
        });
        (algorithm.build)(&settings.unwrap()).unwrap()
    }

    /// With `lean` constants.
    pub fn computed(self, n: &str) -> Computed {
        compute(&self.setup(Constants::LEAN), &size(n))
    }
}

pub fn size(text: &str) -> Size {
    text.parse().unwrap()
}

/// Checks that `ours` is within the share `tolerance` of `truth`.
#[track_caller]
pub fn assert_near(ours: f64, truth: f64, tolerance: f64) {
    let is_near = (ours - truth).abs() <= tolerance * truth.abs();
    assert!(is_near, "{ours}, not {truth}");
}
