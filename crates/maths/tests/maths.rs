//! Each function and draw, against exact values and an independent library.

#![expect(
    clippy::disallowed_methods,
    reason = "the system's library is the reference"
)]

use elect_maths::statistics::*;
use elect_maths::*;
use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{ChiSquared, ContinuousCDF, Exp, Gamma, Normal, StudentsT};

#[track_caller]
fn assert_close(ours: f64, theirs: f64, tolerance: f64) {
    assert!(
        (ours - theirs).abs() <= tolerance * theirs.abs(),
        "{ours} against {theirs}"
    );
}

#[test]
fn the_functions_are_the_systems_but_for_the_last_bits() {
    let mut coins = Pcg64Mcg::new(1);
    for _ in 0..20_000 {
        let x: f64 = coins.random_range(-60.0..60.0);
        let positive = x.exp2();
        for (ours, theirs) in [
            (exp(x), x.exp()),
            (exp2(x), x.exp2()),
            (exp_m1(x), x.exp_m1()),
            (ln(positive), positive.ln()),
            (ln_1p(positive), positive.ln_1p()),
            (log2(positive), positive.log2()),
            (log10(positive), positive.log10()),
            (powf(1.7, x), 1.7_f64.powf(x)),
            (
                powi(0.75, x as i32 / 4),
                0.75_f64.powf((x as i32 / 4).into()),
            ),
        ] {
            assert_close(ours, theirs, 4.0 * f64::EPSILON);
        }
    }
}

#[test]
fn whole_powers_and_the_ends_of_each_range_are_exact() {
    for exponent in -1022..=1023 {
        let power = powi(2.0, exponent);
        assert_eq!(
            (exp2(exponent.into()), log2(power)),
            (power, exponent.into())
        );
    }
    assert_eq!(
        [log10(1e15), powf(10.0, -3.0), powf(0.0, 0.0)],
        [15.0, 0.001, 1.0]
    );
    assert_eq!([ln(0.0), log2(0.0), ln_1p(-1.0)], [f64::NEG_INFINITY; 3]);
    assert_eq!([exp(f64::NEG_INFINITY), exp2(-1e15), exp(-1e300)], [0.0; 3]);
    assert_eq!(
        [exp(710.0), exp2(1024.0), ln(f64::INFINITY)],
        [f64::INFINITY; 3]
    );
    assert!(
        [ln(-1.0), log2(-1.0), exp(f64::NAN), powf(-2.0, 0.5)]
            .iter()
            .all(|x| x.is_nan())
    );
}

/// Pearson's test on 1,000 cells of equal probability, and finer ones in the
/// upper tail, which the ziggurat draws by other code.
fn fit(
    distribution: impl ContinuousCDF<f64, f64>,
    mut draw: impl FnMut(&mut Pcg64Mcg) -> f64,
) -> f64 {
    const DRAWS: usize = 2_000_000;
    let mut edges: Vec<f64> = (1..1000).map(|cell| f64::from(cell) / 1000.0).collect();
    edges.extend([0.9995, 0.9998, 0.9999, 0.99995, 0.99999, 1.0]);
    let mut coins = Pcg64Mcg::new(2);
    let mut cells = vec![[0.0; 2]; edges.len()];
    for _ in 0..DRAWS {
        let rank = distribution.cdf(draw(&mut coins));
        cells[edges.partition_point(|&edge| edge < rank)][0] += 1.0;
    }
    for (cell, edge) in edges.iter().enumerate() {
        let previous = if cell == 0 { 0.0 } else { edges[cell - 1] };
        cells[cell][1] = (edge - previous) * DRAWS as f64;
    }
    pearson_fit(cells).unwrap()
}

#[test]
fn draws_have_their_distributions() {
    assert!(fit(Exp::new(1.0).unwrap(), draws::exponential) > 1e-4);
    assert!(fit(Normal::standard(), draws::normal) > 1e-4);
    for shape in [1.0, 1.5, 30.0] {
        assert!(
            fit(Gamma::new(shape, 1.0).unwrap(), |coins| draws::gamma(
                coins, shape
            )) > 1e-4
        );
    }
    let too_wide = fit(Normal::standard(), |coins| 1.01 * draws::normal(coins));
    let tail_cut = fit(Exp::new(1.0).unwrap(), |coins| {
        draws::exponential(coins).min(7.7)
    });
    assert!(too_wide < 1e-4 && tail_cut < 1e-4);
}

/// Rows of revision 1 were drawn with `rand_distr`, and can be replayed only
/// for as long as this holds.
#[test]
fn draws_use_their_coins_as_rand_distr_does() {
    let (mut ours, mut theirs) = (Pcg64Mcg::new(3), Pcg64Mcg::new(3));
    for shape in [1.0, 2.0, 1e6, 1e30].into_iter().cycle().take(400_000) {
        let gamma = rand_distr::Gamma::new(shape, 1.0).unwrap();
        assert_close(draws::gamma(&mut ours, shape), theirs.sample(gamma), 1e-9);
    }
}

#[test]
fn tails_match_statrs() {
    for freedom in [1.0, 2.0, 3.0, 9.0, 50.0, 999.0] {
        for t in [0.0, 0.01, 0.7, 2.0, 5.0, 30.0] {
            let theirs = StudentsT::new(0.0, 1.0, freedom).unwrap().sf(t);
            assert_close(student_tail(t, freedom), theirs, 1e-9);
        }
        for share in [0.0, 0.1, 0.9, 1.0, 1.1, 3.0] {
            let theirs = ChiSquared::new(freedom).unwrap().sf(share * freedom);
            assert_close(chi_squared_tail(share * freedom, freedom), theirs, 1e-9);
        }
    }
    assert_close(chi_squared_tail(1000.0, 2.0), exp(-500.0), 1e-12);
    assert_close(normal_tail(Z_95), 0.025, 1e-14);
}

#[test]
fn intervals_match_published_tables() {
    for (count, quantile) in [
        (2.0, 12.7062),
        (11.0, 2.2281),
        (121.0, 1.9799),
        (1001.0, 1.9623),
        (1e9, 1.96),
    ] {
        assert!((student(Z_95, count) - quantile).abs() < 1e-4, "{count}");
    }
    // One degree of freedom is Cauchy's distribution.
    let far = 1.0 / (std::f64::consts::PI * normal_tail(4.417)).tan();
    assert_close(student(4.417, 2.0), far, 1e-12);
    assert_eq!(student(0.0, 5.0), 0.0);
    // Newcombe (1998), Table II.
    let (low, high) = wilson(81.0 / 263.0, 263.0, Z_95);
    assert!((low - 0.2553).abs() < 1e-4 && (high - 0.3662).abs() < 1e-4);
    assert!((wilson(0.0, 20.0, Z_95).1 - 0.1611).abs() < 1e-4);
}

#[test]
fn merging_keeps_a_small_variance_under_a_huge_mean() {
    let mut first: Moments = [1e12 + 1.0, 1e12 + 2.0].into_iter().collect();
    first.merge([1e12 + 3.0, 1e12 + 4.0, 1e12 + 5.0].into_iter().collect());
    assert_eq!(
        (first.mean, first.deviation()),
        (1e12 + 3.0, Some(2.5_f64.sqrt()))
    );
}

#[test]
fn one_pooled_cell_is_no_test() {
    assert_eq!(pearson_two_samples([[500.0, 500.0]]), None);
    assert_eq!(pearson_two_samples([[12.0, 0.0], [0.0, 12.0]]), None);
    assert_eq!(pearson_two_samples([[0.0, 500.0], [0.0, 500.0]]), None);
    assert_eq!(pearson_two_samples([]), None);
    assert_eq!(pearson_fit([[0.0, 995.0], [1000.0, 5.0]]), None);
    assert!(pearson_two_samples([[20.0, 0.0], [0.0, 20.0]]).unwrap() < 1e-9);
}

#[test]
#[should_panic(expected = "too many to count")]
fn a_binomial_that_would_not_fit_is_no_plausible_number() {
    draws::binomial(&mut Pcg64Mcg::new(1), exp2(100.0), 0.25);
}
