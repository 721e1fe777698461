//! Protocols in which everyone transmits with one probability.
//!
//! | module | computes |
//! |---|---|
//! | `runs` | a fixed sequence of probabilities |
//! | `sequences` | `decay`, `decay-ladder` and `monte-carlo-sweep`, as such sequences |
//! | `willard` | `willard` |
//! | `path` | any protocol that ignores the feedback, such as `aloha` |
//! | `tree` | any other, such as `nakano-olariu`, over the states of `graph` |
//! | `lookout` | whether a user's protocol keeps electing past what was summed |
//!
//! No finite part of a user's protocol proves what it does afterwards. Unless
//! it is seen to repeat, the high end of its mean assumes that the trials left
//! over take, on average, no more further steps than its horizon or than were
//! followed. Where `lookout` sees a reason to doubt that, the high end is
//! infinite. The tail and the other bounds assume nothing.

mod graph;
mod lookout;
mod path;
mod runs;
mod sequences;
mod tree;
mod willard;

use std::panic::{AssertUnwindSafe, catch_unwind};

use elect_algorithms::baselines::{UniformCursor, UniformShape};
use elect_algorithms::plan::UniformPlan;
use elect_channel::Round;

use super::chances::{ChanceTable, Devices};
use crate::computed::Computed;
use crate::interval::Interval;
use crate::tail::Tail;

/// From an exponent e, `nakano-olariu` searches for under 130 more steps. Its
/// walk then moves towards log n with a chance of at least 3/4, until within 2
/// of it, where a step elects with a chance over 1/16. As e < 2^64, it has
/// under 2^70 steps left on average.
const MOST_STEPS_OF_A_WALK: f64 = (1_u128 << 70) as f64;

type Cursor<'a> = Box<dyn UniformCursor<'a> + 'a>;

/// `horizon` is in steps.
pub(super) fn compute(plan: &UniformPlan, devices: Devices, horizon: u64) -> Computed {
    let report = Report::new(plan);
    let computed = match plan.shape() {
        UniformShape::Decay { cycle } => Some(sequences::decay(cycle, devices, report)),
        UniformShape::Ladder(ladder) => Some(Computed {
            lone: Some(crate::lone::compute(&ladder)),
            ..sequences::ladder(ladder.ladder, devices, report)
        }),
        UniformShape::Sweep { repeats } => Some(sequences::sweep(repeats, devices, report)),
        UniformShape::SearchAndStay => Some(willard::compute(devices, report)),
        UniformShape::SearchAndWalk => search_and_walk(plan, devices),
        // A user's code may panic in a state far too rare for any trial.
        UniformShape::Unknown => {
            catch_unwind(AssertUnwindSafe(|| unknown(plan, devices, horizon))).unwrap_or(None)
        }
    };
    computed.unwrap_or_default()
}

fn search_and_walk(plan: &UniformPlan, devices: Devices) -> Option<Computed> {
    let mut graph = graph::Graph::new(plan, ChanceTable::new(devices))?;
    let mut report = Report::new(plan);
    let sum = tree::sum(&mut graph, &mut report)?;
    let rest = sum.left_over * Interval::at_most(MOST_STEPS_OF_A_WALK);
    Some(report.finish(sum.steps + rest, Interval::ZERO))
}

/// `None` if an exponent is no probability.
fn unknown(plan: &UniformPlan, devices: Devices, horizon: u64) -> Option<Computed> {
    if let Some(computed) = path::compute(plan, devices, horizon) {
        return Some(computed);
    }
    let mut graph = graph::Graph::new(plan, ChanceTable::new(devices))?;
    let mut report = Report::new(plan);
    let sum = tree::sum(&mut graph, &mut report)?;
    let patience = horizon.max(sum.depth);
    let mut steps = sum.steps + sum.left_over * Interval::at_most(patience as f64);
    if !is_known(steps) || !lookout::all_keep_electing(&mut graph, patience) {
        steps.high = f64::INFINITY;
    }
    Some(report.finish(steps, sum.left_over))
}

/// Whether what is assumed of a user's protocol is too little to matter.
fn is_known(steps: Interval) -> bool {
    steps.value_within(crate::TOLERANCE).is_some()
}

/// The exponent at `cursor`, if it gives a probability.
fn exponent_at(cursor: &Cursor) -> Option<f64> {
    let exponent = cursor.exponent();
    (exponent >= 0.0).then_some(exponent)
}

/// Takes what is found in steps, and gives it in rounds.
struct Report {
    rounds_per_step: u128,
    /// The announcement, in a model that needs one.
    closing_rounds: Round,
    tail: Tail,
}

impl Report {
    fn new(plan: &UniformPlan) -> Self {
        Self {
            rounds_per_step: plan.rounds(1).get() - plan.rounds(0).get(),
            closing_rounds: plan.rounds(0),
            tail: Tail::default(),
        }
    }

    /// The chance of more than `steps` steps lies in `above`.
    fn push(&mut self, steps: u128, above: Interval) {
        let rounds = Round::new(steps) * self.rounds_per_step + self.closing_rounds;
        self.tail.push(rounds, above.capped_at(1.0));
    }

    fn is_deep_enough(&self) -> bool {
        self.tail.is_deep_enough()
    }

    fn finish(self, mean_steps: Interval, never_halts: Interval) -> Computed {
        let per_step = Interval::exactly(self.rounds_per_step as f64);
        Computed {
            mean: Some(mean_steps * per_step + Interval::of_rounds(self.closing_rounds)),
            failure: Some(never_halts.capped_at(1.0)),
            tail: self.tail,
            ..Computed::default()
        }
    }
}
