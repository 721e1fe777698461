//! The whole rule, on histograms and tails that are written out as numbers.

use elect_channel::Streams;
use elect_maths::draws::normal;
use elect_maths::statistics::normal_tail;
use elect_maths::{log2, powf};
use elect_tables::{Cell, Record};

use super::*;
use crate::Verdict::{Consistent, Contradicted, Inconclusive};

/// P(T > t) at three times.
const TAIL: [(f64, f64); 3] = [(13.0, 0.25), (101.0, 0.01), (390.0, 1e-30)];

fn record(texts: &[(&str, &str)], numbers: &[(&str, f64)]) -> Record {
    let mut record = Record::default();
    for &(column, text) in [("point", "p")].iter().chain(texts) {
        record.push(column, Cell::Text(Some(text.into())));
    }
    for &(column, value) in numbers {
        record.push(column, Cell::Real(Some(value)));
    }
    record
}

fn ended(time: f64, count: f64) -> Bin {
    Bin {
        low: time,
        high: time,
        count,
        censored: false,
    }
}

fn censored(time: f64, count: f64) -> Bin {
    Bin {
        censored: true,
        ..ended(time, count)
    }
}

fn distributions(bins: &[Bin], tail: &[(f64, f64)]) -> Distributions {
    let mut distributions = Distributions::default();
    for bin in bins {
        let numbers = [("low", bin.low), ("high", bin.high), ("count", bin.count)];
        let mut row = record(&[("metric", "rounds")], &numbers);
        row.push("censored", Cell::Flag(Some(bin.censored)));
        distributions.add("", &[row]);
    }
    for &(rounds, above) in tail {
        let row = record(&[], &[("rounds", rounds), ("log2_above", log2(above))]);
        distributions.add_tails("", &[row]);
    }
    distributions
}

fn verdict(bins: &[Bin], tail: &[(f64, f64)], failure_times: f64) -> Verdict {
    verdict_on("las-vegas-no-cd", bins, tail, failure_times)
}

fn verdict_on(algorithm: &str, bins: &[Bin], tail: &[(f64, f64)], failure_times: f64) -> Verdict {
    let trials = bins.iter().map(|bin| bin.count).sum();
    let point = Observation::new(
        "",
        record(&[("algorithm", algorithm)], &[("trials", trials)]),
    );
    judge(&[&point], &distributions(bins, tail), failure_times).verdict
}

#[test]
fn the_right_tail_fits_and_a_slightly_wrong_one_does_not() {
    let bins = [ended(13.0, 75e3), ended(101.0, 24e3), ended(390.0, 1e3)];
    assert_eq!(verdict(&bins, &TAIL, 1.0), Consistent);
    assert_eq!(verdict(&bins, &TAIL, 1.05), Contradicted);
    assert_eq!(verdict(&bins, &TAIL, 0.95), Contradicted);
    let wrong_later = [ended(13.0, 75e3), ended(101.0, 23.7e3), ended(390.0, 1.3e3)];
    assert_eq!(verdict(&wrong_later, &TAIL, 1.0), Contradicted);
}

#[test]
fn one_trial_at_an_impossible_time_contradicts() {
    for time in [12.0, 14.0, 389.0, 391.0] {
        let bins = [ended(13.0, 750.0), ended(101.0, 249.0), ended(time, 1.0)];
        assert_eq!(verdict(&bins, &TAIL, 1.0), Contradicted, "{time}");
    }
    // The tail of a uniform protocol may leave out any step.
    let bins = [
        ended(12.0, 1.0),
        ended(13.0, 749.0),
        ended(99.0, 240.0),
        ended(390.0, 10.0),
    ];
    assert_eq!(verdict_on("aloha", &bins, &TAIL, 1.0), Consistent);
    // Past a tail that ends early, any time is possible.
    let bins = [ended(13.0, 750.0), ended(101.0, 240.0), ended(391.0, 10.0)];
    assert_eq!(verdict(&bins, &TAIL[..2], 1.0), Consistent);
}

#[test]
fn a_censored_trial_counts_as_far_as_it_got() {
    for cut_off in [13.0, 50.0] {
        let bins = [ended(13.0, 7500.0), censored(cut_off, 2500.0)];
        assert_eq!(verdict(&bins, &TAIL, 1.0), Consistent);
        assert_eq!(verdict(&bins, &TAIL, 1.2), Contradicted);
    }
    let too_long = [ended(13.0, 7500.0), censored(101.0, 2500.0)];
    assert_eq!(verdict(&too_long, &TAIL, 1.0), Contradicted);
    assert_eq!(verdict(&[censored(5.0, 1e4)], &TAIL, 1.0), Inconclusive);
}

#[test]
fn no_test_is_no_agreement() {
    let few = [ended(13.0, 8.0), ended(101.0, 2.0)];
    assert_eq!(verdict(&few, &TAIL, 1.0), Inconclusive);
    assert_eq!(verdict(&[ended(13.0, 5.0)], &TAIL, 1.0), Inconclusive);
    assert_eq!(verdict(&[ended(13.0, 1e4)], &[], 1.0), Inconclusive);
    assert_eq!(verdict(&[], &TAIL, 1.0), Inconclusive);
    let ends_too_early = [(2.0, 1.0 - 1e-9)];
    assert_eq!(
        verdict(&[ended(13.0, 1e4)], &ends_too_early, 1.0),
        Inconclusive
    );
}

#[test]
fn trials_that_all_take_the_one_likely_time_are_tested() {
    let tail = [(13.0, 1.0), (6e10, 3e-4), (2e17, 1e-69)];
    assert_eq!(verdict(&[ended(6e10, 20.0)], &tail, 1.0), Consistent);
    assert_eq!(verdict(&[ended(2e17, 20.0)], &tail, 1.0), Contradicted);
    assert_eq!(verdict(&[ended(13.0, 20.0)], &tail, 1.0), Contradicted);
}

/// Times from a geometric distribution, in bins of ten that straddle the steps.
fn geometric_bins(go_on: f64, seed: u64) -> Vec<Bin> {
    let mut coins = Streams::new(seed, "geometric").trial(0);
    let mut times = Vec::new();
    for _ in 0..20_000 {
        let uniform = normal_tail(normal(&mut coins));
        times.push((log2(uniform) / log2(go_on)).ceil());
    }
    times.sort_by(f64::total_cmp);
    let mut bins = Vec::new();
    for alike in times.chunk_by(|a, b| (a / 10.0).floor() == (b / 10.0).floor()) {
        bins.push(Bin {
            high: alike[alike.len() - 1],
            ..ended(alike[0], alike.len() as f64)
        });
    }
    bins
}

#[test]
fn a_thinned_tail_and_wide_bins_raise_no_false_alarm_and_keep_their_power() {
    let times = (0..1500).map(|step| f64::from(1 + 3 * step));
    let tail: Vec<(f64, f64)> = times.map(|time| (time, powf(0.998, time))).collect();
    for seed in 0..5 {
        assert_eq!(
            verdict(&geometric_bins(0.998, seed), &tail, 1.0),
            Consistent
        );
        assert_eq!(
            verdict(&geometric_bins(0.9978, seed), &tail, 1.0),
            Contradicted
        );
    }
}

#[test]
fn a_subroutine_is_judged_on_its_failures_and_its_length() {
    for (trials, failed, length, failure_times, expected) in [
        (1e5, 44_500.0, 7.0, 1.0, Consistent),
        (1e5, 44_500.0, 7.0, 1.05, Contradicted),
        (1e5, 44_500.0, 8.0, 1.0, Contradicted),
        (9.0, 4.0, 7.0, 1.0, Inconclusive),
    ] {
        let numbers = [
            ("trials", trials),
            ("failed", failed),
            ("rounds_expected", 7.0),
            ("failure_probability", 4.0 / 9.0),
        ];
        let point = Observation::new("", record(&[("algorithm", "basic")], &numbers));
        let stored = distributions(&[ended(length, trials)], &[]);
        assert_eq!(judge(&[&point], &stored, failure_times).verdict, expected);
    }
}
