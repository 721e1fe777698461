//! The O(log n)-time, O(log log n)-energy election of §4.2, `thm:algo_nocd`.
//!
//! It is the framework of §4.1 with deadlines that grow geometrically, one
//! confidence for all estimates, and the tournament as the final election.

use std::sync::Arc;

use elect_channel::{Coins, NoCd, Protocol, Radio, Role, Round};

use super::s3_1_instances::Pairs;
use super::s4_1_framework::{Schedule, Specification, scheduled_setup};
use crate::cited::tournament::Tournament;
use crate::declaration::{Algorithm, CONSTANTS, Fallback, Key, Kind, Refusal, Settings, Setup};
use crate::ending::wait_until_censored;

const GROWTH: Key = Key {
    name: "growth",
    symbol: "growth",
    about: "the deadlines are d_i = ⌈growth^i⌉",
    kind: Kind::Real {
        above: 1.01,
        below: 1e6,
    },
    fallback: Fallback::Text("2"),
};

const CONFIDENCE: Key = Key {
    name: "confidence",
    symbol: "c",
    about: "the right instance of an iteration fails with probability at most 2^-c",
    kind: Kind::Count { min: 1, max: 256 },
    fallback: Fallback::Text("2"),
};

pub(crate) const LAS_VEGAS_NO_CD: Algorithm = Algorithm {
    name: "las-vegas-no-cd",
    about: "n is unknown: iteration i tries every estimate below 2^(d_i)",
    source: "§4.2",
    model: "No-CD",
    time: "O(log n) expected",
    energy: "O(log log n) expected",
    keys: &[GROWTH, CONFIDENCE, CONSTANTS],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let confidence = settings.count(&CONFIDENCE) as u32;
    let deadlines = settings.decimal(&GROWTH)?.ceiled_powers();
    let specifications = deadlines.map(|deadline| specification(deadline, confidence));
    let schedule = Schedule::new(settings.constants(), settings.real(&GROWTH), specifications)
        .map_err(|error| Refusal::new(&CONSTANTS, error))?;
    let schedule = Arc::new(schedule);
    let setup = scheduled_setup(LasVegasNoCd(Arc::clone(&schedule)), schedule);
    Ok(setup.allocating(settings.constants().bytes_of_phase_one()))
}

/// An iteration tries ñ = 2^j for every j with 1 ≤ j < d_i.
fn specification(deadline: u128, confidence: u32) -> Specification {
    let pairs = Pairs {
        first: 1,
        last: deadline - 1,
        confidence,
    };
    Specification {
        deadline,
        pairs: vec![pairs],
        few_devices: None,
    }
}

struct LasVegasNoCd(Arc<Schedule<Tournament>>);

impl Protocol for LasVegasNoCd {
    type Model = NoCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<NoCd>, mut coins: Coins) -> Role {
        for iteration in self.0.iterations() {
            if let Some(role) = iteration.run(radio, &mut coins).await {
                return role;
            }
        }
        wait_until_censored(radio).await
    }

    fn horizon(&self) -> Round {
        self.0.end()
    }
}
