//! The sum over the tree of feedback, a step at a time.
//!
//! It carries the chance of being in each state. The unlikeliest are dropped,
//! and all that was dropped is counted as left over.

use super::Report;
use super::graph::{FEEDBACK, Graph};
use crate::interval::Interval;

/// A smaller chance is dropped. It is some 2^-43 of the tail's deepest step.
const NEGLIGIBLE: f64 = 1e-90;
/// Only this many of the likeliest states are carried to the next step.
const MOST_STATES: usize = 1 << 10;
/// The states that are carried in all, which take about 0.1 s.
const MOST_CARRIED: usize = 1 << 22;
/// Each step also costs a step of the tail.
const MOST_STEPS: u64 = 1 << 17;
/// Once this share of the running trials has been dropped, neither the tail nor
/// the mean can gain from more steps.
const HOPELESS: f64 = 1e-3;

pub(super) struct Sum {
    /// The mean of the steps that trials take before they end or are left over.
    pub steps: Interval,
    /// The chance of being left over. Its low end is 0.
    pub left_over: Interval,
    /// The steps that were followed.
    pub depth: u64,
}

/// The chance of each node, in the order in which they were reached.
#[derive(Default)]
struct States {
    chances: Vec<(usize, Interval)>,
    /// Where each node was last put in `chances`.
    places: Vec<usize>,
}

impl States {
    fn add(&mut self, node: usize, chance: Interval) {
        if self.places.len() <= node {
            self.places.resize(node + 1, 0);
        }
        match self.chances.get_mut(self.places[node]) {
            Some((there, sum)) if *there == node => *sum = *sum + chance,
            _ => {
                self.places[node] = self.chances.len();
                self.chances.push((node, chance));
            }
        }
    }
}

/// Reports the tail as it goes. `None` if an exponent is no probability.
pub(super) fn sum(graph: &mut Graph, report: &mut Report) -> Option<Sum> {
    let mut now = vec![(0, Interval::ONE)];
    let mut next = States::default();
    let (mut steps, mut dropped) = (Interval::ZERO, Interval::ZERO);
    let mut running = Interval::ONE;
    let (mut depth, mut carried) = (0, 0);
    while depth < MOST_STEPS
        && carried < MOST_CARRIED
        && dropped.high < HOPELESS * running.high
        && !(graph.is_spent() || report.is_deep_enough())
    {
        steps = steps + running;
        depth += 1;
        carried += now.len();
        let mut may_elect = false;
        for (node, chance) in now.drain(..) {
            may_elect |= graph.may_elect(node);
            for collided in FEEDBACK {
                let chance = chance * graph.chance(node, collided);
                if chance.high < NEGLIGIBLE {
                    dropped = dropped + Interval::at_most(chance.high);
                } else {
                    next.add(graph.child(node, collided)?, chance);
                }
            }
        }
        std::mem::swap(&mut now, &mut next.chances);
        if now.len() > MOST_STATES {
            now.sort_by(|a, b| b.1.high.total_cmp(&a.1.high));
            dropped = dropped + Interval::at_most(total(&now[MOST_STATES..]).high);
            now.truncate(MOST_STATES);
        }
        running = total(&now);
        if may_elect {
            report.push(depth.into(), running + dropped);
        }
    }
    Some(Sum {
        steps,
        left_over: dropped + Interval::at_most(running.high),
        depth,
    })
}

fn total(states: &[(usize, Interval)]) -> Interval {
    let mut total = Interval::ZERO;
    for &(_, chance) in states {
        total = total + chance;
    }
    total
}
