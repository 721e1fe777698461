//! Keeps rows from different draws apart.

use std::collections::BTreeMap;

use super::{Simulator, Sweep};
use crate::error::{Error, Result};
use crate::point::Point;
use crate::store::{Inventory, Manifest, PartKey};

const POINTS_REPLAYED: usize = 8;
const TRIALS_REPLAYED: f64 = 200.0;
const SECONDS_A_POINT: f64 = 0.01;

/// Refuses to go on from rows that `stored` describes. The error says what rows they are.
pub(crate) fn refuse_other_draws(stored: &Manifest, wanted: &Manifest) -> Result<(), String> {
    if stored.config.seed != wanted.config.seed {
        return Err(format!(
            "from `seed` {}, and this run has {}",
            stored.config.seed, wanted.config.seed
        ));
    }
    if let Some(name) = stored.revised_in(wanted) {
        return Err(format!("from a version of {name} that draws differently"));
    }
    match (stored.shard, wanted.shard) {
        (Some(theirs), Some(ours)) if theirs != ours => Err(format!("of shard {theirs}")),
        (None, Some(_)) => Err("of a whole run, which a shard would displace".into()),
        _ => Ok(()),
    }
}

impl Sweep<'_> {
    pub(super) fn conflict(&self, what: String) -> Error {
        let ways_on = "Give another folder with --out, or add --restart to move them to shelved/ and begin anew";
        Error::in_file(
            &self.folder.path,
            format!("this folder holds rows {what}. {ways_on}"),
        )
    }

    /// Replays a few cheap stored trials of each algorithm. This catches a protocol that was edited
    /// without a new revision.
    pub(super) fn spot_check(&self, inventory: &Inventory) -> Result<()> {
        let key = |point| PartKey::new(self.config.seed, point);
        let mut by_code: BTreeMap<_, Vec<&Point>> = BTreeMap::new();
        for point in self
            .config
            .points
            .iter()
            .filter(|point| !inventory.parts(key(point)).is_empty())
        {
            by_code
                .entry((point.request.algorithm.name, point.engine.name()))
                .or_default()
                .push(point);
        }
        for mut points in by_code.into_values() {
            points.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            let is_cheap =
                |(rank, point): &(usize, &Point)| *rank == 0 || point.seconds < SECONDS_A_POINT;
            for (_, point) in points
                .into_iter()
                .take(POINTS_REPLAYED)
                .enumerate()
                .filter(is_cheap)
            {
                let start = inventory.parts(key(point))[0].trials.start;
                let count = (SECONDS_A_POINT / point.seconds).clamp(1.0, TRIALS_REPLAYED) as u64;
                let simulator = Simulator::new(self.config.seed, point)?;
                for (trial, row) in
                    (start..).zip(inventory.rows(key(point), &(start..start + count)))
                {
                    if simulator.run(trial)? != row {
                        let what = format!(
                            "that this program draws differently ({}, trial {trial})",
                            point.name
                        );
                        return Err(self.conflict(what));
                    }
                }
            }
        }
        Ok(())
    }
}
