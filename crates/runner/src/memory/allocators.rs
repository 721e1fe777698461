//! Keeps the allocators from using up a ulimit with memory that they only
//! reserve.
//!
//! mimalloc reserves 1 GiB at a time, and glibc 64 MiB for each thread. Under
//! `ulimit -v` that can leave nothing for a stack, however small the run. Both
//! read their settings before `main`, so the program must start again.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::limits::ulimits;

/// With less than this, mimalloc reserves nothing ahead. With more, it must, or
/// it could pass Linux's 65,530 mappings, at one for each 64 KiB.
const RESERVING_FROM: u64 = 2 << 30;

/// Under a ulimit, replaces this process by the same command with thriftier
/// allocators. Settings that are already made stay, so it happens only once.
/// Only the stock binary calls this: a user's `main` may do things that must
/// not happen twice.
pub fn restart_under_ulimit() {
    let Some(limit) = ulimits().iter().map(|limit| limit.bytes).min() else {
        return;
    };
    let step = if limit < RESERVING_FROM { "0" } else { "32MiB" };
    let mut unset = vec![("MIMALLOC_ARENA_RESERVE", step), ("MALLOC_ARENA_MAX", "1")];
    unset.retain(|(name, _)| env::var_os(name).is_none());
    if unset.is_empty() {
        return;
    }
    let mut words = env::args_os();
    if let (Ok(program), Some(name)) = (env::current_exe(), words.next()) {
        // If that fails, the run goes on with less room.
        let _ = Command::new(program)
            .arg0(name)
            .args(words)
            .envs(unset)
            .exec();
    }
}
