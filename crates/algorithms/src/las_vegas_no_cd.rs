//! The O(log n)-time, O(log log n)-energy election of §4.2.

use std::sync::Arc;

use elect_channel::{Coins, NoCd, Protocol, Radio, Role, Round};

use crate::catalogue::{Algorithm, CONSTANTS, Fallback, Key, Kind, Refusal, Setup};
use crate::framework::{Schedule, Specification, outlast};
use crate::{Pairs, Tournament};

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
    build: |settings| {
        let confidence = settings.count(&CONFIDENCE) as u32;
        let specifications =
            settings
                .decimal(&GROWTH)?
                .ceiled_powers()
                .map(|deadline| Specification {
                    deadline,
                    pairs: vec![Pairs {
                        first: 1,
                        last: deadline - 1,
                        confidence,
                    }],
                    few_devices: None,
                });
        let schedule = Schedule::new(settings.constants(), specifications);
        let schedule = Arc::new(schedule.map_err(|error| Refusal::new(&CONSTANTS, error))?);
        Ok(Setup::randomized(LasVegasNoCd(schedule.clone()))
            .scheduled(&schedule)
            .planned(schedule))
    },
};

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
        outlast(radio).await
    }

    fn horizon(&self) -> Round {
        self.0.end()
    }
}
