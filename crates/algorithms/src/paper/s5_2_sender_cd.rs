//! The O(log^(1+ε) n)-time, O(log log log n / ε)-energy election of §5.2,
//! `thm:algo_sendercd`.
//!
//! It is the framework of §4.1 with doubly exponential deadlines d_i and
//! `pairing` as the final election. Iteration i raises the total confidence of
//! the estimate 2^j to m_{i,j}. Small n, for which that is capped, are left to
//! the subroutine of §5.1, which follows each iteration.
//!
//! While log d_i < 1/ε, the ceiling gives several iterations one deadline. Only
//! the first of them raises any confidence, so the others may be skipped.

use std::ops::RangeInclusive;
use std::sync::Arc;

use elect_channel::{Coins, Protocol, Radio, Role, Round, SenderCd};
use elect_numbers::{Decimal, Size};

use super::s3_1_instances::Pairs;
use super::s4_1_framework::{Schedule, Specification, scheduled_setup};
use super::s5_1_few_devices::FewDevices;
use crate::cited::pairing::Pairing;
use crate::declaration::{
    Algorithm, CONSTANTS, Fallback, Key, Kind, MAX_ID_SPACE, Refusal, Settings, Setup, Value,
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

const REPEATED_DEADLINES: Key = Key {
    name: "repeated_deadlines",
    symbol: "repeated deadlines",
    about: "whether to run an iteration with the deadline of the one before, which has no instances",
    kind: Kind::Word(&["run", SKIP]),
    // Not `Text`, which would put the key in the name of every point.
    fallback: Fallback::Derived("run, as in the paper"),
};

const SKIP: &str = "skip";

/// d_i is an ID space for `pairing`, so the deadlines end here.
const MAX_LOG_DEADLINE: u32 = MAX_ID_SPACE.ilog2();

/// Up to this ε, (1+ε)^i rises by at most 1 a step until it passes 128. So
/// log d_i takes every value up to [`MAX_LOG_DEADLINE`].
const GAPLESS_EPSILON: f64 = 1.0 / 128.0;

pub(crate) const LAS_VEGAS_SENDER_CD: Algorithm = Algorithm {
    name: "las-vegas-sender-cd",
    about: "n is unknown: the framework of §4.1 with doubly exponential deadlines",
    source: "§5.2",
    model: "Sender-CD",
    time: "O(log^(1+ε) n) expected",
    energy: "O(log log log n / ε) expected",
    keys: &[EPSILON, CONSTANTS, REPEATED_DEADLINES],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let (constants, epsilon) = (settings.constants(), settings.real(&EPSILON));
    let all = log_deadlines(settings.decimal(&EPSILON)?);
    let different = different_log_deadlines(settings)?;
    let schedule = if settings.get(REPEATED_DEADLINES.name) == Some(&Value::Word(SKIP)) {
        let specifications = specifications(different.iter().copied());
        Schedule::new(constants, epsilon, specifications).map(Schedule::with_repeats_skipped)
    } else {
        Schedule::new(constants, epsilon, specifications(all))
    };
    let schedule = Arc::new(schedule.map_err(|error| Refusal::new(&CONSTANTS, error))?);
    let setup = scheduled_setup(LasVegasSenderCd(Arc::clone(&schedule)), schedule)
        .allocating(constants.bytes_of_phase_one());
    Ok(
        setup.fact_of_size("different deadlines up to i*", move |n| {
            count_through_fitting(&different, n).to_string()
        }),
    )
}

/// log d_i = ⌈(1+ε)^i⌉, for i from 1.
fn log_deadlines(epsilon: Decimal) -> impl Iterator<Item = u32> {
    let powers = epsilon.plus_one().ceiled_powers();
    powers.map_while(|power| (power <= MAX_LOG_DEADLINE.into()).then_some(power as u32))
}

/// Each value of log d_i once.
fn different_log_deadlines(settings: &Settings) -> Result<Vec<u32>, Refusal> {
    // A tiny ε has too many powers to go through.
    if settings.real(&EPSILON) <= GAPLESS_EPSILON {
        return Ok((2..=MAX_LOG_DEADLINE).collect());
    }
    let mut different: Vec<u32> = log_deadlines(settings.decimal(&EPSILON)?).collect();
    different.dedup();
    Ok(different)
}

/// How many of the deadlines it takes to reach one with ⌈log n⌉ < d.
fn count_through_fitting(log_deadlines: &[u32], n: &Size) -> usize {
    1 + log_deadlines.partition_point(|&log_deadline| 1 << log_deadline <= n.ceil_log2())
}

/// An iteration for each of `log_deadlines`.
fn specifications(log_deadlines: impl Iterator<Item = u32>) -> impl Iterator<Item = Specification> {
    // Starting from log d = 0 gives m_{0,j} = 0.
    let mut previous = 0;
    log_deadlines.map(move |log_deadline| {
        let before = std::mem::replace(&mut previous, log_deadline);
        sender_cd_specification(before, log_deadline)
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
