//! Tells a reader whether some process is writing to a folder.

use std::fs::{self, File, TryLockError};
use std::path::Path;

use crate::folder::Folder;
use crate::lock::{HOLDER, LOCK, PATIENCE, host_in};

impl Folder {
    /// It neither writes nor waits. Of another node it can only guess, by the
    /// age of the last heartbeat, so it serves for messages alone.
    pub fn is_held(path: &Path) -> bool {
        let has_locks = match File::open(path.join(LOCK)).map(|lock| lock.try_lock_shared()) {
            Ok(Err(TryLockError::WouldBlock)) => return true,
            tried => matches!(tried, Ok(Ok(()))),
        };
        let holder = path.join(HOLDER);
        let Ok(name) = fs::read_to_string(&holder) else {
            return false;
        };
        if has_locks && sysinfo::System::host_name().unwrap_or_default() == host_in(&name) {
            return false;
        }
        let heartbeat = fs::metadata(holder).and_then(|file| file.modified());
        heartbeat.is_ok_and(|time| time.elapsed().unwrap_or_default() < PATIENCE)
    }
}
