//! Pearson's χ² tests, on counts of ordered values.
//!
//! The χ² approximation needs enough trials in each cell, so neighbouring cells
//! are pooled. If that leaves one cell, the counts cannot disagree, whatever
//! they are. Both tests then give `None`: nothing was tested, and that must
//! never be read as agreement.

use super::chi_squared_tail;
use crate::square;

/// Twice the textbook's 5, since p-values as small as 10^-6 are acted on.
const LEAST_EXPECTED: f64 = 10.0;

/// The p-value for two samples coming from one distribution.
///
/// Each of `counts` is how often one value came up in the first sample and in
/// the second, in the order of the values.
///
/// ```
/// use elect_maths::statistics::pearson_two_samples;
///
/// let p_value = pearson_two_samples([[30.0, 50.0], [70.0, 50.0]]).unwrap();
/// assert!((p_value - 0.003_892_417).abs() < 1e-8);
/// // Five trials are too few to tell.
/// assert_eq!(pearson_two_samples([[5.0, 0.0], [0.0, 900.0]]), None);
/// ```
pub fn pearson_two_samples(counts: impl IntoIterator<Item = [f64; 2]>) -> Option<f64> {
    let counts: Vec<[f64; 2]> = counts.into_iter().collect();
    let first: f64 = counts.iter().map(|cell| cell[0]).sum();
    let second: f64 = counts.iter().map(|cell| cell[1]).sum();
    let smaller_share = first.min(second) / (first + second);
    let cells = pooled(counts, |[a, b]| (a + b) * smaller_share);
    let mut statistic = 0.0;
    for [a, b] in &cells {
        statistic += square(a * second - b * first) / ((a + b) * first * second);
    }
    p_value(statistic, cells.len())
}

/// The p-value for a sample coming from a known distribution.
///
/// Each of `counts` is how often one value came up, and how often it was
/// expected to, in the order of the values.
pub fn pearson_fit(counts: impl IntoIterator<Item = [f64; 2]>) -> Option<f64> {
    let cells = pooled(counts, |[_, expected]| expected);
    let mut statistic = 0.0;
    for [observed, expected] in &cells {
        statistic += square(observed - expected) / expected;
    }
    p_value(statistic, cells.len())
}

/// Joins neighbours until each cell expects [`LEAST_EXPECTED`].
fn pooled(
    counts: impl IntoIterator<Item = [f64; 2]>,
    expected_in: impl Fn([f64; 2]) -> f64,
) -> Vec<[f64; 2]> {
    let mut cells = Vec::new();
    let mut open = [0.0; 2];
    for [a, b] in counts {
        open = [open[0] + a, open[1] + b];
        if expected_in(open) >= LEAST_EXPECTED {
            cells.push(std::mem::take(&mut open));
        }
    }
    if let Some(last) = cells.last_mut() {
        *last = [last[0] + open[0], last[1] + open[1]];
    }
    cells
}

fn p_value(statistic: f64, cells: usize) -> Option<f64> {
    (cells > 1).then(|| chi_squared_tail(statistic, (cells - 1) as f64))
}
