//! The Sender-CD election of §5.2.
//!
//! An iteration has five announcements: one after its instances, and one in
//! each partition of `few-devices`. They are followed until the tail is
//! deep enough and the rest adds nothing to the mean, or until the schedule
//! ends. With a tiny ε it ends early, and the mean goes on by whole [`levels`].
//!
//! [`rest`] bounds what is left then, from the [`lengths`] of later iterations
//! and the [`decay`] of their failures. Both read the [`line`](mod@line) along
//! which the calibration extrapolates.

mod decay;
mod lengths;
mod levels;
mod line;
mod rest;

use elect_algorithms::plan::Schedule;
use elect_algorithms::{FewDevices, Pairing, Size};

use super::partition;
use super::survival::Survival;
use crate::computed::Computed;
use crate::estimates::instances_failure;
use crate::interval::Interval;
use rest::Rest;

pub(super) fn compute(schedule: &Schedule<Pairing>, n: &Size) -> Computed {
    let Some(last) = schedule.iterations().last() else {
        return Computed::default();
    };
    let rest = Rest::new(schedule, n);
    // A partition fails with a chance below n/d, and d has no limit.
    let endless = Interval::ZERO;

    let mut survival = Survival::new();
    // With a small ε, thousands of iterations share a deadline. Only the first
    // has instances, and what depends on the deadline is worked out once.
    let (mut deadline, mut each_partition) = (0, Interval::ONE);
    let mut has_tried_to_stop = false;
    for iteration in schedule.iterations() {
        let Some(few_devices) = iteration.specification.few_devices else {
            return Computed::default();
        };
        let start = iteration.announcement + 1;
        if iteration.instances.count() > 0 {
            let failure = instances_failure(&iteration.instances, n, survival.negligible());
            survival.announce(start, failure);
        }
        if few_devices.deadline() != deadline {
            deadline = few_devices.deadline();
            each_partition = partition::failure(deadline, n, survival.negligible());
            has_tried_to_stop = false;
        }
        for count in 1..=FewDevices::PARTITIONS {
            let rounds = start + few_devices.rounds_of(count);
            if partition::is_jammed(each_partition) {
                survival.announce_unlisted(rounds, each_partition);
            } else {
                survival.announce(rounds, each_partition);
            }
        }
        if survival.is_deep_enough() && !has_tried_to_stop {
            has_tried_to_stop = true;
            let rounds = rest.roughly_after(iteration);
            if survival.can_neglect(rounds) || !rest.is_bounded() {
                return survival.finish(rounds, endless);
            }
        }
    }
    let rounds = match levels::go_on(&mut survival, schedule, n, &rest) {
        Some(rounds) => rounds,
        None => rest.closely_after(last),
    };
    survival.finish(rounds, endless)
}
