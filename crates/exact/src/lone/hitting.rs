//! The hitting fraction of `lem:constant-f`.
//!
//! The family gives equal weight to each size n = 2^j from √N to N, and to each
//! set of a size. A set of k IDs hits the share k·C(N − k, n − 1)/C(N, n) of
//! those of size n, so only k matters.

use elect_algorithms::baselines::Promise;
use elect_maths::exp2;

use super::ROUNDING;
use crate::interval::Interval;

/// Each k up to this is tried.
const MOST_IDS: u32 = 4096;
/// Σ λe^−λ over all λ = 2^j·x is 1/ln 2, give or take a part in 10^5 as x
/// varies. So it is below this.
pub(super) const POISSON_SUM: f64 = 1.44272;
/// Sizes more octaves than this below N add under 2^-50 for any k that is
/// tried, which is within the rounding.
const MOST_OCTAVES: u32 = 64;

pub(super) fn fraction(promise: Promise) -> Interval {
    let least = promise.ceil_log2.div_ceil(2);
    let sizes = promise.floor_log2 - least + 1;
    // From k = N/n on, the share of size n only falls.
    let last_rise = exp2(promise.log2_most - f64::from(least)).ceil();
    let mut sums = vec![0.0; last_rise.min(MOST_IDS.into()) as usize];
    let least_kept = least.max(promise.floor_log2.saturating_sub(MOST_OCTAVES));
    for log2_n in least_kept..=promise.floor_log2 {
        add_shares(&mut sums, promise.log2_most, log2_n.into());
    }
    let mut best = Interval::around(sums.into_iter().fold(0.0, f64::max), ROUNDING);
    if last_rise > MOST_IDS.into() {
        // A share is at most λ·exp(−(n − 1)(k − 1)/N), where λ = nk/N. Here
        // both n and the untried k are above MOST_IDS.
        let untried = POISSON_SUM / (1.0 - 2.0 / f64::from(MOST_IDS));
        best.high = best.high.max(untried);
    }
    best * Interval::whole(sizes.into()).reciprocal()
}

/// Adds to each of `sums` the share that k = 1, 2, … IDs hit, of the sets of
/// one size.
fn add_shares(sums: &mut [f64], log2_ids: f64, log2_n: f64) {
    // 1/N and n/N, which floats hold, or round to 0, however large N is.
    let (one, size) = (exp2(-log2_ids), exp2(log2_n - log2_ids));
    let mut others_miss = 1.0;
    for (ids, sum) in (1_u32..).map(f64::from).zip(sums) {
        *sum += ids * size * others_miss;
        others_miss *= (1.0 - (size - one) / (1.0 - ids * one)).max(0.0);
    }
}
