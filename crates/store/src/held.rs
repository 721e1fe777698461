//! Tells a reader whether some process is writing to a folder.

use std::fs::{File, TryLockError};
use std::path::Path;

use crate::folder::{Folder, LOCK};

impl Folder {
    /// It writes nothing, and is false where the file system cannot tell.
    pub fn is_held(path: &Path) -> bool {
        File::open(path.join(LOCK))
            .is_ok_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }
}
