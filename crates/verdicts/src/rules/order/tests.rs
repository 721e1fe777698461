//! The whole rule, on written numbers and on seeded staircases.

use std::collections::BTreeMap;

use elect_channel::{Coins, Streams};
use elect_maths::draws::{categorical, exponential, normal};
use elect_maths::{exp, exp2, log2, square};

use super::*;
use crate::Verdict::{Consistent, Contradicted, Inconclusive};
use crate::testing::{Time, formula, points_along_n, series};

const LOG2_SIZES: [f64; 8] = [2.0, 8.0, 32.0, 128.0, 512.0, 2048.0, 8192.0, 32768.0];

/// Whether `y`, a function of log n, is O(log n).
fn within_log_n(log2_sizes: &[f64], y: impl Fn(f64) -> Option<f64>) -> Finding {
    let points = points_along_n(log2_sizes, y);
    judge(&series(&points), &formula("y"), &formula("log n"))
}

#[test]
fn one_step_confirms_if_it_is_low_and_never_contradicts() {
    for (factor, expected) in [
        (1.1, Consistent),
        (3.0, Inconclusive),
        (500.0, Inconclusive),
    ] {
        let finding = within_log_n(&LOG2_SIZES, |x| {
            Some(if x > 128.0 { factor * x } else { x })
        });
        assert_eq!(finding.verdict, expected);
    }
}

#[test]
fn neither_one_large_ratio_nor_an_intercept_hides_growth() {
    let with_spike = |x: f64| Some(if x == 8.0 { 1e4 } else { x * x.sqrt() });
    let finding = within_log_n(&LOG2_SIZES, with_spike);
    assert_eq!(finding.verdict, Inconclusive, "{}", finding.reason);
    let sizes = [1.0, 2.0, 4.0, 8.0, 16.0];
    assert_eq!(
        within_log_n(&sizes, |x| Some(99.0 + x * x)).verdict,
        Inconclusive
    );
    assert_eq!(within_log_n(&sizes, |x| Some(99.0 + x)).verdict, Consistent);
}

#[test]
fn a_smooth_extra_logarithm_and_a_single_stair_are_not_confirmed() {
    let sizes = [16.0, 32.0, 64.0, 128.0, 256.0];
    assert_eq!(
        within_log_n(&sizes, |x| Some(x * log2(x))).verdict,
        Inconclusive
    );
    assert_eq!(within_log_n(&sizes, |_| Some(7.0)).verdict, Inconclusive);
    assert_eq!(within_log_n(&sizes, |x| Some(log2(x))).verdict, Consistent);
}

/// From 0 to 1.
fn uniform(coins: &mut Coins) -> f64 {
    exp(-exponential(coins))
}

fn one_of<const N: usize>(coins: &mut Coins, choices: [f64; N]) -> f64 {
    choices[categorical(coins, &[1.0 / N as f64; N])]
}

/// 6 to 40 values of log n, over which it doubles so many times. They are
/// geometric, irregular or evenly spaced.
fn sweep(coins: &mut Coins, doublings: f64) -> Vec<f64> {
    let room = one_of(coins, [3.0, 46.0 - doublings]);
    let first = exp2(1.0 + room * uniform(coins));
    let steps = 5 + (35.0 * uniform(coins)) as u32;
    let spacing = categorical(coins, &[1.0 / 3.0; 3]);
    let mut sizes = vec![first, first * exp2(doublings)];
    for step in 1..steps {
        let share = f64::from(step) / f64::from(steps);
        sizes.push(match spacing {
            0 => first * exp2(doublings * share),
            1 => first * exp2(doublings * uniform(coins)),
            _ => first + (sizes[1] - first) * share,
        });
    }
    sizes
}

/// The verdict on a sample of `mean`, a function of log n, whose standard
/// error is the share `noise` of it.
fn sampled(coins: &mut Coins, sizes: &[f64], noise: f64, mean: impl Fn(f64) -> f64) -> Verdict {
    let mut points = Vec::new();
    for &x in sizes {
        let sample = mean(x) * (1.0 + noise * normal(coins));
        let deviation = mean(x) * noise * 1000_f64.sqrt();
        points.push(Time::sampled(sample, deviation).at(x));
    }
    judge(&series(&points), &formula("rounds"), &formula("log n")).verdict
}

/// The time of §5.2 as a function of its bound: level until the next of the
/// deadlines 2^⌈(1 + ε)^i⌉, so that each stair is longer than the last.
fn ever_longer_stairs(epsilon: f64, bound: f64) -> f64 {
    let log_n = powf(bound, 1.0 / (1.0 + epsilon));
    let mut exponent = 1.0_f64;
    while exp2(exponent.ceil()) <= log_n {
        exponent *= 1.0 + epsilon;
    }
    exp2(exponent.ceil())
}

/// docs/experiments.md quotes the counts that this prints.
#[test]
fn no_true_order_is_contradicted_and_no_square_confirmed() {
    let mut coins = Streams::new(1, "orders").trial(0);
    let coins = &mut coins;
    let mut counts = BTreeMap::new();
    for _ in 0..1000 {
        let doublings = one_of(coins, [4.2, 6.0, 10.0, 20.0, 40.0]);
        let sizes = sweep(coins, doublings);
        let noise = one_of(coins, [1e-6, 0.01, 0.05]);
        let intercept = one_of(coins, [0.0, -0.8, 3.0, 30.0]);
        let (width, phase) = (one_of(coins, [1e-6, 0.6, 1.0, 2.0]), uniform(coins));
        let stairs = |x: f64| exp2(width * ((log2(x) / width - phase).ceil() + phase));
        let epsilon = one_of(coins, [0.1, 0.25, 0.5, 0.75]);
        let curves: [(&str, &dyn Fn(f64) -> f64); 4] = [
            ("true", &stairs),
            ("true, long stairs", &|x| ever_longer_stairs(epsilon, x)),
            ("square", &|x| square(stairs(x))),
            ("extra log", &|x| stairs(x) * log2(2.0 * stairs(x))),
        ];
        for (name, curve) in curves {
            let verdict = sampled(coins, &sizes, noise, |x| {
                curve(x) + intercept * curve(sizes[0])
            });
            *counts.entry((name, verdict)).or_insert(0) += 1;
        }
    }
    println!("{counts:?}");
    let count = |name, verdict| counts.get(&(name, verdict)).copied().unwrap_or(0);
    assert_eq!(count("true", Contradicted), 0);
    assert_eq!(count("true, long stairs", Contradicted), 0);
    assert_eq!(count("square", Consistent), 0);
    assert!(count("true", Consistent) > 700 && count("square", Contradicted) > 400);
}

/// Whether the time is O(log n), if it is `odd` at n = 2^32 and elsewhere
/// computed to be log n.
fn time_within_log_n(odd: Time) -> Finding {
    let usual = |x| Time::sampled(x, 0.0).computed(x);
    let points = LOG2_SIZES.map(|x| if x == 32.0 { odd } else { usual(x) }.at(x));
    judge(&series(&points), &formula("rounds"), &formula("log n"))
}

#[test]
fn computed_means_give_the_least_constant_rounded_up_and_its_point() {
    let finding = time_within_log_n(Time::sampled(32.0, 0.0).computed(32.0 * 7.0001));
    assert_eq!(finding.verdict, Consistent);
    assert_eq!(
        finding.measured,
        "at most 7.001 · log n on these points, the least constant that holds, needed at n=2^32"
    );
}

#[test]
fn a_mean_time_that_is_or_may_be_infinite_is_not_within() {
    let agreeing = Time::sampled(32.0, 0.0);
    for (odd, expected) in [
        (Time::sampled(32.0, 1.0), Consistent),
        (agreeing, Inconclusive),
        (agreeing.between(40.0, f64::INFINITY), Inconclusive),
        (agreeing.computed(f64::INFINITY), Contradicted),
    ] {
        let finding = time_within_log_n(odd);
        assert_eq!(finding.verdict, expected);
        assert!(!finding.measured.contains("least constant"));
    }
}

#[test]
fn a_narrow_range_decides_nothing() {
    for sizes in [&[][..], &[2.0, 8.0, 128.0], &[2.0, 4.0, 8.0, 16.0]] {
        assert_eq!(within_log_n(sizes, Some).verdict, Inconclusive);
    }
}

#[test]
fn a_metric_that_is_lost_where_it_is_greatest_is_not_within() {
    for lost in [None, Some(f64::INFINITY), Some(f64::NAN)] {
        let finding = within_log_n(&LOG2_SIZES, |x| if x > 512.0 { lost } else { Some(x) });
        assert_eq!(finding.verdict, Inconclusive);
        assert_eq!(finding.reason, "y has no value at n=2^2048");
    }
}

#[test]
fn a_metric_that_falls_without_bound_is_not_within() {
    let finding = within_log_n(&LOG2_SIZES, |x| Some(-x * x));
    assert_eq!(finding.verdict, Inconclusive);
}
