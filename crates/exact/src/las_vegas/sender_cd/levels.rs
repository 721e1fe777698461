//! The mean past a schedule that has run out of iterations, as a tiny ε makes
//! it.
//!
//! There log d rises by 1 at a time, and stays at each *level* for many
//! iterations. Only the first has instances, so the others are a geometric
//! series.

use elect_algorithms::plan::{Schedule, sender_cd_specification};
use elect_algorithms::{Contest, FewDevices, Instances, Pairing, Size};
use elect_maths::{exp, exp_m1, ln};

use super::rest::{Rest, iterations_through, level_of};
use crate::estimates::instances_failure;
use crate::interval::Interval;
use crate::las_vegas::partition;
use crate::las_vegas::survival::Survival;

/// Up to here no length passes 2^128, since a large estimate's instance takes
/// under 2^28 rounds. It is 48 levels past the one that fits the largest n.
const LAST_LEVEL: u32 = 97;

/// Covers a few roundings, magnified by an exponent of up to 745.
const ROUNDING: f64 = 1e-12;

/// Takes `survival` from the schedule's end through whole levels, and gives the
/// rounds still to come then. `None` if the schedule has all the levels, if ε
/// is so large that it may skip one, or if no level is repeated.
pub(super) fn go_on(
    survival: &mut Survival,
    schedule: &Schedule<Pairing>,
    n: &Size,
    rest: &Rest,
) -> Option<Interval> {
    let last = schedule.iterations().last()?;
    let epsilon = schedule.pace();
    let mut level = level_of(last);
    let may_skip_a_level = epsilon * f64::from(LAST_LEVEL + 2) >= 1.0;
    if level >= LAST_LEVEL || may_skip_a_level || schedule.skips_repeats() {
        return None;
    }
    let mut done = Interval::exactly(last.number as f64);
    loop {
        let through = iterations_through(level, epsilon);
        let count = Interval::outward(through.low - done.high, through.high - done.low);
        pass_partitions(survival, n, level, count);
        done = through;

        let rounds = || rest.roughly_between(level, (level + 1, level + 1));
        if level >= LAST_LEVEL
            || !rest.is_bounded()
            || (survival.is_deep_enough() && survival.can_neglect(rounds()))
        {
            return Some(rounds());
        }
        let pairs = sender_cd_specification(level, level + 1).pairs;
        let Ok(instances) = Instances::new(schedule.constants(), &pairs) else {
            return Some(rounds());
        };
        // If they fail, `pass_partitions` counts the announcement's round.
        let failure = instances_failure(&instances, n, survival.negligible());
        let before_it = instances.rounds() + Pairing::over(instances.count()).rounds();
        survival.pass(
            Interval::of_rounds(before_it) + failure.complement(),
            failure,
        );
        level += 1;
    }
}

/// Takes `survival` through `count` iterations at `level`, without their instances:
/// each is a silent announcement, and then `few-devices`.
fn pass_partitions(survival: &mut Survival, n: &Size, level: u32, count: Interval) {
    let few_devices = FewDevices::new(1 << level);
    let each = partition::failure(few_devices.deadline(), n, survival.negligible());
    let mut rounds = Interval::ONE;
    let mut failure = Interval::ONE;
    for _ in 0..FewDevices::PARTITIONS {
        rounds = rounds + failure * Interval::of_rounds(few_devices.rounds_of(1));
        failure = (failure * each).capped_at(1.0);
    }
    let begun = Interval::outward(
        tries(failure.low, count.low) * (1.0 - ROUNDING),
        tries(failure.high, count.high) * (1.0 + ROUNDING),
    );
    let all_fail = Interval::outward(
        power(failure.low, count.high) * (1.0 - ROUNDING),
        power(failure.high, count.low) * (1.0 + ROUNDING),
    );
    survival.pass(rounds * begun, all_fail);
}

/// The mean number of tries begun, of at most `count` that each may fail.
fn tries(failure: f64, count: f64) -> f64 {
    if failure == 1.0 || count == 0.0 {
        count
    } else {
        -exp_m1(count * ln(failure)) / (1.0 - failure)
    }
}

fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 0.0 {
        1.0
    } else {
        exp(exponent * ln(base))
    }
}

#[cfg(test)]
mod tests {
    use elect_algorithms::Constants;
    use elect_maths::ln_1p;

    use super::*;
    use crate::las_vegas::sender_cd::compute;

    /// A schedule of only its first few iterations must lead to the same mean.
    #[test]
    fn whole_levels_give_the_mean_of_their_iterations() {
        let epsilon = 0.002;
        let schedule_of = |iterations: u32| {
            let level = |i: u32| exp(f64::from(i) * ln_1p(epsilon)).ceil() as u32;
            let before = |i: u32| if i == 1 { 0 } else { level(i - 1) };
            let list = (1..=iterations).map(|i| sender_cd_specification(before(i), level(i)));
            Schedule::new(Constants::LEAN, epsilon, list).unwrap()
        };
        let (whole, cut) = (schedule_of(2300), schedule_of(3));
        for n in ["2", "40", "150", "1000", "2^100", "2^2^20"] {
            let n: Size = n.parse().unwrap();
            let truth = compute(&whole, &n).rounds_expected().unwrap();
            let ours = compute(&cut, &n).rounds_expected().unwrap();
            assert!((ours / truth - 1.0).abs() < 1e-8, "{n}: {ours} {truth}");
        }
    }
}
