//! The sampled times of both engines, against the computed tail.

use std::ops::Range;

use elect_algorithms::catalogue::{Setup, find};
use elect_algorithms::plan::{NoCdPlan, Schedule, SenderCdPlan};
use elect_algorithms::{Constants, Contest, PhaseTwo, Size};
use elect_channel::{Coins, Options, Outcome, Round, Streams, Trial};
use elect_cohort::Cohort;
use elect_exact::{TailStep, compute};
use elect_maths::statistics::pearson_fit;
use elect_maths::{exp2, log2};
use rand::RngExt;
use rayon::prelude::*;

use crate::support::{Election, NO_CD, size};

/// A correct program fails one check in a million, whatever the seed.
const LEVEL: f64 = 1e-6;

/// The controls make each failure this much less likely.
const SLIGHTLY_WRONG: f64 = 0.95;

/// A point gets the time of this many actions, in at most so many trials.
const WORK_FOR_A_POINT: f64 = 5e6;
const MOST_TRIALS: f64 = 50_000.0;
/// The cohort engine's rough draws that take as long as an action.
const DRAWS_PER_ACTION: f64 = 10.0;

/// A point is tested only if so many trials should miss its usual time. That
/// gives Pearson's test two cells or more.
const LEAST_UNUSUAL: f64 = 30.0;
const MOST_PICKS: usize = 200;

#[derive(Clone, Copy, Debug)]
enum Engine {
    Device,
    Cohort,
}

fn trials(engine: Engine, setup: &Setup, n: &Size, count: u64) -> Vec<Trial> {
    let streams = Streams::new(1, &format!("{engine:?} {n}"));
    let all_coins = (0..count).into_par_iter().map(|trial| streams.trial(trial));
    match engine {
        Engine::Device => {
            let devices = n.to_f64() as usize;
            let run = |mut coins| setup.run(devices, &mut coins, Options::default());
            all_coins.map(|coins| run(coins).unwrap().trial).collect()
        }
        Engine::Cohort => {
            let cohort = Cohort::new(setup, n, Round::HORIZON).unwrap();
            let run = |mut coins| cohort.run(&mut coins).unwrap();
            all_coins.map(run).collect()
        }
    }
}

/// The chance of ending at each step, and then that of ending later.
fn chances(steps: &[TailStep]) -> Vec<f64> {
    let mut chances = Vec::new();
    let mut before = 1.0;
    for step in steps {
        let above = exp2(step.log2_above);
        chances.push(before - above);
        before = above;
    }
    chances.push(before);
    chances
}

/// The p-value of `trials` under `steps`. Each trial must end at a step, to the
/// round, or else at the one announcement after them, whose failure is too
/// small to be known.
fn fit(trials: &[Trial], steps: &[TailStep]) -> Option<f64> {
    let mut cells = Vec::new();
    for chance in chances(steps) {
        cells.push([0.0, trials.len() as f64 * chance]);
    }
    let mut later = None;
    for trial in trials {
        assert_eq!(trial.outcome, Outcome::Elected);
        let index = steps.partition_point(|step| step.rounds < trial.rounds);
        match steps.get(index) {
            Some(step) => assert_eq!(trial.rounds, step.rounds),
            None => assert_eq!(trial.rounds, *later.get_or_insert(trial.rounds)),
        }
        cells[index][0] += 1.0;
    }
    pearson_fit(cells)
}

/// As many trials as take about a tenth of a second.
fn affordable_trials(engine: Engine, setup: &Setup, n: &Size) -> u64 {
    let work = match engine {
        Engine::Device => n.to_f64() * setup.rough_energy(n),
        Engine::Cohort => {
            let cohort = Cohort::new(setup, n, Round::HORIZON).unwrap();
            cohort.rough_draws() / DRAWS_PER_ACTION
        }
    };
    (WORK_FOR_A_POINT / work).min(MOST_TRIALS) as u64
}

/// `lean`, `paper` and one's own, in turn.
fn pick_constants(case: usize, coins: &mut Coins) -> Constants {
    let listens = coins.random_range(1..=4);
    let slots = listens * coins.random_range(1..=4);
    let phase_two = [PhaseTwo::Dense, PhaseTwo::Tournament][coins.random_range(0..2)];
    let own = Constants::new(slots, listens, coins.random_range(0.3..1.0), phase_two);
    [Constants::LEAN, Constants::PAPER, own.unwrap()][case % 3]
}

/// The two in turn, with keys that leave failures likely enough to be seen.
fn pick_election(case: usize, coins: &mut Coins) -> Election {
    if case.is_multiple_of(2) {
        Election::NoCd {
            growth: f64::from(coins.random_range(105..250)) / 100.0,
            confidence: coins.random_range(1..=2),
        }
    } else {
        let epsilon = f64::from(coins.random_range(2..40)) / 100.0;
        Election::SenderCd { epsilon }
    }
}

fn deadlines<C: Contest>(schedule: &Schedule<C>) -> Vec<f64> {
    let iterations = schedule.iterations().iter();
    iterations
        .map(|each| each.specification.deadline as f64)
        .collect()
}

/// An n whose log log lies in `range`. The time varies most if log n is just
/// past a deadline, so most sizes are moved there.
fn pick_size(setup: &Setup, range: &Range<f64>, coins: &mut Coins) -> Size {
    let mut log_n = exp2(coins.random_range(range.clone()));
    let deadlines = match setup.plan::<NoCdPlan>() {
        Some(schedule) => deadlines(schedule),
        None => deadlines(setup.plan::<SenderCdPlan>().unwrap()),
    };
    if let Some(deadline) = deadlines.into_iter().rfind(|&deadline| deadline <= log_n)
        && coins.random_ratio(3, 4)
    {
        log_n = deadline + coins.random_range(-1.0..9.0);
    }
    Size::from_log2(log_n.clamp(exp2(range.start), exp2(range.end))).unwrap()
}

/// Picks points whose log log n lies in `range`, until the time of one varies
/// enough to be tested, and tests that.
fn assert_one_fits(engine: Engine, range: &Range<f64>, case: usize, coins: &mut Coins) {
    // Only once, since new constants are slow to calibrate.
    let constants = pick_constants(case, coins);
    for _ in 0..MOST_PICKS {
        let election = pick_election(case, coins);
        let setup = election.setup(constants);
        let n = pick_size(&setup, range, coins);
        let point = format!("{election:?}, {constants}, n = {n}");
        let computed = compute(&setup, &n);
        assert!(computed.rounds_expected().is_some(), "{point}");

        let steps = computed.tail.steps();
        let unusual = 1.0 - chances(steps).into_iter().fold(0.0, f64::max);
        if unusual * MOST_TRIALS < LEAST_UNUSUAL {
            continue;
        }
        let count = affordable_trials(engine, &setup, &n);
        if unusual * count as f64 >= LEAST_UNUSUAL {
            let p_value = fit(&trials(engine, &setup, &n, count), steps).unwrap();
            assert!(p_value > LEVEL, "{point}: p = {p_value}");
            return;
        }
    }
    panic!("case {case} was never tested");
}

fn assert_fits(seed: u64, engine: Engine, range: Range<f64>, cases: usize) {
    let streams = Streams::new(seed, "points");
    for case in 0..cases {
        assert_one_fits(engine, &range, case, &mut streams.trial(case as u64));
    }
}

#[test]
fn the_device_engine_fits_at_small_sizes() {
    assert_fits(1, Engine::Device, 0.0..log2(6.0), 6);
}

#[test]
fn the_cohort_engine_fits_at_small_sizes() {
    assert_fits(2, Engine::Cohort, 0.0..log2(6.0), 6);
}

#[test]
fn the_cohort_engine_fits_from_64_devices_to_2_to_the_32() {
    assert_fits(3, Engine::Cohort, log2(6.0)..5.0, 6);
}

#[test]
fn the_cohort_engine_fits_at_huge_sizes() {
    assert_fits(4, Engine::Cohort, 5.0..48.0, 6);
}

/// With 40 devices, trials outlast the first deadline, which is the first to
/// repeat.
#[test]
fn both_engines_fit_when_repeated_deadlines_are_skipped() {
    for (engine, epsilon, n) in [
        (Engine::Device, 0.1, "40"),
        (Engine::Cohort, 0.1, "40"),
        (Engine::Cohort, 1e-9, "2^2^12"),
    ] {
        let (setup, n) = (
            Election::Skipping { epsilon }.setup(Constants::LEAN),
            size(n),
        );
        let trials = trials(engine, &setup, &n, 10_000);
        let p_value = fit(&trials, compute(&setup, &n).tail.steps()).unwrap();
        assert!(p_value > LEVEL, "{engine:?}, n = {n}: p = {p_value}");
    }
}

#[test]
fn a_slightly_wrong_failure_is_noticed() {
    let sender_cd = Election::SenderCd { epsilon: 0.1 };
    let no_cd = Election::NoCd {
        growth: 1.1,
        confidence: 1,
    };
    for (engine, election, n) in [
        (Engine::Device, NO_CD, "2"),
        (Engine::Device, sender_cd, "12"),
        (Engine::Cohort, no_cd, "10^4"),
        (Engine::Cohort, sender_cd, "2^2^12"),
    ] {
        let (setup, n) = (election.setup(Constants::LEAN), size(n));
        let trials = trials(engine, &setup, &n, 100_000);
        let mut steps = compute(&setup, &n).tail.steps().to_vec();
        assert!(fit(&trials, &steps).unwrap() > LEVEL);
        // Only one failure is changed: the one that takes the tail below 1/2.
        for step in steps.iter_mut().filter(|step| step.log2_above < -1.0) {
            step.log2_above += log2(SLIGHTLY_WRONG);
        }
        let p_value = fit(&trials, &steps).unwrap();
        assert!(p_value < LEVEL, "{election:?}, n = {n}: p = {p_value}");
    }
}

#[test]
fn few_devices_fails_as_often_as_computed() {
    for (deadline, n) in [("2", "2"), ("3", "7"), ("10", "45"), ("16", "90")] {
        let n = size(n);
        let algorithm = find("few-devices").unwrap();
        let setup = algorithm.setup(&n, &[("deadline", deadline)]).unwrap();
        let computed = compute(&setup, &n);
        let trials = trials(Engine::Device, &setup, &n, 20_000);
        let rounds = trials[0].rounds.get() as f64;
        assert_eq!(computed.rounds_expected(), Some(rounds));

        let all = trials.len() as f64;
        let failed = trials.iter().filter(|trial| trial.leaders == 0).count() as f64;
        let fit = |failure: f64| {
            pearson_fit([
                [failed, all * failure],
                [all - failed, all * (1.0 - failure)],
            ])
            .unwrap()
        };
        let failure = computed.failure_probability().unwrap();
        assert!(fit(failure) > LEVEL, "d = {deadline}, n = {n}");
        // As if there were only three partitions.
        assert!(fit(exp2(0.75 * log2(failure))) < LEVEL);
    }
}
