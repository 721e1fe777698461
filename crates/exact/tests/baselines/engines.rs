//! The sampled times of both engines fit the computed tail, at sizes and keys
//! that are picked at random.

use elect_algorithms::Size;
use elect_algorithms::baselines::Detection;
use elect_algorithms::catalogue::Setup;
use elect_channel::{Coins, Options, Outcome, Round, Streams, Trial};
use elect_cohort::Cohort;
use elect_exact::{Tail, compute};
use elect_maths::exp2;
use elect_maths::statistics::pearson_fit;
use rand::RngExt;
use rayon::prelude::*;

use crate::own_protocols::BACKOFF;
use crate::support::point;

/// All the fits together fail by chance once in 3000 seeds.
const LEAST_P_VALUE: f64 = 1e-5;
/// The control raises every hazard by this over √trials: 4% for 10^5 trials.
const CONTROL: f64 = 13.0;
/// A cell holds at least this share of the trials that reach it. Fewer cells
/// give the test more power.
const LEAST_SHARE: f64 = 0.2;
const NAMES: [&str; 9] = [
    "aloha",
    "decay",
    "halving",
    "willard",
    "nakano-olariu",
    "monte-carlo-sweep",
    "lavault independent",
    "lavault once",
    "backoff",
];

/// `name` at about 2^`log2_n` devices, with keys at random.
fn random_point(name: &str, log2_n: f64, coins: &mut Coins) -> (Setup, Size) {
    let n = format!("2^{log2_n}");
    let near_n = format!("2^{}", (log2_n + coins.random_range(-1.0..2.0)).max(1.0));
    let model = ["Receiver-CD", "Strong-CD", "Sender-CD"][coins.random_range(0..3)];
    let (detection, hearing) = match coins.random() {
        true => (Detection::StrongCd, "Strong-CD"),
        false => (Detection::ReceiverCd, "Receiver-CD"),
    };
    let repeats = coins.random_range(1..4).to_string();
    let alpha = format!("{:.2}", coins.random_range(1.05..2.0));
    match name.split_once(' ').unwrap_or((name, "")) {
        ("aloha", _) => point(name, &n, &[("estimate", &near_n), ("model", model)]),
        ("decay", _) => point(name, &n, &[("n_max", &near_n), ("model", model)]),
        ("halving", _) => point(name, &n, &[]),
        ("monte-carlo-sweep", _) => point(name, &n, &[("repeats", &repeats)]),
        ("lavault", waking) => point("lavault", &n, &[("alpha", &alpha), ("waking", waking)]),
        ("backoff", _) => (Setup::uniform(BACKOFF, detection), n.parse().unwrap()),
        _ => point(name, &n, &[("model", hearing)]),
    }
}

/// The p-value of `trials`, if each hazard is `scale` times that of `tail`.
fn fit(trials: &[Trial], tail: &Tail, scale: f64) -> f64 {
    let censored = trials.iter().filter(|t| t.outcome == Outcome::Censored);
    let seen_until = censored.map(|t| t.rounds).min().unwrap_or(Round::HORIZON);
    let mut times: Vec<Round> = trials.iter().map(|trial| trial.rounds).collect();
    times.sort();
    let total = times.len() as f64;
    let (mut cells, mut running, mut expected) = (Vec::new(), total, total);
    for step in tail.steps().iter().filter(|step| step.rounds < seen_until) {
        let above = total * exp2(scale * step.log2_above);
        if above < (1.0 - LEAST_SHARE) * expected {
            let longer = total - times.partition_point(|&time| time <= step.rounds) as f64;
            cells.push([running - longer, expected - above]);
            (running, expected) = (longer, above);
        }
    }
    cells.push([running, expected]);
    pearson_fit(cells).expect("too few cells to test")
}

fn assert_fits(name: &str, setup: &Setup, n: &Size, trials: &[Trial]) {
    let tail = compute(setup, n).tail;
    let p_value = fit(trials, &tail, 1.0);
    assert!(p_value > LEAST_P_VALUE, "{name} at {n}: {p_value}");
    let control = fit(trials, &tail, 1.0 + CONTROL / (trials.len() as f64).sqrt());
    assert!(
        control < LEAST_P_VALUE,
        "control of {name} at {n}: {control}"
    );
}

fn sample(name: &str, trials: u64, run: impl Fn(&mut Coins) -> Trial + Sync) -> Vec<Trial> {
    let streams = Streams::new(13, name);
    let trials = (0..trials).into_par_iter();
    trials.map(|trial| run(&mut streams.trial(trial))).collect()
}

#[test]
fn the_device_engine_fits() {
    let mut coins = Coins::new(1);
    for name in NAMES {
        let (setup, n) = random_point(name, coins.random_range(1.0..5.0), &mut coins);
        let devices = n.to_u128().unwrap() as usize;
        let trials = sample(name, 40_000, |coins| {
            setup.run(devices, coins, Options::default()).unwrap().trial
        });
        assert_fits(name, &setup, &n, &trials);
    }
}

#[test]
fn the_cohort_engine_fits() {
    let mut coins = Coins::new(2);
    for name in NAMES {
        let is_slow = name.starts_with("lavault");
        let most_log_log = match name {
            "aloha" | "halving" | "willard" | "nakano-olariu" => 48.0,
            _ => 10.0,
        };
        for log_log in [0.0..4.0, 4.0..most_log_log] {
            let log2_n = exp2(coins.random_range(log_log));
            let (setup, n) = random_point(name, log2_n, &mut coins);
            let cohort = Cohort::new(&setup, &n, Round::HORIZON).unwrap();
            let trials = if is_slow { 20_000 } else { 100_000 };
            let trials = sample(name, trials, |coins| cohort.run(coins).unwrap());
            assert_fits(name, &setup, &n, &trials);
        }
    }
}
