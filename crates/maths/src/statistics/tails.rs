//! The upper tails of the normal, Student's and the χ² distribution.
//!
//! Each is computed as a tail, and not as 1 less the rest, so a tiny p-value
//! keeps its digits. `libm` supplies erfc and ln Γ in plain arithmetic, which
//! is the same on every machine.

use std::f64::consts::{PI, SQRT_2};

use libm::{erfc, lgamma};

use crate::{exp, ln, ln_1p};

/// The sums below take about √(degrees of freedom) terms, so this is ample.
const MAX_TERMS: u32 = 100_000;

/// P(Z > z) for a standard normal Z.
pub fn normal_tail(z: f64) -> f64 {
    erfc(z / SQRT_2) / 2.0
}

/// P(T > t) for Student's T with `freedom` degrees of freedom, and t ≥ 0.
pub fn student_tail(t: f64, freedom: f64) -> f64 {
    if t == f64::INFINITY {
        return 0.0;
    }
    let total = freedom + t * t;
    incomplete_beta(freedom / 2.0, 0.5, freedom / total, t * t / total) / 2.0
}

pub(super) fn student_density(t: f64, freedom: f64) -> f64 {
    let power = (freedom + 1.0) / 2.0;
    let ln_scale = lgamma(power) - lgamma(freedom / 2.0) - ln(freedom * PI) / 2.0;
    exp(ln_scale - power * ln_1p(t * t / freedom))
}

/// P(X > `statistic`) for a χ² variable X with `freedom` degrees of freedom.
pub fn chi_squared_tail(statistic: f64, freedom: f64) -> f64 {
    if statistic == f64::INFINITY {
        return 0.0;
    }
    let (a, x) = (freedom / 2.0, statistic / 2.0);
    let scale = exp(a * ln(x) - x - lgamma(a));
    if x > a + 1.0 {
        // Legendre's continued fraction for the upper incomplete gamma
        // function.
        let fraction = continued_fraction(x + 1.0 - a, |k| (k * (a - k), x + 2.0 * k + 1.0 - a));
        return scale / fraction;
    }
    // The power series of the lower one.
    let (mut term, mut sum) = (1.0 / a, 0.0);
    for k in 1..=MAX_TERMS {
        sum += term;
        term *= x / (a + f64::from(k));
        if term <= f64::EPSILON * sum {
            break;
        }
    }
    1.0 - scale * sum
}

/// The regularised incomplete beta function I_x(a, b). The caller gives `rest`,
/// which is 1 − x, since it can do so without losing digits.
fn incomplete_beta(a: f64, b: f64, x: f64, rest: f64) -> f64 {
    let scale = exp(a * ln(x) + b * ln(rest) + lgamma(a + b) - lgamma(a) - lgamma(b));
    // The fraction converges quickly below the mean, so mirror what is above.
    if x < (a + 1.0) / (a + b + 2.0) {
        scale / (a * beta_fraction(a, b, x))
    } else {
        1.0 - scale / (b * beta_fraction(b, a, rest))
    }
}

fn beta_fraction(a: f64, b: f64, x: f64) -> f64 {
    continued_fraction(1.0, |k| {
        let m = (k / 2.0).floor();
        let factor = if k == 2.0 * m {
            m * (b - m)
        } else {
            -(a + m) * (a + b + m)
        };
        (factor * x / ((a + k - 1.0) * (a + k)), 1.0)
    })
}

/// first + p₁/(q₁ + p₂/(q₂ + …)), where `term(k)` is (pₖ, qₖ), by Lentz's
/// method.
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let mut value = first;
    // The ratios of each convergent's numerator and denominator to the last's.
    let (mut numerators, mut denominators) = (first, f64::INFINITY);
    for k in 1..=MAX_TERMS {
        let (p, q) = term(f64::from(k));
        numerators = q + p / numerators;
        denominators = q + p / denominators;
        let change = numerators / denominators;
        value *= change;
        if (change - 1.0).abs() <= f64::EPSILON {
            break;
        }
    }
    value
}
