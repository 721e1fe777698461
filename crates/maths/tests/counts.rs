//! Binomial and multinomial draws, against exact distributions.

use elect_maths::draws::{binomial, multinomial};
use elect_maths::statistics::pearson_fit;
use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{Binomial, Discrete, Poisson};

/// Correct draws fail one test in a million, whatever the seed.
const LEVEL: f64 = 1e-6;

fn sample(count: usize, mut draw: impl FnMut(&mut Pcg64Mcg) -> u64) -> Vec<u64> {
    let mut coins = Pcg64Mcg::new(1);
    (0..count).map(|_| draw(&mut coins)).collect()
}

/// Pearson's p-value for `sample` against `exact`. Too few draws to test are a
/// failure.
///
/// It sums the probabilities, since `statrs` stops its continued fraction
/// early, and so has a wrong `cdf` at a million trials.
fn fit(sample: &[u64], exact: &impl Discrete<u64, f64>) -> f64 {
    let size = sample.len() as f64;
    let most = *sample.iter().max().unwrap();
    let mut cells = Vec::new();
    let mut expected_above = size;
    for value in 0..=most {
        let expected = size * exact.pmf(value);
        cells.push([0.0, expected]);
        expected_above -= expected;
    }
    // The values that never came up count too, or a short tail would pass.
    cells.push([0.0, expected_above.max(0.0)]);
    for &value in sample {
        cells[value as usize][0] += 1.0;
    }
    pearson_fit(cells).expect("enough draws for a test")
}

#[test]
fn binomials_are_exact_for_ordinary_sizes() {
    for (trials, chance) in [
        (1, 0.3),
        (7, 0.5),
        (40, 0.93),
        // Either side of the mean at which the method changes.
        (100, 0.239),
        (100, 0.241),
        (5000, 0.37),
        (1 << 20, 0.77),
    ] {
        let draws = sample(400_000, |coins| binomial(coins, trials as f64, chance));
        let p_value = fit(&draws, &Binomial::new(chance, trials).unwrap());
        assert!(p_value > LEVEL, "{trials}, {chance}: {p_value:e}");
    }
}

#[test]
fn binomials_have_no_bias_for_huge_numbers_of_trials() {
    for trials in [1e12, 7e15, 9.1e15, 1.9e19, 1.2e30] {
        for mean in [0.003, 1.0, 1.3, 23.7, 24.3, 3001.7] {
            let draws = sample(200_000, |coins| binomial(coins, trials, mean / trials));
            let p_value = fit(&draws, &Poisson::new(mean).unwrap());
            assert!(p_value > LEVEL, "{trials}, {mean}: {p_value:e}");
        }
    }
}

#[test]
fn the_fit_notices_a_mean_that_is_two_percent_off_and_a_missing_tail() {
    let exact = Poisson::new(1.0).unwrap();
    let biased = sample(200_000, |coins| binomial(coins, 7e15, 1.02 / 7e15));
    assert!(fit(&biased, &exact) < LEVEL);
    let capped = sample(200_000, |coins| binomial(coins, 7e15, 1.0 / 7e15).min(5));
    assert!(fit(&capped, &exact) < LEVEL);
}

#[test]
fn a_binomial_is_within_its_range() {
    let mut coins = Pcg64Mcg::new(1);
    for trials in 0..5000_u64 {
        let chance = coins.random();
        assert!(binomial(&mut coins, trials as f64, chance) <= trials);
        assert_eq!(binomial(&mut coins, trials as f64, 0.0), 0);
        assert_eq!(binomial(&mut coins, trials as f64, 1.0), trials);
    }
}

/// Three items are dealt one by one, and 200 by binomial draws.
#[test]
fn each_class_of_a_multinomial_is_binomial() {
    let weights = [0.0, 0.1, 0.0, 0.6, 0.3, 0.0];
    for (items, class) in [(3, 1), (3, 4), (200, 1), (200, 3)] {
        let draws = sample(100_000, |coins| {
            let mut counts = [0; 6];
            multinomial(coins, items, &weights, |class, share| {
                counts[class] += share;
            });
            assert_eq!(counts[1] + counts[3] + counts[4], items);
            counts[class]
        });
        let p_value = fit(&draws, &Binomial::new(weights[class], items).unwrap());
        assert!(p_value > LEVEL, "{items}, {class}: {p_value:e}");
    }
}
