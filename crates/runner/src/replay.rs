//! Compares stored rows with what this program draws from the same coins.
//!
//! A protocol can be edited and rebuilt without a new revision, and its new
//! rows must not join its old ones. So before a rebuilt program goes on in a
//! folder, [`find_changed_draws`] replays a few cheap trials of each algorithm.

use std::collections::BTreeMap;

use elect_algorithms::catalogue::find;
use elect_config::{Change, Config, Engine, Point, Revision};
use elect_messages::{Result, warn};
use elect_store::{Inventory, PartKey};
use elect_tables::Row;

use crate::memory;
use crate::simulator::Simulator;

/// The replay of an algorithm on one engine takes at most so many points, and
/// of each at most so many trials or so much time. Nobody should notice the
/// wait.
const POINTS_REPLAYED: usize = 8;
const TRIALS_REPLAYED: f64 = 200.0;
const SECONDS_A_POINT: f64 = 0.01;

/// Another rounding moves a mean by about 10^-15 of itself.
const ROUNDING_OF_A_MEAN: f64 = 1e-9;

/// What to expect of replaying a stored row.
pub(crate) enum Replay {
    /// It must come out the same, bit for bit.
    Exact,
    /// It was drawn with another rounding, and is the same at nearly all
    /// points.
    Likely(&'static Revision),
    /// It was drawn in a way that this program no longer has.
    Impossible(&'static Revision),
}

impl Replay {
    pub fn of(point: &Point, stored: &Row) -> Self {
        match point.history.gravest_since(stored.draws_revision) {
            None => Self::Exact,
            Some(revision) if revision.change == Change::Rounding => Self::Likely(revision),
            Some(revision) => Self::Impossible(revision),
        }
    }

    /// Whether `replayed` is the very trial that was `stored`.
    pub fn matches(&self, stored: &Row, replayed: &Row) -> bool {
        let mut expected = Row {
            // A revision may have left this point as it was.
            draws_revision: stored.draws_revision,
            ..*replayed
        };
        if *stored == stored.without_search_details() {
            expected = expected.without_search_details();
        }
        if *stored == stored.without_spending() {
            expected = expected.without_spending();
        }
        match self {
            Self::Exact => {}
            Self::Likely(_) => {
                let error = (expected.energy_mean - stored.energy_mean).abs();
                if error <= ROUNDING_OF_A_MEAN * stored.energy_mean {
                    expected.energy_mean = stored.energy_mean;
                }
            }
            Self::Impossible(_) => return false,
        }
        *stored == expected
    }
}

/// Names a stored trial that shows this program to draw differently, if the
/// replay finds one.
pub(crate) fn find_changed_draws(config: &Config, inventory: &Inventory) -> Result<Option<String>> {
    let mut by_code: BTreeMap<(&str, &str), Vec<&Point>> = BTreeMap::new();
    for point in &config.points {
        if !inventory.parts(PartKey::new(config.seed, point)).is_empty() {
            by_code
                .entry((point.algorithm(), point.engine.name()))
                .or_default()
                .push(point);
        }
    }
    for mut points in by_code.into_values() {
        // The bits of positive floats sort as the floats do.
        points.sort_by_cached_key(|point| seconds_to_replay(point).to_bits());
        let cheap = points
            .iter()
            .filter(|point| seconds_to_replay(point) < SECONDS_A_POINT)
            .count();
        points.truncate(cheap.clamp(1, POINTS_REPLAYED));
        for point in points {
            if let Some(trial) = first_changed_trial(config.seed, point, inventory)? {
                return Ok(Some(format!("{}, trial {trial}", point.name)));
            }
        }
    }
    Ok(None)
}

/// The rough cost of a point's first trial.
fn seconds_to_replay(point: &Point) -> f64 {
    point.seconds_to_choose_ids() + point.seconds
}

fn first_changed_trial(seed: u64, point: &Point, inventory: &Inventory) -> Result<Option<i64>> {
    let mut rows = rows_to_replay(seed, point, inventory);
    rows.retain(|row| must_match(point, row));
    if rows.is_empty() {
        return Ok(None);
    }
    if !memory::fits(point) {
        warn(format!(
            "{}: there is too little memory to check that this program still draws its stored rows",
            point.name
        ));
        return Ok(None);
    }
    let simulator = Simulator::new(seed, point)?;
    for stored in rows {
        let replayed = simulator.run(stored.trial as u64)?;
        if !Replay::of(point, &stored).matches(&stored, &replayed) {
            return Ok(Some(stored.trial));
        }
    }
    Ok(None)
}

/// Whether a replay that differs from `stored` would show an edit.
fn must_match(point: &Point, stored: &Row) -> bool {
    match Replay::of(point, stored) {
        Replay::Exact => true,
        Replay::Likely(_) => !is_sensitive_to_rounding(point),
        Replay::Impossible(_) => false,
    }
}

/// Whether a last bit can change many of a point's rows at once.
///
/// If an ID space was rounded otherwise, all the IDs drawn from it differ. And
/// the project's own samplers choose among exact ways to draw by the size of a
/// crowd, which may lie right at a threshold.
fn is_sensitive_to_rounding(point: &Point) -> bool {
    let is_ours = find(point.algorithm()).is_some();
    !point.request.rounded_keys.is_empty() || (is_ours && point.engine == Engine::Cohort)
}

/// A point's first stored rows; and, if those are of an earlier revision, its
/// last ones too, which are the newest.
fn rows_to_replay(seed: u64, point: &Point, inventory: &Inventory) -> Vec<Row> {
    let key = PartKey::new(seed, point);
    let parts = inventory.parts(key);
    let start = parts
        .iter()
        .map(|part| part.trials.start)
        .min()
        .unwrap_or(0);
    let end = parts.iter().map(|part| part.trials.end).max().unwrap_or(0);
    let count = (SECONDS_A_POINT / point.seconds).clamp(1.0, TRIALS_REPLAYED) as u64;
    let mut rows = inventory.rows(key, &(start..start + count));
    if rows.iter().any(|row| row.draws_revision != point.revision) {
        let last = end.saturating_sub(count).max(start + count)..end;
        rows.extend(inventory.rows(key, &last));
    }
    rows
}
