//! Classifies the instances of one group, for a given n.
//!
//! Along a range the estimate doubles, so the crowd that joins halves. A range
//! therefore has up to three stretches:
//!
//! - *Jammed* instances are so crowded that nobody calls alone.
//! - In *live* ones somebody could be heard. Trials play only these.
//! - *Dropped* ones are so thin that nobody joins.
//!
//! "Nobody" means that the chance of anybody is below a threshold. The
//! [`Classifier`] adds up those chances, for the neglected probability.

use std::collections::HashMap;
use std::f64::consts::LN_2;
use std::sync::Arc;

use elect_algorithms::plan::halving_sum;
use elect_algorithms::{Basic, FewDevices, Size};
use elect_channel::Id;
use elect_maths::{exp, exp2, log2};

use super::phase_one::PhaseOne;
use super::plan::InstanceRange;
use crate::shared::background::Cost;
use crate::shared::distribution::Distribution;

/// A jammed instance has at least this many devices for each slot. From there
/// on, doubling the crowd more than halves the lone callers, so twice those of
/// the last jammed instance bounds those of all the jammed ones in its range.
const LEAST_JAMMED_LOAD: f64 = 4.0;

/// An instance in which somebody could be heard.
#[derive(Debug)]
pub(super) struct LiveInstance {
    pub phase_one: Arc<PhaseOne>,
    pub log2_estimate: f64,
    /// The ID that its leader takes in the final election.
    pub position: Id,
    /// The expected number of devices.
    pub crowd: f64,
    /// The chance that a device joins this one, given that it joins this or a
    /// later live one of the group.
    pub share: f64,
}

/// One group of §3.1: a device joins at most one of its instances.
#[derive(Debug)]
pub(super) struct ClassifiedGroup {
    pub live: Vec<LiveInstance>,
    /// The expected number of devices in all the live instances.
    pub crowd: f64,
    /// C, if the group is one instance that all devices join and repeat.
    pub repetitions: Option<u64>,
    /// What it costs a device that joins no live instance.
    pub cost: Cost,
}

impl ClassifiedGroup {
    pub fn has_live(&self) -> bool {
        !self.live.is_empty()
    }
}

pub(super) struct Classifier {
    log2_n: f64,
    n: f64,
    /// The most that one decision may neglect.
    threshold: f64,
    /// What the decisions so far neglect.
    pub neglected: f64,
    /// By slots. A point has many instances, but of few sizes.
    phase_ones: HashMap<u64, Arc<PhaseOne>>,
}

impl Classifier {
    pub fn new(n: &Size, threshold: f64) -> Self {
        Self {
            log2_n: n.log2(),
            n: n.to_f64(),
            threshold,
            neglected: 0.0,
            phase_ones: HashMap::new(),
        }
    }

    pub fn classify(&mut self, group: &[InstanceRange]) -> ClassifiedGroup {
        let repetitions = group[0].instance.repetitions();
        let mut live = Vec::new();
        // By energy, the chance that a device spends it in a jammed instance.
        let mut in_jammed = vec![0.0];
        for range in group {
            let phase_one = self.phase_one(*range.instance.basic());
            let jammed = self.count_jammed(range);
            if jammed > 0 {
                let joining = chance_of_joining(range, jammed);
                add_weighted(&mut in_jammed, joining, &phase_one.silent_energy);
            }
            live.extend(self.live_instances(range, jammed, &phase_one));
        }

        let mut crowd = 0.0;
        for instance in live.iter_mut().rev() {
            crowd += instance.crowd;
            instance.share = instance.crowd / crowd;
        }
        let distribution = if repetitions.is_none() {
            cost_unless_live(in_jammed, crowd / self.n)
        } else if live.is_empty() {
            // Each repetition ends with an announcement, which costs 1 more.
            Distribution::new(1, &in_jammed)
        } else {
            // Every device is followed, so none pays this cost.
            Distribution::constant(0)
        };
        ClassifiedGroup {
            live,
            crowd,
            repetitions,
            cost: Cost {
                distribution,
                times: repetitions.unwrap_or(1),
            },
        }
    }

    /// Whether somebody could be alone in `few_devices`, which all devices run.
    pub fn is_live(&mut self, few_devices: FewDevices) -> bool {
        let in_each = self.lone_callers(self.log2_n, few_devices.deadline() as f64);
        let chance = f64::from(FewDevices::PARTITIONS) * in_each;
        let is_live = chance > self.threshold;
        if !is_live {
            self.neglected += chance;
        }
        is_live
    }

    fn phase_one(&mut self, basic: Basic) -> Arc<PhaseOne> {
        self.phase_ones
            .entry(basic.slots())
            .or_insert_with(|| Arc::new(PhaseOne::new(basic)))
            .clone()
    }

    /// A bound on the expected number of lone callers, where 2^`log2_crowd`
    /// devices are expected in `slots` slots.
    fn lone_callers(&self, log2_crowd: f64, slots: f64) -> f64 {
        // crowd · (1 − crowd/(n·slots))^(n−1), bounded with 1 − x ≤ e^−x.
        exp(log2_crowd * LN_2 - exp2(log2_crowd) / slots * (1.0 - 1.0 / self.n))
    }

    /// log₂ of the expected number of devices in the instance at `index`.
    fn log2_crowd(&self, range: &InstanceRange, index: u128) -> f64 {
        // The large terms cancel first, and exactly.
        (self.log2_n - (range.log2_estimate + index as f64)) + log2(range.instance.crowd())
    }

    /// How many instances, from the first, are jammed.
    fn count_jammed(&mut self, range: &InstanceRange) -> u128 {
        let slots = range.instance.basic().slots() as f64;
        let spare_halvings = self.log2_crowd(range, 0) - log2(LEAST_JAMMED_LOAD * slots);
        if spare_halvings < 0.0 {
            return 0;
        }
        let crowded = range.count.min(spare_halvings as u128 + 1);
        for count in (1..=crowded).rev() {
            let in_last = self.lone_callers(self.log2_crowd(range, count - 1), slots);
            let in_all = 2.0 * range.times() as f64 * in_last;
            if in_all <= self.threshold {
                self.neglected += in_all;
                return count;
            }
        }
        0
    }

    /// The instances after the `jammed` ones, up to the first that is dropped.
    fn live_instances(
        &mut self,
        range: &InstanceRange,
        jammed: u128,
        phase_one: &Arc<PhaseOne>,
    ) -> Vec<LiveInstance> {
        let mut live = Vec::new();
        for index in jammed..range.count {
            let crowd = exp2(self.log2_crowd(range, index));
            let in_this_and_later = 2.0 * crowd;
            if in_this_and_later <= self.threshold {
                self.neglected += in_this_and_later;
                break;
            }
            // In each repetition a trial may find the crowd too thick for an ID
            // to be assigned, and be wrong with at most this chance.
            self.neglected += range.times() as f64 * self.threshold;
            let single = range.single(index);
            live.push(LiveInstance {
                phase_one: phase_one.clone(),
                log2_estimate: single.log2_estimate,
                position: single.position,
                crowd,
                // Set once the whole group is known.
                share: 1.0,
            });
        }
        live
    }
}

/// The chance that a device joins one of the first `count` instances.
fn chance_of_joining(range: &InstanceRange, count: u128) -> f64 {
    if range.instance.repetitions().is_some() {
        return 1.0;
    }
    let joins_first = range.instance.crowd() * exp2(-range.log2_estimate);
    joins_first * halving_sum(count)
}

fn add_weighted(sums: &mut Vec<f64>, weight: f64, terms: &[f64]) {
    if sums.len() < terms.len() {
        sums.resize(terms.len(), 0.0);
    }
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += weight * term;
    }
}

/// A device's energy in a group, given that it joins no live instance.
/// `by_energy` has the unconditional chances for the jammed instances.
fn cost_unless_live(mut by_energy: Vec<f64>, joins_live: f64) -> Distribution {
    let joins_jammed: f64 = by_energy.iter().sum();
    if joins_jammed == 0.0 {
        return Distribution::constant(0);
    }
    let joins_none = (1.0 - joins_live - joins_jammed).max(0.0);
    by_energy[0] = joins_none;
    for chance in &mut by_energy {
        *chance /= joins_none + joins_jammed;
    }
    Distribution::new(0, &by_energy)
}
