//! Prints each engine's rate on one core, and the rate at which its generator
//! alone makes the same draws.
//!
//! Arguments choose the cases whose names contain them all. Each line has a
//! name and the two rates, parted by tabs, for `speed.py` to read.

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

/// The best of several windows is reported, since other work can only slow one
/// down.
const WINDOWS: usize = 5;
/// Long enough for many trials of most cases, and yet a case takes a second.
const WINDOW: Duration = Duration::from_millis(200);
/// A case whose trials outlast their windows gets no new window after this.
const PATIENCE: Duration = Duration::from_secs(5);
/// Draws are counted by replaying them one by one, so only this many devices or
/// cohort trials are counted. That is enough for a rough mean.
const COUNTED_DEVICES: usize = 10_000;
const COUNTED_TRIALS: u64 = 50;
/// Enough draws between looks at the clock that the looks cost nothing.
const DRAWS_AT_ONCE: u32 = 100_000;

#[derive(Clone, Copy)]
enum Engine {
    Device,
    Cohort,
}

struct Case {
    engine: Engine,
    algorithm: &'static str,
    n: &'static str,
    key: (&'static str, &'static str),
}

/// The unit of work is an action on the device engine, and a trial on the
/// cohort engine.
struct Measurement {
    units_per_second: f64,
    draws_per_unit: f64,
}

fn main() {
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let draws_per_second = best_rate(draw_only);
    for case in cases() {
        let name = case.name();
        if chosen.iter().all(|word| name.contains(word)) {
            let measured = case.measure();
            let generator_alone = draws_per_second / measured.draws_per_unit;
            let rate = measured.units_per_second;
            println!("{name}\t{rate:.0}\t{generator_alone:.0}");
        }
    }
}

fn cases() -> Vec<Case> {
    let mut cases = vec![Case {
        engine: Engine::Device,
        algorithm: "basic",
        n: "1000",
        key: ("capacity", "32"),
    }];
    for n in ["2", "1000", "10^6"] {
        cases.push(Case {
            engine: Engine::Device,
            algorithm: "las-vegas-no-cd",
            n,
            key: ("constants", "lean"),
        });
    }
    cases.push(Case {
        engine: Engine::Device,
        algorithm: "las-vegas-no-cd",
        n: "1000",
        key: ("constants", "paper"),
    });
    for algorithm in ["las-vegas-no-cd", "las-vegas-sender-cd"] {
        for constants in ["lean", "paper"] {
            for n in ["2^40", "2^2^12", "2^2^24", "2^2^48"] {
                cases.push(Case {
                    engine: Engine::Cohort,
                    algorithm,
                    n,
                    key: ("constants", constants),
                });
            }
        }
    }
    cases
}

impl Case {
    fn name(&self) -> String {
        let engine = match self.engine {
            Engine::Device => "device",
            Engine::Cohort => "cohort",
        };
        format!("{engine} {} {} {}", self.algorithm, self.key.1, self.n)
    }

    fn measure(&self) -> Measurement {
        let n: Size = self.n.parse().expect("a size");
        let algorithm = find(self.algorithm).expect("a known algorithm");
        let setup = algorithm.setup(&n, &[self.key]).expect("a valid case");
        match self.engine {
            Engine::Device => measure_devices(&setup, n.to_f64() as usize),
            Engine::Cohort => measure_cohort(&setup, &n),
        }
    }
}

/// Units a second, where each call of `work` gives the units that it did.
fn best_rate(mut work: impl FnMut(&mut Coins) -> f64) -> f64 {
    let streams = Streams::new(1, "bench");
    let case_started = Instant::now();
    let mut trial = 0;
    let mut best = 0.0_f64;
    for _ in 0..WINDOWS {
        let started = Instant::now();
        let mut units = 0.0;
        while started.elapsed() < WINDOW {
            units += work(&mut streams.trial(trial));
            trial += 1;
        }
        best = best.max(units / started.elapsed().as_secs_f64());
        if case_started.elapsed() >= PATIENCE {
            break;
        }
    }
    best
}

fn draw_only(coins: &mut Coins) -> f64 {
    let mut mixed = 0;
    for _ in 0..DRAWS_AT_ONCE {
        mixed ^= coins.next_u64();
    }
    black_box(mixed);
    DRAWS_AT_ONCE.into()
}

fn draws_between(mut before: Coins, after: &Coins) -> u64 {
    let mut draws = 0;
    while before != *after {
        before.next_u64();
        draws += 1;
    }
    draws
}

fn measure_devices(setup: &Setup, n: usize) -> Measurement {
    let units_per_second = best_rate(|coins| {
        let election = setup.run(n, coins, Options::default());
        election.expect("no fault").trial.energy_mean * n as f64
    });
    let mut coins = Coins::new(1);
    let devices = deal_coins(&mut coins, n.min(COUNTED_DEVICES));
    let counted = simulate(devices, Options::default(), async |radio, coins| {
        draws_of_one_device(setup, radio, coins).await
    });
    let counted = counted.expect("no fault");
    let draws: u64 = counted.results.iter().flatten().sum();
    let actions: u64 = counted.energy.iter().sum();
    Measurement {
        units_per_second,
        draws_per_unit: draws as f64 / actions as f64,
    }
}

/// Runs the case's protocol again, but keeps the device's coins so that its
/// draws can be counted.
async fn draws_of_one_device(setup: &Setup, radio: &Radio<NoCd>, before: Coins) -> u64 {
    let mut coins = before.clone();
    if let Some(schedule) = setup.plan::<NoCdPlan>() {
        for iteration in schedule.iterations() {
            if iteration.run(radio, &mut coins).await.is_some() {
                break;
            }
        }
    } else {
        let basic = Basic::new(Constants::PAPER, 32);
        basic.run(radio, Round::ZERO, &mut coins).await;
    }
    // Two more draws seed the device.
    draws_between(before, &coins) + 2
}

fn measure_cohort(setup: &Setup, n: &Size) -> Measurement {
    let cohort = Cohort::new(setup, n, Round::HORIZON).expect("a supported case");
    let units_per_second = best_rate(|coins| {
        black_box(cohort.run(coins).expect("no fault"));
        1.0
    });
    let mut draws = 0;
    for trial in 0..COUNTED_TRIALS {
        let before = Streams::new(2, "bench").trial(trial);
        let mut coins = before.clone();
        cohort.run(&mut coins).expect("no fault");
        draws += draws_between(before, &coins);
    }
    Measurement {
        units_per_second,
        draws_per_unit: draws as f64 / COUNTED_TRIALS as f64,
    }
}
