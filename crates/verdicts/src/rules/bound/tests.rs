//! The whole rule, on points that are written out as numbers.

use super::Direction::{AtLeast, AtMost};
use super::*;
use crate::Verdict::{Consistent, Contradicted, Inconclusive};
use crate::testing::{Time, formula, point};

fn verdict(point: &Observation, metric: &str, direction: Direction, bound: &str) -> Verdict {
    judge(&[point], &formula(metric), direction, &formula(bound)).verdict
}

fn mean_of_100(trials: f64) -> Observation {
    let columns = [
        ("rounds_mean", 100.0),
        ("rounds_mean_at_least", 100.0),
        ("rounds_sd", 10.0),
        ("rounds_count", trials),
    ];
    point("p", &columns)
}

#[test]
fn the_interval_decides() {
    let many = mean_of_100(1000.0);
    assert_eq!(verdict(&many, "rounds", AtMost, "100"), Consistent);
    assert_eq!(verdict(&many, "rounds", AtMost, "97"), Contradicted);
    assert_eq!(verdict(&many, "rounds", AtLeast, "97"), Consistent);
    assert_eq!(verdict(&many, "rounds", AtLeast, "103"), Contradicted);
    let few = mean_of_100(10.0);
    assert_eq!(verdict(&few, "rounds", AtMost, "97"), Inconclusive);
}

#[test]
fn one_broken_point_among_many_is_named() {
    let (good, bad) = (point("good", &[("y", 1.0)]), point("bad", &[("y", 3.0)]));
    let finding = judge(&[&good, &bad, &good], &formula("y"), AtMost, &formula("2"));
    assert_eq!(finding.verdict, Contradicted);
    assert_eq!(finding.reason, "it is broken at bad");
}

#[test]
fn a_censored_mean_may_be_any_amount_more_on_either_side() {
    let censored = point("p", &[("rounds_mean_at_least", 100.0), ("y", 200.0)]);
    for (less, more, expected) in [
        ("rounds", "y", Inconclusive),
        ("y", "rounds", Inconclusive),
        ("rounds", "y / 4", Contradicted),
        ("y / 4", "rounds", Consistent),
    ] {
        assert_eq!(verdict(&censored, less, AtMost, more), expected);
        assert_eq!(verdict(&censored, more, AtLeast, less), expected);
    }
}

#[test]
fn a_mean_time_is_judged_on_what_is_computed() {
    let sample = Time::sampled(100.0, 10.0);
    let agreeing = Time::sampled(100.0, 0.0);
    for (time, bound, at_most, at_least) in [
        (agreeing.computed(1e5), "200", Contradicted, Consistent),
        (sample.computed(100.0), "100.01", Consistent, Contradicted),
        (sample.computed(100.0), "100", Inconclusive, Inconclusive),
        (
            sample.computed(f64::INFINITY),
            "1e300",
            Contradicted,
            Consistent,
        ),
        (
            sample.between(300.0, f64::INFINITY),
            "200",
            Contradicted,
            Consistent,
        ),
        (
            sample.between(300.0, f64::INFINITY),
            "400",
            Inconclusive,
            Inconclusive,
        ),
        (
            sample.between(300.0, 500.0),
            "400",
            Inconclusive,
            Inconclusive,
        ),
        (
            sample.between(300.0, 500.0),
            "500",
            Consistent,
            Inconclusive,
        ),
        (
            sample.between(99.9, 500.0),
            "99.5",
            Contradicted,
            Consistent,
        ),
        (agreeing, "200", Inconclusive, Inconclusive),
        (agreeing, "50", Contradicted, Consistent),
    ] {
        let point = time.at(4.0);
        assert_eq!(verdict(&point, "rounds", AtMost, bound), at_most, "{bound}");
        assert_eq!(
            verdict(&point, "rounds", AtLeast, bound),
            at_least,
            "{bound}"
        );
    }
}

#[test]
fn censored_trials_do_not_touch_a_computed_mean() {
    let point = point(
        "p",
        &[("rounds_mean_at_least", 9.0), ("rounds_expected", 50.0)],
    );
    assert_eq!(verdict(&point, "rounds", AtMost, "50"), Consistent);
    assert_eq!(verdict(&point, "rounds", AtLeast, "51"), Contradicted);
}

#[test]
fn nothing_measured_meets_no_bound() {
    let no_trials = point("p", &[("trials", 0.0), ("failed", 0.0)]);
    assert_eq!(verdict(&no_trials, "failed", AtMost, "0"), Inconclusive);
    let odd = point("p", &[("y", f64::NAN)]);
    for (metric, bound) in [("y", "1"), ("1", "y"), ("absent", "1"), ("1", "1 / 0")] {
        assert_eq!(verdict(&odd, metric, AtMost, bound), Inconclusive);
    }
    let no_points = judge(&[], &formula("y"), AtMost, &formula("1"));
    assert_eq!(no_points.verdict, Inconclusive);
}

#[test]
fn the_inverse_of_a_censored_mean_may_be_any_amount_less() {
    let censored = point("p", &[("rounds_mean_at_least", 100.0)]);
    for (less, more, expected) in [
        ("1 / rounds", "0.02", Consistent),
        ("1 / rounds", "0.005", Inconclusive),
        ("0.005", "1 / rounds", Inconclusive),
        ("0.02", "1 / rounds", Contradicted),
    ] {
        assert_eq!(verdict(&censored, less, AtMost, more), expected, "{less}");
        assert_eq!(verdict(&censored, more, AtLeast, less), expected, "{less}");
    }
}

#[test]
fn a_sampled_bound_has_an_error_too() {
    let many = mean_of_100(1000.0);
    assert_eq!(verdict(&many, "101", AtMost, "rounds"), Consistent);
    assert_eq!(verdict(&many, "103", AtMost, "rounds"), Contradicted);
    assert_eq!(
        verdict(&mean_of_100(10.0), "99", AtMost, "rounds"),
        Inconclusive
    );
}

#[test]
fn ties_are_counted() {
    for (values, bound, reason) in [
        (
            [1.0, 2.0, 1.0],
            "2",
            "it holds at 3 points; the closest is b",
        ),
        (
            [1.0, 2.0, 2.0],
            "2",
            "it holds at 3 points; 2 of them meet it exactly, such as b",
        ),
        (
            [1.0, 2.0, 2.0],
            "3",
            "it holds at 3 points; 2 of them are closest, such as b",
        ),
        (
            [1.0; 3],
            "2",
            "it holds at 3 points, and none is closer than another",
        ),
        (
            [0.0; 3],
            "0",
            "it holds at 3 points with 3,000 trials in all, and each point meets it exactly",
        ),
        (
            [10.0, 90.0, 20.0],
            "0",
            "it is broken at b, and at 2 other points",
        ),
    ] {
        let points = [0, 1, 2].map(|at| point(["a", "b", "c"][at], &[("y", values[at])]));
        let finding = judge(&points.each_ref(), &formula("y"), AtMost, &formula(bound));
        assert_eq!(finding.reason, reason);
    }
}
