//! The whole rule, on series that are written out as numbers.

use elect_maths::{exp2, log2, powf, square};

use super::*;
use crate::Verdict::{Consistent, Contradicted, Inconclusive};
use crate::testing::{Time, formula, point, points_along_n, series};

/// A measurement, from log₂ n.
type Curve = fn(f64) -> f64;

const LAWS: [&str; 5] = ["1", "log log log n", "log log n", "log n", "(log n)^2"];

/// log₂ of the sizes from 2^2^3 to 2^2^48.
fn wide_range() -> Vec<f64> {
    (3..=48).map(|log_log| exp2(f64::from(log_log))).collect()
}

fn judge(metric: &str, law: &str, points: &[Observation]) -> Finding {
    fit(metric, law, points).finding
}

fn fit<'a>(metric: &str, law: &str, points: &'a [Observation]) -> LawFit<'a> {
    let law = formula(law);
    let axis = if law.reads("id_space") {
        "id_space"
    } else {
        "n"
    };
    let along = vec![axis.to_owned()];
    let claim = LawClaim {
        metric: formula(metric),
        rivals: usual_rivals(&law, &along, &[&points[0]]),
        law,
        along,
    };
    claim.judge(&series(points))
}

#[test]
fn over_a_wide_range_only_the_true_law_stands() {
    let laws: [(&str, Curve); 5] = [
        ("1", |_| 1.0),
        ("log log log n", |x| log2(log2(x))),
        ("log log n", log2),
        ("log n", |x| x),
        ("(log n)^2", |x| x * x),
    ];
    for (truth, curve) in laws {
        let points = points_along_n(&wide_range(), |x| Some(40.0 + 7.0 * curve(x)));
        for (law, _) in laws {
            let expected = if law == truth {
                Consistent
            } else {
                Contradicted
            };
            assert_eq!(
                judge("y", law, &points).verdict,
                expected,
                "{law} on {truth}"
            );
        }
    }
}

#[test]
fn a_law_that_is_not_on_the_list_confirms_none_that_is() {
    let unlisted: [Curve; 6] = [
        |x| square(log2(x)),
        |x| powf(log2(x), 1.5),
        |x| powf(x, 1.4),
        |x| powf(x, 1.05),
        |x| x * log2(x),
        |x| 100.0 - log2(x),
    ];
    for (index, curve) in unlisted.iter().enumerate() {
        let points = points_along_n(&wide_range(), |x| Some(curve(x)));
        for law in LAWS {
            assert_ne!(
                judge("y", law, &points).verdict,
                Consistent,
                "{law}, {index}"
            );
        }
    }
}

#[test]
fn sixteen_to_256_decides_nothing_even_without_noise() {
    let sizes: Vec<f64> = (8..=16).map(|half| f64::from(half) / 2.0).collect();
    for curve in [|_| 1.0, log2, |x| x] as [Curve; 3] {
        let points = points_along_n(&sizes, |x| Some(curve(x)));
        for law in LAWS {
            assert_eq!(judge("y", law, &points).verdict, Inconclusive);
        }
    }
}

/// Both edges of each stair and a size between them, as close pairs.
#[test]
fn teeth_that_add_or_multiply_leave_the_true_law_standing() {
    let mut sizes = Vec::new();
    for edge in wide_range() {
        sizes.extend([0.7 * edge, edge - 1.0, edge]);
    }
    let stairs = |x: f64| log2(x + 1.0).ceil();
    let energy = points_along_n(&sizes, |x| Some(30.0 * stairs(x) - 15.0));
    assert_eq!(judge("y", "log log n", &energy).verdict, Consistent);
    assert_eq!(judge("y", "log log log n", &energy).verdict, Contradicted);
    let time = points_along_n(&sizes, |x| Some(100.0 * exp2(stairs(x))));
    assert_eq!(judge("y", "log n", &time).verdict, Consistent);
    assert_eq!(judge("y", "(log n)^2", &time).verdict, Contradicted);
}

#[test]
fn the_sizes_of_the_device_engine_decide_only_for_a_close_fit() {
    let sizes: Vec<f64> = (2..=16).map(f64::from).collect();
    let smooth = points_along_n(&sizes, |x| Some(3.0 + x));
    assert_eq!(judge("y", "log n", &smooth).verdict, Consistent);
    assert_eq!(judge("y", "log log n", &smooth).verdict, Contradicted);
    let stepped = points_along_n(&sizes, |x| Some(exp2(log2(x).ceil())));
    for law in LAWS {
        assert_eq!(judge("y", law, &stepped).verdict, Inconclusive);
    }
}

#[test]
fn a_metric_that_is_lost_at_the_largest_sizes_confirms_no_law() {
    let points = points_along_n(&wide_range(), |x| (log2(x) <= 40.0).then_some(log2(x)));
    assert_eq!(judge("y", "log log n", &points[..38]).verdict, Consistent);
    let finding = judge("y", "log log n", &points);
    assert_eq!(finding.verdict, Inconclusive);
    assert!(finding.reason.contains("y has no value at n=2^"));
}

#[test]
fn means_with_wide_errors_confirm_no_law() {
    for (deviation, expected) in [(0.1, Consistent), (100.0, Inconclusive)] {
        let mut points = Vec::new();
        for log2_n in wide_range() {
            let mean = 40.0 + log2(log2_n);
            let columns = [
                ("log2_n", log2_n),
                ("rounds_mean", mean),
                ("rounds_mean_at_least", mean),
                ("rounds_sd", deviation),
                ("rounds_count", 100.0),
            ];
            points.push(point("p", &columns));
        }
        assert_eq!(judge("rounds", "log log n", &points).verdict, expected);
    }
}

#[test]
fn a_law_is_judged_on_computed_means_and_one_infinite_mean_contradicts_it() {
    let sample = Time::sampled(100.0, 10.0);
    let sizes = wide_range().into_iter();
    let mut points: Vec<Observation> = sizes.map(|x| sample.computed(3.0 * x).at(x)).collect();
    assert_eq!(judge("rounds", "log n", &points).verdict, Consistent);
    assert_eq!(judge("rounds_mean", "log n", &points).verdict, Contradicted);

    points[1] = sample.between(1e6, f64::INFINITY).at(16.0);
    assert_eq!(judge("rounds", "log n", &points).verdict, Inconclusive);
    points[1] = sample.computed(f64::INFINITY).at(16.0);
    let finding = judge("rounds", "log n", &points);
    assert_eq!(finding.verdict, Contradicted);
    assert_eq!(finding.reason, "rounds is infinite at n=2^16");
}

/// Points with `ids = "worst"` at N/n = 2, 4, …, of which the first
/// `enumerated` are exact. The others' worst set flattens, as a search with
/// fixed work does.
fn worst_sets(enumerated: u32, with_bucket_search: bool) -> Vec<Observation> {
    let mut points = Vec::new();
    for bits in 1..=18 {
        let x = f64::from(bits);
        let worst = if bits <= enumerated {
            10.0 + 16.0 * x
        } else {
            200.0
        };
        let mut columns = vec![
            ("log2_n", 3.0),
            ("log2_id_space", 3.0 + x),
            ("energy_max_mean_at_least", worst),
            ("energy_max_mean", worst),
        ];
        if with_bucket_search {
            columns.push(("search_energy", 10.0 + 8.0 * x));
        }
        let mut record = point("p", &columns).record().clone();
        record.push(
            "ids_exhaustive",
            elect_tables::Cell::Flag(Some(bits <= enumerated)),
        );
        points.push(Observation::new("", record));
    }
    points
}

#[test]
fn a_law_on_worst_sets_is_judged_on_one_method_and_says_which() {
    for (enumerated, slope, method) in [
        (18, 16.0, "on the worst of all sets"),
        (
            12,
            16.0,
            "on the worst of all sets, leaving out 6 sizes past its limit",
        ),
        (
            7,
            8.0,
            "on the sets of the bucket search, which are lower estimates of the worst",
        ),
        (0, 8.0, "lower estimates of the worst"),
    ] {
        let points = worst_sets(enumerated, true);
        let fit = fit("energy_max", "log(N/n)", &points);
        let (finding, line) = (fit.finding, fit.predictions.unwrap().law.values);
        assert_eq!(finding.verdict, Consistent, "{}", finding.reason);
        assert!((line[1] - line[0] - slope).abs() < 1e-9);
        assert!(finding.reason.ends_with(method), "{}", finding.reason);
    }
    let mixed = judge("energy_max", "log(N/n)", &worst_sets(3, false));
    assert_eq!(mixed.verdict, Inconclusive);
}
