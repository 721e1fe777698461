//! The Monte Carlo protocol of §1.3, which never halts once it has passed n by.

use elect_maths::{exp2, square};
use elect_numbers::Size;

use super::uniform::{Detection, Uniform, UniformShape};
use crate::declaration::{Algorithm, Fallback, Key, Kind, Setup};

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
        let shape = UniformShape::Sweep { repeats };
        let setup =
            Setup::uniform_of_shape(MonteCarloSweep { repeats }, Detection::SenderCd, shape);
        Ok(setup.costing(move |n| rough_steps(repeats as f64, n)))
    },
};

fn rough_steps(repeats: f64, n: &Size) -> f64 {
    // Few devices often miss their chance, and then run to the horizon.
    let censored = 5000.0 * exp2(-5.0 * repeats * n.log2());
    2.0 + repeats * (0.4 * square(n.log2()) + censored)
}

/// This far past log n, all later rounds together succeed with probability
/// below C·log n·2^-62.
const SPARE_ITERATIONS: u64 = 64;

struct MonteCarloSweep {
    repeats: u64,
}

struct Position {
    iteration: u64,
    /// The step within the iteration, from 1.
    step: u64,
}

impl Uniform for MonteCarloSweep {
    type State = Position;

    fn start(&self) -> Position {
        Position {
            iteration: 1,
            step: 1,
        }
    }

    fn exponent(&self, position: &Position) -> f64 {
        position.iteration as f64
    }

    fn next(&self, mut position: Position, _: bool) -> Position {
        if position.step < self.repeats * position.iteration {
            position.step += 1;
        } else {
            position.iteration += 1;
            position.step = 1;
        }
        position
    }

    /// C · (1 + 2 + … + last). It saturates only where no engine could go
    /// through the steps.
    fn horizon(&self, size_bits: u64) -> u64 {
        let last = size_bits + SPARE_ITERATIONS;
        (last.saturating_mul(last + 1) / 2).saturating_mul(self.repeats)
    }

    fn iteration(&self, position: &Position) -> Option<u64> {
        Some(position.iteration)
    }
}
