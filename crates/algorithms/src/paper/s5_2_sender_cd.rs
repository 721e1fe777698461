//! The O(log^(1+ε) n)-time, O(log log log n / ε)-energy election of §5.2,
//! `thm:algo_sendercd`.
//!
//! It is the framework of §4.1 with doubly exponential deadlines d_i and
//! `pairing` as the final election. Iteration i raises the total confidence of
//! the estimate 2^j to m_{i,j}. Small n, for which that is capped, are left to
//! the subroutine of §5.1, which follows each iteration.

use std::ops::RangeInclusive;
use std::sync::Arc;

use elect_channel::{Coins, Protocol, Radio, Role, Round, SenderCd};
use elect_numbers::Decimal;

use super::s3_1_instances::Pairs;
use super::s4_1_framework::{Schedule, Specification, scheduled_setup};
use super::s5_1_few_devices::FewDevices;
use crate::cited::pairing::Pairing;
use crate::declaration::{
    Algorithm, CONSTANTS, Fallback, Key, Kind, MAX_ID_SPACE, Refusal, Settings, Setup,
};
use crate::ending::wait_until_censored;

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
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let specifications = specifications(settings.decimal(&EPSILON)?);
    let schedule = Schedule::new(
        settings.constants(),
        settings.real(&EPSILON),
        specifications,
    )
    .map_err(|error| Refusal::new(&CONSTANTS, error))?;
    let schedule = Arc::new(schedule);
    Ok(scheduled_setup(
        LasVegasSenderCd(Arc::clone(&schedule)),
        schedule,
    ))
}

/// The iterations, with log d_i = ⌈(1+ε)^i⌉. They end where d_i, which is an ID
/// space for `pairing`, grows too large.
fn specifications(epsilon: Decimal) -> impl Iterator<Item = Specification> {
    // Starting from log d = 0 gives m_{0,j} = 0.
    let mut previous = 0;
    let log_deadlines = epsilon.plus_one().ceiled_powers();
    log_deadlines.map_while(move |log_deadline| {
        if log_deadline > MAX_ID_SPACE.ilog2().into() {
            return None;
        }
        let log_deadline = log_deadline as u32;
        let before = std::mem::replace(&mut previous, log_deadline);
        Some(sender_cd_specification(before, log_deadline))
    })
}

/// The iteration with log d = `log_deadline` < 128, after one with log d =
/// `previous`.
pub fn sender_cd_specification(previous: u32, log_deadline: u32) -> Specification {
    let deadline = 1 << log_deadline;
    Specification {
        deadline,
        pairs: pairs(previous, log_deadline),
        few_devices: Some(FewDevices::new(deadline)),
    }
}

/// From this j on, the cap ⌈2^(j/2)⌉ is at least 256 and never binds, so m
/// depends on j only through ⌊log j⌋.
const FIRST_UNCAPPED: u128 = 16;

/// m_{i,j} = min(2⌈log d_i − log j⌉, ⌈2^(j/2)⌉), or 0 if that is negative.
fn total_confidence(log_deadline: u32, j: u128) -> u32 {
    // ⌈log d − log j⌉ = log d − ⌊log j⌋, since log d is whole.
    let wanted = 2 * log_deadline.saturating_sub(j.ilog2());
    if j >= FIRST_UNCAPPED {
        return wanted;
    }
    // ⌈√x⌉ = ⌊√(x − 1)⌋ + 1.
    let cap = ((1_u32 << j) - 1).isqrt() + 1;
    wanted.min(cap)
}

/// The pairs (2^j, c_{i,j}) with c_{i,j} = m_{i,j} − m_{i−1,j} > 0, from log
/// d_{i−1} and log d_i. Neighbours with the same c are listed together.
fn pairs(previous: u32, log_deadline: u32) -> Vec<Pairs> {
    let mut list: Vec<Pairs> = Vec::new();
    for range in ranges_of_equal_confidence(log_deadline) {
        let (first, last) = range.into_inner();
        let confidence = total_confidence(log_deadline, first) - total_confidence(previous, first);
        if confidence == 0 {
            continue;
        }
        if let Some(before) = list.last_mut()
            && before.confidence == confidence
            && before.last + 1 == first
        {
            before.last = last;
        } else {
            list.push(Pairs {
                first,
                last,
                confidence,
            });
        }
    }
    list
}

/// Ranges of j on which m_{i,j} is constant: single j while the cap may bind,
/// and then from each power of two to the next.
fn ranges_of_equal_confidence(log_deadline: u32) -> Vec<RangeInclusive<u128>> {
    let mut ranges = Vec::new();
    for j in 1..FIRST_UNCAPPED {
        ranges.push(j..=j);
    }
    for log_j in FIRST_UNCAPPED.ilog2()..log_deadline {
        let first: u128 = 1 << log_j;
        ranges.push(first..=2 * first - 1);
    }
    ranges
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
        wait_until_censored(radio).await
    }

    fn horizon(&self) -> Round {
        self.0.end()
    }
}
