//! Keeps a folder to one process, also where the file system has no locks, or
//! has them within each node only.
//!
//! The system's lock, on `.lock`, settles it between processes of one machine.
//! For the rest, the holder names itself in `.holder`, and keeps changing that
//! file to show that it lives. No two clocks need agree on that. A holder that
//! was taken for dead finds another name there before its next write, and
//! stops.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime};

use elect_messages::{Error, Result, excerpt, print_status};

const LOCK: &str = ".lock";
const HOLDER: &str = ".holder";

const BETWEEN_HEARTBEATS: Duration = Duration::from_secs(1);

/// A holder that is silent for this long is taken for dead. It allows for a
/// busy file server.
const PATIENCE: Duration = Duration::from_secs(15);

/// No two clocks of a cluster differ by this much, so a file this old needs no
/// watching.
const SURELY_ABANDONED: Duration = Duration::from_secs(600);

/// This process's hold on a folder.
pub(crate) struct Lock {
    holder: PathBuf,
    /// The first line of that file.
    name: String,
    /// Dropping the sender stops the thread.
    heartbeat: Option<(Sender<()>, JoinHandle<()>)>,
    /// The system releases it however the process ends.
    _system_lock: File,
}

impl Lock {
    /// Makes the folder if need be, and takes it, unless another process has.
    pub fn take(folder: &Path) -> Result<Self> {
        let unwritable = |cause| unwritable(folder, cause);
        fs::create_dir_all(folder).map_err(unwritable)?;
        let mut options = File::options();
        let system_lock = options
            .create(true)
            .append(true)
            .open(folder.join(LOCK))
            .map_err(unwritable)?;
        let has_locks = match try_lock_patiently(&system_lock) {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => return Err(in_use(folder, "")),
            Err(TryLockError::Error(_)) => false,
        };

        let holder = folder.join(HOLDER);
        if let Ok(bytes) = fs::read(&holder) {
            let found = String::from_utf8_lossy(&bytes);
            if !is_known_dead(&found, has_locks) && shows_life(folder, &found) {
                return Err(in_use(folder, &format!(" on {}", excerpt(host_in(&found)))));
            }
            let _ = fs::remove_file(&holder);
        }
        let mut file = File::create_new(&holder).map_err(|cause| match cause.kind() {
            ErrorKind::AlreadyExists => in_use(folder, ""),
            _ => unwritable(cause),
        })?;
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let name = format!(
            "{} {} {}",
            this_host(),
            std::process::id(),
            started.as_nanos()
        );
        beat(&mut file, &name, 0).map_err(unwritable)?;
        let heartbeat =
            start_heartbeat(file, name.clone()).map_err(|cause| Error::writing(&holder, cause))?;
        Ok(Self {
            holder,
            name,
            heartbeat: Some(heartbeat),
            _system_lock: system_lock,
        })
    }

    /// An error if another process has taken the folder since.
    pub fn confirm(&self) -> io::Result<()> {
        match fs::read_to_string(&self.holder) {
            Ok(found) if found.lines().next() == Some(&self.name) => Ok(()),
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(cause),
            _ => Err(io::Error::other(
                "the folder was removed, or another run took it while this one stood still",
            )),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.heartbeat.take() {
            drop(stop);
            let _ = thread.join();
        }
        if self.confirm().is_ok() {
            let _ = fs::remove_file(&self.holder);
        }
    }
}

/// Whether some process is writing to `folder`. It neither writes nor waits. Of
/// another node it can only guess, by the age of the last heartbeat.
pub(crate) fn is_held(folder: &Path) -> bool {
    let has_locks = match File::open(folder.join(LOCK)).map(|lock| lock.try_lock_shared()) {
        Ok(Err(TryLockError::WouldBlock)) => return true,
        tried => matches!(tried, Ok(Ok(()))),
    };
    let holder = folder.join(HOLDER);
    fs::read_to_string(&holder).is_ok_and(|found| !is_known_dead(&found, has_locks))
        && since_last_heartbeat(&holder).is_some_and(|age| age < PATIENCE)
}

/// For a `holder` whose system lock is free. A process of this machine would
/// still have it, if the file system `has_locks`.
fn is_known_dead(holder: &str, has_locks: bool) -> bool {
    has_locks && host_in(holder) == this_host()
}

fn this_host() -> String {
    sysinfo::System::host_name().unwrap_or_default()
}

/// Zero if the holder's clock is ahead of ours.
fn since_last_heartbeat(holder: &Path) -> Option<Duration> {
    let changed = fs::metadata(holder).and_then(|file| file.modified()).ok()?;
    Some(changed.elapsed().unwrap_or_default())
}

/// A reader takes the lock for an instant, to see whether a run has it.
fn try_lock_patiently(file: &File) -> Result<(), TryLockError> {
    file.try_lock().or_else(|_| {
        thread::sleep(Duration::from_millis(100));
        file.try_lock()
    })
}

fn host_in(holder: &str) -> &str {
    holder.split(' ').next().unwrap_or_default()
}

/// Whether the holder's file changes from what was `found`.
fn shows_life(folder: &Path, found: &str) -> bool {
    let holder = folder.join(HOLDER);
    if since_last_heartbeat(&holder).is_some_and(|age| age > SURELY_ABANDONED) {
        return false;
    }
    print_status(format!(
        "{}: a run on {} had this folder; waiting up to {} s to see whether it still goes on",
        folder.display(),
        excerpt(host_in(found)),
        PATIENCE.as_secs()
    ));
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        thread::sleep(BETWEEN_HEARTBEATS / 4);
        match fs::read_to_string(&holder) {
            Ok(now) if now != found => return true,
            Err(cause) if cause.kind() == ErrorKind::NotFound => return false,
            _ => {}
        }
    }
    false
}

/// It writes through its own handle, and so never over a successor's file.
fn start_heartbeat(mut file: File, name: String) -> io::Result<(Sender<()>, JoinHandle<()>)> {
    let (stop, stopped) = mpsc::channel();
    let thread = thread::Builder::new().spawn(move || {
        let mut count = 0;
        while stopped.recv_timeout(BETWEEN_HEARTBEATS) == Err(RecvTimeoutError::Timeout) {
            count += 1;
            // If the disk fails, the run's own writes will say so.
            let _ = beat(&mut file, &name, count);
        }
    })?;
    Ok((stop, thread))
}

fn beat(file: &mut File, name: &str, count: u64) -> io::Result<()> {
    file.rewind()?;
    file.write_all(format!("{name}\n{count}\n").as_bytes())?;
    // Other nodes see only what has reached the server.
    file.sync_data()
}

fn in_use(folder: &Path, place: &str) -> Error {
    Error::in_file(
        folder,
        format!("another run{place} is using this folder; wait for it, or give another with --out"),
    )
}

fn unwritable(folder: &Path, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Error::writing(folder, cause),
        _ => Error::in_file(
            folder,
            format!("{cause}; give a folder that can be written"),
        ),
    }
}
