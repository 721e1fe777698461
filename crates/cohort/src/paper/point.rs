//! Everything about a point that is the same in all its trials: its classified
//! groups, where its trials are cut off, and what they neglect.

use std::ops::Range;

use elect_algorithms::Size;
use elect_algorithms::catalogue::Unsupported;
use elect_channel::Round;

use super::classify::{ClassifiedGroup, Classifier, LiveInstance};
use super::plan::{Plan, PlannedIteration};
use crate::shared::NEGLECTED_BY_SHORTCUTS;
use crate::shared::background::Background;
use crate::shared::headcount::Headcount;

/// All the decisions of a point together neglect no more than this. It leaves a
/// margin under the 10^-9 that every built-in sampler keeps to.
const NEGLECT_BUDGET: f64 = 2e-10;
/// The most devices that one group may have to follow. A trial may draw for
/// each of them, so this bounds its time and memory.
const MAX_CROWD: f64 = (1 << 26) as f64;
/// The most devices that may run `few-devices` on the device engine, which
/// takes up to a kilobyte for each.
const MAX_ON_DEVICE_ENGINE: f64 = (1 << 22) as f64;

/// One iteration, as far as it matters at this n.
#[derive(Clone, Debug)]
pub(super) struct ClassifiedIteration {
    /// Its groups, as indices in [`PreparedPoint::groups`].
    pub groups: Range<usize>,
    /// Whether somebody could be alone in `few-devices`.
    pub few_devices_live: bool,
}

pub(super) struct PreparedPoint {
    pub plan: Plan,
    pub headcount: Headcount,
    /// The groups of all iterations, in order. They are the periods of
    /// `background`.
    pub groups: Vec<ClassifiedGroup>,
    /// Up to the one that the cutoff falls in.
    pub iterations: Vec<ClassifiedIteration>,
    /// The index of the first iteration with anything live. A trial need draw
    /// nothing before it.
    pub first_live_iteration: usize,
    /// A trial still running after this many rounds is censored.
    pub cutoff: Round,
    pub background: Background,
    /// The most that one decision may neglect.
    pub threshold: f64,
    pub neglected: f64,
}

impl PreparedPoint {
    pub fn new(plan: Plan, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        let planned = plan.iterations(max_rounds)?;
        let first_fitting = plan.first_fitting(n);
        let decisions: f64 = planned.iter().map(PlannedIteration::most_decisions).sum();
        let threshold = NEGLECT_BUDGET / decisions;
        let end_of_schedule = planned.last().map_or(Round::ZERO, |last| last.end);

        let mut classifier = Classifier::new(n, threshold);
        let mut cutoff = end_of_schedule.min(max_rounds);
        let mut groups = Vec::new();
        let mut iterations = Vec::new();
        for (number, iteration) in (1..).zip(&planned) {
            let first = groups.len();
            for group in &iteration.groups {
                groups.push(classifier.classify(group));
            }
            if groups[first..].iter().any(|group| group.crowd > MAX_CROWD) {
                // Most trials get as far as i*, so censoring them before its
                // end would leave nothing to measure.
                if first_fitting.is_none_or(|fitting| number <= fitting) {
                    return Err(Unsupported::TooCrowded);
                }
                cutoff = cutoff.min(iteration.start);
            }
            let few_devices_live = iteration
                .few_devices
                .is_some_and(|few_devices| classifier.is_live(few_devices));
            if few_devices_live && n.to_f64() > MAX_ON_DEVICE_ENGINE {
                cutoff = cutoff.min(iteration.after_announcement);
            }
            iterations.push(ClassifiedIteration {
                groups: first..groups.len(),
                few_devices_live,
            });
            if iteration.end > cutoff {
                break;
            }
        }

        let headcount = Headcount::new(n);
        Ok(Self {
            plan,
            headcount,
            first_live_iteration: first_live_iteration(&iterations, &groups),
            background: background_of(&groups, headcount),
            groups,
            iterations,
            cutoff,
            threshold,
            neglected: classifier.neglected + NEGLECTED_BY_SHORTCUTS,
        })
    }

    /// Roughly the random numbers that a trial draws, up to the first iteration
    /// in which an instance is thin enough to elect. This only paces the work,
    /// so the factors here need only have the right order of magnitude.
    pub fn estimate_draws(&self) -> f64 {
        let mut draws = 500.0;
        for iteration in self.iterations.iter().skip(self.first_live_iteration) {
            let mut may_elect = false;
            for group in &self.groups[iteration.groups.clone()] {
                // For the devices that join a second time, and so become known.
                draws += 20.0 * group.crowd * group.crowd / self.headcount.counted;
                let times = group.repetitions.unwrap_or(1) as f64;
                for live in &group.live {
                    draws += times * draws_in_instance(live);
                    may_elect |= listens_of_crowd(live) < live.phase_one.basic.slots() as f64;
                }
            }
            if iteration.few_devices_live {
                draws += 100.0 * self.headcount.counted;
            }
            if may_elect {
                break;
            }
        }
        draws
    }
}

/// The last iteration stands in if none has anything live.
fn first_live_iteration(iterations: &[ClassifiedIteration], groups: &[ClassifiedGroup]) -> usize {
    for (index, iteration) in iterations.iter().enumerate() {
        let own_groups = &groups[iteration.groups.clone()];
        if iteration.few_devices_live || own_groups.iter().any(ClassifiedGroup::has_live) {
            return index;
        }
    }
    iterations.len().saturating_sub(1)
}

fn background_of(groups: &[ClassifiedGroup], headcount: Headcount) -> Background {
    let costs = groups.iter().map(|group| group.cost.clone()).collect();
    let first_live = groups.iter().position(ClassifiedGroup::has_live);
    Background::new(costs, first_live.unwrap_or(groups.len()), headcount.ln_n)
}

/// The listening IDs that the expected crowd draws.
fn listens_of_crowd(live: &LiveInstance) -> f64 {
    live.crowd * f64::from(live.phase_one.basic.listens())
}

fn draws_in_instance(live: &LiveInstance) -> f64 {
    let slots = live.phase_one.basic.slots() as f64;
    let for_calls = live.crowd.min(5.0 * slots);
    // With about 40 listeners to a slot no ID can be assigned, and listens are
    // drawn by counts.
    if listens_of_crowd(live) < 40.0 * slots {
        for_calls + listens_of_crowd(live)
    } else {
        for_calls
    }
}
