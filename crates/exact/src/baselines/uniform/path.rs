//! A user's protocol whose steps do not depend on the feedback: any in
//! Sender-CD, and one whose state is seen to be the same after silence and
//! after a collision.
//!
//! Its one path is followed for twice as many steps at a time. If a state comes
//! round again, the path is periodic, and nothing need be assumed.

use elect_algorithms::baselines::Detection;
use elect_algorithms::plan::UniformPlan;
use elect_maths::exp;

use super::lookout::{LEAST_HAZARD, steps_to_look};
use super::runs::{Run, Total, Walk, periodic};
use super::{Cursor, Report, exponent_at, is_known};
use crate::baselines::bounds::survival;
use crate::baselines::chances::{ChanceTable, Devices};
use crate::computed::Computed;
use crate::interval::Interval;

/// The cohort engine goes through no more steps either.
const MOST_STEPS: u64 = 1 << 26;
/// A protocol that has long been electing is watched for no more steps, however
/// far its horizon is. They take about 0.1 s.
const MOST_STEPS_WATCHED: u64 = 1 << 22;
/// No more runs are kept, and no more exponents worked out, than about this.
const MOST_RUNS: usize = 1 << 18;
/// This hazard leaves under 2^-256, so the tail needs no more.
const AMPLE_HAZARD: f64 = 180.0;

struct Path<'a> {
    after_silence: Cursor<'a>,
    /// `None` in Sender-CD.
    after_collision: Option<Cursor<'a>>,
    table: ChanceTable,
    steps: u64,
    runs: Vec<Run>,
    /// Whether `runs` has all the steps.
    is_whole: bool,
    /// Roughly the hazard of all the steps, to judge the protocol by.
    hazard: f64,
}

/// `None` if the protocol may heed the feedback, or an exponent is no
/// probability.
pub(super) fn compute(plan: &UniformPlan, devices: Devices, horizon: u64) -> Option<Computed> {
    let hears_collisions = plan.detection() != Detection::SenderCd;
    let mut path = Path {
        after_silence: plan.start(),
        after_collision: hears_collisions.then(|| plan.start()),
        table: ChanceTable::new(devices),
        steps: 0,
        runs: Vec::new(),
        is_whole: true,
        hazard: 0.0,
    };
    let (mut at_half, mut at_quarter) = (0.0, 0.0);
    loop {
        let lead = path.runs.len();
        if path.double()? {
            let (lead, cycle) = path.runs.split_at(lead);
            return Some(periodic(lead, cycle, Report::new(plan)));
        }
        let keeps_electing = path.hazard - at_half >= LEAST_HAZARD;
        let look = steps_to_look(horizon);
        let is_settled = if keeps_electing {
            at_quarter >= AMPLE_HAZARD && path.steps >= look.min(MOST_STEPS_WATCHED)
        } else {
            path.steps >= look
        };
        let is_spent = path.steps >= MOST_STEPS || path.table.len() >= MOST_RUNS / 2;
        if is_spent || is_settled {
            let late = keeps_electing.then(|| exp(-at_quarter));
            return Some(path.open_ended(plan, horizon, late));
        }
        (at_half, at_quarter) = (path.hazard, at_half);
    }
}

impl Path<'_> {
    /// Follows as many steps again, or until the state that it began in comes
    /// round. Gives whether it did.
    fn double(&mut self) -> Option<bool> {
        let mark = self.after_silence.id();
        let mut last_exponent = f64::NAN;
        let mut hazard = Interval::ZERO;
        for _ in 0..self.steps.max(1) {
            let exponent = self.table.representative(exponent_at(&self.after_silence)?);
            if exponent != last_exponent {
                (last_exponent, hazard) = (exponent, self.table.get(exponent).hazard);
                self.is_whole &= self.runs.len() < MOST_RUNS;
                if self.is_whole {
                    self.runs.push(Run { steps: 0, hazard });
                }
            }
            if self.is_whole {
                self.runs.last_mut()?.steps += 1;
            }
            self.steps += 1;
            self.hazard += hazard.low;
            self.advance(exponent)?;
            if self.is_whole && mark.is_some() && self.after_silence.id() == mark {
                return Some(true);
            }
            if self.table.len() > MOST_RUNS {
                break;
            }
        }
        Some(false)
    }

    /// `None` if the feedback may have mattered.
    fn advance(&mut self, exponent: f64) -> Option<()> {
        let Some(after_collision) = &mut self.after_collision else {
            self.after_silence.advance(false);
            return Some(());
        };
        // A protocol is never told what cannot happen.
        self.after_silence.advance(exponent == 0.0);
        after_collision.advance(exponent != f64::INFINITY);
        (self.after_silence.id()? == after_collision.id()?).then_some(())
    }

    /// `late` is the chance of outlasting a quarter of the path, if the
    /// protocol keeps electing. That much counts as left over, so that no mean
    /// is given unless the protocol was watched long after nearly all trials
    /// had ended.
    fn open_ended(self, plan: &UniformPlan, horizon: u64, late: Option<f64>) -> Computed {
        let total = Total::of(&self.runs);
        let left_over = Interval::at_most(survival(total.hazard).high);
        let patience = Interval::at_most(horizon.max(self.steps) as f64);
        let doubtful = Interval::at_most(late.unwrap_or(1.0).max(left_over.high));
        let mut steps = total.mean_steps + doubtful * patience;
        if !is_known(steps) {
            steps.high = f64::INFINITY;
        }
        let mut walk = Walk::new(Report::new(plan));
        walk.through(&self.runs);
        walk.report.finish(steps, left_over)
    }
}
