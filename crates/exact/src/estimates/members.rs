//! The few instances of a group that could elect anybody, out of up to 2^100.

use elect_algorithms::plan::{Batch, Group};
use elect_algorithms::{Instance, Size};
use elect_maths::exp2;

use super::phase::Phase;

/// An estimate 2^32 times too small puts over 4,000 calls in a slot, even with
/// the most slots and the least sampling. The chance that any such instance
/// elects is then below every positive float.
pub(super) const JAMMED_SHIFT: i128 = 32;

/// A [`Size`] as `mantissa` · 2^`exponent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub exponent: i128,
    pub mantissa: f64,
    /// The mantissa's relative error, with that of a few operations on it.
    pub error: f64,
    /// Infinite above 2^1024.
    pub real: f64,
    pub whole: Option<u64>,
}

impl Count {
    pub fn of(size: &Size) -> Self {
        let (log2, real) = (size.log2(), size.to_f64());
        let exponent = log2.floor().max(0.0);
        let mut error = 4.0 * f64::EPSILON;
        let mantissa = if real.is_finite() {
            real * exp2(-exponent)
        } else {
            // Most sizes so large are held as their logarithm. That of any
            // other, such as 10^400, has been rounded.
            if !Size::from_log2(log2).is_ok_and(|power| power == *size) {
                error += log2 * f64::EPSILON;
            }
            exp2(log2 - exponent)
        };
        Self {
            exponent: exponent as i128,
            mantissa,
            error,
            real,
            whole: size.to_u128().and_then(|n| n.try_into().ok()),
        }
    }
}

/// One instance, as n devices meet it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub phase: Phase,
    /// The chance that a device joins. It underflows only where n is too large
    /// for it to matter.
    pub joining: f64,
    /// The expected crowd.
    pub mean: f64,
    /// Above 1 only if all devices join, and so it is alone in its group.
    pub repetitions: u64,
}

impl Member {
    pub fn new(instance: &Instance, joining: f64, mean: f64) -> Self {
        Self {
            phase: Phase::of(instance.basic()),
            joining,
            mean,
            repetitions: instance.repetitions().unwrap_or(1),
        }
    }

    /// At least the chance that it elects.
    pub fn most_success(&self) -> f64 {
        self.phase.most_ids(self.mean) * self.repetitions as f64
    }
}

/// A group, without the instances that are wholly jammed.
#[derive(Debug, Default)]
pub(super) struct Members {
    /// Those that must be computed.
    pub active: Vec<Member>,
    /// At least the chance that one of the others elects, whether the crowds
    /// are Poisson or not.
    pub others_success: f64,
    /// At least the chance that a device joins one of the others.
    pub others_joining: f64,
}

impl Members {
    /// An instance is active if it may elect with probability above `cutoff`.
    pub fn of(group: &Group, n: &Count, cutoff: f64) -> Self {
        let mut members = Self::default();
        for batch in &group.batches {
            members.add(batch, n, cutoff);
        }
        members
    }

    fn add(&mut self, batch: &Batch, n: &Count, cutoff: f64) {
        // Far beyond any n, exponents need not be told apart.
        let first = batch.exponent.min(1 << 100) as i128;
        let end = first + batch.count.min(1 << 100) as i128;
        let unjammed = first.max(n.exponent - JAMMED_SHIFT + 1);
        if unjammed >= end {
            return;
        }
        let crowd = batch.instance.crowd();
        let joining = crowd * exp2(-unjammed as f64);
        let mean = crowd * n.mantissa * exp2((n.exponent - unjammed) as f64);
        let mut member = Member::new(&batch.instance, joining, mean);
        for _ in unjammed..end {
            let unjammed_ids = member.phase.most_ids_if_unjammed(member.mean);
            let all_from_here = 2.0 * unjammed_ids * member.repetitions as f64;
            if all_from_here <= cutoff {
                self.others_success += all_from_here;
                self.others_joining += 2.0 * member.joining;
                return;
            }
            let success = member.most_success();
            if success > cutoff {
                self.active.push(member);
            } else if success > 0.0 {
                self.others_success += success;
                self.others_joining += member.joining;
            }
            member.joining /= 2.0;
            member.mean /= 2.0;
        }
    }

    /// The expected crowd of all the active instances.
    pub fn mean(&self) -> f64 {
        self.active.iter().map(|member| member.mean).sum()
    }

    /// The chance that a device joins an active instance.
    pub fn joining(&self) -> f64 {
        self.active.iter().map(|member| member.joining).sum()
    }
}
