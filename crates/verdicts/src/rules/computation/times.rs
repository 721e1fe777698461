//! Sets one point's sampled times against its computed tail.
//!
//! Each step has two tests: of the trials that got past the step before, and of
//! all the trials, how many get past this one. The first finds one wrong step,
//! and the second a small error in many. Both hold whatever steps were left out.

use elect_maths::{exp2, log2};

use super::binomial::{Binomial, Span};
use crate::data::{Bin, Step};

/// A stored tail is right to 10^-4 of itself, and a ratio of two steps to twice
/// that.
const STEP_ERROR: f64 = 2e-4;

/// Steps are tested until fewer than 2^-40 trials are expected to go on. One
/// that does go on has by then contradicted the computation.
const LEAST_LOG2_EXPECTED: f64 = -40.0;

/// These algorithms' tails have a step at every time that is not all but
/// impossible. A uniform protocol's tail strides over times at which little
/// happens, so its gaps rule out nothing.
const WITH_EVERY_STEP: [&str; 4] = [
    "las-vegas-no-cd",
    "las-vegas-sender-cd",
    "lavault",
    "halving",
];

/// Thinning leaves at least this many steps, so a shorter tail is not thinned.
const FEWEST_STEPS_IF_THINNED: usize = 1024;

/// A time with this probability is what "nearly every trial" takes.
const NEARLY_ALL: f64 = 0.99;

/// The sampled and the computed times of one point.
pub(super) struct Times<'a> {
    pub algorithm: &'a str,
    pub bins: &'a [Bin],
    /// Not empty.
    pub steps: &'a [Step],
}

impl Times<'_> {
    /// The tests, each with the time of its step, once every conditional chance
    /// of going on is multiplied by `failure_times`.
    pub fn tests(&self, failure_times: f64) -> Vec<(f64, Binomial)> {
        let log2_trials = log2(self.bins.iter().map(|bin| bin.count).sum());
        let mut tests = Vec::new();
        let (mut before, mut log2_before) = (f64::NEG_INFINITY, 0.0);
        let mut above = 1.0;
        for step in self.steps {
            let conditional = (failure_times * exp2(step.log2_above - log2_before)).min(1.0);
            above *= conditional;
            tests.push((step.rounds, self.test(before, step.rounds, conditional)));
            if before.is_finite() {
                let from_the_start = self.test(f64::NEG_INFINITY, step.rounds, above);
                tests.push((step.rounds, from_the_start));
            }
            if log2_trials + log2(above) < LEAST_LOG2_EXPECTED {
                break;
            }
            (before, log2_before) = (step.rounds, step.log2_above);
        }
        tests
    }

    /// Of the trials that take over `from` rounds, each takes over `to` with
    /// this `chance`.
    fn test(&self, from: f64, to: f64, chance: f64) -> Binomial {
        Binomial {
            failures: self.count(to, f64::INFINITY),
            successes: self.count(from, to),
            chance: Span::chance(chance, STEP_ERROR),
        }
    }

    /// The trials that take over `from` rounds and at most `to`. Those of a bin
    /// that straddles either end may be among them or not.
    fn count(&self, from: f64, to: f64) -> Span {
        let mut count = Span::default();
        for bin in self.bins {
            // A censored trial takes more than its value, by any amount.
            let (low, high) = if bin.censored {
                (bin.low.next_up(), f64::INFINITY)
            } else {
                (bin.low, bin.high)
            };
            if from < low && high <= to {
                count.least += bin.count;
            }
            if from < high && low <= to {
                count.most += bin.count;
            }
        }
        count
    }

    /// A time that some trial took, although the computation has no such time.
    pub fn impossible_time(&self) -> Option<f64> {
        if !WITH_EVERY_STEP.contains(&self.algorithm) {
            return None;
        }
        let is_whole = self.steps.len() < FEWEST_STEPS_IF_THINNED;
        let ended = self.bins.iter().filter(|bin| !bin.censored);
        // Both ends of a bin are times that were taken.
        for time in ended.flat_map(|bin| [bin.low, bin.high]) {
            let next = self.steps.partition_point(|step| step.rounds < time);
            let is_off_the_steps = self.steps.get(next).is_some_and(|step| step.rounds > time);
            if is_off_the_steps && (is_whole || next == 0) {
                return Some(time);
            }
        }
        None
    }

    /// The trials that are known to have ended by the last step.
    pub fn trials_covered(&self) -> f64 {
        let last = self.steps[self.steps.len() - 1];
        self.count(f64::NEG_INFINITY, last.rounds).least
    }

    /// Whether nearly every trial should take one time, and every trial did.
    pub fn all_take_the_likely_time(&self) -> bool {
        let [bin] = self.bins else {
            return false;
        };
        let mut before = 1.0;
        for step in self.steps {
            let above = exp2(step.log2_above);
            if before - above >= NEARLY_ALL {
                return !bin.censored && bin.low == step.rounds && bin.high == step.rounds;
            }
            before = above;
        }
        false
    }
}
