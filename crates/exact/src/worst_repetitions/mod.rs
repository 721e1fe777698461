//! The repetitions that `derandomized` needs for its worst set of n IDs, on a
//! random table that is as long as it needs to be.
//!
//! Let X count the sets that fail the first C repetitions. The worst set needs
//! more than C exactly if X > 0. The first moment of X gives the high end. The
//! second moment, or the disjoint sets alone, give the low end.
//!
//! | module | job |
//! |---|---|
//! | `sets` | counts the sets, and how they overlap |
//! | `repetition` | bounds the chances of one repetition, and remembers them |
//! | `chain` | the chance that two overlapping sets both fail, with one listen |
//! | `layer` | the states of that chain |
//! | `listens` | the same chance with several listens, or a ceiling on it |

mod chain;
mod layer;
mod listens;
mod repetition;
mod sets;

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::DerandomizedPlan;
use elect_maths::{exp, ln, ln_1p};

use crate::computed::Computed;
use repetition::Repetition;
use sets::{ln_overlaps, ln_sets};

/// The most that either end may be wrong, as a share of all tables.
const RISK: f64 = 0.05;

/// Each test of a logarithm must pass by this much. The largest is that of the
/// sets of 2^20 among 2^120 IDs, below 10^8, and it is rounded a dozen times.
/// The longest sums have 800 terms, and stay below 10^5.
const ROUNDING: f64 = 1e-6;

/// A low end from loose bounds is left out if the high end is more than this
/// many times as large. It would show only the bounds' weakness.
const WIDEST_RATIO: u64 = 4;

/// The chain takes n^5 over this many bytes, as measured.
const STATES_A_BYTE: u64 = 7;

/// Bounds on the repetitions that the worst set needs. Each holds on at least
/// 95% of random tables. `None` is "not computed".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bracket {
    /// Some set needs at least this many.
    pub low: Option<u64>,
    /// No set needs more.
    pub high: Option<u64>,
}

/// `None` if `setup` is not `derandomized`, or has no sets of `n` IDs.
pub(crate) fn compute(setup: &Setup, n: &Size) -> Option<Computed> {
    let DerandomizedPlan { basic, id_space } = setup.plan()?;
    let n = n.to_u128()?;
    if n < 2 || n > *id_space || n > basic.capacity().into() {
        return None;
    }
    let n = n as u64;
    let repetition = Repetition::remembered(basic, n);
    let high = high_end(&repetition, *id_space, n)?;
    let low = low_end(&repetition, *id_space, n, high);
    let is_useful = repetition.is_exact || low.saturating_mul(WIDEST_RATIO) >= high;
    Some(Computed {
        worst_repetitions: Bracket {
            low: is_useful.then_some(low),
            high: Some(high),
        },
        ..Computed::default()
    })
}

/// Only the chain takes much.
pub(crate) fn rough_bytes(setup: &Setup, n: &Size) -> u64 {
    match (setup.plan(), n.to_u128()) {
        (Some(DerandomizedPlan { basic, .. }), Some(n))
            if basic.listens() == 1 && n <= chain::MOST_DEVICES.into() =>
        {
            (n as u64).pow(5) / STATES_A_BYTE
        }
        _ => 0,
    }
}

/// The least C for which Markov's inequality makes X > 0 unlikely.
fn high_end(repetition: &Repetition, id_space: u128, n: u64) -> Option<u64> {
    if repetition.ln_failure_high >= 0.0 {
        return None;
    }
    let ln_excess = ln_sets(id_space, n) - ln(RISK) + ROUNDING;
    Some((ln_excess / -repetition.ln_failure_high).ceil() as u64)
}

/// One more than the greatest C below `high` for which X > 0 is shown likely.
fn low_end(repetition: &Repetition, id_space: u128, n: u64, high: u64) -> u64 {
    let mut overlaps = Vec::new();
    if !repetition.ln_dependence.is_empty() {
        overlaps = ln_overlaps(id_space, n);
    }
    let disjoint_sets = (id_space / u128::from(n)) as f64;
    // Every set fails the first 0 repetitions.
    let (mut shown, mut not_shown) = (0, high);
    while not_shown - shown > 1 {
        let length = shown.midpoint(not_shown);
        if a_disjoint_set_fails(repetition, disjoint_sets, length as f64)
            || second_moment_suffices(repetition, &overlaps, length as f64)
        {
            shown = length;
        } else {
            not_shown = length;
        }
    }
    shown + 1
}

/// Disjoint sets fail independently, so all are served with probability
/// (1 − p^C)^`sets`.
fn a_disjoint_set_fails(repetition: &Repetition, sets: f64, length: f64) -> bool {
    let one_fails = exp(length * repetition.ln_no_id_low - ROUNDING);
    sets * ln_1p(-one_fails) <= ln(RISK) - ROUNDING
}

/// P(X > 0) ≥ E\[X\]²/E\[X²\], and the reciprocal of that is the mean of
/// (q_k/p²)^C over the overlap k of two random sets.
fn second_moment_suffices(repetition: &Repetition, ln_overlaps: &[f64], length: f64) -> bool {
    if ln_overlaps.is_empty() {
        return false;
    }
    let mut mean = 0.0;
    for (ln_overlap, ln_dependence) in ln_overlaps.iter().zip(&repetition.ln_dependence) {
        mean += exp(ln_overlap + length * ln_dependence);
    }
    ln(mean) + ROUNDING <= -ln_1p(-RISK)
}

#[cfg(test)]
mod tests;
