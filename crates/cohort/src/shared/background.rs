//! The energy that a device spends in jammed instances, summed over the steps so far.

use std::sync::OnceLock;

use elect_channel::Coins;

use crate::law::{LN_NEGLIGIBLE, Law, Sampler};
use crate::mutation::Mutation;

/// With this many devices expected at the top value (as a logarithm), one of them is surely there.
const LN_SURE: f64 = 4.0;

/// What one step costs a device that joins none of its live instances: `times` draws from `law`.
#[derive(Clone, Debug)]
pub(crate) struct Cost {
    pub law: Law,
    pub times: u64,
}

/// Sums over the first so many steps.
#[derive(Clone, Copy, Debug, Default)]
struct Totals {
    mean: f64,
    top: u64,
    ln_top_probability: f64,
}

/// The tables are made when a trial first needs them. They do not depend on which trial that is.
pub(crate) struct Background {
    costs: Vec<(Cost, OnceLock<Sampler>)>,
    totals: Vec<Totals>,
    /// No sum leaves out a step before this one.
    first_live: usize,
    /// How far the strangers' tail must reach.
    ln_floor: f64,
    /// By steps summed, the sums that reach down to `ln_floor`.
    deep: Vec<OnceLock<Sampler>>,
    /// By steps summed, and then by the step left out; the last entry leaves out none.
    holed: Vec<OnceLock<Vec<OnceLock<Sampler>>>>,
}

impl Background {
    pub fn new(costs: Vec<Cost>, first_live: usize, ln_n: f64) -> Self {
        let mut totals = vec![Totals::default()];
        for (step, Cost { law, times }) in costs.iter().enumerate() {
            let (before, (top, ln_probability)) = (totals[step], law.top());
            totals.push(Totals {
                mean: before.mean + law.mean() * *times as f64,
                top: before.top + top * times,
                ln_top_probability: before.ln_top_probability + ln_probability * *times as f64,
            });
        }
        Self {
            first_live,
            ln_floor: LN_NEGLIGIBLE - ln_n,
            deep: totals.iter().map(|_| OnceLock::new()).collect(),
            holed: totals.iter().map(|_| OnceLock::new()).collect(),
            costs: costs
                .into_iter()
                .map(|cost| (cost, OnceLock::new()))
                .collect(),
            totals,
        }
    }

    /// The cost of `step` alone.
    pub fn of_step(&self, step: usize) -> &Sampler {
        let (Cost { law, times }, sampler) = &self.costs[step];
        sampler.get_or_init(|| Sampler::new(law.times(*times, LN_NEGLIGIBLE)))
    }

    /// The mean cost of the first `steps`, without the `hole` in which the device was followed.
    pub fn mean(&self, steps: usize, hole: Option<usize>) -> f64 {
        let left_out = hole.map_or(0.0, |hole| {
            self.totals[hole + 1].mean - self.totals[hole].mean
        });
        self.totals[steps].mean - left_out
    }

    /// The cost of the first `steps`, without the `hole`.
    pub fn sum(&self, steps: usize, hole: Option<usize>) -> &Sampler {
        let hole = hole.filter(|&hole| hole < steps && !Mutation::NoHole.is_active());
        let holes = steps.saturating_sub(self.first_live);
        let row = self.holed[steps].get_or_init(|| (0..=holes).map(|_| OnceLock::new()).collect());
        row[hole.map_or(holes, |hole| hole - self.first_live)].get_or_init(|| {
            Sampler::new(match steps.checked_sub(1).filter(|_| holes > 0) {
                None => self.add_up(Law::constant(0), 0..steps, LN_NEGLIGIBLE),
                Some(last) if hole == Some(last) => self.sum(last, None).law.clone(),
                Some(last) => {
                    self.add_up(self.sum(last, hole).law.clone(), last..steps, LN_NEGLIGIBLE)
                }
            })
        })
    }

    /// The most that the first `steps` cost any of e^`ln_count` devices that were never followed.
    pub fn draw_max(&self, coins: &mut Coins, steps: usize, ln_count: f64) -> u64 {
        let totals = self.totals[steps];
        if ln_count + totals.ln_top_probability > LN_SURE {
            return totals.top;
        }
        self.deep(steps).draw_max(coins, ln_count)
    }

    fn deep(&self, steps: usize) -> &Sampler {
        self.deep[steps].get_or_init(|| {
            Sampler::new(if steps > self.first_live {
                self.add_up(
                    self.deep(steps - 1).law.clone(),
                    steps - 1..steps,
                    self.ln_floor,
                )
            } else {
                self.add_up(Law::constant(0), 0..steps, self.ln_floor)
            })
        })
    }

    fn add_up(&self, start: Law, steps: std::ops::Range<usize>, ln_floor: f64) -> Law {
        let add = |sum: Law, (cost, _): &(Cost, _)| {
            sum.plus(&cost.law.times(cost.times, ln_floor), ln_floor)
        };
        self.costs[steps].iter().fold(start, add)
    }
}
