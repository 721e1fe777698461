//! A run in shards on Slurm, and its job scripts.
//!
//! A submission is two jobs: an array with a task for each shard that lacks
//! rows, and a merge that waits for it. Their scripts, their logs and a copy of
//! the config are in the run's `slurm/`, and each shard's rows in its `shards/`.
//!
//! [`stored`] finds the rows that need no job. [`options`] reads what the user
//! asks of [`sbatch`], and [`queue`] notices jobs that have not ended.

mod logs;
mod options;
mod queue;
mod sbatch;
mod stored;

use std::path::{Path, PathBuf};

use elect_config::Shard;
use elect_messages::{Error, Result, shell_word};
use elect_store::{Folder, checksum};

pub(crate) use options::Options;
pub(crate) use queue::refuse_if_queued;
pub(crate) use sbatch::Sbatch;
pub(crate) use stored::{lend, parts_in, shard_folders};

const JOBS: &str = "slurm";
const SHARDS: &str = "shards";
const SHARD_SCRIPT: &str = "shard.sh";
const MERGE_SCRIPT: &str = "merge.sh";

/// The folder of a shard within its run's. `index` may be a word for the shell.
fn shard_folder(index: impl std::fmt::Display, count: u32) -> String {
    format!("{SHARDS}/{index}-of-{count}")
}

/// The folder of `shard`, for the run in `folder`.
pub(crate) fn folder_of(shard: Shard, folder: &Path) -> PathBuf {
    folder.join(shard_folder(shard.index, shard.count))
}

/// Writes the scripts for `count` shards, and gives their folder.
///
/// The jobs read a copy of the `config`, so that an edit cannot reach only some
/// of them.
pub(crate) fn write_scripts(folder: &Folder, config: &str, count: u32) -> Result<String> {
    let program = shell_word(&as_text(std::env::current_exe(), folder)?);
    let out = as_text(folder.path.canonicalize(), folder)?;
    let scripts = format!("{out}/{JOBS}");
    let start = format!("#!/bin/sh\nset -eu\ncd {}\n", shell_word(&out));
    let elect = format!("exec {program} --threads \"${{SLURM_CPUS_PER_TASK:-1}}\"");
    let copy = format!("{JOBS}/config-{}.toml", checksum(config.as_bytes()));
    let task = "\"$SLURM_ARRAY_TASK_ID\"";
    let run = format!(
        "{start}{}{elect} run {copy} --shard {task}/{count} --out {}\n",
        logs::redirection(&scripts, logs::OF_SHARD),
        shard_folder(task, count)
    );
    let merge = format!(
        "{start}{}{elect} merge --submitted {copy} --shards {count} --out .\n",
        logs::redirection(&scripts, logs::OF_MERGE),
    );
    folder.write(&copy, config.as_bytes())?;
    folder.write(format!("{JOBS}/{SHARD_SCRIPT}"), run.as_bytes())?;
    folder.write(format!("{JOBS}/{MERGE_SCRIPT}"), merge.as_bytes())?;
    Ok(scripts)
}

fn as_text(path: std::io::Result<PathBuf>, folder: &Folder) -> Result<String> {
    let path = path.map_err(|cause| Error::in_file(&folder.path, cause))?;
    match path.to_str() {
        Some(text) => Ok(text.into()),
        None => Err(Error::in_file(
            &path,
            "a job script needs a path in UTF-8; rename it",
        )),
    }
}
