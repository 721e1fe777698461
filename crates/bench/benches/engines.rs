//! Prints each engine's rate on one core, and the rate at which its generator alone makes the same
//! draws. Arguments choose the cases whose names contain them.

use std::hint::black_box;
use std::time::{Duration, Instant};

use elect_algorithms::catalogue::{Setup, find};
use elect_algorithms::plan::NoCdPlan;
use elect_algorithms::{Basic, Constants, Size};
use elect_channel::{Coins, NoCd, Options, Radio, Round, Streams, deal_coins, simulate};
use elect_cohort::Cohort;
use rand::Rng;

/// As in the `elect` binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The best of several windows is reported, since other work can only slow one down.
const WINDOWS: usize = 5;
const WINDOW: Duration = Duration::from_millis(200);
/// A case whose trials outlast their windows gets no new window after this.
const PATIENCE: Duration = Duration::from_secs(5);

/// Units a second, where each call of `work` gives the units that it did.
fn rate(mut work: impl FnMut(&mut Coins) -> f64) -> f64 {
    let (streams, mut trial) = (Streams::new(1, "bench"), 0);
    let window = |_| {
        let (started, mut units) = (Instant::now(), 0.0);
        while started.elapsed() < WINDOW {
            units += work(&mut streams.trial(trial));
            trial += 1;
        }
        units / started.elapsed().as_secs_f64()
    };
    let started = Instant::now();
    (0..WINDOWS)
        .take_while(|_| started.elapsed() < PATIENCE)
        .map(window)
        .fold(0.0, f64::max)
}

fn draws_between(mut before: Coins, after: &Coins) -> f64 {
    std::iter::from_fn(|| (before != *after).then(|| before.next_u64())).count() as f64
}

fn setup(algorithm: &str, n: &Size, keys: &[(&'static str, &str)]) -> Setup {
    find(algorithm)
        .and_then(|algorithm| algorithm.setup(n, keys).ok())
        .expect("a valid case")
}

/// Actions a second, and draws an action.
fn device(setup: &Setup, n: usize) -> (f64, f64) {
    let run = |coins: &mut Coins| {
        setup
            .run(n, coins, Options::default())
            .expect("no fault")
            .trial
    };
    let actions = rate(|coins| run(coins).energy_mean * n as f64);
    // The same devices again, keeping their coins so that the draws can be counted.
    let counted = async |radio: &Radio<NoCd>, before: Coins| {
        let mut coins = before.clone();
        if let Some(schedule) = setup.plan::<NoCdPlan>() {
            for iteration in schedule.iterations() {
                if iteration.run(radio, &mut coins).await.is_some() {
                    break;
                }
            }
        } else {
            Basic::new(Constants::PAPER, 32)
                .run(radio, Round::ZERO, &mut coins)
                .await;
        }
        // Two more draws seed the device.
        draws_between(before, &coins) + 2.0
    };
    let run = simulate(
        deal_coins(&mut Coins::new(1), n.min(10_000)),
        Options::default(),
        counted,
    );
    let run = run.expect("no fault");
    (
        actions,
        run.results.iter().flatten().sum::<f64>() / run.energy.iter().sum::<u64>() as f64,
    )
}

/// Trials a second, and draws a trial.
fn cohort(setup: &Setup, n: &Size) -> (f64, f64) {
    const COUNTED: u64 = 50;
    let cohort = Cohort::new(setup, n, Round::HORIZON).expect("a supported case");
    let trials = rate(|coins| f64::from(black_box(cohort.run(coins)).is_ok()));
    let draws = |trial| {
        let before = Streams::new(2, "bench").trial(trial);
        let mut coins = before.clone();
        cohort.run(&mut coins).expect("no fault");
        draws_between(before, &coins)
    };
    (
        trials,
        (0..COUNTED).map(draws).sum::<f64>() / COUNTED as f64,
    )
}

fn main() {
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let generator = rate(|coins| {
        black_box((0..100_000).fold(0, |all, _| all ^ coins.next_u64())).min(1) as f64 * 1e5
    });
    let case = |engine: &str, algorithm: &str, n: &str, key: (&'static str, &str)| {
        let name = format!("{engine} {algorithm} {} {n}", key.1);
        if chosen.iter().all(|word| name.contains(word)) {
            let n: Size = n.parse().expect("a size");
            let setup = setup(algorithm, &n, &[key]);
            let (rate, draws) = if engine == "device" {
                device(&setup, n.to_f64() as usize)
            } else {
                cohort(&setup, &n)
            };
            println!("{name}\t{rate:.0}\t{:.0}", generator / draws);
        }
    };
    case("device", "basic", "1000", ("capacity", "32"));
    for n in ["2", "1000", "10^6"] {
        case("device", "las-vegas-no-cd", n, ("constants", "lean"));
    }
    for algorithm in ["las-vegas-no-cd", "las-vegas-sender-cd"] {
        for constants in ["lean", "paper"] {
            for n in ["2^40", "2^2^12", "2^2^24", "2^2^48"] {
                case("cohort", algorithm, n, ("constants", constants));
            }
        }
    }
}
