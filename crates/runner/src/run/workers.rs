//! Fills parts with trials on every thread, and saves them as they grow.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::progress::Progress;
use super::{Simulator, Sweep};
use crate::error::{Error, Result};
use crate::point::{MAX_DEVICES, Point};
use crate::store::{Inventory, Ledger, Part, PartEncoder, PartKey, Row, identity};

/// Long enough to hide the locking, and short enough that threads finish together.
const BATCH: Duration = Duration::from_millis(20);
/// About the most work that a kill can lose, beyond the trials under way.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);
/// Threads wait rather than hold more devices than this between them.
const DEVICES_IN_MEMORY: usize = 2 * MAX_DEVICES as usize;

/// A part that is absent, short or out of date.
pub(super) struct Job<'a> {
    pub point: &'a Point,
    pub key: PartKey,
    pub trials: Range<u64>,
}

/// What the jobs of one point share.
struct OpenPoint<'a> {
    point: &'a Point,
    encoder: PartEncoder,
    simulator: OnceLock<Result<Simulator<'a>>>,
    batch_size: AtomicU64,
}

struct OpenJob<'a> {
    job: &'a Job<'a>,
    shared: Arc<OpenPoint<'a>>,
    growing: Mutex<Growing>,
    /// How many rows are on disk. Whoever holds it is the part's only writer.
    saved: Mutex<usize>,
}

struct Growing {
    rows: Vec<Row>,
    /// Batches that came in ahead of their turn, by their first trial.
    early: BTreeMap<u64, Vec<Row>>,
    last_save: Instant,
}

struct Queue<'a> {
    waiting: std::slice::Iter<'a, Job<'a>>,
    /// The job being handed out, and its next trial.
    current: Option<(Arc<OpenJob<'a>>, u64)>,
    failure: Option<Error>,
}

pub(super) struct Workers<'a> {
    pub sweep: &'a Sweep<'a>,
    pub inventory: &'a Inventory,
    pub progress: Mutex<Progress>,
    pub written: Mutex<Vec<Part>>,
    pub simulated: AtomicU64,
}

fn hold<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Workers<'a> {
    pub fn run(&self, jobs: &'a [Job<'a>]) -> Result<()> {
        let queue = Mutex::new(Queue {
            waiting: jobs.iter(),
            current: None,
            failure: None,
        });
        let lanes: Vec<Mutex<()>> = (0..rayon::current_num_threads())
            .map(|_| Mutex::default())
            .collect();
        rayon::broadcast(|thread| {
            while let Some((open, trials)) = self.next_batch(&queue) {
                let fitting = DEVICES_IN_MEMORY / open.job.point.devices_in_memory().max(1);
                let _lane =
                    (fitting < lanes.len()).then(|| hold(&lanes[thread.index() % fitting.max(1)]));
                if let Err(error) = self
                    .simulate(&open, trials.clone())
                    .and_then(|rows| self.hand_in(&open, trials.start, rows))
                {
                    hold(&queue).failure.get_or_insert(error);
                }
            }
        });
        hold(&queue).failure.take().map_or(Ok(()), Err)
    }

    /// A job whose rows are all stored elsewhere gets one empty batch, which writes it.
    fn next_batch(&self, queue: &Mutex<Queue<'a>>) -> Option<(Arc<OpenJob<'a>>, Range<u64>)> {
        let mut queue = hold(queue);
        if queue.failure.is_some() {
            return None;
        }
        if queue
            .current
            .as_ref()
            .is_none_or(|(open, next)| *next == open.job.trials.end)
        {
            let job = queue.waiting.next()?;
            let previous = queue.current.take().map(|(open, _)| open.shared.clone());
            queue.current = Some(self.open(job, previous));
        }
        let (open, next) = queue.current.as_mut()?;
        let end = open
            .job
            .trials
            .end
            .min(*next + open.shared.batch_size.load(Ordering::Relaxed));
        Some((open.clone(), std::mem::replace(next, end)..end))
    }

    fn open(
        &self,
        job: &'a Job<'a>,
        previous: Option<Arc<OpenPoint<'a>>>,
    ) -> (Arc<OpenJob<'a>>, u64) {
        let shared = previous
            .filter(|shared| std::ptr::eq(shared.point, job.point))
            .unwrap_or_else(|| {
                let encoder = PartEncoder::new(identity(job.point, self.sweep.catalogue));
                Arc::new(OpenPoint {
                    point: job.point,
                    encoder,
                    simulator: OnceLock::new(),
                    batch_size: 1.into(),
                })
            });
        let rows = self.inventory.rows(job.key, &job.trials);
        let next = job.trials.start + rows.len() as u64;
        let growing = Growing {
            rows,
            early: BTreeMap::new(),
            last_save: Instant::now(),
        };
        (
            Arc::new(OpenJob {
                job,
                shared,
                growing: growing.into(),
                saved: 0.into(),
            }),
            next,
        )
    }

    fn simulate(&self, open: &OpenJob<'a>, trials: Range<u64>) -> Result<Vec<Row>> {
        let (shared, count) = (&open.shared, trials.end - trials.start);
        if count == 0 {
            return Ok(Vec::new());
        }
        let simulator = shared
            .simulator
            .get_or_init(|| Simulator::new(self.sweep.config.seed, shared.point));
        let (simulator, started) = (simulator.as_ref().map_err(Error::clone)?, Instant::now());
        let rows = trials
            .map(|trial| simulator.run(trial))
            .collect::<Result<Vec<Row>>>()?;
        let fitting = count as f64 * BATCH.div_duration_f64(started.elapsed());
        let most = 4 * shared.batch_size.load(Ordering::Relaxed);
        shared.batch_size.store(
            (fitting as u64).min(most).clamp(1, 1 << 14),
            Ordering::Relaxed,
        );
        self.simulated.fetch_add(count, Ordering::Relaxed);
        hold(&self.progress).advance(count, count as f64 * shared.point.seconds);
        Ok(rows)
    }

    fn hand_in(&self, open: &OpenJob<'a>, first: u64, rows: Vec<Row>) -> Result<()> {
        let Job { key, trials, .. } = open.job;
        let rows = {
            let growing = &mut *hold(&open.growing);
            growing.early.insert(first, rows);
            while let Some(rows) = growing
                .early
                .remove(&(trials.start + growing.rows.len() as u64))
            {
                growing.rows.extend(rows);
            }
            if growing.rows.len() as u64 == trials.end - trials.start {
                std::mem::take(&mut growing.rows)
            } else if growing.last_save.elapsed() >= BETWEEN_SAVES && !growing.rows.is_empty() {
                growing.last_save = Instant::now();
                growing.rows.clone()
            } else {
                return Ok(());
            }
        };
        let mut saved = hold(&open.saved);
        if rows.len() > *saved {
            let (folder, encoder) = (self.sweep.folder, &open.shared.encoder);
            let name = key.path_in_folder(trials.start);
            let bytes = encoder
                .encode(trials.start, &rows)
                .map_err(|cause| Error::writing(&name, cause))?;
            folder.write(&name, &bytes)?;
            *saved = rows.len();
            if trials.start + rows.len() as u64 == trials.end {
                let (path, checksum) = (folder.path.join(name), Ledger::checksum(&bytes));
                hold(&self.written).push(Part {
                    path,
                    key: *key,
                    trials: trials.clone(),
                    checksum,
                    layout: encoder.layout(),
                });
            }
        }
        Ok(())
    }
}
