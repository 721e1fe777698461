//! The same numbers at points that share their coins, and at points that do
//! not.

use elect_maths::statistics::Z_95;
use elect_tables::Cell;

use crate::Verdict::{Consistent, Contradicted, Inconclusive};
use crate::data::share_coins;
use crate::rules::bound::{self, Direction};
use crate::rules::coverage::Coverage;
use crate::rules::law::LawClaim;
use crate::testing::{formula, point, series};
use crate::{LawConstants, Level, Observation, SamplingError};

/// How the points of a sweep of `x` differ.
#[derive(Clone, Copy)]
enum Sweep {
    Unpaired,
    Paired,
    PairedAlongN,
    Radios,
}
use Sweep::{Paired, PairedAlongN, Radios, Unpaired};

const LEVELS: u32 = 32;

/// The standard error of every mean.
const ERROR: f64 = 4.0;

fn sweep(kind: Sweep, mean: fn(f64) -> f64) -> Vec<Observation> {
    let mut points = Vec::new();
    for x in (1..=LEVELS).map(f64::from) {
        let columns = [
            ("x", x),
            ("energy_max_mean", mean(x)),
            ("energy_max_mean_at_least", mean(x)),
            ("energy_max_q50", mean(x)),
            ("energy_max_sd", 100.0 * ERROR),
            ("energy_max_count", 10_000.0),
        ];
        let (n, rest) = match kind {
            Unpaired => (9.0, format!("x={x}")),
            Paired => (9.0, format!("x={x}/paired=true")),
            PairedAlongN => (x, "paired=true".into()),
            Radios => (9.0, format!("radio={x}")),
        };
        let name = format!("a/n={n}/{rest}/engine=device");
        let mut record = point(&name, &columns).record().clone();
        record.push("n", Cell::Text(Some(n.to_string())));
        let radio = matches!(kind, Radios).then(|| x.to_string());
        record.push("radio", Cell::Text(radio));
        points.push(Observation::new("", record));
    }
    points
}

/// A true mean of 100, with one draw of luck that acts more as x leaves the
/// middle. No mean is three standard errors from the truth.
fn tilted(x: f64) -> f64 {
    100.0 + 2.9 * ERROR * (x - 16.5) / 15.5
}

#[test]
fn only_our_radio_and_only_coins_that_matter_are_shared() {
    let own_key = ["a/radio=1", "a/radio=2"].map(|name| point(name, &[]));
    assert!(!share_coins(&own_key.each_ref()));
    assert!(!share_coins(&[&own_key[0], &own_key[0]]));

    let paired = sweep(Paired, tilted);
    assert!(share_coins(&[&paired[0], &paired[0]]));
    let worst = [0, 1].map(|index| {
        let mut record = paired[index].record().clone();
        record.push("ids", Cell::Text(Some("worst".into())));
        Observation::new("", record)
    });
    assert!(!share_coins(&worst.each_ref()));
}

#[test]
fn a_pooled_level_keeps_the_error_that_its_points_share() {
    for (kind, is_shared) in [(Unpaired, false), (Paired, true), (Radios, true)] {
        let points = sweep(kind, |x| 100.0 + x / 1000.0);
        let level = Level {
            points: points.iter().collect(),
        };
        let mean = level.shown(&formula("energy_max")).unwrap();
        let margin = if is_shared { Z_95 * ERROR } else { 0.0 };
        assert!((mean.high - mean.value - margin).abs() < 0.01, "{mean:?}");
        assert!((mean.value - mean.low - margin).abs() < 0.01, "{mean:?}");
        let median = level.shown(&formula("energy_max_q50")).unwrap();
        assert_eq!(median.error == SamplingError::Unknown, is_shared);
    }
}

#[test]
fn shared_luck_does_not_refute_a_law() {
    let claim = LawClaim {
        metric: formula("energy_max"),
        law: formula("1"),
        rivals: vec![formula("x")],
        along: vec!["x".into()],
    };
    let judged = |kind, mean| claim.judge(&series(&sweep(kind, mean))).finding;
    assert_eq!(judged(Unpaired, tilted).verdict, Contradicted);
    assert_eq!(
        judged(PairedAlongN, tilted).reason,
        judged(Unpaired, tilted).reason
    );
    for kind in [Paired, Radios] {
        assert_eq!(judged(kind, tilted).verdict, Inconclusive);
        assert_eq!(judged(kind, |x| 100.0 + 50.0 * x).verdict, Contradicted);
    }
}

#[test]
fn constants_cover_the_truth_under_shared_luck() {
    let constants = |kind, mean, law| {
        let points = sweep(kind, mean);
        LawConstants::of(&series(&points), &formula("energy_max"), &formula(law)).unwrap()
    };
    let lifted = |_| 100.0 + 1.9 * ERROR;
    for (kind, is_covered) in [(Unpaired, false), (Paired, true), (Radios, true)] {
        let a = constants(kind, lifted, "1").a;
        assert_eq!(a.value - a.margin < 100.0, is_covered, "{a:?}");
        let b = constants(kind, tilted, "x").b;
        assert_eq!(b.value - b.margin < 0.0, is_covered, "{b:?}");
    }
    let [unpaired, along_n, paired] =
        [Unpaired, PairedAlongN, Paired].map(|kind| constants(kind, tilted, "x").text());
    assert_eq!(along_n, unpaired);
    assert!(paired.contains("the means keep within"), "{paired}");
}

#[test]
fn points_that_share_coins_are_not_counted_as_many() {
    let claim = Coverage {
        low: formula("0"),
        high: formula("200"),
        share: 0.9,
    };
    let median = formula("energy_max_q50");
    for (kind, verdict) in [
        (Unpaired, Consistent),
        (PairedAlongN, Consistent),
        (Paired, Inconclusive),
        (Radios, Inconclusive),
    ] {
        let points = sweep(kind, |_| 100.0);
        let points: Vec<&Observation> = points.iter().collect();
        assert_eq!(claim.judge(&points, &median).verdict, verdict);
        let met = bound::judge(&points, &median, Direction::AtMost, &formula("100"));
        assert_eq!(met.reason.contains("32,000 trials"), verdict == Consistent);
    }
}

#[test]
fn a_bound_on_a_difference_goes_by_its_interval() {
    let column = "rounds_difference";
    for (half_width, verdict) in [
        (Some(0.1), Contradicted),
        (Some(0.9), Inconclusive),
        (None, Inconclusive),
    ] {
        let mut columns = vec![(column, -1.0), ("paired_trials", 1000.0)];
        if let Some(half_width) = half_width {
            columns.push(("rounds_difference_ci_low", -1.0 - half_width));
            columns.push(("rounds_difference_ci_high", -1.0 + half_width));
        }
        let (point, zero) = (point("", &columns), formula("0"));
        let finding = bound::judge(&[&point], &formula(column), Direction::AtLeast, &zero);
        assert_eq!(finding.verdict, verdict);
    }
}
