//! Fills parts with trials, on every thread.
//!
//! The parts wait in one [`Queue`], which hands out a [`Batch`] of consecutive
//! trials at a time. All threads work on the same part until it has none left,
//! so only a few parts are ever in memory.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use elect_config::Point;
use elect_messages::{Error, Result};
use elect_store::{Inventory, Part, PartWriter};
use elect_tables::Row;

use super::growing_part::{GrowingPart, lock};
use super::progress::{Progress, Work};
use super::searches::stages;
use super::tallies::Tallies;
use super::{Run, WantedPart};
use crate::memory::{self, Gate, needs};
use crate::simulator::Simulator;

/// Long enough to hide the locking, and short enough that threads finish
/// together.
const BATCH_TIME: Duration = Duration::from_millis(20);

/// A batch grows by at most this factor, since its first trials may have been
/// cheap by chance.
const BATCH_GROWTH: u64 = 4;

/// An eighth of a part, so that even the cheapest trials are shared out.
const LARGEST_BATCH: u64 = 1 << 14;

pub(super) struct Filled {
    pub parts: Vec<Part>,
    /// The trials that were in no stored part.
    pub simulated: u64,
}

/// Writes the `wanted` parts. Rows that `inventory` has are not simulated
/// again.
pub(super) fn fill(
    run: &Run<'_>,
    wanted: &[WantedPart<'_>],
    inventory: &Inventory,
    tallies: &Tallies,
) -> Result<Filled> {
    let stages = stages(wanted, inventory);
    let mut work = Work {
        count: 0,
        cost: stages.iter().map(|stage| stage.seconds).sum(),
    };
    let mut to_simulate = Vec::new();
    for part in wanted {
        let missing = part.missing_trials(inventory);
        work += Work::of_trials(part.point, missing);
        if missing > 0 {
            to_simulate.push((part.point, missing));
        }
    }
    memory::say_if_trials_wait(&to_simulate);
    let workers = Workers {
        run,
        inventory,
        progress: Mutex::new(Progress::new(work, "trials")),
        written: Mutex::default(),
        tallies,
    };
    for stage in stages {
        stage.search(&workers.progress)?;
        workers.work_through(stage.parts)?;
    }
    let simulated = lock(&workers.progress).count_done();
    let parts = std::mem::take(&mut *lock(&workers.written));
    Ok(Filled { parts, simulated })
}

/// What the parts of one point share.
struct OpenPoint<'a> {
    point: &'a Point,
    writer: PartWriter,
    /// Made by the first thread that needs it, if any does.
    simulator: OnceLock<Result<Simulator<'a>>>,
    batch_size: AtomicU64,
    /// The memory of a thread that works on it.
    bytes: u64,
}

#[derive(Clone)]
struct Batch<'a> {
    point: Arc<OpenPoint<'a>>,
    part: Arc<GrowingPart>,
    trials: Range<u64>,
}

struct Queue<'a> {
    waiting: std::slice::Iter<'a, WantedPart<'a>>,
    /// What is left to hand out of the current gap in the current part.
    rest: Option<Batch<'a>>,
    /// That part's later gaps between stored rows.
    gaps: VecDeque<Range<u64>>,
    /// The first error, which stops all threads.
    failure: Option<Error>,
}

struct Workers<'a> {
    run: &'a Run<'a>,
    inventory: &'a Inventory,
    progress: Mutex<Progress>,
    written: Mutex<Vec<Part>>,
    tallies: &'a Tallies,
}

impl<'a> Workers<'a> {
    fn work_through(&self, parts: &'a [WantedPart<'a>]) -> Result<()> {
        let queue = Mutex::new(Queue {
            waiting: parts.iter(),
            rest: None,
            gaps: VecDeque::new(),
            failure: None,
        });
        let gate = Gate::new(memory::room());
        rayon::broadcast(|_| {
            while let Some(batch) = self.next_batch(&queue) {
                let bytes = if batch.trials.is_empty() {
                    0
                } else {
                    batch.point.bytes
                };
                let _pass = gate.enter(bytes);
                if let Err(error) = self.complete(&batch) {
                    lock(&queue).failure.get_or_insert(error);
                }
            }
        });
        match lock(&queue).failure.take() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// A part whose rows are all stored elsewhere gets one empty batch, which
    /// writes it.
    fn next_batch(&self, queue: &Mutex<Queue<'a>>) -> Option<Batch<'a>> {
        let mut queue = lock(queue);
        if queue.failure.is_some() {
            return None;
        }
        if queue
            .rest
            .as_ref()
            .is_none_or(|rest| rest.trials.is_empty())
        {
            if queue.gaps.is_empty() {
                let wanted = queue.waiting.next()?;
                let previous = queue.rest.take().map(|rest| rest.point);
                let rest = self.open(wanted, previous);
                queue.gaps = self.gaps_in(wanted, &rest);
                queue.rest = Some(rest);
            }
            if let Some(gap) = queue.gaps.pop_front() {
                queue.rest.as_mut()?.trials = gap;
            }
        }
        let rest = queue.rest.as_mut()?;
        let size = rest.point.batch_size.load(Ordering::Relaxed);
        let trials = rest.trials.start..rest.trials.end.min(rest.trials.start + size);
        rest.trials.start = trials.end;
        Some(Batch {
            trials,
            ..rest.clone()
        })
    }

    /// Begins a part with its first stored rows, and gives the trials after them.
    fn open(&self, wanted: &'a WantedPart<'a>, previous: Option<Arc<OpenPoint<'a>>>) -> Batch<'a> {
        let point = match previous {
            Some(previous) if std::ptr::eq(previous.point, wanted.point) => previous,
            _ => Arc::new(OpenPoint {
                point: wanted.point,
                writer: self.run.writer(wanted.point),
                simulator: OnceLock::new(),
                batch_size: AtomicU64::new(1),
                bytes: needs::of_trial(wanted.point),
            }),
        };
        let stored = self.inventory.rows(wanted.key, &wanted.trials);
        Batch {
            point,
            trials: wanted.trials.start + stored.len() as u64..wanted.trials.end,
            part: Arc::new(GrowingPart::new(wanted.trials.clone(), stored)),
        }
    }

    /// Gives the part of `rest` the stored rows that follow a gap, as shards of
    /// another count leave them. Gives the trials that it still lacks.
    fn gaps_in(&self, wanted: &WantedPart<'a>, rest: &Batch<'a>) -> VecDeque<Range<u64>> {
        let mut gaps = VecDeque::new();
        let Range { mut start, end } = rest.trials;
        for gap in self.inventory.gaps(wanted.key, &rest.trials) {
            // Rows that are named but cannot be read leave a wider gap.
            let rows = self.inventory.rows(wanted.key, &(gap.end..end));
            if start < gap.end && !rows.is_empty() {
                gaps.push_back(start..gap.end);
                start = gap.end + rows.len() as u64;
                rest.part.keep_for_later(gap.end, rows);
            }
        }
        if start < end {
            gaps.push_back(start..end);
        }
        gaps
    }

    fn complete(&self, batch: &Batch<'a>) -> Result<()> {
        let rows = self.simulate(&batch.point, batch.trials.clone())?;
        let writer = &batch.point.writer;
        if let Some((mut part, rows)) =
            batch
                .part
                .hand_in(batch.trials.start, rows, writer, self.run.folder)?
        {
            part.tally = self.tallies.keep(&rows, batch.point.point);
            lock(&self.written).push(part);
        }
        Ok(())
    }

    fn simulate(&self, open: &OpenPoint<'a>, trials: Range<u64>) -> Result<Vec<Row>> {
        let count = trials.end - trials.start;
        let mut rows = Vec::with_capacity(count as usize);
        if count == 0 {
            return Ok(rows);
        }
        let simulator = open
            .simulator
            .get_or_init(|| Simulator::new(self.run.config.seed, open.point));
        let simulator = simulator.as_ref().map_err(Error::clone)?;
        let started = Instant::now();
        for trial in trials {
            rows.push(simulator.run(trial)?);
        }
        open.resize_batches(count, started.elapsed());
        lock(&self.progress).advance(Work::of_trials(open.point, count));
        Ok(rows)
    }
}

impl OpenPoint<'_> {
    /// Aims the next batches at [`BATCH_TIME`], given that `trials` took
    /// `time`.
    fn resize_batches(&self, trials: u64, time: Duration) {
        let fitting = (trials as f64 * BATCH_TIME.div_duration_f64(time)) as u64;
        let most = BATCH_GROWTH * self.batch_size.load(Ordering::Relaxed);
        self.batch_size
            .store(fitting.min(most).clamp(1, LARGEST_BATCH), Ordering::Relaxed);
    }
}
