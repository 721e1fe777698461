//! Puts files in place so that a reader sees each whole or not at all, on one
//! disk or across two, and makes that last through a power cut.
//!
//! A file is written in a staging folder, and then renamed. A rename is on the
//! disk only once its directories are synced, which [`Disk::sync`] does.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Readers of a folder of Parquet files skip a name that begins with a dot.
pub(crate) const STAGING: &str = ".staging";

/// The files under one root.
pub(crate) struct Disk {
    root: PathBuf,
    /// Numbers the staged files, since threads write at once.
    files_staged: AtomicU64,
    /// Directories on another disk than the root. Each stages its own files.
    elsewhere: Mutex<BTreeSet<PathBuf>>,
    /// Directories that have changed since they were synced.
    unsynced: Mutex<BTreeSet<PathBuf>>,
}

impl Disk {
    pub fn new(root: &Path) -> Self {
        Self {
            root: root.into(),
            files_staged: AtomicU64::new(0),
            elsewhere: Mutex::default(),
            unsynced: Mutex::default(),
        }
    }

    /// Replaces `target` in one step.
    pub fn write(&self, target: &Path, bytes: &[u8]) -> io::Result<()> {
        let directory = directory_of(target);
        if !locked(&self.elsewhere).contains(directory) {
            let staged = self.stage(&self.root, bytes)?;
            match self.rename(&staged, target) {
                Err(cause) if cause.kind() == ErrorKind::CrossesDevices => fs::remove_file(staged)?,
                outcome => return outcome,
            }
            locked(&self.elsewhere).insert(directory.into());
        }
        self.rename(&self.stage(directory, bytes)?, target)
    }

    /// Moves a file or a directory. A link to a directory stays, and what is
    /// behind it moves, so that new files still go where the user wants them.
    pub fn relocate(&self, from: &Path, to: &Path) -> io::Result<()> {
        if !(from.is_symlink() && from.is_dir()) {
            match self.rename(from, to) {
                Err(cause) if cause.kind() == ErrorKind::CrossesDevices => {}
                outcome => return outcome.map(|()| self.note_change(directory_of(from))),
            }
        }
        if from.is_dir() {
            for entry in fs::read_dir(from)?.collect::<io::Result<Vec<_>>>()? {
                self.relocate(&entry.path(), &to.join(entry.file_name()))?;
            }
            return Ok(());
        }
        // The copy is safe on its disk before the original goes.
        self.write(to, &fs::read(from)?)?;
        self.sync()?;
        fs::remove_file(from)?;
        self.note_change(directory_of(from));
        Ok(())
    }

    /// Makes every rename so far last.
    pub fn sync(&self) -> io::Result<()> {
        let mut unsynced = locked(&self.unsynced);
        while let Some(directory) = unsynced.pop_last() {
            sync_directory(&directory)?;
        }
        Ok(())
    }

    /// The next [`Self::sync`] will include `directory`.
    pub fn note_change(&self, directory: &Path) {
        locked(&self.unsynced).insert(directory.into());
    }

    /// Removes what is staged under the root, and in those directories that
    /// have needed a place of their own.
    pub fn clear_staging(&self) {
        for directory in locked(&self.elsewhere).iter().chain([&self.root]) {
            let _ = fs::remove_dir_all(directory.join(STAGING));
        }
    }

    fn stage(&self, directory: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
        let staging = directory.join(STAGING);
        fs::create_dir_all(&staging)?;
        let number = self.files_staged.fetch_add(1, Ordering::Relaxed);
        // A process that has lost the folder may still finish one file.
        let staged = staging.join(format!("{}-{number}", std::process::id()));
        let mut file = File::create(&staged)?;
        file.write_all(bytes)?;
        file.sync_data()?;
        Ok(staged)
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let directory = directory_of(to);
        for missing in directory.ancestors().take_while(|above| !above.exists()) {
            self.note_change(directory_of(missing));
        }
        fs::create_dir_all(directory)?;
        fs::rename(from, to)?;
        self.note_change(directory);
        Ok(())
    }
}

fn directory_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn sync_directory(directory: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, NotFound, PermissionDenied, Unsupported};
    match File::open(directory).and_then(|opened| opened.sync_all()) {
        // It has moved since, or else this system cannot sync a directory.
        Err(cause)
            if matches!(
                cause.kind(),
                NotFound | InvalidInput | Unsupported | PermissionDenied
            ) =>
        {
            Ok(())
        }
        outcome => outcome,
    }
}

/// A thread that panics ends the run anyway, so a poisoned lock needs no care.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
