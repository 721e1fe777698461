//! Job scripts and `sbatch` commands for a run in shards.
//!
//! A submission is two jobs: an array with a task for each unfinished shard,
//! and a merge that waits for it. Their scripts, their logs and a copy of the
//! config are in the run's `slurm/`, and each shard's rows in its `shards/`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use elect_config::Shard;
use elect_messages::{Error, Result, print_result, shell_word};
use elect_store::{Folder, checksum};

const JOBS: &str = "slurm";
const SHARD_SCRIPT: &str = "shard.sh";
const MERGE_SCRIPT: &str = "merge.sh";

/// A user's use of these would undo the job array, or its link to the merge.
const RESERVED_OPTIONS: [&str; 5] = ["--array", "-a", "--wrap", "--chdir", "-D"];

/// The folder of a shard within its run's. `index` may be a word for the shell.
fn shard_folder(index: impl std::fmt::Display, count: u32) -> String {
    format!("shards/{index}-of-{count}")
}

/// The folder of `shard`, for the run in `folder`.
pub(crate) fn folder_of(shard: Shard, folder: &Path) -> PathBuf {
    folder.join(shard_folder(shard.index, shard.count))
}

pub(crate) fn refuse_reserved_options(options: &[OsString]) -> Result<()> {
    for option in options {
        let text = option.to_string_lossy();
        let name = text.split_once('=').map_or(&*text, |(name, _)| name);
        if RESERVED_OPTIONS.contains(&name) {
            return Err(Error::input(format!(
                "{text}: elect sets this sbatch option itself; remove it"
            )));
        }
    }
    Ok(())
}

/// Writes the scripts for `count` shards, and gives their folder.
///
/// The jobs read a copy of the `config`, so that an edit cannot reach only some
/// of them.
pub(crate) fn write_scripts(folder: &Folder, config: &str, count: u32) -> Result<PathBuf> {
    let program = quoted(std::env::current_exe(), folder)?;
    let out = quoted(folder.path.canonicalize(), folder)?;
    let elect = format!(
        "#!/bin/sh\nset -eu\ncd {out}\nexec {program} --threads \"${{SLURM_CPUS_PER_TASK:-1}}\""
    );
    let copy = format!("{JOBS}/config-{}.toml", checksum(config.as_bytes()));
    let task = "\"$SLURM_ARRAY_TASK_ID\"";
    let run = format!(
        "{elect} run {copy} --shard {task}/{count} --out {}\n",
        shard_folder(task, count)
    );
    let merge = format!("{elect} merge {} --out .\n", shard_folder("*", count));
    folder.write(&copy, config.as_bytes())?;
    folder.write(format!("{JOBS}/{SHARD_SCRIPT}"), run.as_bytes())?;
    folder.write(format!("{JOBS}/{MERGE_SCRIPT}"), merge.as_bytes())?;
    std::path::absolute(folder.path.join(JOBS)).map_err(|cause| Error::in_file(&folder.path, cause))
}

fn quoted(path: std::io::Result<PathBuf>, folder: &Folder) -> Result<String> {
    let path = path.map_err(|cause| Error::in_file(&folder.path, cause))?;
    match path.to_str() {
        Some(text) => Ok(shell_word(text)),
        None => Err(Error::in_file(
            &path,
            "a job script needs a path in UTF-8; rename it",
        )),
    }
}

/// Queues the scripts that [`write_scripts`] wrote.
pub(crate) struct Sbatch<'a> {
    pub scripts: &'a Path,
    pub user_options: &'a [OsString],
    /// Prints each command, and runs none.
    pub dry_run: bool,
}

impl Sbatch<'_> {
    /// Queues the shards with these rising `indices`, and gives the job's
    /// number.
    pub fn queue_shards(&self, indices: &[u32]) -> Result<String> {
        let mut spans = Vec::new();
        for span in indices.chunk_by(|a, b| a + 1 == *b) {
            spans.push(format!("{}-{}", span[0], span[span.len() - 1]));
        }
        let array = format!("--array={}", spans.join(","));
        let command = self.command(&["--job-name=elect", "--output=shard-%a-%A.log", &array]);
        self.queue(command, SHARD_SCRIPT)
    }

    /// Queues the merge, to run `after` the job of the shards if there is one.
    pub fn queue_merge(&self, after: Option<&str>) -> Result<String> {
        let mut command = self.command(&["--job-name=elect-merge", "--output=merge-%j.log"]);
        if let Some(job) = after {
            // After any ending, so that the merge names a cancelled shard and
            // does not wait for ever. It follows the user's options, so that it
            // wins.
            command.arg(format!("--dependency=afterany:{job}"));
        }
        self.queue(command, MERGE_SCRIPT)
    }

    /// The user's options follow `defaults`, and so override them.
    fn command(&self, defaults: &[&str]) -> Command {
        let mut command = Command::new("sbatch");
        command.args(["--parsable", "--chdir"]).arg(self.scripts);
        command.args(defaults).args(self.user_options);
        command
    }

    fn queue(&self, mut command: Command, script: &str) -> Result<String> {
        command.arg(self.scripts.join(script));
        if self.dry_run {
            let words: Vec<String> = command
                .get_args()
                .map(|word| shell_word(&word.to_string_lossy()))
                .collect();
            print_result(format!("sbatch {}", words.join(" ")));
            return Ok("JOB".into());
        }
        let output = command.output().map_err(|cause| {
            Error::input(format!(
                "cannot run sbatch ({cause}); submit from a Slurm login node, or use --dry-run"
            ))
        })?;
        match job_number(&String::from_utf8_lossy(&output.stdout)) {
            Some(job) if output.status.success() => Ok(job.to_string()),
            _ => {
                let complaint = String::from_utf8_lossy(&output.stderr);
                Err(Error::input(format!(
                    "sbatch did not queue {script}: {}",
                    complaint.trim()
                )))
            }
        }
    }
}

/// With `--parsable`, the last line of sbatch's answer is `JOB` or
/// `JOB;CLUSTER`.
fn job_number(answer: &str) -> Option<u64> {
    answer
        .lines()
        .last()?
        .split(';')
        .next()?
        .trim()
        .parse()
        .ok()
}
