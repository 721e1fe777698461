//! What a round sounds like when each of n devices transmits with one
//! probability.

use elect_maths::{exp, exp2, ln_1p};

/// With over 2 to this power senders expected, both chances are below the least
/// float, which is about e^-745.
const LOG2_MOST_SENDERS: f64 = 11.0;
/// For a probability p below this, ln(1 − p)/p rounds to −1.
const TINY_PROBABILITY: f64 = 1e-17;
/// A search for log n spends most of its steps near it. This many exponents
/// reach well past it, and their table still fits the nearest cache.
const TABULATED_EXPONENTS: u32 = 128;

/// The chances of no transmitter and of exactly one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct RoundChances {
    pub silence: f64,
    pub lone: f64,
}

impl RoundChances {
    /// For 2^`log2_n` devices, at least two, and probability 2^-`exponent`.
    /// Neither n nor the probability need fit a float: only their product does.
    pub fn new(log2_n: f64, exponent: f64) -> Self {
        let log2_senders = log2_n - exponent;
        if log2_senders > LOG2_MOST_SENDERS || exponent == 0.0 {
            return Self {
                silence: 0.0,
                lone: 0.0,
            };
        }
        let senders = exp2(log2_senders);
        let probability = exp2(-exponent);
        let ln_quiet = ln_1p(-probability);
        // n·ln(1 − p) = np·ln(1 − p)/p.
        let ln_silence = if probability < TINY_PROBABILITY {
            -senders
        } else {
            senders * ln_quiet / probability
        };
        Self {
            silence: exp(ln_silence),
            lone: senders * exp(ln_silence - ln_quiet),
        }
    }
}

/// [`RoundChances`] for one n. Powers and logarithms are most of the cost of a
/// step, so those of the whole exponents near log n are taken in advance.
pub(super) struct ChanceTable {
    log2_n: f64,
    first_exponent: f64,
    chances: Vec<RoundChances>,
}

impl ChanceTable {
    pub fn new(log2_n: f64) -> Self {
        let first_exponent = (log2_n - LOG2_MOST_SENDERS).floor().max(0.0);
        let chances = (0..TABULATED_EXPONENTS)
            .map(|index| RoundChances::new(log2_n, first_exponent + f64::from(index)))
            .collect();
        Self {
            log2_n,
            first_exponent,
            chances,
        }
    }

    #[inline]
    pub fn get(&self, exponent: f64) -> RoundChances {
        let index = (exponent - self.first_exponent) as u32;
        if let Some(&chances) = self.chances.get(index as usize)
            && self.first_exponent + f64::from(index) == exponent
        {
            return chances;
        }
        RoundChances::new(self.log2_n, exponent)
    }
}

#[cfg(test)]
mod tests {
    use elect_maths::{log2, powi};

    use super::*;

    #[track_caller]
    fn assert_near(ours: f64, exact: f64) {
        assert!((ours - exact).abs() <= 1e-12 * exact, "{ours}, {exact}");
    }

    #[test]
    fn chances_are_binomial_at_small_sizes() {
        for (n, p) in [
            (2, 0.5),
            (2, 0.999),
            (3, 1.0 / 3.0),
            (1000, 0.007),
            (5, 1e-30),
            (4, 1.0),
        ] {
            let chances = RoundChances::new(log2(f64::from(n)), -log2(p));
            assert_near(chances.silence, powi(1.0 - p, n));
            assert_near(chances.lone, f64::from(n) * p * powi(1.0 - p, n - 1));
        }
        let nobody_sends = RoundChances::new(9.0, f64::INFINITY);
        assert_eq!((nobody_sends.silence, nobody_sends.lone), (1.0, 0.0));
    }

    #[test]
    fn the_table_changes_no_bit() {
        for log2_n in [1.0, 9.97, 40.5, exp2(48.0)] {
            let table = ChanceTable::new(log2_n);
            for halves in -60..300 {
                let exponent = (log2_n.floor() + f64::from(halves) / 2.0).max(0.0);
                assert_eq!(table.get(exponent), RoundChances::new(log2_n, exponent));
            }
            assert_eq!(table.get(f64::INFINITY).silence, 1.0);
        }
    }

    #[test]
    fn chances_are_poisson_at_huge_sizes() {
        let senders = exp2(1.5);
        for log2_n in [53.0, 64.0, 1024.0, 1075.0, exp2(48.0)] {
            let chances = RoundChances::new(log2_n, log2_n - 1.5);
            assert_near(chances.silence, exp(-senders));
            assert_near(chances.lone, senders * exp(-senders));
        }
    }
}
