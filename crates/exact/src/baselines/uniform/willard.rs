//! `willard`: a search, and then a geometric wait at the exponent that it
//! found.
//!
//! To find e, the search must hear silence at e. That may be a freak, but then
//! the wait is as long as the silence was rare: P(silence)/P(lone) = (1 − p)/λ.
//! So the mean has a share of about 1/λ from silences that no float can hold.

use elect_algorithms::baselines::Search;
use elect_maths::exp2;

use super::Report;
use crate::baselines::bounds::survival;
use crate::baselines::chances::{ChanceTable, Devices};
use crate::computed::Computed;
use crate::interval::Interval;

/// A branch of the search below this chance is left out of the tail. It is some
/// 2^-76 of the tail's deepest step.
const NEGLIGIBLE: f64 = 1e-100;
/// Exponents have 64 bits, so a search has no more steps than this.
const LONGEST_SEARCH: usize = 130;
/// The waits are summed for exponents this far from log n.
const REACH: u64 = 64;
/// To find e also takes a collision at e − 1, with a chance below 2λ². So its
/// wait adds under min(1/λ, 2λ) to the mean, and all out of reach under this.
const FAR_WAITS: f64 = 1e-18;
/// The tail has every step up to this one.
const EVERY_STEP_UNTIL: u128 = 256;
/// After it, the time grows by one part in this many for each step of the tail.
const SPACING: u128 = 12;
/// A wait whose hazard so far is below this has hardly begun.
const UNSEEN_HAZARD: f64 = 1e-9;
/// One whose hazard is above this is over, but for [`NEGLIGIBLE`].
const SPENT_HAZARD: f64 = 231.0;

/// The trials whose search found one exponent.
struct Wait {
    chance: Interval,
    /// The steps of that search.
    after: u128,
    /// Of each step from then on.
    hazard: Interval,
}

/// The tree of the search.
struct Searches {
    /// By t, the chance that step t + 1 belongs to the search.
    searching: Vec<Interval>,
    waits: Vec<Wait>,
    dropped: Interval,
}

pub(super) fn compute(devices: Devices, mut report: Report) -> Computed {
    let mut table = ChanceTable::new(devices);
    let searches = Searches::explore(&mut table);
    let mut mean =
        searches.dropped * Interval::whole(LONGEST_SEARCH as u128) + Interval::at_most(FAR_WAITS);
    for &chance in &searches.searching {
        mean = mean + chance;
    }
    let middle = devices.log2 as u64;
    for exponent in middle.saturating_sub(REACH).max(1)..=middle + REACH {
        mean = mean + share_of_wait(exponent, &mut table);
    }
    let mut steps: u128 = 1;
    while steps < u128::MAX && !report.is_deep_enough() {
        report.push(steps, searches.above(steps));
        let is_early = steps < EVERY_STEP_UNTIL;
        steps = steps.saturating_add(if is_early { 1 } else { steps / SPACING });
    }
    report.finish(mean, Interval::ZERO)
}

/// The chance of finding `exponent`, times the mean wait at it.
fn share_of_wait(exponent: u64, table: &mut ChanceTable) -> Interval {
    let found = exponent as f64;
    let silence_per_lone = (1.0 - exp2(-found)) * exp2(found - table.devices.log2);
    let mut share = Interval::around(silence_per_lone, table.devices.error(found));
    let mut search = Search::START;
    while !matches!(search, Search::Found(_)) {
        let tried = search.exponent();
        if tried < exponent {
            share = share * table.get(tried as f64).collision;
        } else if tried > exponent {
            share = share * table.get(tried as f64).silence;
        }
        search = search.next(tried < exponent);
    }
    share
}

impl Searches {
    fn explore(table: &mut ChanceTable) -> Self {
        let mut searching = vec![Interval::ZERO; LONGEST_SEARCH];
        let (mut waits, mut dropped) = (Vec::new(), Interval::ZERO);
        let mut branches = vec![(Search::START, 0, Interval::ONE)];
        while let Some((search, steps, chance)) = branches.pop() {
            if chance.high < NEGLIGIBLE {
                dropped = dropped + Interval::at_most(chance.high);
                continue;
            }
            let chances = table.get(search.exponent() as f64);
            if matches!(search, Search::Found(_)) {
                waits.push(Wait {
                    chance,
                    after: steps as u128,
                    hazard: chances.hazard,
                });
            } else {
                searching[steps] = searching[steps] + chance;
                branches.push((search.next(false), steps + 1, chance * chances.silence));
                branches.push((search.next(true), steps + 1, chance * chances.collision));
            }
        }
        Self {
            searching,
            waits,
            dropped,
        }
    }

    /// The chance of more than `steps` steps.
    fn above(&self, steps: u128) -> Interval {
        let mut above = self.dropped;
        if steps < LONGEST_SEARCH as u128 {
            above = above + self.searching[steps as usize];
        }
        for wait in self.waits.iter().filter(|wait| wait.after <= steps) {
            let hazard = wait.hazard * Interval::whole(steps - wait.after);
            let still_waits = if hazard.high < UNSEEN_HAZARD {
                Interval::at_most(UNSEEN_HAZARD).complement()
            } else if hazard.low > SPENT_HAZARD {
                Interval::at_most(NEGLIGIBLE)
            } else {
                survival(hazard)
            };
            above = above + wait.chance * still_waits;
        }
        above
    }
}
