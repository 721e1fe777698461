//! The mean number of rounds still to come, for a run that has got past some
//! iteration.
//!
//! An iteration's *level* is L = log d. Its length is at most a multiple of
//! 2^L, and the one before it has a level of at least (L − 1)/(1 + ε). The
//! chance of passing a level falls by over 1 + ε bits a level, in two ways:
//!
//! - The four partitions all fail with a chance of at most (n/d)⁴, since each
//!   needs another device in the first device's part.
//! - The estimates near n gain a confidence of 2 for each level.
//!
//! So either way the sum over the levels is a geometric series. Both ways count
//! only a level's first iteration, so they hold if the others are skipped.

use elect_algorithms::plan::{Iteration, Schedule};
use elect_algorithms::{FewDevices, Pairing, Size};
use elect_maths::{exp, exp_m1, exp2, ln, ln_1p};

use super::decay::{NEIGHBOURS, bits_per_confidence};
use super::lengths;
use super::line::{LARGE_EXPONENT, Line};
use crate::interval::Interval;

/// The instances are credited with no more bits a level, which is less than the
/// partitions' 4. So from the level 20 log n on, the partitions alone keep to
/// their bound. Until then, a capacity is far below a large n.
const MOST_BITS_PER_LEVEL: f64 = 3.8;

/// Covers the rounding of (1 + ε)^i, where that is at most 240.
const ROUNDING: f64 = 1e-13;

/// The bounds on what is to come are generous by far more than their rounding.
pub(super) struct Rest<'a> {
    n: &'a Size,
    epsilon: f64,
    skips_repeats: bool,
    line: Option<Line>,
}

/// A run passes the level L with a chance of at most 2^(−`bits` · (L −
/// `from`)).
#[derive(Clone, Copy)]
struct Fall {
    bits: f64,
    from: f64,
}

impl Fall {
    const NONE: Self = Self {
        bits: 0.0,
        from: 0.0,
    };

    /// log of the bound at `level`.
    fn log2_passing(self, level: f64) -> f64 {
        -self.bits * (level - self.from).max(0.0)
    }
}

impl<'a> Rest<'a> {
    pub fn new(schedule: &Schedule<Pairing>, n: &'a Size) -> Self {
        Self {
            n,
            epsilon: schedule.pace(),
            skips_repeats: schedule.skips_repeats(),
            line: Line::new(schedule.constants()),
        }
    }

    /// Whether it has a high end. It has none if the constants reach too little
    /// confidence to say what later iterations would be.
    pub fn is_bounded(&self) -> bool {
        self.line.is_some()
    }

    /// The rounds after `last`, bounded only from above.
    pub fn roughly_after(&self, last: &Iteration<Pairing>) -> Interval {
        self.roughly_between(level_of(last), self.next_level(last))
    }

    /// The same after an iteration at the level `before`, given the least and
    /// the most that the next level can be.
    pub fn roughly_between(&self, before: u32, (least, most): (u32, u32)) -> Interval {
        let Some(line) = &self.line else {
            return Interval::at_most(f64::INFINITY);
        };
        let next = lengths::most_per_deadline(line, least) * exp2(most.into());
        let instances = self.fall_by_instances(line, before);
        Interval::at_most(next + self.past_next(line, least, instances))
    }

    /// The same, with the next iteration's instances laid out if their level is
    /// high. With ε near 1 and a huge n, they carry most of the mean.
    pub fn closely_after(&self, last: &Iteration<Pairing>) -> Interval {
        let before = level_of(last);
        let (level, most) = self.next_level(last);
        let can_lay_out = level == most && level > before && level >= lengths::LEAST_CLOSE_LEVEL;
        let Some(line) = self.line.as_ref().filter(|_| can_lay_out) else {
            return self.roughly_after(last);
        };
        let instances = self.fall_by_instances(line, before);
        let log2_few_devices = f64::from(level) + instances.log2_passing(level.into());
        let few_devices = lengths::most_few_devices_per_deadline() * exp2(log2_few_devices);
        let later = few_devices + self.past_next(line, level, instances);
        lengths::to_announcement(line, before, level) + Interval::at_most(later)
    }

    /// The least and the most that the level after `last` can be. They differ
    /// only if (1 + ε)^i is all but whole.
    fn next_level(&self, last: &Iteration<Pairing>) -> (u32, u32) {
        let level = level_of(last);
        // The paper's i before the next iteration, which counts those skipped.
        let (done, lowest) = if self.skips_repeats {
            (iterations_through(level, self.epsilon), level + 1)
        } else {
            (Interval::exactly(last.number as f64), level)
        };
        let power = |done: f64| Interval::around(exp((done + 1.0) * ln_1p(self.epsilon)), ROUNDING);
        let least = (power(done.low).low.ceil() as u32).max(lowest);
        (least, (power(done.high).high.ceil() as u32).max(least))
    }

    /// The most rounds of all iterations after the next one, whose level is at
    /// least `next`.
    fn past_next(&self, line: &Line, next: u32, instances: Fall) -> f64 {
        let partitions = Fall {
            bits: FewDevices::PARTITIONS.into(),
            from: self.n.log2(),
        };
        let deadlines = self
            .sum_of_deadlines(next, partitions)
            .min(self.sum_of_deadlines(next, instances));
        let iterations_per_level = if self.skips_repeats {
            1.0
        } else {
            // A level spans a factor of at most 2 of (1 + ε)^i.
            1.0 + ln_1p(1.0) / ln_1p(self.epsilon)
        };
        deadlines * iterations_per_level * lengths::most_per_deadline(line, next)
    }

    /// The sum over the levels L ≥ `next` of 2^L times the chance of reaching
    /// L, which is that of passing both `next` and (L − 1)/(1 + ε).
    fn sum_of_deadlines(&self, next: u32, fall: Fall) -> f64 {
        let stride = (1.0 + self.epsilon).next_up();
        let bits_lost = fall.bits / stride - 1.0;
        if bits_lost <= 0.0 {
            return f64::INFINITY;
        }
        // The terms double up to a peak, and then lose `bits_lost` a level.
        let passed = fall.from.max(next.into());
        let log2_peak = stride * passed + 1.0 + fall.log2_passing(passed);
        let falling = -1.0 / exp_m1(-bits_lost * ln_1p(1.0));
        exp2(log2_peak).max(f64::MIN_POSITIVE) * (2.0 + falling)
    }

    /// What the instances are sure to achieve past the level `before`.
    fn fall_by_instances(&self, line: &Line, before: u32) -> Fall {
        let right = self.n.ceil_log2();
        if right < u128::from(LARGE_EXPONENT) + NEIGHBOURS {
            return Fall::NONE;
        }
        // From this level on, all the estimates near n gain alike. If that is
        // still to come, the iteration that crosses it is given no credit.
        let fitting = (right + NEIGHBOURS).ilog2();
        let from = if before >= fitting {
            f64::from(before)
        } else {
            (1.0 + self.epsilon) * f64::from(fitting) + 1.0
        };
        // The level rises by over ε(L − 1) − 1, if at all.
        let least_rise = (self.epsilon * f64::from(before - 1) - 1.0).max(1.0) as u32;
        let rate = bits_per_confidence(line, self.n, 2 * least_rise);
        Fall {
            bits: (2.0 * rate).clamp(0.0, MOST_BITS_PER_LEVEL),
            from,
        }
    }
}

/// The number of i with (1 + ε)^i ≤ `level`.
pub(super) fn iterations_through(level: u32, epsilon: f64) -> Interval {
    // The logarithms and ε itself are rounded, and so is their ratio.
    let last = Interval::around(ln(level.into()) / ln_1p(epsilon), 4.0 * f64::EPSILON);
    Interval {
        low: last.low.floor(),
        high: last.high.floor(),
    }
}

/// log d.
pub(super) fn level_of(iteration: &Iteration<Pairing>) -> u32 {
    iteration.specification.deadline.ilog2()
}

#[cfg(test)]
mod tests {
    use elect_algorithms::catalogue::find;
    use elect_algorithms::plan::SenderCdPlan;

    use super::*;
    use crate::estimates::instances_failure;
    use crate::las_vegas::partition;

    /// The mean rounds of `iterations`, from below.
    fn least_rounds(iterations: &[Iteration<Pairing>], n: &Size) -> f64 {
        let (mut rounds, mut running) = (0.0, 1.0);
        for iteration in iterations {
            rounds += running * (iteration.announcement.get() - iteration.start.get()) as f64;
            if iteration.instances.count() > 0 {
                running *= instances_failure(&iteration.instances, n, 1e-20).low;
            }
            let deadline = iteration.specification.deadline;
            running *= partition::failure(deadline, n, 1e-20).pow(4).low;
            if running < 1e-30 {
                break;
            }
        }
        rounds
    }

    #[test]
    fn the_bound_holds_the_real_iterations_that_follow() {
        for (epsilon, n, repeats) in [
            ("0.05", "2", "run"),
            ("0.05", "2^20", "run"),
            ("0.05", "2^2^30", "run"),
            ("0.5", "2^100", "run"),
            ("0.75", "2^2^28", "run"),
            ("0.97", "2^2^48", "run"),
            ("1e-19", "2^2^30", "skip"),
            ("0.05", "2", "skip"),
            ("0.25", "2^2^30", "skip"),
        ] {
            let n: Size = n.parse().unwrap();
            let keys = [
                ("constants", "lean"),
                ("epsilon", epsilon),
                ("repeated_deadlines", repeats),
            ];
            let setup = find("las-vegas-sender-cd").unwrap().setup(&n, &keys);
            let setup = setup.unwrap();
            let schedule = setup.plan::<SenderCdPlan>().unwrap();
            let rest = Rest::new(schedule, &n);
            let iterations = schedule.iterations();
            for index in (1..iterations.len()).step_by(1 + iterations.len() / 16) {
                let last = &iterations[index - 1];
                let level = level_of(&iterations[index]);
                assert_eq!(rest.next_level(last), (level, level));
                let truth = least_rounds(&iterations[index..], &n);
                for bound in [rest.roughly_after(last), rest.closely_after(last)] {
                    assert!(truth <= bound.high && bound.high.is_finite(), "{bound:?}");
                    assert!(bound.low <= truth * (1.0 + 1e-12), "{bound:?} {truth}");
                }
            }
        }
    }
}
