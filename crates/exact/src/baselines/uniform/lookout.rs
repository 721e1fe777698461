//! Looks past what was summed of a user's protocol, for signs that it may run
//! for ever, or for so long that a rare branch would carry the mean.
//!
//! This proves nothing. It only withholds means that would rest on an
//! assumption which the protocol is seen to break, however rare the branch that
//! breaks it.

use std::collections::HashMap;

use super::graph::{FEEDBACK, Graph};
use super::{Cursor, exponent_at};
use crate::baselines::chances::ChanceTable;
use crate::interval::Interval;

/// The last half of a path must have this hazard, which cuts the running trials
/// to a quarter. For a finite mean, each doubling of the time must in the end
/// cut them by more than half.
pub(super) const LEAST_HAZARD: f64 = 2.0 * std::f64::consts::LN_2;
/// A path is followed at least this far, since a horizon may be set short.
const LEAST_STEPS: u64 = 1 << 16;
/// The steps of all the paths from a graph, which take about 0.5 s. One path
/// may have a quarter of them.
const MOST_STEPS: u64 = 1 << 20;
/// Keeps the table of chances to some 30 MB.
const MOST_EXPONENTS: usize = 1 << 18;

/// So many steps that their last half lies past `horizon`.
pub(super) fn steps_to_look(horizon: u64) -> u64 {
    horizon.saturating_mul(2).max(LEAST_STEPS)
}

/// Whether the protocol keeps electing after either feedback in every state of
/// `graph`, if it hears the likelier feedback from then on. It may take
/// `patience` steps on average.
pub(super) fn all_keep_electing(graph: &mut Graph, patience: u64) -> bool {
    let mut lookout = Lookout {
        patience,
        steps: 0,
        seen: HashMap::new(),
    };
    for node in 0..graph.len() {
        for collided in FEEDBACK {
            if graph.chance(node, collided) == Interval::ZERO {
                continue;
            }
            let cursor = graph.cursor_after(node, collided);
            if graph.is_spent() || !lookout.keeps_electing(cursor, &mut graph.table) {
                return false;
            }
        }
    }
    true
}

struct Lookout {
    patience: u64,
    /// Of all paths so far.
    steps: u64,
    /// For each state on them, `steps` and its path's hazard when it was met.
    seen: HashMap<u128, (u64, f64)>,
}

impl Lookout {
    fn keeps_electing(&mut self, mut cursor: Cursor, table: &mut ChanceTable) -> bool {
        let start = self.steps;
        let length = steps_to_look(self.patience).min(MOST_STEPS / 4);
        let (mut hazard, mut at_half) = (0.0, 0.0);
        for step in 0..length {
            if let Some(id) = cursor.id() {
                match self.seen.get(&id) {
                    // It has joined a path that passed.
                    Some(&(met, _)) if met < start => return true,
                    Some(&(met, before)) => {
                        let period = (self.steps - met) as f64;
                        return period <= (hazard - before) * self.patience as f64;
                    }
                    None => self.seen.insert(id, (self.steps, hazard)),
                };
            }
            self.steps += 1;
            let Some(exponent) = exponent_at(&cursor) else {
                return false;
            };
            if self.steps > MOST_STEPS || table.len() > MOST_EXPONENTS {
                return false;
            }
            if step == length / 2 {
                at_half = hazard;
            }
            let chances = table.get(exponent);
            hazard += chances.hazard.low;
            cursor.advance(chances.collision.high > chances.silence.high);
        }
        hazard - at_half >= LEAST_HAZARD
    }
}
