//! A fixed sequence of probabilities, as runs of steps that are alike.
//!
//! The chance of still running is e^−H, where H sums the steps' hazards.

use elect_maths::exp_m1;

use super::Report;
use crate::baselines::bounds::{success, survival};
use crate::computed::Computed;
use crate::interval::Interval;

/// Within a run, the tail has a step each time that H grows by this share. An
/// `aloha` that knows n then keeps all its steps.
const RESOLUTION: f64 = 1.0 / 256.0;
/// But H must grow by at least this.
const LEAST_FALL: f64 = 1.0 / 4096.0;
/// A run that adds less than this share to H gets no step of the tail.
const UNSEEN: f64 = 1e-9;
/// The tail of a cycle ends after this many runs, which take some 10 ms.
const MOST_RUNS_WALKED: usize = 1 << 18;
/// Past this H, the steps are too unlikely to be worth their exponentials.
const DEEP_HAZARD: f64 = 256.0;

/// Consecutive steps, each with a hazard in one interval.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub steps: u128,
    pub hazard: Interval,
}

impl Run {
    /// The steps that a trial takes in it on average, once it has got there.
    fn mean_steps(self) -> Interval {
        let steps = self.steps as f64;
        let at = |hazard: f64| {
            if steps * hazard < f64::EPSILON {
                steps
            } else {
                exp_m1(-steps * hazard) / exp_m1(-hazard)
            }
        };
        // Five roundings, none of which is magnified.
        let ends = Interval {
            low: at(self.hazard.high),
            high: at(self.hazard.low),
        };
        ends * Interval::around(1.0, 4.0 * f64::EPSILON)
    }
}

/// What a list of runs comes to.
pub(super) struct Total {
    /// The steps that a trial takes in them on average.
    pub mean_steps: Interval,
    pub hazard: Interval,
}

impl Total {
    pub fn of(runs: &[Run]) -> Self {
        let (mut mean_steps, mut hazard) = (Interval::ZERO, Interval::ZERO);
        let deep = survival(Interval::exactly(DEEP_HAZARD));
        for run in runs {
            let steps = if hazard.low > DEEP_HAZARD {
                Interval::at_most(deep.high) * Interval::whole(run.steps)
            } else {
                survival(hazard) * run.mean_steps()
            };
            mean_steps = mean_steps + steps;
            hazard = hazard + run.hazard * Interval::whole(run.steps);
        }
        Self { mean_steps, hazard }
    }
}

/// Goes through runs, and reports the tail.
pub(super) struct Walk {
    pub report: Report,
    pub steps: u128,
    hazard: Interval,
    /// The low end of H at the tail's last step.
    reported: f64,
}

impl Walk {
    pub fn new(report: Report) -> Self {
        Self {
            report,
            steps: 0,
            hazard: Interval::ZERO,
            reported: 0.0,
        }
    }

    fn is_over(&self) -> bool {
        self.report.is_deep_enough() || self.steps == u128::MAX
    }

    /// How many times `hazard` fits between two steps of the tail.
    fn stride(&self, hazard: Interval) -> u128 {
        let fall = LEAST_FALL + RESOLUTION * self.hazard.low;
        // The cast saturates.
        ((fall / hazard.low.abs()) as u128).max(1)
    }

    fn skip(&mut self, steps: u128, hazard: Interval) {
        self.steps = self.steps.saturating_add(steps);
        self.hazard = self.hazard + hazard;
    }

    pub fn through(&mut self, runs: &[Run]) {
        for run in runs {
            let mut left = run.steps;
            while left > 0 && !self.is_over() {
                let steps = self.stride(run.hazard).min(left);
                self.skip(steps, run.hazard * Interval::whole(steps));
                left -= steps;
                if self.hazard.low > self.reported * (1.0 + UNSEEN) {
                    self.reported = self.hazard.low;
                    self.report.push(self.steps, survival(self.hazard));
                }
            }
        }
    }
}

/// The sequence that is `lead`, and then `cycle` over and over.
pub(super) fn periodic(lead: &[Run], cycle: &[Run], report: Report) -> Computed {
    let (before, each) = (Total::of(lead), Total::of(cycle));
    let reaches_cycle = survival(before.hazard);
    let mut walk = Walk::new(report);
    walk.through(lead);
    if each.hazard == Interval::ZERO {
        // No step is sure to elect, so some trials do reach the cycle.
        return walk.report.finish(Interval::INFINITE, reaches_cycle);
    }
    let period: u128 = cycle.iter().map(|run| run.steps).sum();
    for _ in 0..MOST_RUNS_WALKED / cycle.len() {
        if walk.is_over() {
            break;
        }
        let skipped = walk.stride(each.hazard) - 1;
        walk.skip(
            period.saturating_mul(skipped),
            each.hazard * Interval::whole(skipped),
        );
        walk.through(cycle);
    }
    let in_cycles = each.mean_steps * success(each.hazard).reciprocal();
    let mean_steps = before.mean_steps + reaches_cycle * in_cycles;
    walk.report.finish(mean_steps, Interval::ZERO)
}
