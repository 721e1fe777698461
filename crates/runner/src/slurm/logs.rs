//! The names of the jobs' logs.
//!
//! Slurm reads a log's whole path as a pattern, its folder included. There `%%`
//! stands for `%`, and nothing stands for a backslash.

use elect_messages::{Error, Result};

use super::JOBS;

pub(super) const OF_SHARD: &str = "shard-%a-%A.log";
pub(super) const OF_MERGE: &str = "merge-%j.log";

fn slurm_can_name(folder: &str) -> bool {
    !folder.contains('\\')
}

/// The pattern for our own log `name` in `scripts`.
pub(super) fn ours(scripts: &str, name: &str) -> String {
    within(scripts, name).unwrap_or_else(|_| "/dev/null".into())
}

/// The pattern for `name`, which if relative is within `scripts`.
pub(super) fn within(scripts: &str, name: &str) -> Result<String> {
    if name.starts_with('/') {
        Ok(name.into())
    } else if slurm_can_name(scripts) {
        Ok(format!("{}/{name}", scripts.replace('%', "%%")))
    } else {
        Err(Error::input(format!(
            "{name}: Slurm cannot write a log in {scripts}, which has a backslash; give --output and --error an absolute path elsewhere"
        )))
    }
}

/// A line by which a script opens its log itself, if Slurm cannot.
pub(super) fn redirection(scripts: &str, name: &str) -> String {
    if slurm_can_name(scripts) {
        return String::new();
    }
    let name = name
        .replace("%a", "$SLURM_ARRAY_TASK_ID")
        .replace("%A", "$SLURM_ARRAY_JOB_ID")
        .replace("%j", "$SLURM_JOB_ID");
    format!("if [ /dev/stdout -ef /dev/null ]; then exec >>\"{JOBS}/{name}\" 2>&1; fi\n")
}

/// `name`, with the task's index added if all tasks would overwrite one file.
pub(super) fn for_each_task(name: &str) -> String {
    if name.starts_with("/dev/") || differs_by_task(name) {
        return name.into();
    }
    match name.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains('/') => format!("{stem}-%a.{extension}"),
        _ => format!("{name}-%a"),
    }
}

fn differs_by_task(name: &str) -> bool {
    for symbol in name.replace("%%", "").split('%').skip(1) {
        // A number pads the field, as in `%4a`.
        let symbol = symbol.trim_start_matches(|letter: char| letter.is_ascii_digit());
        if symbol.starts_with(['a', 'j', 'J']) {
            return true;
        }
    }
    false
}

#[test]
fn tasks_never_share_a_log() {
    for name in ["/dev/null", "%j.log", "a/%4a", "%%%J"] {
        assert_eq!(for_each_task(name), name);
    }
    assert_eq!(for_each_task("%A.log"), "%A-%a.log");
    assert_eq!(for_each_task("../100%%a"), "../100%%a-%a");
}
