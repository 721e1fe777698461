//! The Monte Carlo protocol of §1.3, which never halts once it has passed n by.

use super::{Detection, Uniform};
use crate::catalogue::{Algorithm, Fallback, Key, Kind, Setup};

const REPEATS: Key = Key {
    name: "repeats",
    symbol: "C",
    about: "iteration i has C·i rounds",
    kind: Kind::Count { min: 1, max: 100 },
    fallback: Fallback::Text("1"),
};

pub(crate) const MONTE_CARLO_SWEEP: Algorithm = Algorithm {
    name: "monte-carlo-sweep",
    about: "n is unknown: iteration i tries the probability 2^-i, C·i times; it may never halt",
    source: "§1.3",
    model: "Sender-CD",
    time: "O(log² n) with high probability; infinite expected",
    energy: "as its time",
    keys: &[REPEATS],
    build: |settings| {
        let repeats = settings.count(&REPEATS);
        let setup = Setup::uniform(Sweep { repeats }, Detection::SenderCd);
        Ok(setup.costing(move |n| {
            // Few devices often miss their chance, and then run to the horizon.
            let censored = 5000.0 * elect_maths::exp2(-5.0 * repeats as f64 * n.log2());
            2.0 + repeats as f64 * (0.4 * elect_maths::square(n.log2()) + censored)
        }))
    },
};

/// This far past log n, all later rounds together succeed with probability below C·log n·2^-62.
const SPARE_ITERATIONS: u64 = 64;

struct Sweep {
    repeats: u64,
}

impl Uniform for Sweep {
    /// The iteration, and the round within it.
    type State = (u64, u64);

    fn start(&self) -> (u64, u64) {
        (1, 1)
    }

    fn exponent(&self, &(iteration, _): &(u64, u64)) -> f64 {
        iteration as f64
    }

    fn next(&self, (iteration, round): (u64, u64), _: bool) -> (u64, u64) {
        if round < self.repeats * iteration {
            (iteration, round + 1)
        } else {
            (iteration + 1, 1)
        }
    }

    fn horizon(&self, size_bits: u64) -> u64 {
        let last = size_bits + SPARE_ITERATIONS;
        (last.saturating_mul(last + 1) / 2).saturating_mul(self.repeats)
    }

    fn iteration(&self, &(iteration, _): &(u64, u64)) -> Option<u64> {
        Some(iteration)
    }
}
