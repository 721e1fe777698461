//! What the process remembers from one point to the next. Each value depends
//! on its key alone, so remembering changes no result.

use std::any::Any;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use elect_maths::{exp2, log2};

use super::moments::{Row, moment};
use super::phase::{Crowd, Phase};
use super::series::{CHEAP_WORK, MOST_WORK, Moments, Plan};
use super::wide::Wide;
use crate::interval::Interval;

/// A table's entries are relatively precise down to here, 2^-400. A crowd that
/// fails less often adds nothing to a chance of 2^-256.
const TABLE_FLOOR: f64 = 3.9e-121;

/// The tables are forgotten when they have grown by this many bytes.
const MOST_TABLE_BYTES: usize = 1 << 27;

/// The iterations of one point ask for the same few dozen crowds again and
/// again. This many serve all threads.
const MOST_CROWDS: usize = 1 << 14;

static TABLE_BYTES: AtomicUsize = AtomicUsize::new(0);

/// Slots and listens.
type PhaseKey = (u64, u32);

/// All that is known of one phase, filled in as it is asked for.
pub(super) struct Table {
    phase: Phase,
    /// P(no ID) for each size of a fixed crowd.
    entries: Mutex<HashMap<u64, Interval>>,
    /// For each j and width N, a `OnceLock<Row<N>>`.
    rows: Mutex<HashMap<(usize, usize), Arc<dyn Any + Send + Sync>>>,
}

impl Table {
    pub fn of(phase: Phase) -> Arc<Self> {
        static TABLES: LazyLock<Mutex<HashMap<PhaseKey, Arc<Table>>>> =
            LazyLock::new(Mutex::default);
        let mut tables = locked(&TABLES);
        if TABLE_BYTES.load(Ordering::Relaxed) > MOST_TABLE_BYTES {
            TABLE_BYTES.store(0, Ordering::Relaxed);
            tables.clear();
        }
        let entry = tables.entry((phase.slots(), phase.listens()));
        Arc::clone(entry.or_insert_with(|| {
            Arc::new(Self {
                phase,
                entries: Mutex::default(),
                rows: Mutex::default(),
            })
        }))
    }

    /// What the entry for `devices` would need if nothing were remembered.
    pub fn plan(phase: Phase, devices: u64) -> Option<Plan> {
        Plan::new(phase, Crowd::exactly(devices), TABLE_FLOOR)
    }

    /// P(no ID) for a fixed crowd of each of these `sizes`.
    pub fn entries(&self, sizes: impl Iterator<Item = u64>) -> Vec<Interval> {
        let mut known = locked(&self.entries);
        let mut entries = Vec::new();
        for devices in sizes {
            entries.push(*known.entry(devices).or_insert_with(|| self.entry(devices)));
        }
        entries
    }

    fn entry(&self, devices: u64) -> Interval {
        TABLE_BYTES.fetch_add(2 * size_of::<(u64, Interval)>(), Ordering::Relaxed);
        match Self::plan(self.phase, devices) {
            Some(plan) => plan.sum(&FromRows(self, Crowd::exactly(devices))),
            None => Interval::at_most(1.0),
        }
    }
}

/// The terms for a crowd, from the rows of a table.
pub(super) struct FromRows<'a>(pub &'a Table, pub Crowd);

impl Moments for FromRows<'_> {
    fn moment<const N: usize>(&self, j: usize) -> Wide<N> {
        let Self(table, crowd) = *self;
        let mut rows = locked(&table.rows);
        let cell = rows.entry((j, N)).or_insert_with(|| {
            // The weights, and about eight more numbers' worth around them.
            TABLE_BYTES.fetch_add((2 * j + 8) * size_of::<Wide<N>>(), Ordering::Relaxed);
            Arc::new(OnceLock::<Row<N>>::new())
        });
        let cell = Arc::clone(cell);
        drop(rows);
        let cell: &OnceLock<Row<N>> = cell.downcast_ref().expect("rows are kept by width");
        cell.get_or_init(|| Row::new(table.phase, j)).moment(crowd)
    }
}

/// The terms for a crowd, each from nothing.
pub(super) struct Direct(pub Phase, pub Crowd);

impl Moments for Direct {
    fn moment<const N: usize>(&self, j: usize) -> Wide<N> {
        moment(self.0, self.1, j)
    }
}

/// P(no ID), to nearly all the digits of itself or of `floor`. It is from 0 to
/// 1 if that would take too much work.
pub(super) fn no_id(phase: Phase, crowd: Crowd, floor: f64) -> Interval {
    type Answers = HashMap<(PhaseKey, Option<u64>, u64, u64), Interval>;
    static ANSWERS: LazyLock<Mutex<Answers>> = LazyLock::new(Mutex::default);

    // Each iteration has a floor of its own. Lowering it to a power of 2^32
    // lets them share their answers.
    let floor = exp2((log2(floor) / 32.0).floor() * 32.0);
    let (devices, scale) = match crowd {
        Crowd::Binomial { devices, joining } => (Some(devices), joining),
        Crowd::Poisson(mean) => (None, mean),
    };
    let phase_key = (phase.slots(), phase.listens());
    let key = (phase_key, devices, scale.to_bits(), floor.to_bits());
    if let Some(&answer) = locked(&ANSWERS).get(&key) {
        return answer;
    }
    // Rows cost more than one crowd needs, but a sweep uses them again.
    let answer = match Plan::new(phase, crowd, floor) {
        Some(plan) if plan.rows_work() <= CHEAP_WORK => {
            plan.sum(&FromRows(&Table::of(phase), crowd))
        }
        Some(plan) if plan.direct_work() <= MOST_WORK => plan.sum(&Direct(phase, crowd)),
        _ => Interval::at_most(1.0),
    };
    let mut answers = locked(&ANSWERS);
    if answers.len() >= MOST_CROWDS {
        answers.clear();
    }
    answers.insert(key, answer);
    answer
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
