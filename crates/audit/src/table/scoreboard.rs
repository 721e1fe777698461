//! The slots that a set wins in the first repetitions of a table, kept up to
//! date as members join and leave.
//!
//! It also keeps what each member of the pool would change by joining or
//! leaving. A move alters only the slots that the mover visits, so only the
//! other visitors of those slots need an update.

use super::column::{Column, Tally, Visit};

/// Work is counted in array entries touched. Updating a slot counts as this
/// many, before its visitors.
const WORK_PER_SLOT: u64 = 16;

/// How the number of slots won would change if one device moved.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Change {
    pub on_joining: i32,
    pub on_leaving: i32,
}

impl Change {
    /// The change in one slot, for a device that makes such a visit there.
    #[inline]
    fn in_slot(tally: Tally, visit: Visit, has_listeners: bool) -> Self {
        let won = i32::from(tally.is_won(has_listeners));
        Self {
            on_joining: i32::from(tally.plus(visit, 1).is_won(has_listeners)) - won,
            on_leaving: i32::from(tally.plus(visit, -1).is_won(has_listeners)) - won,
        }
    }
}

/// The members of the pool that visit each slot of one column.
struct Visitors {
    /// Slot by slot, the callers and then the listeners.
    members: Vec<u32>,
    /// Where each of those lists starts, and where the last one ends.
    starts: Vec<u32>,
}

impl Visitors {
    /// A counting sort of the column's draws.
    fn new(column: &Column, pool: usize) -> Self {
        let mut starts = vec![0; 2 * column.slots + 1];
        for member in 0..pool {
            for (slot, visit) in column.visits(member) {
                starts[Self::list(slot, visit)] += 1;
            }
        }
        // Each entry becomes the end of its list, and then moves down to the
        // start as the list fills.
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut members = vec![0; total as usize];
        for member in 0..pool {
            for (slot, visit) in column.visits(member) {
                let start = &mut starts[Self::list(slot, visit)];
                *start -= 1;
                members[*start as usize] = member as u32;
            }
        }
        Self { members, starts }
    }

    fn list(slot: usize, visit: Visit) -> usize {
        2 * slot + visit as usize
    }

    fn of(&self, slot: usize, visit: Visit) -> &[u32] {
        let list = Self::list(slot, visit);
        &self.members[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

struct Repetition {
    column: Column,
    visitors: Visitors,
    /// The set's callers and listeners in each slot.
    tallies: Vec<Tally>,
}

/// The sums over all repetitions so far.
pub(super) struct Totals {
    /// The slots that the set wins.
    pub won: i32,
    /// For each member of the pool.
    pub changes: Vec<Change>,
    /// The array entries touched in keeping these.
    pub work: u64,
}

impl Totals {
    /// Accounts for a slot's new tally. `before` is its old one, or `None` for
    /// a slot not yet counted.
    fn update(&mut self, repetition: &Repetition, slot: usize, before: Option<Tally>) {
        let has_listeners = repetition.column.has_listeners();
        let now = repetition.tallies[slot];
        self.won += i32::from(now.is_won(has_listeners));
        if let Some(before) = before {
            self.won -= i32::from(before.is_won(has_listeners));
        }
        self.work += WORK_PER_SLOT;
        for visit in [Visit::Call, Visit::Listen] {
            let new = Change::in_slot(now, visit, has_listeners);
            let old = match before {
                Some(before) => Change::in_slot(before, visit, has_listeners),
                None => Change::default(),
            };
            if new == old {
                continue;
            }
            let visitors = repetition.visitors.of(slot, visit);
            for &visitor in visitors {
                let change = &mut self.changes[visitor as usize];
                change.on_joining += new.on_joining - old.on_joining;
                change.on_leaving += new.on_leaving - old.on_leaving;
            }
            self.work += visitors.len() as u64;
        }
    }
}

pub(super) struct Scoreboard {
    repetitions: Vec<Repetition>,
    pub totals: Totals,
}

impl Scoreboard {
    /// For a pool of this many members, and no repetitions yet.
    pub fn new(pool: usize) -> Self {
        let totals = Totals {
            won: 0,
            changes: vec![Change::default(); pool],
            work: 0,
        };
        Self {
            repetitions: Vec::new(),
            totals,
        }
    }

    /// Counts one more repetition. `set` is the members that are in now.
    pub fn add(&mut self, column: Column, set: &[usize]) {
        let repetition = Repetition {
            visitors: Visitors::new(&column, self.totals.changes.len()),
            tallies: column.tallies(set),
            column,
        };
        for slot in 0..repetition.tallies.len() {
            self.totals.update(&repetition, slot, None);
        }
        self.repetitions.push(repetition);
    }

    pub fn join(&mut self, member: usize) {
        self.count_visits(member, 1);
    }

    pub fn leave(&mut self, member: usize) {
        self.count_visits(member, -1);
    }

    fn count_visits(&mut self, member: usize, devices: i32) {
        for repetition in &mut self.repetitions {
            for (slot, visit) in repetition.column.visits(member) {
                let before = repetition.tallies[slot];
                repetition.tallies[slot] = before.plus(visit, devices);
                self.totals.update(repetition, slot, Some(before));
            }
        }
    }
}
