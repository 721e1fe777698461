//! An output folder, held by one process, in which every file is whole or
//! absent.
//!
//! Nothing in it is ever deleted. What is no longer wanted goes to `shelved/`.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use elect_messages::{Error, Result};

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
/// Files are written here, out of a reader's sight, and then renamed into
/// place.
const STAGING: &str = ".staging";
pub(crate) const LOCK: &str = ".lock";

/// A folder that this process alone may write to.
pub struct Folder {
    /// As the user gave it.
    pub path: PathBuf,
    /// Numbers the staged files, since threads write at once.
    files_staged: AtomicU64,
    /// The system releases it however the process ends.
    _lock: File,
}

impl Folder {
    /// Makes the folder if need be, and takes it, unless another process has.
    pub fn lock(path: &Path) -> Result<Self> {
        let lock = open_lock(path).map_err(|cause| match cause.kind() {
            io::ErrorKind::StorageFull => Error::writing(path, cause),
            _ => Error::in_file(path, format!("{cause}; give a folder that can be written")),
        })?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Error::in_file(
                path,
                "another run is using this folder; wait for it, or give another with --out",
            ),
            TryLockError::Error(cause) => Error::in_file(
                path,
                format!("cannot lock the folder ({cause}); use a file system that has locks"),
            ),
        })?;
        // A run that was killed may have left half a file here.
        let _ = fs::remove_dir_all(path.join(STAGING));
        Ok(Self {
            path: path.into(),
            files_staged: AtomicU64::new(0),
            _lock: lock,
        })
    }

    /// Replaces the file `name` in one step, unless it holds `bytes` already.
    pub fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        let target = self.path.join(name);
        if fs::read(&target).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        self.stage_and_rename(&target, bytes)
            .map_err(|cause| Error::writing(&target, cause))
    }

    fn stage_and_rename(&self, target: &Path, bytes: &[u8]) -> io::Result<()> {
        let staging = self.path.join(STAGING);
        fs::create_dir_all(&staging)?;
        let number = self.files_staged.fetch_add(1, Ordering::Relaxed);
        let staged = staging.join(number.to_string());
        let mut file = File::create(&staged)?;
        file.write_all(bytes)?;
        file.sync_data()?;
        move_file(&staged, target)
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
        move_file(file, &target).map_err(|cause| Error::writing(&target, cause))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.path.join(STAGING));
    }
}

fn open_lock(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    File::options()
        .create(true)
        .append(true)
        .open(folder.join(LOCK))
}

fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    if let Some(parent) = to.parent() {
        fs::create_dir_all(parent)?;
    }
    fs::rename(from, to)
}
