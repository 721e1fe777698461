//! Reads a point's rows from a set of parts, wherever those lie.
//!
//! Parts may overlap, as when one on the shelf has the same trials as one in a
//! shard. Any of them will do, since they have the same key.

use std::collections::HashMap;
use std::ops::Range;

use elect_config::{Config, FIRST_REVISION, StoredPoint};
use elect_tables::Row;
use elect_tables::point::stored_point;
use elect_tables::summary::Tally;
use elect_tables::trials::names;
use rayon::prelude::*;

use crate::part::{Part, PartKey};

/// Parts, by their keys.
#[derive(Default)]
pub struct Inventory(HashMap<PartKey, Vec<Part>>);

impl Inventory {
    /// Where `parts` overlap, the earlier is read.
    pub fn of(parts: impl IntoIterator<Item = Part>) -> Self {
        let mut by_key: HashMap<PartKey, Vec<Part>> = HashMap::new();
        for part in parts {
            by_key.entry(part.key).or_default().push(part);
        }
        Self(by_key)
    }

    /// The parts with `key`.
    pub fn parts(&self, key: PartKey) -> &[Part] {
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }

    fn parts_with_trial(&self, key: PartKey, trial: u64) -> impl Iterator<Item = &Part> {
        self.parts(key)
            .iter()
            .filter(move |part| part.trials.contains(&trial))
    }

    /// The first of `trials` that no part has, or else their end. It goes by
    /// the parts' names, and reads none.
    pub fn first_missing(&self, key: PartKey, trials: &Range<u64>) -> u64 {
        let mut next = trials.start;
        while next < trials.end
            && let Some(part) = self.parts_with_trial(key, next).next()
        {
            next = part.trials.end;
        }
        next.min(trials.end)
    }

    /// The stretches of `trials` that no part has, in order. It too goes by
    /// the parts' names.
    pub fn gaps(&self, key: PartKey, trials: &Range<u64>) -> Vec<Range<u64>> {
        let mut gaps = Vec::new();
        let mut start = self.first_missing(key, trials);
        while start < trials.end {
            let starts = self.parts(key).iter().map(|part| part.trials.start);
            let end = starts
                .filter(|&next| next > start)
                .fold(trials.end, u64::min);
            gaps.push(start..end);
            start = self.first_missing(key, &(end..trials.end));
        }
        gaps
    }

    /// The rows of `trials`, up to the first that no part has.
    pub fn rows(&self, key: PartKey, trials: &Range<u64>) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut next = trials.start;
        while next < trials.end
            && let Some(more) = self
                .parts_with_trial(key, next)
                .find_map(|part| rows_within(part, next..trials.end))
        {
            next += more.len() as u64;
            if rows.is_empty() {
                // The usual case is one part, which need not be copied.
                rows = more;
            } else {
                rows.extend(more);
            }
        }
        rows
    }

    /// The tally of those [`Self::rows`], which may be from a `silent` channel.
    pub fn tally(&self, key: PartKey, trials: &Range<u64>, silent: bool) -> Tally {
        let part = self.parts(key).iter().find(|part| part.trials == *trials);
        match part.and_then(Part::kept_tally) {
            Some(tally) => tally,
            None => Tally::of(&self.rows(key, trials), silent),
        }
    }

    /// `config`, with each point spelled as its rows here are.
    pub fn respell(&self, config: &Config) -> Config {
        let mut config = config.clone();
        let mut stored: Vec<StoredPoint> = self
            .0
            .par_iter()
            .filter_map(|(_, parts)| spelling_of(parts, config.seed))
            .collect();
        stored.sort_by(|a, b| a.name.cmp(&b.name));
        config.adopt_spellings(&stored);
        config
    }
}

/// The rows that `part` has from the start of `trials`. `None` if there are
/// none.
fn rows_within(part: &Part, trials: Range<u64>) -> Option<Vec<Row>> {
    let mut rows = part.rows()?;
    rows.truncate((trials.end - part.trials.start) as usize);
    let skipped = (trials.start - part.trials.start) as usize;
    if skipped >= rows.len() {
        return None;
    }
    rows.drain(..skipped);
    Some(rows)
}

/// The point of some `parts` with one key, unless they are of another seed.
fn spelling_of(parts: &[Part], seed: u64) -> Option<StoredPoint> {
    // The earliest trials are the oldest.
    let part = parts.iter().min_by_key(|part| part.trials.start)?;
    let label = part.label()?;
    let point = stored_point(&label)?;
    let revision = label
        .real(names::draws_revision)
        .map_or(FIRST_REVISION, |number| number as u32);
    // Its distribution began with one of the revisions up to its own.
    (FIRST_REVISION..=revision)
        .any(|distribution| PartKey::of_name(seed, distribution, &point.name) == part.key)
        .then_some(point)
}
