//! The stored parts that can be trusted, wherever they lie.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::folder::{SHELVED, TRIALS};
use super::{Folder, Ledger, Row, decode_part};
use crate::error::Result;
use crate::point::Point;

/// Stands for (seed, point, revision) in file names, so rows from different draws never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PartKey(u128);

impl PartKey {
    pub fn new(seed: u64, point: &Point) -> Self {
        let origin = format!("{seed} {} {}", 1, point.name);
        Self(xxhash_rust::xxh3::xxh3_128(origin.as_bytes()) >> 48)
    }

    /// A part keeps its name as it grows, so that a longer one replaces it in one step.
    pub fn file_name(self, start: u64) -> String {
        format!("{:020x}-{start:011}.parquet", self.0)
    }

    pub fn path_in_folder(self, start: u64) -> PathBuf {
        Path::new(TRIALS).join(self.file_name(start))
    }

    /// The key and the numbers that follow it in a file name.
    pub fn parse(name: &str) -> Option<(Self, Vec<u64>)> {
        let mut fields = name.strip_suffix(".parquet")?.split('-');
        let key = u128::from_str_radix(fields.next()?, 16).ok()?;
        let number = |field: &str| field.parse().ok().filter(|&number| number < 1 << 62);
        Some((Self(key), fields.map(number).collect::<Option<_>>()?))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub path: PathBuf,
    pub key: PartKey,
    pub trials: Range<u64>,
    pub checksum: String,
    pub layout: String,
}

impl Part {
    fn examine(path: &Path, ledger: &Ledger) -> Result<Self, String> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let (key, start) = match PartKey::parse(&name) {
            Some((key, numbers)) if numbers.len() == 1 && key.file_name(numbers[0]) == name => {
                (key, numbers[0])
            }
            _ => return Err("is not a part".into()),
        };
        let bytes = fs::read(path).map_err(|cause| format!("cannot be read ({cause})"))?;
        let checksum = Ledger::checksum(&bytes);
        let (rows, layout) = match ledger.parts.get(&*name) {
            Some((rows, listed)) if *listed == checksum => (*rows, ledger.layout.clone()),
            listed => {
                let (rows, layout) =
                    decode_part(bytes, start).map_err(|_| "is truncated or damaged")?;
                let rows = rows.len() as u64;
                // A run that was killed may have grown the part since the ledger was written.
                if listed.is_some_and(|(listed, _)| *listed == rows && layout == ledger.layout) {
                    return Err("is damaged: it has changed since it was written".into());
                }
                (rows, layout)
            }
        };
        Ok(Self {
            path: path.into(),
            key,
            trials: start..start + rows,
            checksum,
            layout,
        })
    }

    /// Moves the part to `shelved/`, from where a later run can take its rows back.
    pub fn shelve(&self, folder: &Folder) -> Result<()> {
        let name = self
            .key
            .file_name(self.trials.start)
            .replace('.', &format!("-{}.", self.trials.end));
        folder.shelve(&self.path, &name)
    }
}

#[derive(Default)]
pub(crate) struct Inventory(HashMap<PartKey, Vec<Part>>);

impl Inventory {
    /// The sound parts in a folder's `trials/`, and what is wrong with its other files.
    pub fn survey(folder: &Path, ledger: &Ledger) -> (Vec<Part>, Vec<(PathBuf, String)>) {
        files(&folder.join(TRIALS))
            .into_par_iter()
            .partition_map(|path| match Part::examine(&path, ledger) {
                Ok(part) => rayon::iter::Either::Left(part),
                Err(fault) => rayon::iter::Either::Right((path, fault)),
            })
    }

    /// The parts in a folder's `shelved/`, going by their names.
    pub fn shelved(folder: &Path) -> Vec<Part> {
        let part = |path: PathBuf| {
            let (key, numbers) = PartKey::parse(path.file_name()?.to_str()?)?;
            let [start, end] = numbers[..] else {
                return None;
            };
            Some(Part {
                path,
                key,
                trials: start..end,
                checksum: String::new(),
                layout: String::new(),
            })
        };
        files(&folder.join(SHELVED))
            .into_iter()
            .filter_map(part)
            .collect()
    }

    pub fn of(parts: impl IntoIterator<Item = Part>) -> Self {
        let mut inventory = Self::default();
        parts
            .into_iter()
            .for_each(|part| inventory.0.entry(part.key).or_default().push(part));
        inventory
    }

    pub fn parts(&self, key: PartKey) -> &[Part] {
        self.0.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The parts that hold `trial`, unless it is past the end of `trials`.
    fn holding(
        &self,
        key: PartKey,
        trial: u64,
        trials: &Range<u64>,
    ) -> impl Iterator<Item = &Part> {
        let is_wanted = trial < trials.end;
        self.parts(key)
            .iter()
            .filter(move |part| is_wanted && part.trials.contains(&trial))
    }

    /// How far the parts reach into `trials` without a gap, going by their names.
    pub fn reach(&self, key: PartKey, trials: &Range<u64>) -> u64 {
        let mut next = trials.start;
        while let Some(part) = self.holding(key, next, trials).next() {
            next = part.trials.end;
        }
        next.min(trials.end)
    }

    /// The rows of `trials`, up to the first that no part has.
    pub fn rows(&self, key: PartKey, trials: &Range<u64>) -> Vec<Row> {
        let mut rows = Vec::new();
        loop {
            let next = trials.start + rows.len() as u64;
            let read = |part: &Part| {
                let (mut stored, _) =
                    decode_part(fs::read(&part.path).ok()?, part.trials.start).ok()?;
                stored.truncate((trials.end - part.trials.start) as usize);
                stored.drain(..stored.len().min((next - part.trials.start) as usize));
                Some(stored).filter(|stored| !stored.is_empty())
            };
            match self.holding(key, next, trials).find_map(read) {
                Some(stored) if rows.is_empty() => rows = stored,
                Some(stored) => rows.extend(stored),
                None => return rows,
            }
        }
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    files.sort();
    files
}
