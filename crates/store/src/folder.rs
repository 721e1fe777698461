//! An output folder, held by one process, in which every file is whole or
//! absent.
//!
//! Nothing in it is ever deleted. What is no longer wanted goes to `shelved/`.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use elect_messages::{Error, Result};

use crate::disk::{Disk, STAGING};
use crate::lock::{self, Lock};

/// The file that says what was run.
pub const MANIFEST: &str = "manifest.toml";
/// The file with a row for each point.
pub const SUMMARY: &str = "summary.parquet";
/// The file with the histograms.
pub const DISTRIBUTIONS: &str = "distributions.parquet";
/// The file with the computed tails.
pub const TAILS: &str = "tails.parquet";
/// The folder of the parts.
pub const TRIALS: &str = "trials";
/// The folder of the pictures.
pub const FIGURES: &str = "figures";
/// The folder of what the config no longer asks for.
pub const SHELVED: &str = "shelved";

/// A folder that this process alone may write to.
pub struct Folder {
    /// As the user gave it.
    pub path: PathBuf,
    disk: Disk,
    lock: Lock,
}

impl Folder {
    /// Makes the folder if need be, and takes it, unless another process has.
    pub fn lock(path: &Path) -> Result<Self> {
        let inner = [TRIALS, SHELVED, FIGURES].map(|name| path.join(name));
        if let Some(link) = inner
            .iter()
            .find(|link| link.is_symlink() && !link.exists())
        {
            return Err(Error::in_file(
                link,
                "this link leads nowhere; mount its disk, make the folder that it names, or remove it",
            ));
        }
        let folder = Self {
            path: path.into(),
            lock: Lock::take(path)?,
            disk: Disk::new(path),
        };
        // A run that was killed may have left half a file, and renames that are
        // not yet on the disk.
        folder.disk.clear_staging();
        for directory in &inner {
            let _ = fs::remove_dir_all(directory.join(STAGING));
        }
        folder.disk.note_change(&path.join(TRIALS));
        Ok(folder)
    }

    /// Whether some process is writing to the folder at `path`. Of another node
    /// this is a guess, so it must guard no write.
    pub fn is_held(path: &Path) -> bool {
        lock::is_held(path)
    }

    /// Replaces the file `name` in one step, unless it holds `bytes` already.
    pub fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        let target = self.path.join(name);
        if fs::read(&target).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        self.change(&target, || self.disk.write(&target, bytes))
            .map_err(|cause| Error::writing(&target, cause))
    }

    /// Moves `file`, if it exists, to `name` under `shelved/`. If that is
    /// taken, a number is added to it.
    pub fn shelve(&self, file: &Path, name: &str) -> Result<()> {
        if file.symlink_metadata().is_err() {
            return Ok(());
        }
        let shelf = self.path.join(SHELVED);
        let mut target = shelf.join(name);
        let mut copy = 1;
        while target.exists() {
            copy += 1;
            target = shelf.join(format!("{name}.{copy}"));
        }
        self.change(file, || self.disk.relocate(file, &target))
            .map_err(|cause| Error::writing(&target, cause))
    }

    /// Makes a change to `file`. Changes reach the disk in order, so that after
    /// a power cut a summary still has its rows. Only parts, which are many and
    /// do not depend on each other, may pass one another.
    fn change(&self, file: &Path, make: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        self.lock.confirm()?;
        if file.parent() == Some(&self.path.join(TRIALS)) {
            return make();
        }
        self.disk.sync()?;
        make()?;
        self.disk.sync()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // Otherwise the staged files are a successor's.
        if self.lock.confirm().is_ok() {
            self.disk.clear_staging();
        }
    }
}
