//! A part: consecutive trials of one point, in one Parquet file.
//!
//! In `trials/` a part is named `KEY-FIRST.parquet`, after its [`PartKey`] and
//! its first trial. It keeps that name as it grows, so that a longer one
//! replaces it in one step. In `shelved/` it is `KEY-FIRST-END.parquet`, since
//! several parts with one beginning may lie there.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use elect_config::Point;
use elect_messages::{Error, Result};
use elect_tables::point::{ALGORITHM, LOG2_PREFIX, NAME};
use elect_tables::summary::Tally;
use elect_tables::trials::names;
use elect_tables::{Record, Row, numbers};
use xxhash_rust::xxh3::xxh3_128;

use crate::folder::{Folder, TRIALS};
use crate::ledger::checksum;
use crate::parquet;

/// Parts end at multiples of this, so their files do not depend on how a run
/// went. It is few enough rows to hold in memory on every thread, and to write
/// again at each save.
const PART_ROWS: u64 = 1 << 17;

/// A larger number in a file's name is none of ours, and could overflow.
const MAX_TRIAL_IN_A_NAME: u64 = 1 << 62;

/// The trials of each part that `trials` is stored in.
pub fn part_ranges(trials: &Range<u64>) -> Vec<Range<u64>> {
    let mut ranges = Vec::new();
    let mut start = trials.start;
    while start < trials.end {
        let end = (start + 1).next_multiple_of(PART_ROWS).min(trials.end);
        ranges.push(start..end);
        start = end;
    }
    ranges
}

/// A hash of the seed, the distribution and the point's name. Rows may stand
/// together exactly if they have the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PartKey(u128);

impl PartKey {
    /// The key of `point`'s rows under `seed`.
    pub fn new(seed: u64, point: &Point) -> Self {
        Self::of_name(seed, point.distribution(), &point.name)
    }

    pub(crate) fn of_name(seed: u64, distribution: u32, name: &str) -> Self {
        let hash = xxh3_128(format!("{seed} {distribution} {name}").as_bytes());
        // 80 bits make a short name, and still no collision in any folder.
        Self(hash >> 48)
    }

    /// The name in `trials/` of the part that begins with trial `first`.
    pub(crate) fn file_name(self, first: u64) -> String {
        format!("{:020x}-{first:011}.parquet", self.0)
    }

    /// The key in a file's name, and the numbers that follow it.
    pub(crate) fn parse(name: &str) -> Option<(Self, Vec<u64>)> {
        let mut fields = name.strip_suffix(".parquet")?.split('-');
        let key = u128::from_str_radix(fields.next()?, 16).ok()?;
        let mut numbers = Vec::new();
        for field in fields {
            numbers.push(
                field
                    .parse()
                    .ok()
                    .filter(|&number| number < MAX_TRIAL_IN_A_NAME)?,
            );
        }
        Some((Self(key), numbers))
    }
}

/// A part on disk.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its file.
    pub path: PathBuf,
    /// Whose rows it holds.
    pub key: PartKey,
    /// Which trials.
    pub trials: Range<u64>,
    /// Of its bytes. Empty for a shelved part.
    pub checksum: String,
    /// The names of its columns, in order. Empty for a shelved part.
    pub layout: String,
    /// Of its rows, if whoever wrote them has kept it.
    pub tally: Option<Arc<Tally>>,
}

impl Part {
    /// Its name in `trials/`.
    pub fn file_name(&self) -> String {
        self.key.file_name(self.trials.start)
    }

    /// Its name in `shelved/`.
    pub fn shelved_name(&self) -> String {
        let Range { start, end } = self.trials;
        format!("{:020x}-{start:011}-{end}.parquet", self.key.0)
    }

    /// Moves it to `shelved/`, from where a later run can take its rows back.
    pub fn shelve(&self, folder: &Folder) -> Result<()> {
        folder.shelve(&self.path, &self.shelved_name())
    }

    /// `None` if the file is damaged.
    pub fn rows(&self) -> Option<Vec<Row>> {
        let part = parquet::read_part(fs::read(&self.path).ok()?, self.trials.start)?;
        Some(part.rows)
    }

    /// Its [`Self::tally`], unless the file has changed since.
    pub(crate) fn kept_tally(&self) -> Option<Tally> {
        let tally = self.tally.as_deref()?;
        (checksum(&fs::read(&self.path).ok()?) == self.checksum).then(|| tally.clone())
    }

    /// The cells of its first row that say whose it is: the point's name,
    /// algorithm and logarithms, and the revision.
    pub fn label(&self) -> Option<Record> {
        parquet::read_first_row(fs::read(&self.path).ok()?, |column| {
            [NAME, ALGORITHM, names::draws_revision].contains(&column)
                || column.starts_with(LOG2_PREFIX)
        })
    }
}

/// Writes the parts of one point.
pub struct PartWriter {
    key: PartKey,
    identity: Record,
    /// The cells that end each row.
    numbers: Record,
}

impl PartWriter {
    /// `identity` has the cells that begin each row.
    pub fn new(key: PartKey, identity: Record) -> Self {
        Self {
            key,
            numbers: numbers::missing_from(&identity),
            identity,
        }
    }

    /// The names of a part's columns, in order.
    pub fn layout(&self) -> String {
        let mut names: Vec<&str> = self.identity.names().collect();
        names.extend(Row::NAMES);
        names.extend(self.numbers.names());
        names.join(",")
    }

    /// Writes or replaces the part that begins with trial `first`. There must
    /// be at least one row.
    pub fn write(&self, folder: &Folder, first: u64, rows: &[Row]) -> Result<Part> {
        let name = Path::new(TRIALS).join(self.key.file_name(first));
        let bytes = parquet::write_part(&self.identity, rows, &self.numbers)
            .map_err(|cause| Error::writing(&name, cause))?;
        folder.write(&name, &bytes)?;
        Ok(Part {
            path: folder.path.join(name),
            key: self.key,
            trials: first..first + rows.len() as u64,
            checksum: checksum(&bytes),
            layout: self.layout(),
            tally: None,
        })
    }
}
