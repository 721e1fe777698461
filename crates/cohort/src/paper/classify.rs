//! Classes the instances of one group as jammed, live or dropped, for a given n.

use std::collections::HashMap;
use std::f64::consts::LN_2;
use std::sync::Arc;

use elect_algorithms::plan::{Run, halving_sum};
use elect_algorithms::{Instance, Size};
use elect_channel::Id;

use crate::background::Cost;
use crate::law::Law;
use crate::phase_one::PhaseOne;

/// More devices than this are counted as this many, each likelier to join in proportion.
pub(crate) const MAX_COUNTED: f64 = (1_u128 << 100) as f64;
/// Crowds halve along a run, so no run has more live instances than this.
pub(crate) const MAX_LIVE_IN_A_RUN: u128 = 128;

/// Instances that differ only in their estimate, which doubles from each to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Series {
    pub instance: Instance,
    pub log2_estimate: f64,
    pub count: u128,
    pub position: Id,
}

impl From<&Run> for Series {
    fn from(run: &Run) -> Self {
        Self {
            instance: run.instance,
            log2_estimate: run.exponent as f64,
            count: run.count,
            position: run.position,
        }
    }
}

/// An instance in which somebody could be heard.
#[derive(Debug)]
pub(crate) struct Live {
    pub phase_one: Arc<PhaseOne>,
    pub log2_estimate: f64,
    pub position: Id,
    /// The expected number of devices.
    pub crowd: f64,
    /// The chance that a device joins this one, given that it joins it or a later one of the step.
    pub share: f64,
}

/// One group: a device joins at most one of its instances.
#[derive(Debug, Default)]
pub(crate) struct Step {
    pub live: Vec<Live>,
    /// The expected number of devices in all the live instances.
    pub crowd: f64,
    /// C, if the group is one instance that all devices join and repeat.
    pub repetitions: Option<u64>,
}

/// Makes the steps for one n, and adds up the probability that they leave out.
pub(crate) struct Classifier {
    log2_n: f64,
    n: f64,
    /// The most that one decision may neglect.
    pub threshold: f64,
    pub neglected: f64,
    phases: HashMap<u64, Arc<PhaseOne>>,
}

impl Classifier {
    pub fn new(n: &Size, threshold: f64) -> Self {
        Self {
            log2_n: n.log2(),
            n: n.to_f64(),
            threshold,
            neglected: 0.0,
            phases: HashMap::new(),
        }
    }

    /// The expected number of lone transmitters, where `crowd` devices are expected in `slots` slots.
    pub fn lone_expected(&self, log2_crowd: f64, slots: f64) -> f64 {
        // crowd · (1 − crowd/(n·slots))^(n−1), bounded with 1 − x ≤ e^−x.
        elect_maths::exp(
            log2_crowd * LN_2 - elect_maths::exp2(log2_crowd) / slots * (1.0 - 1.0 / self.n),
        )
    }

    pub fn step(&mut self, group: &[Series]) -> (Step, Cost) {
        let mut step = Step {
            repetitions: group[0].instance.repetitions(),
            ..Step::default()
        };
        let times = step.repetitions.unwrap_or(1);
        // By energy, the chance that a device spends it in a jammed instance.
        let mut jammed = vec![0.0];
        for series in group {
            let basic = *series.instance.basic();
            let phase_one = self
                .phases
                .entry(basic.slots())
                .or_insert_with(|| PhaseOne::new(basic).into())
                .clone();
            let count = self.count_jammed(series, times);
            if count > 0 {
                let first = series.instance.crowd() * elect_maths::exp2(-series.log2_estimate);
                let joining = if step.repetitions.is_some() {
                    1.0
                } else {
                    first * halving_sum(count)
                };
                jammed.resize(jammed.len().max(phase_one.silent.len()), 0.0);
                jammed
                    .iter_mut()
                    .zip(&phase_one.silent)
                    .for_each(|(sum, chance)| *sum += joining * chance);
            }
            self.list_live(series, count, times, &phase_one, &mut step.live);
        }
        for live in step.live.iter_mut().rev() {
            step.crowd += live.crowd;
            live.share = live.crowd / step.crowd;
        }
        let law = match step.repetitions {
            // Each repetition ends with an announcement.
            Some(_) if step.live.is_empty() => Law::new(1, &jammed),
            Some(_) => Law::constant(0),
            None => given_not_live(jammed, step.crowd / self.n),
        };
        (step, Cost { law, times })
    }

    fn log2_crowd(&self, series: &Series, index: u128) -> f64 {
        // The large terms cancel first, and exactly.
        (self.log2_n - (series.log2_estimate + index as f64))
            + elect_maths::log2(series.instance.crowd())
    }

    /// How many instances, from the first, are so crowded that nobody transmits alone.
    fn count_jammed(&mut self, series: &Series, times: u64) -> u128 {
        let slots = series.instance.basic().slots() as f64;
        // Start from the last instance with at least 4 devices a slot. From there down, each has under
        // half the lone transmitters of the one after it, so twice the last bounds them all.
        let doublings = self.log2_crowd(series, 0) - elect_maths::log2(4.0 * slots);
        let mut count = if doublings < 0.0 {
            0
        } else {
            series.count.min(doublings as u128 + 1)
        };
        while count > 0 {
            let chance =
                2.0 * times as f64 * self.lone_expected(self.log2_crowd(series, count - 1), slots);
            if chance <= self.threshold {
                self.neglected += chance;
                break;
            }
            count -= 1;
        }
        count
    }

    fn list_live(
        &mut self,
        series: &Series,
        first: u128,
        times: u64,
        phase_one: &Arc<PhaseOne>,
        live: &mut Vec<Live>,
    ) {
        for index in first..series.count {
            let crowd = elect_maths::exp2(self.log2_crowd(series, index));
            if 2.0 * crowd <= self.threshold {
                // The chance that anybody joins this instance or a later one.
                self.neglected += 2.0 * crowd;
                break;
            }
            // Each run may take its crowd as too thick for an ID to be assigned.
            self.neglected += times as f64 * self.threshold;
            let (log2_estimate, position) =
                (series.log2_estimate + index as f64, series.position + index);
            live.push(Live {
                phase_one: phase_one.clone(),
                log2_estimate,
                position,
                crowd,
                share: 1.0,
            });
        }
    }
}

fn given_not_live(mut jammed: Vec<f64>, joins_live: f64) -> Law {
    let joins_jammed: f64 = jammed.iter().sum();
    if joins_jammed == 0.0 {
        return Law::constant(0);
    }
    jammed[0] = (1.0 - joins_live - joins_jammed).max(0.0);
    let not_live = jammed[0] + joins_jammed;
    Law::new(
        0,
        &jammed
            .iter()
            .map(|chance| chance / not_live)
            .collect::<Vec<_>>(),
    )
}
