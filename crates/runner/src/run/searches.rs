//! Chooses the IDs of points that wait for a search.
//!
//! A search needs rayon's threads itself, so it cannot run while the workers
//! hold them. The parts are therefore cut into stages: first a stage's
//! searches, and then its trials, which are saved before the next stage begins.

use std::sync::Mutex;

use elect_config::Point;
use elect_messages::Result;
use elect_store::Inventory;
use rayon::prelude::*;

use super::WantedPart;
use super::growing_part::lock;
use super::progress::{Progress, Work};
use crate::memory::{self, needs};
use crate::simulator::choose_ids;

/// Short searches cannot keep all threads busy, so they run side by side, up to
/// this many rough seconds in all, and as far as the memory allows. That bounds
/// what an interruption loses. A longer search is a stage of its own.
const SECONDS_A_STAGE: f64 = 10.0;

/// Consecutive parts, and the points among them that need a search.
pub(super) struct Stage<'a> {
    pub parts: &'a [WantedPart<'a>],
    searches: Vec<&'a Point>,
    /// The rough cost of the searches.
    pub seconds: f64,
}

/// Cuts `wanted` into stages. A point whose rows `inventory` has needs no search.
pub(super) fn stages<'a>(wanted: &'a [WantedPart<'a>], inventory: &Inventory) -> Vec<Stage<'a>> {
    let mut stages = Vec::new();
    let (mut start, mut searches, mut seconds) = (0, Vec::<&Point>::new(), 0.0);
    let mut bytes = 0;
    for (index, part) in wanted.iter().enumerate() {
        let is_listed = searches
            .last()
            .is_some_and(|&last| std::ptr::eq(last, part.point));
        if is_listed || !part.point.chooses_ids() || part.missing_trials(inventory) == 0 {
            continue;
        }
        let cost = part.point.seconds_to_choose_ids();
        let size = needs::of_search(part.point);
        if index > start && (seconds + cost > SECONDS_A_STAGE || bytes + size > memory::room()) {
            stages.push(Stage {
                parts: &wanted[start..index],
                searches: std::mem::take(&mut searches),
                seconds,
            });
            (start, seconds, bytes) = (index, 0.0, 0);
        }
        searches.push(part.point);
        seconds += cost;
        bytes += size;
    }
    stages.push(Stage {
        parts: &wanted[start..],
        searches,
        seconds,
    });
    stages
}

impl Stage<'_> {
    /// Runs its searches, whose sets the points then remember.
    pub fn search(&self, progress: &Mutex<Progress>) -> Result<()> {
        let points = self.searches.par_iter().with_max_len(1);
        points.try_for_each(|point| search(point, progress))
    }
}

fn search(point: &Point, progress: &Mutex<Progress>) -> Result<()> {
    let seconds = point.seconds_to_choose_ids();
    let shown = Mutex::new(0.0);
    let show = |share: f64| {
        let mut shown = lock(&shown);
        if share > *shown {
            let cost = (share - *shown) * seconds;
            lock(progress).advance(Work { count: 0, cost });
            *shown = share;
        }
    };
    choose_ids(point, &show)?;
    show(1.0);
    Ok(())
}
