//! `decay` for the promise of `lem:logn_time_lb`, that √N ≤ n ≤ N.
//!
//! A pass has t rounds, whose probabilities [`tuning`] spreads over that range
//! so that the worst n has the best chance of a lone transmission.

mod tuning;

use elect_numbers::Size;

use super::decay::N_MAX;
use super::uniform::{Detection, Uniform, UniformShape};
use crate::declaration::{Algorithm, Fallback, Key, Kind, Refusal, Settings, Setup};

/// The chance of a lone transmission that the lemma asks for.
pub const LEMMA_CHANCE: f64 = 0.25;

/// The bounds of a point take time in proportion to log N and to t: a few
/// seconds at these limits.
const MOST_LOG2_N_MAX: f64 = 65_536.0;
const MOST_ROUNDS: u64 = 1 << 14;

/// Passes that each elect with a chance of 1/4 all fail with one below 2^-53.
const PASSES: u64 = 128;
/// Short passes are given at least this many rounds.
const LEAST_HORIZON: u64 = 4096;

const LADDER_ROUNDS: Key = Key {
    name: "ladder_rounds",
    symbol: "t",
    about: "the rounds of one pass",
    kind: Kind::Count {
        min: 1,
        max: MOST_ROUNDS,
    },
    fallback: Fallback::Derived("the fewest found to give every n a chance of 1/4"),
};

pub(crate) const DECAY_LADDER: Algorithm = Algorithm {
    name: "decay-ladder",
    about: "√n_max ≤ n ≤ n_max is known: cycles through t probabilities, tuned for the worst n",
    source: "ours, to test lem:logn_time_lb",
    model: "Sender-CD",
    time: "O(log n_max) expected, with the default t",
    energy: "as its time",
    keys: &[N_MAX, LADDER_ROUNDS],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let n_max = settings.size(&N_MAX).clone();
    if n_max.log2() > MOST_LOG2_N_MAX {
        let reason = format!(
            "decay-ladder would take too long to tune; give at most \"2^{MOST_LOG2_N_MAX}\" \
             (it is n unless given)"
        );
        return Err(Refusal::new(&N_MAX, reason));
    }
    let promise = Promise::new(&n_max);
    let shortest = tuning::shortest(promise);
    let ladder = match settings.given_count(&LADDER_ROUNDS) {
        Some(rounds) => tuning::best(promise, rounds),
        None => shortest,
    };
    let shape = UniformShape::Ladder(LadderPlan {
        promise,
        ladder,
        shortest,
    });
    Ok(Setup::uniform_of_shape(ladder, Detection::SenderCd, shape)
        .admitting(move |n| check_promise(n, &n_max, promise))
        .fact("rounds a pass", ladder.rounds)
        .fact("first exponent", format!("{:.3}", ladder.first))
        .fact("step", format!("{:.3}", ladder.step))
        .costing(move |_| ladder.rounds as f64 / LEMMA_CHANCE))
}

fn check_promise(n: &Size, n_max: &Size, promise: Promise) -> Result<(), Refusal> {
    if n.log2() >= promise.log2_least && n <= n_max {
        return Ok(());
    }
    let reason = format!("decay-ladder needs √n_max ≤ n ≤ n_max; give from n = {n} to its square");
    Err(Refusal::new(&N_MAX, reason))
}

/// The sizes from √N to N.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Promise {
    /// log ⌈√N⌉, which is at least 1.
    pub log2_least: f64,
    /// log N.
    pub log2_most: f64,
    /// ⌊log N⌋, which the float would get wrong just below a power of two.
    pub floor_log2: u32,
    /// ⌈log N⌉, likewise.
    pub ceil_log2: u32,
}

impl Promise {
    fn new(n_max: &Size) -> Self {
        let log2_least = match n_max.to_u128() {
            Some(most) => Size::from((most - 1).isqrt() + 1).log2(),
            None => n_max.log2() / 2.0,
        };
        let ceil_log2 = n_max.ceil_log2() as u32;
        let is_power = Size::from_log2(ceil_log2.into()).is_ok_and(|power| power == *n_max);
        Self {
            log2_least,
            log2_most: n_max.log2(),
            floor_log2: ceil_log2 - u32::from(!is_power),
            ceil_log2,
        }
    }

    /// The doublings from the least size to the most.
    pub fn octaves(self) -> f64 {
        self.log2_most - self.log2_least
    }
}

/// What the exact computation reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LadderPlan {
    /// The sizes that it must serve.
    pub promise: Promise,
    /// The pass that the devices repeat.
    pub ladder: Ladder,
    /// The pass that they repeat by default.
    pub shortest: Ladder,
}

/// The exponents of one pass. They are at least 1, and rise evenly but for the
/// last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ladder {
    /// t.
    pub rounds: u64,
    first: f64,
    step: f64,
}

/// The last gap, as a share of the others. A size in any other gap also gets
/// some chance from the rounds past it, and this makes up for their lack.
const LAST_GAP: f64 = 0.96;

impl Ladder {
    /// The steps from the first exponent to the last.
    fn steps_in(rounds: u64) -> f64 {
        (rounds as f64 - 2.0 + LAST_GAP).max(0.0)
    }

    /// In this round of a pass, counted from 0, a device transmits with
    /// probability 2^-exponent.
    pub fn exponent_of(self, round: u64) -> f64 {
        self.first + self.step * (round as f64).min(Self::steps_in(self.rounds))
    }
}

/// The state is the number of rounds gone by, and each pass is an iteration.
impl Uniform for Ladder {
    type State = u64;

    fn start(&self) -> u64 {
        0
    }

    fn exponent(&self, round: &u64) -> f64 {
        self.exponent_of(round % self.rounds)
    }

    fn next(&self, round: u64, _: bool) -> u64 {
        round + 1
    }

    fn horizon(&self, _: u64) -> u64 {
        (PASSES * self.rounds).max(LEAST_HORIZON)
    }

    fn iteration(&self, round: &u64) -> Option<u64> {
        Some(round / self.rounds + 1)
    }
}
