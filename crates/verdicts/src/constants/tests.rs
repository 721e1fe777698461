//! Intervals and bands, on curves whose constants are known.

use elect_channel::{Coins, Streams};
use elect_maths::draws::normal;
use elect_maths::exp2;
use rand::RngExt;

use super::*;
use crate::Observation;
use crate::testing::{formula, point, series};

/// A true mean, as a function of log log n.
type Curve = fn(f64) -> f64;

/// A sweep of `truth`, whose means have this standard
/// `error`.
fn sweep(log_logs: &[f64], truth: Curve, error: f64, coins: &mut Coins) -> Vec<Observation> {
    let mut points = Vec::new();
    for &x in log_logs {
        let mean = truth(x) + error * normal(coins);
        points.push(point(
            "p",
            &[
                ("log2_n", exp2(x)),
                ("energy_max_mean", mean),
                ("energy_max_mean_at_least", mean),
                ("energy_max_sd", 100.0 * error),
                ("energy_max_count", 10_000.0),
                ("trials", 10_000.0),
            ],
        ));
    }
    points
}

fn constants(points: &[Observation], law: &str) -> LawConstants {
    LawConstants::of(&series(points), &formula("energy_max"), &formula(law)).unwrap()
}

fn whole_log_logs() -> Vec<f64> {
    (3..=48).map(f64::from).collect()
}

fn random_log_logs(count: usize, coins: &mut Coins) -> Vec<f64> {
    let mut values: Vec<f64> = (0..count).map(|_| coins.random_range(3.0..48.0)).collect();
    values.sort_by(f64::total_cmp);
    values
}

fn covers(constant: Constant, truth: f64) -> u32 {
    u32::from((constant.value - truth).abs() <= constant.margin)
}

/// Of 400 intervals at 95%, fewer than 365 hold the truth once in 1,000 times.
const SWEEPS: u64 = 400;
const LEAST_COVERED: u32 = 365;

#[test]
fn a_small_intercept_under_a_huge_law_is_covered_by_a_narrow_interval() {
    let (mut covered, mut margins, mut bands) = (0, 0.0, 0);
    for seed in 0..SWEEPS {
        let mut coins = Streams::new(seed, "line").trial(0);
        let points = sweep(&whole_log_logs(), |x| exp2(x) + 0.5, 0.04, &mut coins);
        let found = constants(&points, "log n");
        covered += covers(found.a, 0.5);
        margins += found.a.margin / SWEEPS as f64;
        bands += u32::from(found.band.is_some());
    }
    assert!(covered >= LEAST_COVERED, "{covered}");
    // The best possible, from 35 means that no rounding touches, is 0.013.
    assert!(margins < 0.02, "{margins}");
    assert!(bands <= 4, "{bands}");
}

#[test]
fn the_slope_of_a_staircase_is_covered_and_its_sampling_error_alone_is_not() {
    let staircases: [(Curve, &str, f64); 3] = [
        (|x| 10.0 + 30.0 * x.ceil(), "log log n", 30.0),
        // Six long stairs, each with many sizes on it.
        (|x| 10.0 + 240.0 * (x / 8.0).ceil(), "log log n", 30.0),
        // Its mean ratio to log n, over evenly spread log log n.
        (|x| exp2(x.ceil()), "log n", std::f64::consts::LOG2_E),
    ];
    for (truth, law, slope) in staircases {
        let (mut covered, mut by_sampling, mut margins) = (0, 0, 0.0);
        for seed in 0..SWEEPS {
            let mut coins = Streams::new(seed, "stairs").trial(0);
            let sizes = random_log_logs(12 + seed as usize % 29, &mut coins);
            let b = constants(&sweep(&sizes, truth, 0.01, &mut coins), law).b;
            covered += covers(b, slope);
            by_sampling += covers(
                Constant {
                    margin: b.sampling_margin,
                    ..b
                },
                slope,
            );
            margins += b.margin / SWEEPS as f64;
        }
        assert!(covered >= LEAST_COVERED, "{law}: {covered}");
        assert!(
            by_sampling < 40 && margins < 0.2 * slope,
            "{by_sampling}, {margins}"
        );
    }
}

/// Each size lies a little further along its stair than the last.
#[test]
fn a_grid_that_hides_the_teeth_still_covers_the_slope() {
    let sizes: Vec<f64> = (0..20).map(|step| 3.05 + 2.04 * f64::from(step)).collect();
    let points = sweep(&sizes, |x| 30.0 * x.ceil(), 0.01, &mut Coins::new(1));
    let found = constants(&points, "log log n");
    assert!(found.band.is_none() && found.b.value < 29.5, "{found:?}");
    assert!(
        covers(found.b, 30.0) == 1 && found.b.margin < 0.7,
        "{found:?}"
    );
}

#[test]
fn a_band_from_both_edges_holds_between_them_and_a_line_from_one_does_not() {
    let staircases: [(Curve, &str, f64); 2] = [
        (|x| 10.0 + 30.0 * x.ceil(), "log log n", 30.0),
        (|x| 100.0 * exp2(x.ceil()), "log n", 100.0 * exp2(20.0)),
    ];
    for (truth, law, step) in staircases {
        let mut coins = Streams::new(1, "bands").trial(0);
        let others = sweep(&random_log_logs(30, &mut coins), truth, 0.0, &mut coins);
        let one_edge = constants(&sweep(&whole_log_logs(), truth, 0.0, &mut coins), law);
        assert!(one_edge.band.is_none() && one_edge.text().contains("a power of two"));
        assert_eq!(
            one_edge.hold_at(&series(&others)).verdict,
            Verdict::Contradicted
        );

        let edges: Vec<f64> = whole_log_logs()
            .iter()
            .flat_map(|&x| [x, x + 0.001])
            .collect();
        let both = constants(&sweep(&edges, truth, 0.0, &mut coins), law);
        // At log log n = 20, the band is one step wide.
        let g = if law == "log n" { exp2(20.0) } else { 20.0 };
        let (low, high) = both.band.unwrap().at(g);
        assert!((low / truth(20.0) - 1.0).abs() < 0.01, "{}", both.text());
        assert!(((high - low) / step - 1.0).abs() < 0.01, "{}", both.text());
        assert_eq!(both.hold_at(&series(&others)).verdict, Verdict::Consistent);
        let vague = sweep(&[20.5], truth, 0.5 * step, &mut Coins::new(1));
        assert_eq!(both.hold_at(&series(&vague)).verdict, Verdict::Inconclusive);
        assert_eq!(both.hold_at(&series(&[])).verdict, Verdict::Inconclusive);
    }
}

/// Anscombe's first data set: y = 3.0001 + 0.5001 x, with standard errors
/// 1.1247 and 0.1179.
#[test]
fn without_sampling_error_the_line_is_the_published_regression() {
    let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
    let y = [
        8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
    ];
    // Far from 0, even and proportional teeth are the same.
    let lift = 1e6;
    let means = x.iter().zip(y).map(|(&g, y)| Mean::new(g, y + lift, 0.0));
    let Line { a, b, .. } = Line::through(&means.collect::<Vec<_>>());
    // Student's 95% quantile, with 9 degrees of freedom.
    let quantile = 2.2622;
    for (ours, published) in [
        (a.value - lift, 3.0001),
        (b.value, 0.5001),
        (a.margin / quantile, 1.1247),
        (b.margin / quantile, 0.1179),
    ] {
        assert!((ours - published).abs() < 1e-3, "{ours}");
    }
}
