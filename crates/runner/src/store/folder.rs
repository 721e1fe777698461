//! An output folder, held by one process, in which every file is whole or absent.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use elect_figures::Rendered;

use crate::error::{Error, Result};

pub(crate) const SUMMARY: &str = "summary.parquet";
pub(crate) const DISTRIBUTIONS: &str = "distributions.parquet";
pub(crate) const TRIALS: &str = "trials";
pub(crate) const SHELVED: &str = "shelved";
const STAGING: &str = ".staging";

pub(crate) struct Folder {
    pub path: PathBuf,
    staged: AtomicU64,
    /// The system releases it however the process ends.
    _lock: File,
}

impl Folder {
    pub fn lock(path: &Path) -> Result<Self> {
        let unusable = |cause: std::io::Error| match cause.kind() {
            std::io::ErrorKind::StorageFull => Error::writing(path, cause),
            _ => Error::in_file(path, format!("{cause}; give a folder that can be written")),
        };
        fs::create_dir_all(path).map_err(unusable)?;
        let lock = File::options()
            .create(true)
            .append(true)
            .open(path.join(".lock"))
            .map_err(unusable)?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                return Err(Error::in_file(
                    path,
                    "another run is using this folder; wait for it, or give another with --out",
                ));
            }
            Err(TryLockError::Error(cause)) => {
                return Err(Error::in_file(
                    path,
                    format!("cannot lock the folder ({cause}); use a file system that has locks"),
                ));
            }
        }
        let _ = fs::remove_dir_all(path.join(STAGING));
        Ok(Self {
            path: path.into(),
            staged: AtomicU64::new(0),
            _lock: lock,
        })
    }

    /// Replaces a file in one step.
    pub fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        let (target, staging) = (self.path.join(name), self.path.join(STAGING));
        if fs::read(&target).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        let staged = staging.join(self.staged.fetch_add(1, Ordering::Relaxed).to_string());
        let write = || {
            fs::create_dir_all(&staging)?;
            fs::create_dir_all(target.parent().unwrap_or(&self.path))?;
            let mut file = File::create(&staged)?;
            file.write_all(bytes)?;
            file.sync_data()?;
            fs::rename(&staged, &target)
        };
        write().map_err(|cause| Error::writing(&target, cause))
    }

    /// Writes `name`.svg and `name`.png, and gives the path of the second.
    pub fn write_picture(
        &self,
        name: &str,
        picture: Result<Rendered, elect_figures::Error>,
    ) -> Result<PathBuf> {
        let picture = picture.map_err(|cause| Error::Trouble(format!("{name}: {cause}")))?;
        self.write(format!("{name}.svg"), picture.svg.as_bytes())?;
        self.write(format!("{name}.png"), &picture.png)?;
        Ok(self.path.join(format!("{name}.png")))
    }

    /// Moves `file`, if it exists, to a name under `shelved/` that is not taken.
    pub fn shelve(&self, file: &Path, name: &str) -> Result<()> {
        if file.symlink_metadata().is_err() {
            return Ok(());
        }
        let shelf = self.path.join(SHELVED);
        let names =
            std::iter::once(name.to_owned()).chain((2..).map(|copy| format!("{name}.{copy}")));
        let target = names
            .map(|name| shelf.join(name))
            .find(|target| !target.exists())
            .unwrap_or_default();
        let shelve = || {
            fs::create_dir_all(target.parent().unwrap_or(&shelf))?;
            fs::rename(file, &target)
        };
        shelve().map_err(|cause| Error::writing(&target, cause))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.path.join(STAGING));
    }
}

/// A name from a user's file, reduced to what is safe in a path.
pub(crate) fn file_stem(name: &str) -> String {
    let words = name
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty());
    let stem: String = words
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(60)
        .collect();
    if stem.is_empty() {
        "unnamed".into()
    } else {
        stem
    }
}
