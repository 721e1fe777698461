//! The states of phase I with one listen, after some devices have drawn.
//!
//! A slot is empty, called once, listened to once, assigned, or dead: it has
//! two calls or two listens. A state counts the slots of each kind. Calls and
//! listens are alike, so a state and its mirror image are kept as one.

use std::ops::Range;

/// Empty, called, listened to, assigned and dead, in that order.
pub(super) const KINDS: usize = 5;

/// The states that differ only in their dead slots, from none upwards, and so
/// in their empty ones.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub called: usize,
    pub listened: usize,
    pub assigned: usize,
}

impl Row {
    /// The slots of each kind, in its state with `dead` of them dead.
    #[inline]
    pub fn counts(self, slots: u64, dead: usize) -> [f64; KINDS] {
        let (called, listened) = (self.called as f64, self.listened as f64);
        let (assigned, dead) = (self.assigned as f64, f64::from(dead as i32));
        let empty = slots as f64 - called - listened - assigned - dead;
        [empty, called, listened, assigned, dead]
    }
}

/// Gives each state a place in a vector.
pub(super) struct Layer {
    /// Each count in a row is below this.
    side: usize,
    /// Where the states of each row begin. They end where the next row's begin.
    starts: Vec<u32>,
    /// The rows that have any.
    pub rows: Vec<Row>,
}

impl Layer {
    /// It has every state that `drawn` devices can reach, and from which
    /// `to_come` more can still leave no slot assigned.
    pub fn new(slots: u64, drawn: usize, to_come: usize) -> Self {
        let side = drawn + 1;
        let mut starts = vec![0];
        let mut rows = Vec::new();
        let mut states = 0;
        for called in 0..side {
            for listened in 0..=called {
                for assigned in 0..side {
                    let live = (called + listened + assigned) as u64;
                    if called + assigned <= drawn && assigned <= 2 * to_come && live <= slots {
                        // A dead slot takes at least two of the other actions.
                        let actions = 2 * (drawn - assigned) - called - listened;
                        states += (actions as u64 / 2).min(slots - live) as u32 + 1;
                        rows.push(Row {
                            called,
                            listened,
                            assigned,
                        });
                    }
                    starts.push(states);
                }
            }
        }
        Self { side, starts, rows }
    }

    pub fn states(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    /// `value` for each state, and then zeros that stand for any row that the
    /// layer lacks. They outlast a row of the layer before, moved by two.
    pub fn filled_with(&self, value: f64) -> Vec<f64> {
        let mut values = vec![0.0; self.states() + self.side + 2];
        values[..self.states()].fill(value);
        values
    }

    /// The places of the states of `row`, which may have none.
    #[inline]
    pub fn places(&self, row: Row) -> Range<usize> {
        let more = row.called.max(row.listened);
        let fewer = row.called.min(row.listened);
        if more >= self.side || row.assigned >= self.side {
            return 0..0;
        }
        let index = (more * (more + 1) / 2 + fewer) * self.side + row.assigned;
        self.starts[index] as usize..self.starts[index + 1] as usize
    }
}
