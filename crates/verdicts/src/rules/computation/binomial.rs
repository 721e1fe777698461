//! The exact binomial test, for counts and chances that are known only within
//! bounds.
//!
//! Probabilities are built up from the likeliest count by their ratios, so no
//! factorial can overflow.

use elect_maths::powf;

/// A term below this share of a sum no longer changes it.
const NEGLIGIBLE: f64 = 1e-18;

/// Any smaller, and a term would lose digits, and could stop shrinking.
const SMALLEST: f64 = 1e-300;

/// A number from `least` to `most`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub least: f64,
    pub most: f64,
}

impl Span {
    /// A chance that is right to within the share `error` of itself.
    pub fn chance(value: f64, error: f64) -> Self {
        Self {
            least: value * (1.0 - error),
            most: (value * (1.0 + error)).min(1.0),
        }
    }
}

/// Trials that each fail with one `chance`.
pub(super) struct Binomial {
    pub failures: Span,
    pub successes: Span,
    pub chance: Span,
}

impl Binomial {
    /// Twice the smaller tail, each at whatever counts and chance within the
    /// bounds make it greatest.
    pub fn p_value(&self) -> f64 {
        let too_few = at_most(self.failures.most, self.successes.least, self.chance.least);
        let too_many = at_most(
            self.successes.most,
            self.failures.least,
            1.0 - self.chance.most,
        );
        (2.0 * too_few.min(too_many)).min(1.0)
    }

    /// The p-value if the trials whose fate is known had all gone the less
    /// likely way.
    pub fn least_possible_p_value(&self) -> f64 {
        let known = self.failures.least + self.successes.least;
        2.0 * powf(self.chance.most.min(1.0 - self.chance.least), known)
    }
}

/// The probability of at most so many `events` among them and the `others`, if
/// each trial is one with this `chance`. It is given as 1 wherever it is known
/// to be over a half.
fn at_most(events: f64, others: f64, chance: f64) -> f64 {
    let trials = events + others;
    if events >= trials * chance {
        return 1.0;
    }
    if chance >= 1.0 {
        return 0.0;
    }
    let odds = chance / (1.0 - chance);
    let likeliest = ((trials + 1.0) * chance).floor().min(trials);
    let (mut total, mut tail) = (0.0, 0.0);

    // Each ratio becomes 0 at the end of the possible counts.
    let (mut k, mut weight) = (likeliest, 1.0);
    while weight > NEGLIGIBLE {
        weight *= odds * (trials - k) / (k + 1.0);
        k += 1.0;
        total += weight;
    }
    let (mut k, mut weight) = (likeliest, 1.0);
    while weight > SMALLEST.max(NEGLIGIBLE * tail) {
        total += weight;
        if k <= events {
            tail += weight;
        }
        weight *= k / (odds * (trials - k + 1.0));
        k -= 1.0;
    }
    tail / total
}

#[cfg(test)]
mod tests {
    use super::*;

    fn p_value(failures: f64, successes: f64, chance: f64) -> f64 {
        let exactly = |least| Span { least, most: least };
        let binomial = Binomial {
            failures: exactly(failures),
            successes: exactly(successes),
            chance: exactly(chance),
        };
        binomial.p_value()
    }

    #[test]
    fn the_p_value_is_twice_the_binomial_tail() {
        for (failures, successes, chance, tail) in [
            (2.0, 8.0, 0.5, 56.0 / 1024.0),
            (8.0, 2.0, 0.5, 56.0 / 1024.0),
            (3.0, 1.0, 0.25, 13.0 / 256.0),
            (0.0, 100.0, 0.5, powf(2.0, -100.0)),
            (1.0, 999.0, 1e-9, 1e-6),
            (0.0, 1000.0, 1e-9, 0.5),
        ] {
            let ratio = p_value(failures, successes, chance) / (2.0 * tail);
            assert!((ratio - 1.0).abs() < 1e-5, "{failures} {successes}");
        }
    }

    #[test]
    fn what_cannot_happen_has_no_probability() {
        assert_eq!(p_value(1.0, 9.0, 0.0), 0.0);
        assert_eq!(p_value(9.0, 1.0, 1.0), 0.0);
        assert_eq!(p_value(0.0, 9.0, 0.0), 1.0);
        assert_eq!(p_value(0.0, 0.0, 0.3), 1.0);
    }
}
