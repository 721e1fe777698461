//! How many sets of n IDs there are, and how two of them overlap.

use std::f64::consts::TAU;

use elect_maths::{ln, ln_1p};

/// Binomials of up to this many factors are multiplied out. Past it, Stirling's
/// bound is within a thousandth.
pub(super) const MOST_FACTORS: u64 = 256;

/// At least ln binom(`id_space`, `n`), but for rounding.
pub(super) fn ln_sets(id_space: u128, n: u64) -> f64 {
    let fewer = (id_space - u128::from(n)).min(n.into()) as u64;
    if fewer <= MOST_FACTORS {
        return ln_binomials(id_space, fewer)[fewer as usize];
    }
    // Stirling's remainder is positive and falls, so those of the two
    // factorials below the line outweigh that of the one above.
    let (all, fewer) = (id_space as f64, fewer as f64);
    let ln_rest = ln_1p(-fewer / all);
    fewer * ln(all / fewer) - (all - fewer + 0.5) * ln_rest - ln(TAU * fewer) / 2.0
}

/// Entry k is ln P(two random sets have k IDs in common).
pub(super) fn ln_overlaps(id_space: u128, n: u64) -> Vec<f64> {
    let inside = ln_binomials(n.into(), n);
    let outside = ln_binomials(id_space - u128::from(n), n);
    let all = ln_binomials(id_space, n)[n as usize];
    let mut overlaps = Vec::new();
    for (shared, own) in inside.iter().zip(outside.iter().rev()) {
        overlaps.push(shared + own - all);
    }
    overlaps
}

/// ln binom(`top`, k) for k from 0 to `last`. It is −∞ past `top`.
fn ln_binomials(top: u128, last: u64) -> Vec<f64> {
    let mut ln_binomial = 0.0;
    let mut row = vec![ln_binomial];
    for k in 0..u128::from(last) {
        ln_binomial += ln(top.saturating_sub(k) as f64 / (k + 1) as f64);
        row.push(ln_binomial);
    }
    row
}
