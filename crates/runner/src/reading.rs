//! Reads a run's folder without taking it, since it may be read-only, or a run
//! may be writing to it.
//!
//! A run takes the summary away before it changes the manifest or the other
//! tables, and writes it last. So files belong together if the summary and the
//! manifest were the same before and after they were read.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use elect_figures::Picture;
use elect_messages::{Error, Result, print_status};
use elect_store::{FIGURES, Folder, MANIFEST, SUMMARY};

use crate::pictures::write_picture;

/// The size and time of the summary and of the manifest, where they exist.
type Stamp = [Option<(u64, Option<SystemTime>)>; 2];

/// A folder as it was when a command began to read it.
pub(crate) struct Reading<'a> {
    pub dir: &'a Path,
    stamp: Stamp,
}

impl<'a> Reading<'a> {
    pub fn begin(dir: &'a Path) -> Self {
        Self {
            dir,
            stamp: stamp(dir),
        }
    }

    /// The same, for a command that needs the summary.
    pub fn of_summary(dir: &'a Path) -> Result<Self> {
        let reading = Self::begin(dir);
        if Folder::is_held(dir) {
            let [summary, _] = reading.stamp;
            if summary.is_none() {
                let why = "a run is writing to this folder, and writes its summary last; try again when it has ended";
                return Err(Error::in_file(dir, why));
            }
            print_status(format!(
                "{}: another command is writing to this folder; this is from the last run that finished there",
                dir.display()
            ));
        }
        Ok(reading)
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
