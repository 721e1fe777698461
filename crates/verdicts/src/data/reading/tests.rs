//! Intervals and one-sided values of formulas in several columns.

use elect_channel::Streams;
use elect_maths::draws::normal;
use elect_tables::{Cell, Record};

use super::*;
use crate::Level;
use crate::testing::{self, formula, point};

/// The means of `rounds` and `iterations`, each with a standard error of 1.
fn two_means(rounds: f64, iterations: f64) -> Observation {
    let columns = [
        ("rounds_mean", rounds),
        ("rounds_mean_at_least", rounds),
        ("rounds_sd", 100.0),
        ("rounds_count", 1e4),
        ("iterations_mean", iterations),
        ("iterations_mean_at_least", iterations),
        ("iterations_sd", 100.0),
        ("iterations_count", 1e4),
    ];
    point("p", &columns)
}

#[test]
fn an_interval_covers_whatever_the_formula_and_the_correlation() {
    let mut coins = Streams::new(1, "coverage").trial(0);
    for (text, truth) in [
        ("rounds / iterations", 1.0),
        ("rounds - iterations", 0.0),
        ("rounds + iterations", 200.0),
        ("(rounds - 100)^2", 0.0),
    ] {
        let formula = formula(text);
        for correlation in [-1.0, 1.0] {
            let mut covered = 0;
            for _ in 0..1000 {
                let error = normal(&mut coins);
                let point = two_means(100.0 + error, 100.0 + correlation * error);
                let reading = Reading::shown(&point, &formula).unwrap();
                covered += u32::from((reading.low..=reading.high).contains(&truth));
            }
            assert!(covered >= 925, "{text}, {correlation}: {covered}");
        }
    }
    let reading = Reading::shown(&two_means(100.0, 90.0), &formula("rounds - iterations"));
    assert_eq!(reading.unwrap().text(), "10.0 ± 3.9");
}

/// `rounds` is known to be 100 or more, for each of the three reasons.
fn lower_bounds() -> [Observation; 3] {
    let censored = point("p", &[("rounds_mean_at_least", 100.0)]);
    let bounded = testing::Time::sampled(50.0, 1.0).between(100.0, 900.0);
    [censored, bounded.at(4.0), searched("derandomized")]
}

fn searched(algorithm: &str) -> Observation {
    let mut record = Record::default();
    record.push("algorithm", Cell::Text(Some(algorithm.into())));
    record.push("ids", Cell::Text(Some("worst".into())));
    record.push("ids_exhaustive", Cell::Flag(Some(false)));
    for column in ["rounds_mean", "rounds_mean_at_least", "worst_repetitions"] {
        record.push(column, Cell::Real(Some(100.0)));
    }
    Observation::new("", record)
}

fn text(point: &Observation, text: &str) -> String {
    Reading::shown(point, &formula(text)).unwrap().text()
}

#[test]
fn a_bound_follows_the_direction_of_the_formula() {
    for point in lower_bounds() {
        for (formula, expected) in [
            ("2 rounds", "≥ 200"),
            ("1 / rounds", "≤ 0.01"),
            ("300 - rounds", "≤ 200"),
            ("1 / (1 / rounds)", "≥ 100"),
            ("(rounds - 105)^2", "unknown"),
        ] {
            assert_eq!(text(&point, formula), expected, "{formula}");
        }
    }
    let both = searched("derandomized");
    assert_eq!(text(&both, "rounds / worst_repetitions"), "unknown");
    assert_eq!(text(&both, "rounds + worst_repetitions"), "≥ 200");
}

#[test]
fn no_set_of_ids_changes_a_fixed_length() {
    assert_eq!(text(&searched("tournament"), "rounds"), "100");
}

#[test]
fn a_mean_of_points_keeps_their_direction() {
    let ([censored, ..], known) = (lower_bounds(), two_means(50.0, 1.0));
    let level = Level {
        points: vec![&known, &censored],
    };
    let inverse = level.shown(&formula("1 / rounds")).unwrap();
    assert_eq!(inverse.text(), "≤ 0.015");
    assert!(inverse.may_be_less() && !inverse.may_be_more());
    assert!(inverse.why_only_a_lower_bound().is_some());
}

#[test]
fn only_what_cannot_be_negative_is_cut_at_zero() {
    let (a, b) = (two_means(101.0, 100.0), two_means(190.0, 100.0));
    let level = Level {
        points: vec![&a, &b],
    };
    let low = |text| level.shown(&formula(text)).unwrap().low;
    assert_eq!(low("rounds / iterations"), 0.0);
    assert!(low("rounds - iterations") < 0.0);
}
