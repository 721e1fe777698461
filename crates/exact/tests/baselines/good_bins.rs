//! `good-bins`, against throwing the balls one by one.

use elect_algorithms::baselines::GoodBinsPlan;
use elect_channel::{Coins, Options, Outcome};
use elect_exact::compute;
use elect_maths::statistics::pearson_fit;
use elect_maths::{exp, exp2};
use rand::RngExt;

use crate::support::{assert_near, computed, point};

/// The chance of no lone ball, by a chain on the good bins with one ball and
/// with more.
fn by_chain(n: usize, plan: &GoodBinsPlan) -> f64 {
    let (bins, good) = (plan.allowed as f64, plan.good as f64);
    let mut chances = vec![vec![0.0; n + 2]; n + 2];
    chances[0][0] = 1.0;
    for thrown in 0..n {
        let mut next = vec![vec![0.0; n + 2]; n + 2];
        for lone in 0..=thrown {
            for full in 0..=(thrown - lone) / 2 {
                let each = chances[lone][full] / bins;
                next[lone][full] += each * (bins - good + full as f64);
                next[lone + 1][full] += each * (good - (lone + full) as f64);
                next[lone.saturating_sub(1)][full + 1] += each * lone as f64;
            }
        }
        chances = next;
    }
    chances[0].iter().sum()
}

#[test]
fn the_chance_of_no_id_keeps_its_digits_where_it_is_tiny() {
    let mut coins = Coins::new(13);
    let mut least: f64 = 1.0;
    for _ in 0..150 {
        let n = coins.random_range(2..120);
        let most_bits = if coins.random() { 8.0 } else { 32.0 };
        let bins = (exp2(coins.random_range(1.0..most_bits)) as u64).to_string();
        let good = ["0.2", "0.5", "0.97"][coins.random_range(0..3)];
        let (setup, size) = point(
            "good-bins",
            &n.to_string(),
            &[("bins", &bins), ("good", good)],
        );
        let truth = by_chain(n, setup.plan().unwrap());
        let ours = compute(&setup, &size);
        assert_near(ours.failure_probability().unwrap(), truth, 1e-9);
        least = least.min(truth);
    }
    assert!(least < 1e-100);
}

#[test]
fn the_extremes_have_their_closed_forms() {
    let all_good = [
        ("bins", "2^32"),
        ("good", "0.9999999999999"),
        ("barred", "1e-11"),
    ];
    // Two or three balls must share one bin, and four may make two pairs.
    for (n, truth) in [
        ("2", exp2(-32.0)),
        ("3", exp2(-64.0)),
        ("4", 3.0 * exp2(-64.0)),
    ] {
        let ours = computed("good-bins", n, &all_good).failure_probability();
        assert_near(ours.unwrap(), truth, 1e-8);
    }
    // Among so many bins, 400 good ones are all but independent.
    let few_good = [("bins", "4e9"), ("good", "1e-7"), ("barred", "1e-11")];
    let ours = computed("good-bins", "4e9", &few_good).failure_probability();
    assert_near(ours.unwrap(), elect_maths::powi(1.0 - exp(-1.0), 400), 1e-5);
    let crowded = computed("good-bins", "2^2^48", &[("bins", "100")]);
    assert_near(crowded.failure_probability().unwrap(), 1.0, 1e-15);
    let below_the_floats = computed("good-bins", "1e6", &[("bins", "1e7")]);
    assert!(below_the_floats.failure.unwrap().high < 1e-300);
    assert_eq!(below_the_floats.failure_probability(), None);
}

#[test]
fn the_device_engine_fails_as_often() {
    let (setup, n) = point("good-bins", "6", &[("bins", "23")]);
    let ours = compute(&setup, &n);
    let mut coins = Coins::new(14);
    let (trials, mut failed) = (100_000, 0.0);
    for _ in 0..trials {
        let trial = setup.run(6, &mut coins, Options::default()).unwrap().trial;
        assert_eq!(ours.rounds_expected(), Some(trial.rounds.get() as f64));
        failed += f64::from(trial.outcome == Outcome::Failed);
    }
    let trials = f64::from(trials);
    let fit = |p: f64| pearson_fit([[failed, trials * p], [trials - failed, trials * (1.0 - p)]]);
    let failure = ours.failure_probability().unwrap();
    assert!(fit(failure).unwrap() > 1e-5);
    assert!(fit(1.1 * failure).unwrap() < 1e-5);
}
