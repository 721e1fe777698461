//! How much memory this process may take, and who says so.
//!
//! Only Linux enforces `ulimit -v` and `-d`, or has cgroups. Elsewhere their
//! files are missing, and only the machine's memory counts.

use std::fmt;
use std::path::Path;

use elect_messages::memory;

use super::cgroup;

/// The stack that Rust gives a thread.
const STACK: u64 = 2 << 20;

/// A ulimit counts what is reserved, used or not, and mimalloc reserves in
/// steps of up to one part in this many of what it has.
const RESERVED_AHEAD: u64 = 8;

/// One bound on the memory, in bytes.
pub(super) struct Limit {
    pub source: String,
    /// How to get more.
    pub remedy: &'static str,
    pub bytes: u64,
    /// What the work can still have.
    pub free: u64,
}

impl Limit {
    /// The one that leaves least free at this moment.
    pub fn tightest() -> Self {
        let mut tightest = of_machine();
        for limit in ulimits().into_iter().chain(cgroup::limits(Path::new("/"))) {
            if limit.free < tightest.free {
                tightest = limit;
            }
        }
        tightest
    }

    pub fn none() -> Self {
        Self {
            source: String::new(),
            remedy: "",
            bytes: u64::MAX,
            free: u64::MAX,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bytes, free) = (memory(self.bytes), memory(self.free));
        write!(f, "{} is {bytes}, which leaves {free}", self.source)
    }
}

fn of_machine() -> Limit {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    match system.available_memory() {
        // The system does not tell.
        0 => Limit::none(),
        free => Limit {
            source: "this machine's memory".into(),
            remedy: "end other programs or use a larger machine",
            bytes: system.total_memory(),
            free,
        },
    }
}

pub(super) fn ulimits() -> Vec<Limit> {
    let table = read(Path::new("/proc/self/limits"));
    let threads = number_after("Threads:", &status()).unwrap_or(1);
    // What the allocator has reserved and not yet touched is still free.
    let data = own_usage("RssAnon:") + threads * STACK;
    let code = own_usage("VmSize:").saturating_sub(own_usage("VmData:"));
    let mut limits = Vec::new();
    for (source, line, used) in [
        ("`ulimit -v`", "Max address space", code + data),
        ("`ulimit -d`", "Max data size", data),
    ] {
        if let Some(bytes) = number_after(line, &table) {
            let unused = bytes.saturating_sub(used);
            limits.push(Limit {
                source: source.into(),
                remedy: "raise that limit",
                bytes,
                free: unused - unused / RESERVED_AHEAD,
            });
        }
    }
    limits
}

/// The bytes on a line of `/proc/self/status`, or 0 if there is none.
pub(super) fn own_usage(line: &str) -> u64 {
    number_after(line, &status()).unwrap_or(0) * 1024
}

fn status() -> String {
    read(Path::new("/proc/self/status"))
}

/// A file that cannot be read says nothing.
pub(super) fn read(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

/// The number that follows `name` at the start of a line.
pub(super) fn number_after(name: &str, text: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_whitespace().next()?.parse().ok()
}
