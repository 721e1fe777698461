//! The plans of the paper's three algorithms, read into one form: iterations,
//! each a list of groups of instances. Nothing here depends on n.

use elect_algorithms::catalogue::Unsupported;
use elect_algorithms::plan::{Batch, NoCdPlan, Schedule, SenderCdPlan};
use elect_algorithms::{Contest, Estimate, FewDevices, Instance, Size};
use elect_channel::{Id, Round};

use crate::mutation::Mutation;

/// No range has more live instances than this. The crowd halves from each to
/// the next, and 128 halvings take any crowd that is not jammed to nothing.
const MAX_LIVE_IN_A_RANGE: u128 = 128;

/// The common knowledge of one of the paper's randomized algorithms.
#[derive(Clone, Debug)]
pub(crate) enum Plan {
    Estimate(Estimate),
    NoCd(NoCdPlan),
    SenderCd(SenderCdPlan),
}

impl Plan {
    /// `estimate` counts as one iteration, with one group of one instance.
    pub(super) fn iterations(
        &self,
        max_rounds: Round,
    ) -> Result<Vec<PlannedIteration>, Unsupported> {
        Ok(match self {
            Self::Estimate(estimate) => vec![only_iteration(estimate, max_rounds)?],
            Self::NoCd(schedule) => iterations_of(schedule),
            Self::SenderCd(schedule) => iterations_of(schedule),
        })
    }

    /// i*: the number of the first iteration that has the right estimate of n.
    pub(super) fn first_fitting(&self, n: &Size) -> Option<u64> {
        match self {
            Self::Estimate(_) => Some(1),
            Self::NoCd(schedule) => schedule.first_fitting(n),
            Self::SenderCd(schedule) => schedule.first_fitting(n),
        }
    }
}

/// Consecutive instances that differ only in their estimate, which doubles from
/// each to the next. There can be 2^100 of them, so they are never listed.
#[derive(Clone, Copy, Debug)]
pub(super) struct InstanceRange {
    pub instance: Instance,
    /// log ñ of the first. Only in `estimate` can it be a fraction.
    pub log2_estimate: f64,
    pub count: u128,
    /// The ID that the first one's leader takes in the final election.
    pub position: Id,
}

impl InstanceRange {
    /// Just the instance at `index`.
    pub fn single(&self, index: u128) -> Self {
        Self {
            instance: self.instance,
            log2_estimate: self.log2_estimate + index as f64,
            count: 1,
            position: self.position + index,
        }
    }

    /// How often each instance runs the basic algorithm, at most.
    pub fn times(&self) -> u64 {
        self.instance.repetitions().unwrap_or(1)
    }
}

impl From<&Batch> for InstanceRange {
    fn from(planned: &Batch) -> Self {
        Self {
            instance: planned.instance,
            log2_estimate: planned.exponent as f64,
            count: planned.count,
            position: planned.position,
        }
    }
}

/// One iteration, before its instances are classified.
pub(super) struct PlannedIteration {
    pub groups: Vec<Vec<InstanceRange>>,
    pub few_devices: Option<FewDevices>,
    pub start: Round,
    pub after_announcement: Round,
    /// The round after the last.
    pub end: Round,
}

impl PlannedIteration {
    /// At most how many times the sampler neglects something in this iteration.
    ///
    /// In each range it does so once for the jammed instances, once for the
    /// dropped ones, and once in each repetition of a live one. Then it may
    /// take `few-devices` as jammed.
    pub fn most_decisions(&self) -> f64 {
        let mut in_ranges = 0;
        for range in self.groups.iter().flatten() {
            let most_live = range.count.min(MAX_LIVE_IN_A_RANGE);
            in_ranges += 2 + u128::from(range.times()) * most_live;
        }
        1.0 + in_ranges as f64
    }
}

fn only_iteration(estimate: &Estimate, max_rounds: Round) -> Result<PlannedIteration, Unsupported> {
    let instance = *estimate.instance();
    let end = instance.rounds();
    if end > max_rounds {
        return Err(Unsupported::AlwaysCensored(end));
    }
    let range = InstanceRange {
        instance,
        log2_estimate: estimate.estimate().log2(),
        count: 1,
        position: 0,
    };
    Ok(PlannedIteration {
        groups: vec![vec![range]],
        few_devices: None,
        start: Round::ZERO,
        after_announcement: end,
        end,
    })
}

fn iterations_of<C: Contest>(schedule: &Schedule<C>) -> Vec<PlannedIteration> {
    let mut planned = Vec::new();
    for iteration in schedule.iterations() {
        let mut groups = Vec::new();
        for group in iteration.instances.groups() {
            groups.push(group.batches.iter().map(InstanceRange::from).collect());
        }
        if Mutation::IndependentCoins.is_active() {
            groups = one_group_for_each_instance(&groups);
        }
        planned.push(PlannedIteration {
            groups,
            few_devices: iteration.specification.few_devices,
            start: iteration.start,
            after_announcement: iteration.announcement + 1,
            end: iteration.end,
        });
    }
    planned
}

/// The wrong grouping of [`Mutation::IndependentCoins`].
fn one_group_for_each_instance(groups: &[Vec<InstanceRange>]) -> Vec<Vec<InstanceRange>> {
    let mut singles = Vec::new();
    for range in groups.iter().flatten() {
        for index in 0..range.count.min(MAX_LIVE_IN_A_RANGE) {
            singles.push(vec![range.single(index)]);
        }
    }
    singles
}
