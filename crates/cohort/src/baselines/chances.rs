//! What a round sounds like when each of n devices transmits with one probability.

/// The chances of no transmitter and of exactly one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Odds {
    pub silence: f64,
    pub lone: f64,
}

impl Odds {
    /// For 2^`log2_n` devices, at least two, and probability 2^-`exponent`. Neither n nor the
    /// probability need fit a float: only their product does.
    pub fn new(log2_n: f64, exponent: f64) -> Self {
        let log2_senders = log2_n - exponent;
        // With over 2^11 senders expected, both chances are below the least float.
        if log2_senders > 11.0 || exponent == 0.0 {
            return Self {
                silence: 0.0,
                lone: 0.0,
            };
        }
        let (senders, chance) = (
            elect_maths::exp2(log2_senders),
            elect_maths::exp2(-exponent),
        );
        let ln_quiet = elect_maths::ln_1p(-chance);
        // n·ln(1 − p) = np·ln(1 − p)/p, and that ratio rounds to −1 for a tiny p.
        let ln_silence = if chance < 1e-17 {
            -senders
        } else {
            senders * ln_quiet / chance
        };
        Self {
            silence: elect_maths::exp(ln_silence),
            lone: senders * elect_maths::exp(ln_silence - ln_quiet),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odds_are_binomial_at_small_sizes_and_poisson_at_huge_ones() {
        let near = |a: f64, b: f64| (a - b).abs() <= 1e-12 * b;
        for (n, p) in [
            (2, 0.5),
            (2, 0.999),
            (3, 1.0 / 3.0),
            (1000, 0.007),
            (5, 1e-30),
            (4, 1.0),
        ] {
            let odds = Odds::new(elect_maths::log2(f64::from(n)), -elect_maths::log2(p));
            assert!(near(odds.silence, elect_maths::powi(1.0 - p, n)), "{n} {p}");
            assert!(
                near(
                    odds.lone,
                    f64::from(n) * p * elect_maths::powi(1.0 - p, n - 1)
                ),
                "{n} {p}"
            );
        }
        for log2_n in [53.0, 64.0, 1024.0, 1075.0, elect_maths::exp2(48_f64)] {
            let (odds, senders) = (Odds::new(log2_n, log2_n - 1.5), elect_maths::exp2(1.5_f64));
            assert!(near(odds.silence, elect_maths::exp(-senders)), "{log2_n}");
            assert!(
                near(odds.lone, senders * elect_maths::exp(-senders)),
                "{log2_n}"
            );
        }
        assert_eq!(
            Odds::new(9.0, f64::INFINITY),
            Odds {
                silence: 1.0,
                lone: 0.0
            }
        );
    }
}
