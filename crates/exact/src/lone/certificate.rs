//! A distribution over n under which no round does well.
//!
//! Until a lone transmission, devices without IDs hear only silence. So in any
//! one round they transmit independently with one probability p, however each
//! ties its rounds together. If no p has a mean chance above h, then in t
//! rounds some n has at most t·h. Shared coins only mix such algorithms.

use std::f64::consts::LN_2;

use elect_algorithms::baselines::Promise;
use elect_maths::{exp, exp_m1, exp2, ln_1p, log2};

use super::{LIVE_LOG2_SENDERS, ROUNDING, Toss, live};

/// The octaves between sizes that are tried. Close sizes leave no p better than
/// the rest, and distant ones put more weight on the ends of a short range.
const SPACINGS: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
/// The octaves between the odds p/(1 − p) that are tried. The best p then beats
/// the nearest by under a part in 4000.
const ODDS_STEP: f64 = 1.0 / 16.0;

/// h: the least such bound among the distributions that are tried.
pub(super) fn best_round(promise: Promise) -> f64 {
    let mut least = 1.0_f64;
    for spacing in SPACINGS {
        least = least.min(best_mean_chance(&log2_sizes(promise, spacing)));
    }
    least
}

/// Whole sizes from end to end of the range, about `spacing` octaves apart.
pub(super) fn log2_sizes(promise: Promise, spacing: f64) -> Vec<f64> {
    let gaps = (promise.octaves() / spacing).ceil().max(1.0);
    let mut sizes = Vec::new();
    for index in 0..=gaps as u32 {
        let log2_n = promise.log2_least + promise.octaves() * f64::from(index) / gaps;
        // A larger size is whole to within its rounding.
        let is_small = log2_n < f64::MANTISSA_DIGITS.into();
        sizes.push(if is_small {
            log2(exp2(log2_n).round())
        } else {
            log2_n
        });
    }
    sizes
}

/// A high bound, over all p, on the mean of np(1 − p)^(n − 1) at these sizes.
///
/// At the best p, the sizes weighted by their chances have the mean 1/p. So 1/p
/// lies among the sizes, and by Jensen's inequality, odds e^d times as large
/// keep at least the share exp(1 + d − e^d) of the best mean.
pub(super) fn best_mean_chance(log2_sizes: &[f64]) -> f64 {
    // The odds against sending are n − 1, which is at least n/2.
    let least = log2_sizes[0] - 1.0;
    let most = log2_sizes[log2_sizes.len() - 1];
    let mut best_sum = 0.0_f64;
    for index in 0..=((most - least) / ODDS_STEP).ceil() as u32 {
        let log2_against = least + ODDS_STEP * f64::from(index);
        let exponent = log2_against + ln_1p(exp2(-log2_against)) / LN_2;
        best_sum = best_sum.max(sum_of_chances(log2_sizes, Toss::new(exponent)));
    }
    let left_out = exp2(LIVE_LOG2_SENDERS.start);
    let distance = ODDS_STEP * LN_2 / 2.0;
    let between = exp(exp_m1(distance) - distance);
    (best_sum / log2_sizes.len() as f64 + left_out) * between * (1.0 + ROUNDING)
}

fn sum_of_chances(log2_sizes: &[f64], toss: Toss) -> f64 {
    let near = toss.exponent + LIVE_LOG2_SENDERS.start..toss.exponent + LIVE_LOG2_SENDERS.end;
    let sizes = live(log2_sizes, |&log2_n| log2_n, near);
    sizes.iter().map(|&log2_n| exp(toss.ln_lone(log2_n))).sum()
}
