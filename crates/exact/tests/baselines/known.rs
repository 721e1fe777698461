//! The always-awake baselines, against closed forms and plain sums.

use elect_algorithms::baselines::Search;
use elect_exact::Interval;
use elect_maths::{exp, exp_m1, exp2, ln_1p, powi};

use crate::support::{above, assert_near, computed, depth, mean, silence_and_lone};

const RECEIVER_CD: (&str, &str) = ("model", "Receiver-CD");

#[test]
fn aloha_is_geometric_in_every_model() {
    for n in [2, 3, 1000] {
        let steps = powi(1.0 - 1.0 / f64::from(n), 1 - n);
        let n = n.to_string();
        assert_near(mean("aloha", &n, &[]), steps, 1e-11);
        assert_near(mean("aloha", &n, &[("model", "Strong-CD")]), steps, 1e-11);
        let echoed = computed("aloha", &n, &[RECEIVER_CD]);
        assert_near(echoed.rounds_expected().unwrap(), 2.0 * steps + 1.0, 1e-11);
        assert_near(above(&echoed, 401), powi(1.0 - 1.0 / steps, 200), 1e-9);
        assert_eq!(echoed.failure_probability(), Some(0.0));
    }
    assert_near(mean("aloha", "2^2^48", &[]), exp(1.0), 1e-12);
}

#[test]
fn a_far_wrong_estimate_gives_a_huge_mean_but_never_an_infinite_one() {
    let two = [("estimate", "2")];
    assert_near(mean("aloha", "1000", &two), exp2(1000.0) / 1000.0, 1e-9);
    let too_high = mean("aloha", "2", &[("estimate", "2^200")]);
    assert_near(too_high, exp2(199.0), 1e-9);
    let only_halves = mean("decay", "100", &[("n_max", "2")]);
    assert_near(only_halves, exp2(100.0) / 100.0, 1e-9);
    for past_the_floats in [
        computed("aloha", "2000", &two),
        computed("aloha", "2", &[("estimate", "2^2^48")]),
        computed("decay", "2^2^48", &[("n_max", "2^20"), RECEIVER_CD]),
    ] {
        let Interval { low, high } = past_the_floats.mean.unwrap();
        assert!(low > 1e300 && low.is_finite() && high.is_infinite());
        assert_eq!(past_the_floats.rounds_expected(), None);
    }
}

#[test]
fn decay_is_the_sum_over_its_steps() {
    for (n, cycle) in [(2_u64, 1), (7, 3), (7, 300), (1000, 8), (1 << 40, 45)] {
        let n_max = format!("2^{cycle}");
        let ours = computed("decay", &n.to_string(), &[("n_max", &n_max)]);
        let mut running = vec![1.0];
        for step in 0..200_000 {
            let (_, lone) = silence_and_lone(n as f64, (step % cycle + 1) as f64);
            running.push(running[step] * (1.0 - lone));
        }
        assert_near(ours.rounds_expected().unwrap(), running.iter().sum(), 1e-9);
        for step in ours.tail.steps() {
            let truth = running[step.rounds.get() as usize];
            assert_near(exp2(step.log2_above), truth, 1e-8);
        }
    }
}

#[test]
fn the_sweep_may_never_halt() {
    for (repeats, never) in [("1", 0.026_727_7), ("2", 0.000_714_370)] {
        let ours = computed("monte-carlo-sweep", "2", &[("repeats", repeats)]);
        assert_near(ours.failure_probability().unwrap(), never, 2e-6);
        assert_near(exp2(depth(&ours)), never, 2e-6);
    }
    let mut ln_never = 0.0;
    for i in (1..200).map(f64::from) {
        ln_never += 3.0 * i * ln_1p(-silence_and_lone(1e9, i).1);
    }
    let ours = computed("monte-carlo-sweep", "1e9", &[("repeats", "3")]);
    assert_near(ours.failure_probability().unwrap(), exp(ln_never), 1e-9);
    for name in [
        "monte-carlo-sweep",
        "monte-carlo-log-star",
        "monte-carlo-log-log-star",
    ] {
        for n in ["2", "2^8192", "2^2^48"] {
            assert_eq!(mean(name, n, &[]), f64::INFINITY);
        }
    }
    // It is too small for a float, but it is not 0.
    let tiny = computed("monte-carlo-sweep", "2^8192", &[]);
    assert_eq!(tiny.failure_probability(), None);
}

#[test]
fn halving_is_the_chain_of_its_candidates() {
    for n in [2, 3, 4, 5, 13, 14, 100] {
        let ours = computed("halving", &n.to_string(), &[]);
        let mut candidates = vec![0.0; n + 1];
        candidates[n] = 1.0;
        let mut sum = 1.0;
        for round in 1..=250 {
            let mut next = vec![0.0; n + 1];
            for (m, chance) in candidates.iter().enumerate().skip(2) {
                let mut share = chance * exp2(-(m as f64));
                next[m] += share;
                for (senders, entry) in next.iter_mut().enumerate().take(m + 1).skip(1) {
                    share *= (m + 1 - senders) as f64 / senders as f64;
                    *entry += share;
                }
            }
            candidates = next;
            let running: f64 = candidates[2..].iter().sum();
            assert_near(above(&ours, round), running, 1e-11);
            sum += running;
        }
        assert_near(ours.rounds_expected().unwrap(), sum, 1e-11);
    }
    let huge = computed("halving", "2^2^20", &[]);
    assert_near(huge.rounds_expected().unwrap() - exp2(20.0), 0.5, 1e-4);
    assert_near(above(&huge, 1 << 20), 1.0 - 1.0 / exp_m1(1.0), 1e-11);
}

/// The mean of min(steps, `horizon`), and the chance of more, from `search` on.
fn willard_until(search: Search, n: f64, horizon: f64) -> (f64, f64) {
    let exponent = search.exponent() as f64;
    if exponent > 128.0 {
        return (0.0, 0.0);
    }
    let (silence, lone) = silence_and_lone(n, exponent);
    if let Search::Found(_) = search {
        let ln_above = horizon * ln_1p(-lone.max(1e-300));
        return (-exp_m1(ln_above) / lone.max(1e-300), exp(ln_above));
    }
    let quiet = willard_until(search.next(false), n, horizon - 1.0);
    let loud = willard_until(search.next(true), n, horizon - 1.0);
    // Where the difference would be all rounding, pairs are all the collisions.
    let senders = n * exp2(-exponent);
    let collision = if senders < 1e-5 {
        senders * senders * (1.0 - 1.0 / n) / 2.0
    } else {
        1.0 - silence - lone
    };
    (
        1.0 + silence * quiet.0 + collision * loud.0,
        silence * quiet.1 + collision * loud.1,
    )
}

#[test]
fn willard_has_its_mean_without_the_horizon() {
    let ours = computed("willard", "2^20", &[]);
    assert_near(ours.rounds_expected().unwrap(), 10.460_24, 5e-7);
    let (censored, _) = willard_until(Search::START, exp2(20.0), 65_536.0);
    assert_near(censored, 10.404_43, 5e-7);
    for n in [2.0, 3.0, 100.0, 777.0] {
        let (steps, _) = willard_until(Search::START, n, 1e300);
        let ours = computed("willard", &n.to_string(), &[]);
        assert_near(ours.rounds_expected().unwrap(), steps, 1e-8);
        let echoed = mean("willard", &n.to_string(), &[RECEIVER_CD]);
        assert_near(echoed, 2.0 * steps + 1.0, 1e-8);
        for step in ours.tail.steps().iter().skip(20).step_by(20).take(20) {
            let (_, truth) = willard_until(Search::START, n, step.rounds.get() as f64);
            assert_near(exp2(step.log2_above), truth, 1e-4);
        }
    }
}

#[test]
fn every_las_vegas_baseline_has_a_mean_and_a_deep_tail_at_every_size() {
    for name in ["aloha", "decay", "halving", "willard", "nakano-olariu"] {
        for n in ["2", "3", "2049", "10^15", "10^1200", "2^5000.3", "2^2^48"] {
            let ours = computed(name, n, &[]);
            let mean = ours.rounds_expected().unwrap();
            // A freak silence can make `willard` outlast the round numbers.
            let outlasts = ours.tail.steps().last().unwrap().rounds.get() > 1 << 127;
            let is_deep = depth(&ours) < -256.0 || (name == "willard" && outlasts);
            assert!(mean.is_finite() && is_deep, "{name} {n}");
            assert_eq!(ours.failure_probability(), Some(0.0));
        }
    }
}
