//! Finds the parts in a folder, and checks that they can be trusted.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::iter::Either;
use rayon::prelude::*;

use crate::disk::STAGING;
use crate::folder::{SHELVED, TRIALS};
use crate::ledger::{Ledger, checksum};
use crate::parquet;
use crate::part::{Part, PartKey};

/// What a folder's `trials/` holds.
pub struct Survey {
    /// The sound parts.
    pub parts: Vec<Part>,
    /// Its other Parquet files.
    pub unsound: Vec<Unsound>,
    /// What the last run said that it left there.
    pub ledger: Ledger,
}

/// A file in `trials/` whose rows cannot be used.
pub struct Unsound {
    /// The file.
    pub path: PathBuf,
    /// Completes a sentence that begins with the path.
    pub why: String,
}

impl Survey {
    /// Reads every Parquet file in `folder`'s `trials/`, and changes none.
    pub fn of(folder: &Path) -> Self {
        let ledger = Ledger::read(folder);
        let mut files = files_in(&folder.join(TRIALS));
        files.retain(|path| path.extension() == Some("parquet".as_ref()));
        let (parts, unsound) =
            files
                .into_par_iter()
                .partition_map(|path| match examine(&path, &ledger) {
                    Ok(part) => Either::Left(part),
                    Err(why) => Either::Right(Unsound { path, why }),
                });
        Self {
            parts,
            unsound,
            ledger,
        }
    }
}

fn examine(path: &Path, ledger: &Ledger) -> Result<Part, String> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (key, first) =
        parse_name(&name).ok_or("is not a part, but would be read as one by trials/*.parquet")?;
    let bytes = fs::read(path).map_err(|cause| format!("cannot be read ({cause})"))?;
    let checksum = checksum(&bytes);
    let (rows, layout) = match ledger.parts.get(&*name) {
        Some((rows, listed)) if *listed == checksum => (*rows, ledger.layout.clone()),
        listed => {
            let part = parquet::read_part(bytes, first).ok_or("is truncated or damaged")?;
            let rows = part.rows.len() as u64;
            // A run that was killed may have grown the part, or added a column,
            // since the ledger was written. Nothing else explains a new
            // checksum.
            if listed.is_some_and(|&(listed, _)| listed == rows) && part.layout == ledger.layout {
                return Err("is damaged: it has changed since it was written".into());
            }
            (rows, part.layout)
        }
    };
    Ok(Part {
        path: path.into(),
        key,
        trials: first..first.saturating_add(rows),
        checksum,
        layout,
        tally: None,
    })
}

/// The key and the first trial, if `name` is just as we would write it.
fn parse_name(name: &str) -> Option<(PartKey, u64)> {
    let (key, numbers) = PartKey::parse(name)?;
    let &first = numbers.first()?;
    (key.file_name(first) == name).then_some((key, first))
}

/// The files in `folder`'s `trials/` that have a part's name, sound or not.
pub fn part_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = files_in(&folder.join(TRIALS));
    files.retain(|path| {
        parse_name(&path.file_name().unwrap_or_default().to_string_lossy()).is_some()
    });
    files
}

/// The parts in `folder`'s `shelved/`, going by their names alone.
pub fn shelved_parts(folder: &Path) -> Vec<Part> {
    files_in(&folder.join(SHELVED))
        .into_iter()
        .filter_map(shelved_part)
        .collect()
}

fn shelved_part(path: PathBuf) -> Option<Part> {
    let (key, numbers) = PartKey::parse(path.file_name()?.to_str()?)?;
    let [first, end] = numbers[..] else {
        return None;
    };
    Some(Part {
        path,
        key,
        trials: first..end,
        checksum: String::new(),
        layout: String::new(),
        tally: None,
    })
}

/// In order of their names. A folder that is not there has none.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| !file.ends_with(STAGING));
    files.sort();
    files
}
