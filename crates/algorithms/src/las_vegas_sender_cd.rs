//! The O(log^(1+ε) n)-time, O(log log log n / ε)-energy election of §5.2.

use std::sync::Arc;

use elect_channel::{Coins, Protocol, Radio, Role, Round, SenderCd};

use crate::catalogue::{Algorithm, CONSTANTS, Fallback, Key, Kind, Refusal, Setup};
use crate::contest::MAX_ID_SPACE;
use crate::framework::{Schedule, Specification, outlast};
use crate::numbers::Decimal;
use crate::{FewDevices, Pairing, Pairs};

const EPSILON: Key = Key {
    name: "epsilon",
    symbol: "ε",
    about: "trades time for energy: log d_i = ⌈(1+ε)^i⌉",
    kind: Kind::Real {
        above: 0.0,
        below: 1.0,
    },
    fallback: Fallback::Text("0.5"),
};

pub(crate) const LAS_VEGAS_SENDER_CD: Algorithm = Algorithm {
    name: "las-vegas-sender-cd",
    about: "n is unknown: the framework of §4.1 with doubly exponential deadlines",
    source: "§5.2",
    model: "Sender-CD",
    time: "O(log^(1+ε) n) expected",
    energy: "O(log log log n / ε) expected",
    keys: &[EPSILON, CONSTANTS],
    build: |settings| {
        let schedule = Schedule::new(
            settings.constants(),
            specifications(settings.decimal(&EPSILON)?),
        );
        let schedule = Arc::new(schedule.map_err(|error| Refusal::new(&CONSTANTS, error))?);
        let setup = Setup::randomized(LasVegasSenderCd(schedule.clone()));
        Ok(setup.scheduled(&schedule).planned(schedule))
    },
};

/// From this j on, ⌈2^(j/2)⌉ is above any m*, so m depends on j only through ⌊log j⌋.
const FIRST_UNCAPPED: u128 = 16;

/// m_{i,j}, where d_i = 2^`log_deadline`.
fn total_confidence(log_deadline: u32, j: u128) -> u32 {
    // ⌈log d − log j⌉ = log d − ⌊log j⌋, since log d is whole.
    let wanted = 2 * log_deadline.saturating_sub(j.ilog2());
    if j < FIRST_UNCAPPED {
        wanted.min(((1_u32 << j) - 1).isqrt() + 1)
    } else {
        wanted
    }
}

/// The pairs (2^j, c_{i,j}) with c_{i,j} > 0, from log d_{i−1} and log d_i.
fn pairs(previous: u32, log_deadline: u32) -> Vec<Pairs> {
    let capped = (1..FIRST_UNCAPPED).map(|j| (j, j));
    let octaves = (FIRST_UNCAPPED.ilog2()..log_deadline).map(|bit| (1 << bit, (2 << bit) - 1));
    let mut pairs: Vec<Pairs> = Vec::new();
    for (first, last) in capped.chain(octaves) {
        let confidence = total_confidence(log_deadline, first) - total_confidence(previous, first);
        match pairs.last_mut() {
            Some(run) if run.confidence == confidence && run.last + 1 == first => run.last = last,
            _ if confidence > 0 => pairs.push(Pairs {
                first,
                last,
                confidence,
            }),
            _ => {}
        }
    }
    pairs
}

fn specifications(epsilon: Decimal) -> impl Iterator<Item = Specification> {
    let log_deadlines = epsilon.plus_one().ceiled_powers();
    // Starting from log d = 0 gives m_{0,j} = 0.
    log_deadlines
        .take_while(|&log| log <= MAX_ID_SPACE.ilog2().into())
        .scan(0, |previous, log| {
            let deadline = 1 << log;
            let pairs = pairs(std::mem::replace(previous, log as u32), log as u32);
            Some(Specification {
                deadline,
                pairs,
                few_devices: Some(FewDevices::new(deadline)),
            })
        })
}

struct LasVegasSenderCd(Arc<Schedule<Pairing>>);

impl Protocol for LasVegasSenderCd {
    type Model = SenderCd;
    type Own = Coins;

    async fn run(&self, radio: &Radio<SenderCd>, mut coins: Coins) -> Role {
        for iteration in self.0.iterations() {
            if let Some(role) = iteration.run(radio, &mut coins).await {
                return role;
            }
            if let Some(few_devices) = &iteration.specification.few_devices
                && let Some(role) = few_devices
                    .run(radio, iteration.announcement + 1, &mut coins)
                    .await
            {
                return role;
            }
        }
        outlast(radio).await
    }

    fn horizon(&self) -> Round {
        self.0.end()
    }
}
