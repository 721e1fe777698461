//! The memory that work takes, in bytes. The constants are measured, and err
//! high. None of this reaches a result.

use elect_algorithms::catalogue::{CATALOGUE, Chooser, bytes_to_certify};
use elect_config::{Config, Engine, Point, Shard};
use elect_store::part_ranges;

use super::probe;

const MB: u64 = 1_000_000;

/// The program's code and fonts, and the allocator's own needs.
pub(super) const PROGRAM: u64 = 56 * MB;

/// A thread's stack and heap, and the figure that it draws.
pub(super) const THREAD: u64 = 24 * MB;

/// A row of the part that a thread fills or reads, with its copy and its
/// encoding.
const ROW: u64 = 500;

/// A point's row of the summary, its tail, and its marks in the figures.
const POINT_SUMMARY: u64 = 70_000;

/// A row of `distributions.parquet`, with its encoding.
const BIN: u64 = 200;

/// A trial adds a bin or two at first, and few once a point has this many.
const USUAL_BINS: u64 = 400;

/// An action that `trace` records, with its labels and its share of the table.
const TRACED_ACTION: u64 = 500;

/// A traced device's labels and name.
const TRACED_DEVICE: u64 = 200;

/// Fewer devices would have to hold a megabyte each to matter, so they are not
/// worth a probe.
const PROBED_FROM: usize = 64;

/// The devices of one trial on the device engine.
fn of_devices(point: &Point) -> u64 {
    let mut each = point.setup.bytes_a_device();
    let is_own = CATALOGUE.iter().all(|ours| ours.name != point.algorithm());
    if is_own && point.devices() >= PROBED_FROM {
        // A quarter more, for what it allocates after the probe's rounds.
        each = each.max(probe::bytes_a_device(point)) * 5 / 4;
    }
    each.saturating_mul(point.devices() as u64)
}

fn of_part(point: &Point) -> u64 {
    let longest = part_ranges(&(0..point.request.trials.min(1 << 20)));
    longest.first().map_or(0, |part| part.end * ROW)
}

/// A thread that runs trials of `point`. The cohort engine holds next to
/// nothing.
pub(crate) fn of_trial(point: &Point) -> u64 {
    match point.engine {
        Engine::Device => of_part(point) + of_devices(point),
        Engine::Cohort => of_part(point),
    }
}

/// The search for its IDs, if it has one.
pub(crate) fn of_search(point: &Point) -> u64 {
    match point.setup.chooser() {
        Some((chooser, subject)) => {
            chooser.rough_bytes(subject, point.devices()) + of_devices(point)
        }
        None => 0,
    }
}

/// The least that it takes to run `point`.
pub(crate) fn of_point(point: &Point) -> u64 {
    of_trial(point).max(of_search(point))
}

/// A replay that records `most_actions`, and then the rest of their last round.
pub(crate) fn of_trace(point: &Point, most_actions: usize) -> u64 {
    if point.engine == Engine::Cohort {
        return 0;
    }
    let devices = point.devices() as u64;
    let mut likely = 2.0 * devices as f64 * point.setup.rough_energy(&point.request.n);
    if !point.request.impairments.is_perfect() {
        // The trial may go on until it is cut off.
        likely = f64::INFINITY;
    }
    let actions = (likely as u64).min(most_actions as u64 + devices);
    let record = actions * TRACED_ACTION + devices * TRACED_DEVICE;
    of_search(point).max(of_devices(point) + record)
}

/// `elect certify`. A point that it will refuse takes nothing.
pub(crate) fn of_certificate(point: &Point) -> u64 {
    match point.setup.subject(point.devices()) {
        Ok(subject) => bytes_to_certify(subject, point.devices()),
        Err(_) => 0,
    }
}

/// `elect adversary`, likewise.
pub(crate) fn of_attack(point: &Point) -> u64 {
    match point.setup.subject(point.devices()) {
        Ok(subject) if Chooser::Adversary.check(subject, point.devices()).is_ok() => {
            Chooser::Adversary.rough_bytes(subject, point.devices()) + of_devices(point)
        }
        _ => 0,
    }
}

/// The summary and the figures of a shard's points, on so many threads.
pub(super) fn of_summary(config: &Config, shard: Shard, threads: usize) -> u64 {
    let mut kept = 0;
    let mut tasks = Vec::new();
    for (point, share) in config.points.iter().zip(shard.shares(&config.points)) {
        if !share.is_empty() {
            let trials = share.end - share.start;
            kept += POINT_SUMMARY + BIN * USUAL_BINS.min(2 * trials);
            let parts = part_ranges(&share).len() as u64;
            tasks.push((of_part(point), parts));
            tasks.push((elect_exact::rough_bytes(&point.setup, &point.request.n), 1));
        }
    }
    kept + largest_at_once(tasks, threads) + threads as u64 * THREAD
}

/// A whole run, with the program itself, on so many threads.
pub(super) fn of_run(config: &Config, threads: usize) -> u64 {
    let (mut trials, mut searches) = (Vec::new(), Vec::new());
    for point in &config.points {
        trials.push((of_trial(point), point.request.trials));
        searches.push((of_search(point), 1));
    }
    let work = largest_at_once(trials, threads).max(largest_at_once(searches, threads));
    PROGRAM + of_summary(config, Shard::WHOLE, threads).max(work + THREAD)
}

/// The most that `threads` can hold of `tasks`, each a size and how many there
/// are of it.
pub(super) fn largest_at_once(mut tasks: Vec<(u64, u64)>, threads: usize) -> u64 {
    tasks.sort_unstable();
    let (mut total, mut idle) = (0, threads as u64);
    for (bytes, count) in tasks.into_iter().rev() {
        total += bytes * count.min(idle);
        idle -= count.min(idle);
    }
    total
}

#[test]
fn threads_take_the_largest_tasks() {
    let tasks = vec![(1, 5), (100, 1), (10, 2)];
    let held = [1, 2, 4, 99].map(|threads| largest_at_once(tasks.clone(), threads));
    assert_eq!(held, [100, 110, 121, 125]);
}
