//! The building blocks, against exact distributions.

use elect_algorithms::{Basic, Constants, PhaseTwo};
use elect_channel::Coins;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use statrs::distribution::{Binomial, Discrete, DiscreteCDF, Poisson};

use super::{LEVEL, fits};
use crate::law::{Law, Sampler};
use crate::listening::Listening;
use crate::phase_one::PhaseOne;
use elect_maths::draws::{binomial, multinomial};

fn sample(count: usize, mut draw: impl FnMut(&mut Coins) -> u64) -> Vec<u64> {
    let mut coins = elect_channel::Streams::new(1, "samplers").trial(0);
    (0..count).map(|_| draw(&mut coins)).collect()
}

fn phase_one(slots: u64, listens: u64) -> PhaseOne {
    PhaseOne::new(Basic::new(
        Constants::new(slots / 2, listens, 0.9, PhaseTwo::Tournament).unwrap(),
        2,
    ))
}

#[test]
fn binomials_are_exact_for_ordinary_sizes() {
    for (trials, chance) in [
        (1, 0.3),
        (7, 0.5),
        (40, 0.93),
        (100, 0.239),
        (100, 0.241),
        (5000, 0.37),
        (1 << 20, 0.77),
    ] {
        let (law, draws) = (
            Binomial::new(chance, trials).unwrap(),
            sample(400_000, |c| binomial(c, trials as f64, chance)),
        );
        // `statrs` stops its continued fraction early, so its `cdf` is wrong at a million trials.
        let sums = (0..=trials).scan(0.0, |sum, k| {
            *sum += law.pmf(k);
            Some(*sum)
        });
        let at_most: Vec<f64> = sums.collect();
        assert!(
            fits(&draws, |k| at_most[k as usize]) > LEVEL,
            "{trials}, {chance}"
        );
    }
}

#[test]
fn binomials_have_no_bias_for_huge_numbers_of_trials() {
    for trials in [1e12, 7e15, 9.1e15, 1.9e19, 1.2e30] {
        for mean in [0.003, 1.0, 1.3, 23.7, 24.3, 3001.7] {
            let (law, draws) = (
                Poisson::new(mean).unwrap(),
                sample(200_000, |c| binomial(c, trials, mean / trials)),
            );
            assert!(fits(&draws, |k| law.cdf(k)) > LEVEL, "{trials}, {mean}");
        }
    }
}

#[test]
fn the_fit_test_notices_a_mean_that_is_two_percent_off() {
    let (law, draws) = (
        Poisson::new(1.0).unwrap(),
        sample(200_000, |c| binomial(c, 7e15, 1.02 / 7e15)),
    );
    assert!(fits(&draws, |k| law.cdf(k)) < LEVEL);
}

#[test]
fn each_class_of_a_multinomial_is_binomial() {
    let weights = [0.0, 0.1, 0.0, 0.6, 0.3, 0.0];
    for (count, class) in [(3, 1), (3, 4), (200, 1), (200, 3)] {
        let draws = sample(100_000, |coins| {
            let mut counts = [0; 6];
            multinomial(coins, count, &weights, |class, share| {
                counts[class] += share
            });
            assert_eq!(counts[1] + counts[3] + counts[4], count);
            counts[class]
        });
        assert!(
            fits(&draws, |k| Binomial::new(weights[class], count)
                .unwrap()
                .cdf(k))
                > LEVEL
        );
    }
}

#[test]
fn lone_slots_follow_the_occupancy_chain() {
    for (slots, crowd) in [
        (2, 2),
        (4, 9),
        (18, 20),
        (40, 170),
        (40, 260),
        (150, 150),
        (160, 900),
    ] {
        // chances[empty][lone], one call at a time.
        let mut chances = vec![vec![0.0; slots + 2]; slots + 1];
        chances[slots][0] = 1.0;
        for _ in 0..crowd {
            let mut next = vec![vec![0.0; slots + 2]; slots + 1];
            for (empty, lone) in
                (0..=slots).flat_map(|empty| (0..=slots - empty).map(move |lone| (empty, lone)))
            {
                let chance = chances[empty][lone] / slots as f64;
                next[empty.saturating_sub(1)][lone + 1] += chance * empty as f64;
                next[empty][lone.saturating_sub(1)] += chance * lone as f64;
                next[empty][lone] += chance * (slots - empty - lone) as f64;
            }
            chances = next;
        }
        let phase = phase_one(slots as u64, 1);
        let draws = sample(300_000, |coins| phase.lone_slots(coins, crowd));
        let at_most = |k: u64| {
            chances
                .iter()
                .map(|row| row[..=k as usize].iter().sum::<f64>())
                .sum()
        };
        assert!(fits(&draws, at_most) > LEVEL, "{slots}, {crowd}");
    }
}

#[test]
fn a_device_spends_the_same_by_counts_as_one_by_one() {
    for (slots, listens, lone, own) in [
        (200, 30, 60, None),
        (200, 30, 1, Some(0)),
        (6, 9, 4, Some(2)),
        (4, 2, 4, Some(3)),
        (18, 1, 5, None),
        (5000, 7, 900, Some(3)),
    ] {
        let phase = phase_one(slots, listens);
        let (law, mut listening) = (
            phase.energy_law(lone - u64::from(own.is_some())),
            Listening::new(&phase, lone),
        );
        let draws = sample(200_000, |coins| listening.next_device(coins, own) as u64);
        assert!(
            fits(&draws, |k| law[..=k as usize].iter().sum()) > LEVEL,
            "{slots}, {listens}, {lone}"
        );
    }
}

/// The largest of m draws from Binomial(4000, 1/2), with m far past what an `f64` holds.
#[test]
fn the_maximum_is_right_deep_in_the_tail() {
    let ln_choose = |k: u64| {
        statrs::function::factorial::ln_binomial(4000, k) - 4000.0 * std::f64::consts::LN_2
    };
    for ln_count in [0.0, 3.0, 200.0, 260.0, 900.0, 2000.0] {
        let sampler = Sampler::new(Law::new(0, &[0.5, 0.5]).times(4000, -100.0 - ln_count));
        let draws = sample(50_000, |coins| sampler.draw_max(coins, ln_count));
        let at_most = |k: u64| {
            let expected_above: f64 = (k + 1..=4000)
                .map(|j| elect_maths::exp(ln_choose(j) + ln_count))
                .sum();
            if ln_count < 30.0 {
                elect_maths::powf(
                    1.0 - expected_above / elect_maths::exp(ln_count),
                    elect_maths::exp(ln_count),
                )
            } else {
                elect_maths::exp(-expected_above)
            }
        };
        assert!(fits(&draws, at_most) > LEVEL, "{ln_count}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_binomial_is_within_its_range(trials in 0..5000_u64, chance in 0.0..=1.0_f64, seed: u128) {
        prop_assert!(binomial(&mut Coins::new(seed), trials as f64, chance) <= trials);
        prop_assert_eq!(binomial(&mut Coins::new(seed), trials as f64, 1.0), trials);
    }

    #[test]
    fn an_energy_law_sums_to_one(half_slots in 1..300_u64, listens in 1..=100_u64, share in 0.0..1.0_f64) {
        let law = phase_one(2 * half_slots, listens).energy_law((share * (2 * half_slots) as f64) as u64);
        prop_assert!((law.iter().sum::<f64>() - 1.0).abs() < 1e-12 && law.iter().all(|&chance| chance >= 0.0));
    }
}
