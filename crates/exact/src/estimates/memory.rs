//! What the process remembers from one point to the next. Each value depends
//! on its key alone, so remembering changes no result.

use std::any::Any;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use super::moments::Row;
use super::phase::{Crowd, Phase};
use super::series::{self, Moments, Plan, alternating_sum};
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

/// P(no ID) for each size of a fixed crowd, filled in as it is asked for.
pub(super) struct Table {
    phase: Phase,
    entries: HashMap<u64, Interval>,
    /// For each width N, a `Vec<Row<N>>` from j = 1 on.
    rows: HashMap<usize, Box<dyn Any + Send>>,
}

impl Table {
    /// Lends the table of `phase` to `read`.
    pub fn with<T>(phase: Phase, read: impl FnOnce(&mut Self) -> T) -> T {
        type Tables = HashMap<PhaseKey, Arc<Mutex<Table>>>;
        static TABLES: LazyLock<Mutex<Tables>> = LazyLock::new(Mutex::default);
        let mut tables = locked(&TABLES);
        if TABLE_BYTES.load(Ordering::Relaxed) > MOST_TABLE_BYTES {
            TABLE_BYTES.store(0, Ordering::Relaxed);
            tables.clear();
        }
        let entry = tables.entry((phase.slots(), phase.listens()));
        let table = Arc::clone(entry.or_insert_with(|| Arc::new(Mutex::new(Self::new(phase)))));
        drop(tables);
        read(&mut locked(&table))
    }

    fn new(phase: Phase) -> Self {
        Self {
            phase,
            entries: HashMap::new(),
            rows: HashMap::new(),
        }
    }

    /// What the entry for `devices` would need if nothing were remembered.
    pub fn plan(phase: Phase, devices: u64) -> Option<Plan> {
        Plan::new(phase, Crowd::exactly(devices), TABLE_FLOOR)
    }

    /// P(no ID), if exactly `devices` take part.
    pub fn no_id(&mut self, devices: u64) -> Interval {
        if let Some(&entry) = self.entries.get(&devices) {
            return entry;
        }
        let entry = match Self::plan(self.phase, devices) {
            Some(plan) => plan.run(&mut Entry(self, devices)),
            None => Interval::at_most(1.0),
        };
        TABLE_BYTES.fetch_add(2 * size_of::<(u64, Interval)>(), Ordering::Relaxed);
        self.entries.insert(devices, entry);
        entry
    }
}

struct Entry<'a>(&'a mut Table, u64);

impl Moments for Entry<'_> {
    fn sum<const N: usize>(&mut self, plan: &Plan) -> Interval {
        let Self(Table { phase, rows, .. }, devices) = self;
        let rows = rows.entry(N).or_insert(Box::new(Vec::<Row<N>>::new()));
        let rows: &mut Vec<Row<N>> = rows.downcast_mut().expect("rows are kept by width");
        let mut choices = Wide::whole(1);
        alternating_sum(plan, |j| {
            if rows.len() < j {
                TABLE_BYTES.fetch_add(2 * j * size_of::<Wide<N>>(), Ordering::Relaxed);
                rows.push(Row::new(*phase, j));
            }
            choices = choices.times(*devices - (j as u64 - 1));
            rows[j - 1].moment(*devices, choices)
        })
    }
}

/// [`series::no_id`], remembered.
pub(super) fn no_id(phase: Phase, crowd: Crowd, floor: f64) -> Interval {
    type Answers = HashMap<(PhaseKey, Option<u64>, u64, u64), Interval>;
    static ANSWERS: LazyLock<Mutex<Answers>> = LazyLock::new(Mutex::default);

    // Each iteration has a floor of its own. Lowering it to a power of 2^32
    // lets them share their answers.
    let floor = elect_maths::exp2((elect_maths::log2(floor) / 32.0).floor() * 32.0);
    let (devices, scale) = match crowd {
        Crowd::Binomial { devices, joining } => (Some(devices), joining),
        Crowd::Poisson(mean) => (None, mean),
    };
    let phase_key = (phase.slots(), phase.listens());
    let key = (phase_key, devices, scale.to_bits(), floor.to_bits());
    if let Some(&answer) = locked(&ANSWERS).get(&key) {
        return answer;
    }
    let answer = series::no_id(phase, crowd, floor);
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
