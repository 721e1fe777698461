//! `decay` and `monte-carlo-sweep`, which go through the exponents 1, 2, 3, …,
//! and `decay-ladder`, which has its own.
//!
//! In the first two, only the exponents near log n need runs of their own, so
//! the work does not grow with n.

use elect_algorithms::baselines::Ladder;
use elect_maths::exp2;

use super::Report;
use super::runs::{Run, Total, Walk, periodic};
use crate::baselines::bounds::survival;
use crate::baselines::chances::Devices;
use crate::computed::Computed;
use crate::interval::Interval;

/// The exponents that get a run. They end some 128 past log n, where even 2^55
/// steps are unlikely to elect.
const LIVE_EXPONENTS: u64 = 140;

pub(super) fn decay(cycle: u64, devices: Devices, report: Report) -> Computed {
    // A cycle of no steps has the exponent 1 all the same.
    let cycle = cycle.max(1);
    let first = devices.first_live().min(cycle + 1);
    let last = cycle.min(first + LIVE_EXPONENTS);
    let mut runs = vec![run_at(devices, first - 1, (first - 1).into())];
    runs.extend((first..=last).map(|exponent| run_at(devices, exponent, 1)));
    runs.push(Run {
        steps: (cycle - last).into(),
        hazard: Interval::at_most(devices.chances(last as f64).hazard.high),
    });
    periodic(&[], &runs, report)
}

pub(super) fn ladder(ladder: Ladder, devices: Devices, report: Report) -> Computed {
    let mut runs = Vec::new();
    for round in 0..ladder.rounds {
        let hazard = devices.chances(ladder.exponent_of(round)).hazard;
        runs.push(Run { steps: 1, hazard });
    }
    periodic(&[], &runs, report)
}

/// Iteration i has a hazard below 2C·i·n/2^i, and these have a finite sum. So
/// the chance of never halting is positive, however tiny.
pub(super) fn sweep(repeats: u64, devices: Devices, report: Report) -> Computed {
    let first = devices.first_live();
    let last = first + LIVE_EXPONENTS;
    let steps_of = |iteration: u64| u128::from(repeats) * u128::from(iteration);
    let jammed_steps = steps_of(first) * u128::from(first - 1) / 2;
    let mut runs = vec![run_at(devices, first - 1, jammed_steps)];
    runs.extend((first..=last).map(|exponent| run_at(devices, exponent, steps_of(exponent))));
    // Σ i/2^i over i > last is (last + 2)/2^last.
    let most_per_step = Interval::at_most(2.0 * exp2(devices.log2 - last as f64));
    let later = Interval::whole(steps_of(last + 2)) * most_per_step;
    let never_halts = survival(Total::of(&runs).hazard + later);
    let mut walk = Walk::new(report);
    walk.through(&runs);
    // The tail stays at that chance for ever, and a chart should show it.
    let mut steps = walk.steps;
    while let Some(twice) = steps.checked_mul(2) {
        walk.report.push(steps, never_halts);
        steps = twice;
    }
    walk.report.finish(Interval::INFINITE, never_halts)
}

/// Steps at `exponent`. If it is jammed, they may as well be at lower ones.
fn run_at(devices: Devices, exponent: u64, steps: u128) -> Run {
    let hazard = devices.chances(exponent as f64).hazard;
    Run { steps, hazard }
}
