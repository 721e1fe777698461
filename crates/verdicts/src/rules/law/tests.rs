//! The whole rule, on series that are written out as numbers.

use elect_maths::{exp2, log2};

use super::*;
use crate::Verdict::{Consistent, Contradicted, Inconclusive};
use crate::testing::{Time, formula, point, points_along_n, series};

/// log₂ of the sizes from 2^2^3 to 2^2^48.
fn wide_range() -> Vec<f64> {
    (3..=48).map(|log_log| exp2(f64::from(log_log))).collect()
}

fn judge(metric: &str, law: &str, points: &[Observation]) -> Finding {
    let law = formula(law);
    let along = vec!["n".to_owned()];
    let claim = LawClaim {
        metric: formula(metric),
        rivals: usual_rivals(&law, &along, &[&points[0]]),
        law,
        along,
    };
    claim.judge(&series(points)).finding
}

#[test]
fn the_true_law_gets_its_constants_and_another_is_contradicted() {
    let points = points_along_n(&wide_range(), |x| Some(40.0 + 7.0 * log2(x)));
    let finding = judge("y", "log log n", &points);
    assert_eq!(finding.verdict, Consistent);
    assert_eq!(finding.measured, "(40) + (7) · log log n");
    assert_eq!(judge("y", "log n", &points).verdict, Contradicted);
}

#[test]
fn a_narrow_range_is_told_of_a_wider_one() {
    let points = points_along_n(&[4.0, 5.0, 6.0, 7.0, 8.0, 9.0], |x| Some(log2(x)));
    let finding = judge("y", "log log n", &points);
    assert_eq!(finding.verdict, Inconclusive);
    assert!(finding.reason.contains("to 2^2^"), "{}", finding.reason);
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
fn an_infinite_size_gets_the_general_advice() {
    let points = points_along_n(&[f64::INFINITY], |_| Some(1.0));
    let finding = judge("y", "1", &points);
    assert!(finding.reason.ends_with("widen the range at both ends"));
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
        (18, "(16)", "on the worst of all sets"),
        (
            12,
            "(16)",
            "on the worst of all sets, leaving out 6 sizes past its limit",
        ),
        (
            7,
            "(8)",
            "on the sets of the bucket search, which are lower estimates of the worst",
        ),
        (0, "(8)", "lower estimates of the worst"),
    ] {
        let finding = judge("energy_max", "log(N/n)", &worst_sets(enumerated, true));
        assert_eq!(finding.verdict, Consistent, "{}", finding.reason);
        assert!(finding.measured.contains(slope), "{}", finding.measured);
        assert!(finding.reason.ends_with(method), "{}", finding.reason);
    }
    let mixed = judge("energy_max", "log(N/n)", &worst_sets(3, false));
    assert_eq!(mixed.verdict, Inconclusive);
}
