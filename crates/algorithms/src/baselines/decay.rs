//! The decay algorithm of Bar-Yehuda, Goldreich and Itai, after §1.2.

use elect_numbers::Size;

use super::model::{ANY_MODEL, detection};
use super::uniform::{Uniform, UniformShape};
use crate::declaration::{Algorithm, Fallback, Key, Kind, Refusal, Settings, Setup};

pub(super) const N_MAX: Key = Key {
    name: "n_max",
    symbol: "n_max",
    about: "the upper bound on n that the devices are given",
    kind: Kind::Size,
    fallback: Fallback::DeviceCount,
};

pub(crate) const DECAY: Algorithm = Algorithm {
    name: "decay",
    about: "a bound on n is known: cycles through the probabilities 1/2, 1/4, …, 1/n_max",
    source: "Bar-Yehuda, Goldreich and Itai 1992, after §1.2",
    model: "Sender-CD, Strong-CD or Receiver-CD",
    time: "O(log n_max) expected",
    energy: "as its time",
    keys: &[N_MAX, ANY_MODEL],
    build,
};

fn build(settings: &Settings) -> Result<Setup, Refusal> {
    let cycle = settings.size(&N_MAX).log2().ceil() as u64;
    let shape = UniformShape::Decay { cycle };
    let setup = Setup::uniform_of_shape(Decay { cycle }, detection(settings), shape);
    Ok(setup
        .fact("cycle", cycle)
        .costing(move |n| rough_steps(cycle, n)))
}

fn rough_steps(cycle: u64, n: &Size) -> f64 {
    // So far above n_max, even the last step of a cycle is nearly always a
    // collision.
    let is_jammed = n.log2() > cycle as f64 + 2.5;
    if is_jammed {
        (CYCLES * cycle) as f64
    } else {
        n.log2() + 0.4 * cycle as f64
    }
}

/// With n ≤ n_max a cycle has a round that succeeds with probability over 1/4,
/// so this many fail with probability below 2^-53.
const CYCLES: u64 = 128;
/// Keeps a trial short when n_max dwarfs n. It leaves all the cycles where log
/// n_max is up to 128 times log n.
const MAX_STEPS_PER_BIT: u64 = 1 << 14;

struct Decay {
    /// ⌈log n_max⌉, the steps of one cycle. It is at most 2^48.
    cycle: u64,
}

/// Each cycle is an iteration.
struct Position {
    iteration: u64,
    exponent: u64,
}

impl Uniform for Decay {
    type State = Position;

    fn start(&self) -> Position {
        Position {
            iteration: 1,
            exponent: 1,
        }
    }

    fn exponent(&self, position: &Position) -> f64 {
        position.exponent as f64
    }

    fn next(&self, mut position: Position, _: bool) -> Position {
        if position.exponent < self.cycle {
            position.exponent += 1;
        } else {
            position.iteration += 1;
            position.exponent = 1;
        }
        position
    }

    fn horizon(&self, size_bits: u64) -> u64 {
        (CYCLES * self.cycle).min(MAX_STEPS_PER_BIT * size_bits)
    }

    fn iteration(&self, position: &Position) -> Option<u64> {
        Some(position.iteration)
    }
}
