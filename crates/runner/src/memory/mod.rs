//! Keeps the work within the memory that this process may take.
//!
//! [`needs`] estimates the work, with a [`probe`] for a user's own protocol.
//! [`limits`] and [`cgroup`] find what is allowed. Work that cannot fit is
//! refused before it begins. The rest gets as many threads as fit, and its
//! trials wait at a [`gate`].

#[cfg(unix)]
pub(crate) mod allocators;
mod cgroup;
mod gate;
mod limits;
pub(crate) mod needs;
mod probe;

use std::path::Path;
use std::sync::OnceLock;

use elect_cohort::Cohort;
use elect_config::{Config, Point, Shard};
use elect_messages::{Error, Result, counted, memory, print_result, print_status, warn};
use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

use crate::run::unfinished_points;
pub(crate) use gate::Gate;
use limits::Limit;
use needs::{PROGRAM, THREAD};

/// Read once, when work is first weighed. Later, the memory that earlier work
/// has freed would count as used.
static LIMIT: OnceLock<Limit> = OnceLock::new();

fn limit() -> &'static Limit {
    LIMIT.get_or_init(Limit::tightest)
}

/// The bytes that trials and searches may take between them.
pub(crate) fn room() -> u64 {
    limit().free.saturating_sub(PROGRAM + THREAD)
}

/// Starts the `asked` threads, or one for each core, or as many as fit.
pub(crate) fn start_threads(asked: Option<u16>, ignore_limits: bool) -> Result<()> {
    let at_start = if ignore_limits {
        LIMIT.get_or_init(Limit::none)
    } else {
        &Limit::tightest()
    };
    let fitting = (at_start.free.saturating_sub(PROGRAM) / THREAD).max(1);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // 0 leaves the choice to rayon.
    let mut threads = asked.map_or(0, usize::from);
    if fitting < asked.map_or(cores as u64, u64::from) {
        threads = fitting as usize;
        say_fewer_threads(threads, at_start);
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads);
    pool.build_global().map_err(cannot_start)
}

/// Does a run's `work` on as many threads as its parts and summary allow.
pub(crate) fn on_fitting_threads<T: Send>(
    config: &Config,
    shard: Option<Shard>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let shard = shard.unwrap_or(Shard::WHOLE);
    let all = rayon::current_num_threads();
    let mut threads = all;
    while threads > 1 && PROGRAM + needs::of_summary(config, shard, threads) > limit().free {
        threads -= threads.div_ceil(8);
    }
    if threads == all {
        return work();
    }
    say_fewer_threads(threads, limit());
    let pool = ThreadPoolBuilder::new().num_threads(threads);
    pool.build().map_err(cannot_start)?.install(work)
}

fn say_fewer_threads(threads: usize, limit: &Limit) {
    let threads = counted(threads as u64, "thread");
    print_status(format!("Using only {threads}, since {limit}."));
}

fn cannot_start(cause: ThreadPoolBuildError) -> Error {
    Error::Unfinished(format!(
        "cannot start the threads ({cause}); lower --threads"
    ))
}

/// Says so if the threads cannot all work at once on these points, each with
/// its number of trials.
pub(crate) fn say_if_trials_wait(points: &[(&Point, u64)]) {
    let mut trials = Vec::new();
    for &(point, count) in points {
        trials.push((needs::of_trial(point), count));
    }
    let threads = rayon::current_num_threads();
    if needs::largest_at_once(trials, threads) > room()
        && let Some((largest, _)) = points
            .iter()
            .max_by_key(|(point, _)| needs::of_trial(point))
    {
        let each = needs::of_trial(largest);
        print_status(format!(
            "Fewer threads will work at once, since {}. A trial of {} takes roughly {}, so there is room for {}.",
            limit(),
            largest.name,
            memory(each),
            (room() / each).max(1),
        ));
    }
}

/// Refuses a run that does not fit even on one thread. Rows that the folder
/// `stored` has need no memory. It changes nothing there.
pub(crate) fn admit_run(
    config: &Config,
    shard: Option<Shard>,
    stored: Option<&Path>,
) -> Result<()> {
    let shard = shard.unwrap_or(Shard::WHOLE);
    admit_summary(config, shard)?;
    // Reading the folder takes time, and seldom matters.
    if config.points.iter().all(fits) {
        return Ok(());
    }
    let unfinished = unfinished_points(config, shard, stored);
    match unfinished.iter().max_by_key(|point| needs::of_point(point)) {
        Some(point) => admit(&point.name, needs::of_point(point), &ways_to_shrink(point)),
        None => Ok(()),
    }
}

/// Refuses a run whose summary does not fit even on one thread.
pub(crate) fn admit_summary(config: &Config, shard: Shard) -> Result<()> {
    let points = counted(config.points.len() as u64, "point");
    let bytes = needs::of_summary(config, shard, 1) - THREAD;
    let ways = if bytes > THREAD {
        "Run fewer points or trials at a time"
    } else {
        ""
    };
    admit(&format!("a run of {points}"), bytes, ways)
}

/// Whether there is room to run a trial of `point`.
pub(crate) fn fits(point: &Point) -> bool {
    needs::of_point(point) <= room()
}

/// Refuses `what` if its `bytes` do not fit. `ways` says how to need less, if
/// there is a way.
pub(crate) fn admit(what: &str, bytes: u64, ways: &str) -> Result<()> {
    if bytes <= room() {
        return Ok(());
    }
    let limit = limit();
    let ways = match ways {
        "" => format!("To run it, {}", limit.remedy),
        _ => format!("{ways}, or {}", limit.remedy),
    };
    Err(Error::input(format!(
        "{what} needs roughly {} of memory, but {limit}. {ways}. The estimate errs high, and --ignore-memory tries all the same",
        memory(PROGRAM + THREAD + bytes)
    )))
}

fn ways_to_shrink(point: &Point) -> String {
    let request = &point.request;
    let max_rounds = request.options().max_rounds;
    if needs::of_search(point) > 2 * needs::of_trial(point) {
        "Lower `id_space`".into()
    } else if request.need_of_devices().is_none()
        && Cohort::new(&point.setup, &request.n, max_rounds).is_ok()
    {
        "Use engine = \"cohort\", lower n".into()
    } else {
        "Lower n".into()
    }
}

/// For `elect plan`: prints a run's peak, and warns if it will not fit here.
pub(crate) fn print_plan(config: &Config) {
    let threads = rayon::current_num_threads();
    let peak = needs::of_run(config, threads);
    let mut line = format!(
        "Peak memory: roughly {} on one thread",
        memory(needs::of_run(config, 1))
    );
    if threads > 1 {
        line += &format!(", and {} on {threads}", memory(peak));
    }
    print_result(line);
    if let Err(refusal) = admit_run(config, None, None) {
        warn(format!("it will not fit here: {refusal}"));
    } else if peak > limit().free {
        warn(format!("fewer threads may work at once, since {}", limit()));
    }
}

/// The bytes to ask for a merge on one thread. It is twice the estimate, since
/// Slurm kills a job that takes more.
pub(crate) fn to_ask_for_merge(config: &Config) -> u64 {
    2 * (PROGRAM + needs::of_summary(config, Shard::WHOLE, 1))
}

/// For `elect submit`, whose jobs run under other limits than these.
pub(crate) fn print_needs_of_job(config: &Config) {
    /// A usual number of CPUs for a job.
    const CPUS: usize = 8;
    print_status(format!(
        "A job needs up to roughly {} of memory, or {} to keep {CPUS} CPUs busy. Slurm's option for that is --mem, after `--`.",
        memory(needs::of_run(config, 1)),
        memory(needs::of_run(config, CPUS)),
    ));
}
