//! The decay algorithm of Bar-Yehuda, Goldreich and Itai, after §1.2.

use super::Uniform;
use super::model::{ANY_MODEL, detection};
use crate::catalogue::{Algorithm, Fallback, Key, Kind, Setup};

const N_MAX: Key = Key {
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
    build: |settings| {
        let cycle = settings.size(&N_MAX).log2().ceil() as u64;
        let setup = Setup::uniform(Decay { cycle }, detection(settings)).fact("cycle", cycle);
        Ok(setup.costing(move |n| {
            let is_jammed = n.log2() > cycle as f64 + 2.5;
            if is_jammed {
                (CYCLES * cycle) as f64
            } else {
                n.log2() + 0.4 * cycle as f64
            }
        }))
    },
};

/// With n ≤ n_max a cycle has a round that succeeds with probability over 1/4, so this many fail
/// with probability below 2^-53.
const CYCLES: u64 = 128;
/// Keeps a trial short when n_max dwarfs n.
const MAX_ROUNDS_PER_BIT: u64 = 1 << 14;

struct Decay {
    cycle: u64,
}

impl Uniform for Decay {
    /// The iteration, and the exponent within it.
    type State = (u64, u64);

    fn start(&self) -> (u64, u64) {
        (1, 1)
    }

    fn exponent(&self, &(_, exponent): &(u64, u64)) -> f64 {
        exponent as f64
    }

    fn next(&self, (iteration, exponent): (u64, u64), _: bool) -> (u64, u64) {
        if exponent < self.cycle {
            (iteration, exponent + 1)
        } else {
            (iteration + 1, 1)
        }
    }

    fn horizon(&self, size_bits: u64) -> u64 {
        (CYCLES * self.cycle).min(MAX_ROUNDS_PER_BIT * size_bits)
    }

    fn iteration(&self, &(iteration, _): &(u64, u64)) -> Option<u64> {
        Some(iteration)
    }
}
