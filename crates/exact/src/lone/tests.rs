//! The bounds, against brute force at small sizes.

use std::f64::consts::LN_2;

use elect_algorithms::Size;
use elect_algorithms::baselines::{LadderPlan, UniformShape};
use elect_algorithms::catalogue::{Setup, find};
use elect_algorithms::plan::UniformPlan;
use elect_channel::{Options, Streams};
use elect_maths::{exp, exp2, ln_1p, powi};

use super::{certificate, compute, hitting};

fn setup(n: &str, keys: &[(&'static str, &str)]) -> Setup {
    let n: Size = n.parse().unwrap();
    find("decay-ladder").unwrap().setup(&n, keys).unwrap()
}

fn plan_of(setup: &Setup) -> LadderPlan {
    match setup.plan::<UniformPlan>().unwrap().shape() {
        UniformShape::Ladder(plan) => plan,
        shape => panic!("{shape:?}"),
    }
}

fn plan(n_max: u32, rounds: u32) -> LadderPlan {
    let (n_max, rounds) = (n_max.to_string(), rounds.to_string());
    plan_of(&setup(&n_max, &[("ladder_rounds", &rounds)]))
}

fn promised(n_max: u32) -> impl Iterator<Item = u32> {
    (2..=n_max).filter(move |&n| u64::from(n).pow(2) >= n_max.into())
}

fn lone(n: f64, p: f64) -> f64 {
    n * p * exp((n - 1.0) * ln_1p(-p))
}

fn chance_of_pass(plan: &LadderPlan, n: u32) -> f64 {
    let mut failure = 1.0;
    for round in 0..plan.ladder.rounds {
        failure *= 1.0 - lone(n.into(), exp2(-plan.ladder.exponent_of(round)));
    }
    1.0 - failure
}

fn worst_size(plan: &LadderPlan, n_max: u32) -> (u32, f64) {
    let chances = promised(n_max).map(|n| (n, chance_of_pass(plan, n)));
    chances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

#[test]
fn the_guarantee_is_just_below_the_worst_of_all_sizes() {
    for n_max in [2, 3, 5, 16, 17, 1000, 50_000] {
        for rounds in [1, 2, 3, 12] {
            let plan = plan(n_max, rounds);
            let (bounds, (_, worst)) = (compute(&plan).chance, worst_size(&plan, n_max));
            let is_close = bounds.low > 0.995 * worst;
            assert!(bounds.contains(worst) && is_close, "{plan:?}: {worst}");
        }
    }
}

#[test]
fn the_certificate_is_just_above_the_best_of_all_probabilities() {
    for (n_max, spacing) in [(2, 1.0), (7, 1.0), (99, 2.0), (50_000, 1.0), (50_000, 4.0)] {
        let log2_sizes = certificate::log2_sizes(plan(n_max, 1).promise, spacing);
        let mut best = 0.0_f64;
        for step in 1..20_000 {
            let p = exp2(-f64::from(step) / 1000.0);
            let sum: f64 = log2_sizes.iter().map(|&x| lone(exp2(x), p)).sum();
            best = best.max(sum / log2_sizes.len() as f64);
        }
        let bound = certificate::best_mean_chance(&log2_sizes);
        assert!(best <= bound && bound < 1.0003 * best, "{n_max}: {bound}");
        for n in log2_sizes.into_iter().map(exp2) {
            assert!(promised(n_max).any(|whole| (f64::from(whole) - n).abs() < 1e-9));
        }
    }
}

/// A device picks one of the four ways to act in two rounds, with any chances.
#[test]
fn no_way_to_tie_two_rounds_together_beats_the_certificate() {
    const N_MAX: u32 = 256;
    let chances: Vec<f64> = (0..40).map(|i| exp2(-2.0 - f64::from(i) / 4.0)).collect();
    let mut best = 0.0_f64;
    for &first in &chances {
        for &second in &chances {
            for both in [0.0, first * second, first.min(second)] {
                let neither = 1.0 - first - second + both;
                let apart = (first - both) * (second - both);
                let mut worst = 1.0_f64;
                for n in promised(N_MAX) {
                    let (rest, n) = (powi(neither, n as i32 - 2), f64::from(n));
                    let twice = n * rest * (both * neither + (n - 1.0) * apart);
                    worst = worst.min(lone(n, first) + lone(n, second) - twice);
                }
                best = best.max(worst);
            }
        }
    }
    let high = compute(&plan(N_MAX, 2)).chance.high;
    assert!(0.8 * high < best && best <= high, "{best} against {high}");
}

#[test]
fn the_tuned_pair_of_rounds_is_as_good_as_any_on_a_grid() {
    let tuned = compute(&plan(1024, 2)).chance.low;
    let chances: Vec<f64> = (32..96).map(|i| exp2(-f64::from(i) / 8.0)).collect();
    for &first in &chances {
        for &second in &chances {
            let failure = |n: u32| (1.0 - lone(n.into(), first)) * (1.0 - lone(n.into(), second));
            assert!(promised(1024).any(|n| 1.0 - failure(n) < 1.002 * tuned));
        }
    }
}

#[test]
fn the_devices_have_the_guaranteed_chance_at_the_worst_size() {
    const TRIALS: u64 = 20_000;
    let plan = plan(40, 2);
    let (n, _) = worst_size(&plan, 40);
    let setup = setup(&n.to_string(), &[("n_max", "40"), ("ladder_rounds", "2")]);
    let streams = Streams::new(1, "ladder");
    let mut in_one_pass = 0.0;
    for trial in 0..TRIALS {
        let election = setup.run(n as usize, &mut streams.trial(trial), Options::default());
        in_one_pass += f64::from(election.unwrap().trial.rounds.get() <= 2);
    }
    // Four standard errors.
    let margin = 2.0 / (TRIALS as f64).sqrt();
    assert!((in_one_pass / TRIALS as f64 - compute(&plan).chance.low).abs() < margin);
}

#[test]
fn the_default_ladder_is_proved_to_reach_the_lemmas_chance() {
    for step in 0..24 {
        let n_max = format!("2^{}", exp2(f64::from(step) * 0.37));
        let bounds = compute(&plan_of(&setup(&n_max, &[])));
        let high = bounds.rounds_high.expect(&n_max);
        assert!(bounds.rounds_low <= high && high <= bounds.rounds_low * 3 / 2 + 1);
        assert!(bounds.hitting_fraction.value_within(1e-6).is_some());
    }
}

#[test]
fn the_hitting_fraction_is_that_of_all_sets_against_all_sets() {
    for ids in 2..=11_u32 {
        let sizes: Vec<u32> = promised(ids).filter(|n| n.is_power_of_two()).collect();
        let mut best = 0.0_f64;
        for senders in 0..1_u32 << ids {
            let mut sum = 0.0;
            for &size in &sizes {
                let (mut sets, mut hit) = (0.0, 0.0);
                for set in (0..1_u32 << ids).filter(|set| set.count_ones() == size) {
                    sets += 1.0;
                    hit += f64::from((set & senders).count_ones() == 1);
                }
                sum += hit / sets;
            }
            best = best.max(sum / sizes.len() as f64);
        }
        let ours = hitting::fraction(plan(ids, 1).promise);
        assert!(ours.contains(best) && ours.high < 1.000_001 * best, "{ids}");
    }
}

#[test]
fn the_hitting_fraction_has_its_closed_forms_at_large_sizes() {
    // One ID does best at a power of two, and two at 4/3 of one.
    for (n_max, truth) in [("2^1000", 2.0 / 501.0), ("1537228672809129301", 1.5 / 30.0)] {
        let ours = hitting::fraction(plan_of(&setup(n_max, &[])).promise);
        assert!(ours.contains(truth) && ours.high < 1.000_001 * truth);
    }
    let just_below = plan_of(&setup("1152921504606846975", &[])).promise;
    assert_eq!((just_below.floor_log2, just_below.ceil_log2), (59, 60));
}

#[test]
fn the_poisson_sum_is_below_its_constant() {
    for shift in 0..100 {
        let senders = (-60..10).map(|j| exp2(f64::from(j) + f64::from(shift) / 100.0));
        let sum: f64 = senders.map(|senders| senders * exp(-senders)).sum();
        assert!((sum * LN_2 - 1.0).abs() < 1e-5 && sum < hitting::POISSON_SUM);
    }
}

#[test]
fn a_size_outside_the_promise_is_refused() {
    let ladder = find("decay-ladder").unwrap();
    for (n, n_max, is_allowed) in [
        (10, "100", true),
        (10, "101", false),
        (101, "100", false),
        (10, "2^65537", false),
    ] {
        let blamed = ladder.setup(&n.into(), &[("n_max", n_max)]).err();
        let expected = (!is_allowed).then_some("n_max");
        assert_eq!(blamed.map(|refusal| refusal.key), expected);
    }
}
