//! Everything about a point that is the same in all its trials.

use elect_algorithms::catalogue::Setup;
use elect_algorithms::plan::{NoCdPlan, Schedule, SenderCdPlan};
use elect_algorithms::{Contest, Estimate, FewDevices, Size};
use elect_channel::Round;

use crate::Unsupported;
use crate::background::Background;
use crate::mutation::Mutation;
use crate::population::Headcount;
use crate::step::{Classifier, MAX_LIVE_IN_A_RUN, Series, Step};

/// All the decisions of a point together neglect no more than this.
const BUDGET: f64 = 2e-10;
/// Covers the cut ends of the tables, the sure maximum, and counting only 2^100 devices.
const OTHER_NEGLECT: f64 = 1e-15;
/// The most devices that one step may have to follow.
const MAX_CROWD: f64 = (1 << 26) as f64;
/// The most devices that may run `few-devices` on the device engine.
const MAX_DEVICES: f64 = (1 << 22) as f64;

/// The common knowledge of one of the paper's randomized algorithms.
#[derive(Clone, Debug)]
pub(crate) enum Plan {
    Estimate(Estimate),
    NoCd(NoCdPlan),
    SenderCd(SenderCdPlan),
}

impl Plan {
    pub fn of(setup: &Setup) -> Option<Self> {
        if let Some(estimate) = setup.plan::<Estimate>() {
            Some(Self::Estimate(estimate.clone()))
        } else if let Some(schedule) = setup.plan::<NoCdPlan>() {
            Some(Self::NoCd(schedule.clone()))
        } else {
            setup.plan().cloned().map(Self::SenderCd)
        }
    }
}

/// One iteration, as far as it matters at this n.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    /// Its groups, as positions in [`Course::steps`].
    pub steps: std::ops::Range<usize>,
    /// Whether somebody could be alone in `few-devices`.
    pub few_devices_live: bool,
}

pub(crate) struct Course {
    pub plan: Plan,
    pub headcount: Headcount,
    pub steps: Vec<Step>,
    pub stages: Vec<Stage>,
    /// No trial ends before this stage.
    pub first_eventful: usize,
    /// A trial still running after this many rounds is censored.
    pub cutoff: Round,
    pub background: Background,
    /// The most that one decision may neglect.
    pub threshold: f64,
    pub neglected: f64,
}

/// An iteration before it is classed.
struct Outline {
    groups: Vec<Vec<Series>>,
    few_devices: Option<FewDevices>,
    start: Round,
    after_announcement: Round,
    end: Round,
}

impl Course {
    pub fn new(plan: &Plan, n: &Size, max_rounds: Round) -> Result<Self, Unsupported> {
        let (outlines, first_fitting) = match plan {
            Plan::Estimate(estimate) => (vec![outline_estimate(estimate, max_rounds)?], Some(1)),
            Plan::NoCd(schedule) => (outline(schedule), schedule.first_fitting(n)),
            Plan::SenderCd(schedule) => (outline(schedule), schedule.first_fitting(n)),
        };
        let mut classifier =
            Classifier::new(n, BUDGET / outlines.iter().map(decisions).sum::<f64>());
        let mut cutoff = outlines
            .last()
            .map_or(Round::ZERO, |last| last.end)
            .min(max_rounds);
        let (mut steps, mut costs, mut stages) = (Vec::<Step>::new(), Vec::new(), Vec::new());
        for (number, outline) in (1..).zip(&outlines) {
            let first = steps.len();
            for (step, cost) in outline.groups.iter().map(|group| classifier.step(group)) {
                steps.push(step);
                costs.push(cost);
            }
            if steps[first..].iter().any(|step| step.crowd > MAX_CROWD) {
                if first_fitting.is_none_or(|fitting| number <= fitting) {
                    return Err(Unsupported::TooCrowded);
                }
                cutoff = cutoff.min(outline.start);
            }
            let few_devices_live = outline
                .few_devices
                .is_some_and(|few| is_live(few, n, &mut classifier));
            if few_devices_live && n.to_f64() > MAX_DEVICES {
                cutoff = cutoff.min(outline.after_announcement);
            }
            stages.push(Stage {
                steps: first..steps.len(),
                few_devices_live,
            });
            if outline.end > cutoff {
                break;
            }
        }
        let has_live = |step: &Step| !step.live.is_empty();
        let is_eventful = |stage: &Stage| {
            stage.few_devices_live || steps[stage.steps.clone()].iter().any(has_live)
        };
        let first_eventful = stages
            .iter()
            .position(is_eventful)
            .unwrap_or(stages.len().saturating_sub(1));
        let first_live = steps.iter().position(has_live).unwrap_or(steps.len());
        let headcount = Headcount::new(n);
        Ok(Self {
            plan: plan.clone(),
            headcount,
            background: Background::new(costs, first_live, headcount.ln_n),
            steps,
            stages,
            first_eventful,
            cutoff,
            threshold: classifier.threshold,
            neglected: classifier.neglected + OTHER_NEGLECT,
        })
    }

    /// Counts the stages up to the first in which an instance is thin enough to elect.
    pub fn rough_draws(&self) -> f64 {
        let mut draws = 500.0;
        for stage in self.stages.iter().skip(self.first_eventful) {
            let mut may_elect = false;
            for step in &self.steps[stage.steps.clone()] {
                let times = step.repetitions.unwrap_or(1) as f64;
                draws += 20.0 * step.crowd * step.crowd / self.headcount.counted;
                for live in &step.live {
                    let (slots, listens) = (
                        live.phase_one.basic.slots() as f64,
                        f64::from(live.phase_one.basic.listens()),
                    );
                    let followed = if live.crowd * listens < 40.0 * slots {
                        live.crowd * listens
                    } else {
                        0.0
                    };
                    draws += times * (live.crowd.min(5.0 * slots) + followed);
                    may_elect |= live.crowd * listens < slots;
                }
            }
            draws += if stage.few_devices_live {
                100.0 * self.headcount.counted
            } else {
                0.0
            };
            if may_elect {
                break;
            }
        }
        draws
    }
}

fn is_live(few_devices: FewDevices, n: &Size, classifier: &mut Classifier) -> bool {
    let chance = f64::from(FewDevices::PARTITIONS)
        * classifier.lone_expected(n.log2(), few_devices.deadline() as f64);
    let is_live = chance > classifier.threshold;
    classifier.neglected += if is_live { 0.0 } else { chance };
    is_live
}

/// At most how many times an iteration neglects something: for each run its jammed end, its dropped
/// end and its live instances, and then `few-devices`.
fn decisions(outline: &Outline) -> f64 {
    let in_run = |series: &Series| {
        2 + u128::from(series.instance.repetitions().unwrap_or(1))
            * series.count.min(MAX_LIVE_IN_A_RUN)
    };
    1.0 + outline.groups.iter().flatten().map(in_run).sum::<u128>() as f64
}

fn outline_estimate(estimate: &Estimate, max_rounds: Round) -> Result<Outline, Unsupported> {
    let (instance, log2_estimate) = (*estimate.instance(), estimate.estimate().log2());
    let end = instance.rounds();
    if end > max_rounds {
        return Err(Unsupported::AlwaysCensored(end));
    }
    let groups = vec![vec![Series {
        instance,
        log2_estimate,
        count: 1,
        position: 0,
    }]];
    Ok(Outline {
        groups,
        few_devices: None,
        start: Round::ZERO,
        after_announcement: end,
        end,
    })
}

fn outline<C: Contest>(schedule: &Schedule<C>) -> Vec<Outline> {
    let outlines = schedule.iterations().iter().map(|iteration| {
        let groups = iteration
            .instances
            .groups()
            .iter()
            .map(|group| group.runs.iter().map(Series::from).collect());
        Outline {
            groups: if Mutation::IndependentCoins.is_active() {
                ungrouped(groups)
            } else {
                groups.collect()
            },
            few_devices: iteration.specification.few_devices,
            start: iteration.start,
            after_announcement: iteration.announcement + 1,
            end: iteration.end,
        }
    });
    outlines.collect()
}

fn ungrouped(groups: impl Iterator<Item = Vec<Series>>) -> Vec<Vec<Series>> {
    let singles = |series: Series| {
        (0..series.count.min(MAX_LIVE_IN_A_RUN)).map(move |index| {
            let (log2_estimate, position) =
                (series.log2_estimate + index as f64, series.position + index);
            vec![Series {
                log2_estimate,
                position,
                count: 1,
                ..series
            }]
        })
    };
    groups.flatten().flat_map(singles).collect()
}
