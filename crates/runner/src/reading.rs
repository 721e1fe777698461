//! Reads a run's folder without taking it, since it may be read-only, or a run
//! may be writing to it.
//!
//! A run takes the summary away before it changes the manifest or the other
//! tables, and writes it last. So files belong together if the summary and the
//! manifest were the same before and after they were read. While there is no
//! summary, one is made in memory from the rows so far.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use elect_config::{Catalogue, Shard};
use elect_figures::Picture;
use elect_messages::{Error, Result, count, counted, print_status, warn};
use elect_store::{
    FIGURES, Folder, Inventory, MANIFEST, Manifest, SUMMARY, Survey, read_distributions,
    read_summary, read_tails,
};
use elect_tables::Record;

use crate::pictures::write_picture;
use crate::run::summarise_so_far;

/// The size and time of the summary and of the manifest, where they exist.
type Stamp = [Option<(u64, Option<SystemTime>)>; 2];

/// A folder as it was when a command began to read it.
pub(crate) struct Reading<'a> {
    pub dir: &'a Path,
    stamp: Stamp,
    /// Stands for the summary that a run has yet to write.
    so_far: Option<SoFar>,
}

/// The rows of the three tables.
struct SoFar {
    records: Vec<Record>,
    bins: Vec<Record>,
    steps: Vec<Record>,
}

impl<'a> Reading<'a> {
    pub fn begin(dir: &'a Path) -> Self {
        Self {
            dir,
            stamp: stamp(dir),
            so_far: None,
        }
    }

    /// The same, for a command that shows the summary.
    pub fn of_summary(dir: &'a Path, catalogue: &Catalogue) -> Result<Self> {
        let mut reading = Self::begin(dir);
        if Folder::is_held(dir) {
            let [summary, _] = reading.stamp;
            if summary.is_none() {
                reading.so_far = Some(so_far(dir, catalogue)?);
            } else {
                print_status(format!(
                    "{}: another command is writing to this folder; this is from the last run that finished there",
                    dir.display()
                ));
            }
        }
        Ok(reading)
    }

    /// The rows of the summary.
    pub fn records(&self) -> Result<Vec<Record>> {
        match &self.so_far {
            Some(so_far) => Ok(so_far.records.clone()),
            None => self.confirm(read_summary(self.dir)),
        }
    }

    /// The histograms.
    pub fn bins(&self) -> Result<Vec<Record>> {
        match &self.so_far {
            Some(so_far) => Ok(so_far.bins.clone()),
            None => self.confirm(read_distributions(self.dir)),
        }
    }

    /// The computed tails.
    pub fn steps(&self) -> Result<Vec<Record>> {
        match &self.so_far {
            Some(so_far) => Ok(so_far.steps.clone()),
            None => self.confirm(read_tails(self.dir)),
        }
    }

    /// Gives what was `read`, unless a run has changed the folder meanwhile.
    pub fn confirm<T>(&self, read: Result<T>) -> Result<T> {
        if stamp(self.dir) == self.stamp {
            return read;
        }
        let why = "a run changed this folder while it was being read; try again";
        Err(Error::in_file(self.dir, why))
    }

    /// Takes the folder, to draw what was read into it.
    pub fn lock(&self) -> Result<Folder> {
        self.confirm(Folder::lock(self.dir).map_err(|error| advise_out(&error)))
    }

    /// Draws each picture into `figures/` under its name, and gives the paths
    /// of the PNG files.
    pub fn draw(&self, pictures: &[(String, Picture)]) -> Result<Vec<PathBuf>> {
        let folder = self.lock()?;
        let mut paths = Vec::new();
        for (name, picture) in pictures {
            let written = write_picture(&folder, FIGURES, name, picture);
            paths.push(written.map_err(|error| advise_out(&error))?);
        }
        Ok(paths)
    }
}

/// What a run that is still going has saved in `dir`.
fn so_far(dir: &Path, catalogue: &Catalogue) -> Result<SoFar> {
    let too_early = || {
        Error::in_file(
            dir,
            "a run is writing to this folder, and has saved no trial yet; try again in a moment",
        )
    };
    let manifest = Manifest::read(dir)?.ok_or_else(too_early)?;
    let inventory = Inventory::of(Survey::of(dir).parts);
    let config = inventory.respell(&manifest.to_config(dir, catalogue)?);
    let shard = manifest.shard.unwrap_or(Shard::WHOLE);
    let summaries = summarise_so_far(&config, catalogue, shard, &inventory)?;
    if summaries.records.is_empty() {
        return Err(too_early());
    }
    warn(format!(
        "{}: a run is writing to this folder, so this is only from the trials so far, at {} of {}",
        dir.display(),
        count(summaries.records.len() as u64),
        counted(config.points.len() as u64, "point"),
    ));
    let [steps, bins, records] = summaries.as_read()?;
    Ok(SoFar {
        records,
        bins,
        steps,
    })
}

fn stamp(dir: &Path) -> Stamp {
    [SUMMARY, MANIFEST].map(|name| {
        let file = fs::metadata(dir.join(name)).ok()?;
        Some((file.len(), file.modified().ok()))
    })
}

/// Replaces the advice that ends `error`, which is meant for a run.
fn advise_out(error: &Error) -> Error {
    let text = error.to_string();
    let cause = text.rsplit_once("; ").map_or(&*text, |(cause, _)| cause);
    let message = format!("{cause}; --out FILE gives the picture elsewhere");
    match error {
        Error::Input(_) => Error::Input(message),
        Error::Unfinished(_) => Error::Unfinished(message),
    }
}
