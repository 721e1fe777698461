//! Tells from a few terms on which side of a limit [`PhaseOne::no_id`] lies.
//!
//! The k-th term of its series costs about k², and a search asks thousands of
//! times, mostly far from the limit. Close calls are left to the whole series,
//! so screening changes no answer.

use elect_maths::{exp, powi};

use super::no_id::{MAX_MEAN_IDS, MAX_TERMS, PhaseOne, ROUNDING};

/// The sizes of the terms, by which `no_id` allows for rounding, sum to e^mean
/// for a Poisson count. A sampled crowd spreads the count, but keeps them below
/// e^(this · mean).
const SPREAD: f64 = 1.5;
/// Closer than this is a close call, however small the terms.
const TIE: f64 = 1e-9;
/// From this many moments, [`most_at_zero`] still has three digits.
const MAX_MOMENTS: usize = 20;
/// Covers the rounding in those digits many times over.
const SLACK: f64 = 1.05;

/// Whether `phase.no_id()` is below `limit`. `None` if it is a close call.
pub(super) fn is_no_id_below(phase: PhaseOne, limit: f64) -> Option<bool> {
    let mean = phase.binomial_moment(1);
    let thinning = (MAX_MEAN_IDS / mean).min(1.0);
    let margin = TIE + ROUNDING * exp(SPREAD * mean * thinning);
    if limit <= margin {
        return None;
    }
    let mut sum = 1.0;
    let mut factorial = 1.0;
    let mut moments = vec![1.0];
    for k in 1..=MAX_TERMS {
        let term = phase.binomial_moment(k) * powi(thinning, k as i32);
        factorial *= k as f64;
        moments.push(term * factorial);
        // By Bonferroni's inequalities, the partial sums lie below and above
        // the whole in turn.
        if k % 2 == 1 {
            sum -= term;
            if sum > limit + margin {
                return Some(false);
            }
        } else {
            sum += term;
            let mut most = sum;
            if k <= MAX_MOMENTS && term > TIE {
                most = most.min(SLACK * most_at_zero(&moments));
            }
            if most < limit - margin {
                return Some(true);
            }
        }
        if term < TIE {
            break;
        }
    }
    None
}

/// The most that P(X = 0) can be, if entry k of `moments` is
/// E[X(X − 1)…(X − k + 1)]: Cantelli's inequality, for any number of moments.
///
/// It is 1/Σ π(0)²/E[π²], over the orthogonal polynomials π of X. Chebyshev's
/// algorithm finds each of those from the two before.
fn most_at_zero(moments: &[f64]) -> f64 {
    // Entry k is E[π(X) · X(X − 1)…(X − k + 1)], so entry `degree` is E[π²].
    let mut current = moments.to_vec();
    let mut previous = vec![0.0; moments.len()];
    let (mut at_zero, mut previous_at_zero) = (1.0, 0.0);
    let (mut sum, mut beta) = (1.0, 0.0);
    for degree in 0..moments.len() / 2 {
        let norm = current[degree];
        let alpha = degree as f64 + (current[degree + 1] - beta * previous[degree]) / norm;
        for k in 0..moments.len() - 1 {
            previous[k] = current[k + 1] + (k as f64 - alpha) * current[k] - beta * previous[k];
        }
        std::mem::swap(&mut current, &mut previous);
        (at_zero, previous_at_zero) = (-alpha * at_zero - beta * previous_at_zero, at_zero);
        let next_norm = current[degree + 1];
        if next_norm <= 0.0 {
            break;
        }
        beta = next_norm / norm;
        sum += at_zero * at_zero / next_norm;
    }
    1.0 / sum
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Charlier's polynomials have π(0)²/E[π²] = mean^degree/degree!.
    #[test]
    fn a_poisson_count_gets_the_known_bound() {
        let moments: Vec<f64> = (0..=MAX_MOMENTS as i32)
            .map(|k| powi(MAX_MEAN_IDS, k))
            .collect();
        let (mut term, mut sum) = (1.0, 1.0);
        for degree in 1..=MAX_MOMENTS / 2 {
            term *= MAX_MEAN_IDS / degree as f64;
            sum += term;
            let bound = most_at_zero(&moments[..=2 * degree]);
            assert!((bound * sum - 1.0).abs() < 1e-3, "{degree}: {bound}");
        }
    }

    #[test]
    fn screening_never_contradicts_the_whole_series() {
        let (mut asked, mut told) = (0, 0);
        for (slots_each, listens) in [(1, 1), (1, 3), (4, 2), (20, 1), (20, 10), (100, 30)] {
            for crowd in [2, 3, 5, 9, 17, 33, 65, 129, 257] {
                for joining in [1.0, 0.5, 1e-9] {
                    let phase = PhaseOne {
                        slots: f64::from(slots_each * crowd),
                        listens,
                        devices: (f64::from(crowd) / joining).round(),
                        joining,
                    };
                    let no_id = phase.no_id();
                    let near = [0.5, 0.999_999, 1.000_001, 2.0].map(|factor| factor * no_id);
                    for limit in near.into_iter().chain([0.25, 1.0 / 4096.0]) {
                        asked += 1;
                        if let Some(is_below) = is_no_id_below(phase, limit) {
                            told += 1;
                            assert_eq!(is_below, no_id < limit, "{phase:?} {limit}");
                        }
                    }
                }
            }
        }
        assert!(2 * told > asked, "{told} of {asked}");
    }
}
