//! Which trials each point should have.
//!
//! That is its shard's share of `trials`, unless it has a `precision`. Such a
//! point looks at its rows in order and only at fixed counts, so where it stops
//! does not depend on threads or restarts.

use std::ops::Range;
use std::path::Path;

use elect_channel::Outcome;
use elect_config::{Config, Point, Shard};
use elect_maths::statistics::Moments;
use elect_store::{Inventory, PartKey, Survey, part_ranges, shelved_parts};
use rayon::prelude::*;

/// Fewer trials could miss a rare, costly iteration, and show a falsely narrow
/// interval.
const FIRST_LOOK: u64 = 256;

/// For each point, the trials that `shard` should have next, given the rows
/// that there are.
pub(super) fn wanted_trials(
    config: &Config,
    shard: Shard,
    inventory: &Inventory,
) -> Vec<Range<u64>> {
    let shares = shard.shares(&config.points);
    config
        .points
        .par_iter()
        .zip(shares)
        .map(|(point, share)| match point.request.precision {
            Some(precision) if !share.is_empty() => {
                let key = PartKey::new(config.seed, point);
                0..next_look(inventory, key, precision, share.end)
            }
            _ => share,
        })
        .collect()
}

/// Whether `inventory` has every row of `shard`.
pub(crate) fn is_complete(config: &Config, shard: Shard, inventory: &Inventory) -> bool {
    lacking_rows(config, shard, inventory).is_empty()
}

/// The points of which `shard` must simulate trials, given the folder `stored`.
pub(crate) fn unfinished_points(
    config: &Config,
    shard: Shard,
    stored: Option<&Path>,
) -> Vec<Point> {
    let mut parts = Vec::new();
    if let Some(folder) = stored {
        parts.extend(Survey::of(folder).parts);
        parts.extend(shelved_parts(folder));
    }
    let inventory = Inventory::of(parts);
    let config = inventory.respell(config);
    lacking_rows(&config, shard, &inventory)
        .into_iter()
        .cloned()
        .collect()
}

fn lacking_rows<'a>(config: &'a Config, shard: Shard, inventory: &Inventory) -> Vec<&'a Point> {
    let wanted = wanted_trials(config, shard, inventory);
    let mut points = Vec::new();
    for (point, trials) in config.points.iter().zip(wanted) {
        if inventory.first_missing(PartKey::new(config.seed, point), &trials) < trials.end {
            points.push(point);
        }
    }
    points
}

/// The first look at which the 95% interval of the mean `energy_max` is within
/// `precision` of that mean; or else the first look past the stored rows.
fn next_look(inventory: &Inventory, key: PartKey, precision: f64, most: u64) -> u64 {
    let mut look = FIRST_LOOK;
    let mut energies = Moments::default();
    for trials in part_ranges(&(0..most)) {
        for row in inventory.rows(key, &trials) {
            // The mean is then unknown, and no interval can say when to stop.
            if row.outcome == Outcome::Censored {
                return most;
            }
            energies.add(row.energy_max as f64);
            if energies.count == look {
                if energies
                    .half_width()
                    .is_some_and(|half| half <= precision * energies.mean)
                {
                    return look;
                }
                look += look / 2;
            }
        }
        if energies.count < trials.end {
            break;
        }
    }
    look.min(most)
}
