//! Sets each paired point's trials beside those of its baseline: the config's
//! first point with the same coins.

use std::collections::HashMap;
use std::ops::Range;

use elect_config::{Config, Point};
use elect_exact::Computed;
use elect_messages::Result;
use elect_store::{Inventory, PartKey, part_ranges};
use elect_tables::summary::paired::{Differences, Outcomes, PairTally, Side};
use rayon::prelude::*;

use super::summarise::{PARTS_AT_ONCE, changed_part, compute_unimpaired};

struct Baseline<'a> {
    point: &'a Point,
    trials: &'a Range<u64>,
    computed: Computed,
}

/// The baselines of a run, and the rows to compare.
pub(super) struct Pairing<'a> {
    seed: u64,
    inventory: &'a Inventory,
    /// By the name of their coins.
    baselines: HashMap<String, Baseline<'a>>,
}

impl<'a> Pairing<'a> {
    /// `trials` has a range for each point. A point with none is a baseline all
    /// the same, so that every shard has the same ones.
    pub fn new(config: &'a Config, inventory: &'a Inventory, trials: &'a [Range<u64>]) -> Self {
        let mut baselines = HashMap::new();
        for (point, trials) in config.points.iter().zip(trials) {
            if point.request.paired {
                baselines
                    .entry(point.coins_name())
                    .or_insert_with(|| Baseline {
                        point,
                        trials,
                        computed: compute_unimpaired(point),
                    });
            }
        }
        Self {
            seed: config.seed,
            inventory,
            baselines,
        }
    }

    /// How the `trials` of `point` differ from its baseline's, if it has one.
    pub fn differences(
        &self,
        point: &Point,
        trials: &Range<u64>,
        computed: &Computed,
    ) -> Result<Differences> {
        let baseline = self.baselines.get(&point.coins_name());
        let Some(baseline) = baseline.filter(|baseline| baseline.point.name != point.name) else {
            return Ok(Differences::default());
        };
        let start = trials.start.max(baseline.trials.start);
        let common = start..trials.end.min(baseline.trials.end).max(start);
        let mut tally = PairTally::default();
        for parts in part_ranges(&common).chunks(PARTS_AT_ONCE) {
            let tallies: Vec<PairTally> = parts
                .par_iter()
                .map(|part| self.tally(point, baseline.point, part))
                .collect();
            // In order, so that no sum depends on the threads.
            for of_part in &tallies {
                tally.merge(of_part);
            }
        }
        if tally.count != common.end - common.start {
            return Err(changed_part(point));
        }
        let is_impaired = !point.request.impairments.is_perfect();
        let unimpaired = is_impaired.then(|| compute_unimpaired(point));
        let ours = Side {
            point,
            computed: unimpaired.as_ref().unwrap_or(computed),
        };
        let theirs = Side {
            point: baseline.point,
            computed: &baseline.computed,
        };
        Ok(Differences::new(&tally, [ours, theirs]))
    }

    fn tally(&self, point: &Point, baseline: &Point, trials: &Range<u64>) -> PairTally {
        let ours = self.outcomes(point, trials);
        let mut tally = PairTally::default();
        for (ours, theirs) in ours.iter().zip(self.outcomes(baseline, trials)) {
            tally.add(ours, &theirs);
        }
        tally
    }

    /// They are far smaller than the rows, of which a thread holds one part.
    fn outcomes(&self, point: &Point, trials: &Range<u64>) -> Vec<Outcomes> {
        let rows = self.inventory.rows(PartKey::new(self.seed, point), trials);
        rows.iter().map(|row| Outcomes::of(row, point)).collect()
    }
}
