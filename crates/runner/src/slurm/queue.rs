//! Notices a folder's jobs that have not ended.
//!
//! A job is known by the path of its script, since Slurm forgets old numbers
//! and uses them again. The record of numbers and clusters says where to ask,
//! and whether it is safe to go on without an answer.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::Command;

use elect_messages::{Error, Result, shell_word, warn};

use super::{JOBS, MERGE_SCRIPT, SHARD_SCRIPT};

/// In `slurm/`: a line `JOB;CLUSTER` for each job that may not have ended.
const RECORD: &str = "queued.txt";

/// Ends each job in squeue's answer, since a path may hold a line break.
const END: &str = "//\n";

/// A job that sbatch has queued.
pub(super) struct Job {
    pub number: u64,
    /// If the user chose among clusters.
    pub cluster: Option<String>,
}

impl Job {
    /// With `--parsable`, the last line of sbatch's answer is `JOB` or
    /// `JOB;CLUSTER`.
    pub fn parse(answer: &str) -> Option<Self> {
        let mut fields = answer.lines().last()?.trim().split(';');
        Some(Self {
            number: fields.next()?.parse().ok()?,
            cluster: fields
                .next()
                .filter(|name| !name.is_empty())
                .map(Into::into),
        })
    }

    /// The job is queued whatever happens here, so a failure only warns.
    pub fn record(&self, scripts: &str) {
        let cluster = self.cluster.clone().or_else(|| setting("ClusterName"));
        let line = format!("{};{}\n", self.number, cluster.unwrap_or_default());
        let path = Path::new(scripts).join(RECORD);
        let file = File::options().create(true).append(true).open(&path);
        if let Err(cause) = file.and_then(|mut file| file.write_all(line.as_bytes())) {
            warn(Error::writing(&path, cause).to_string());
        }
    }
}

/// A value in the configuration of this machine's cluster.
pub(super) fn setting(key: &str) -> Option<String> {
    let mut scontrol = Command::new("scontrol");
    scontrol.env_remove("SLURM_CLUSTERS");
    for line in answer_of(scontrol.args(["show", "config"])).ok()?.lines() {
        if let Some((name, value)) = line.split_once('=')
            && name.trim() == key
        {
            return Some(value.trim().into());
        }
    }
    None
}

/// Refuses the run in `folder` if a job of it is queued or running, or may be.
pub(crate) fn refuse_if_queued(folder: &Path) -> Result<()> {
    let Ok(scripts) = folder.join(JOBS).canonicalize() else {
        return Ok(());
    };
    let record = scripts.join(RECORD);
    let text = fs::read_to_string(&record).unwrap_or_default();
    let recorded: Vec<Job> = text.lines().filter_map(Job::parse).collect();
    // This cluster is always asked, for jobs that were queued by hand.
    let mut clusters = BTreeSet::from([None]);
    let here = setting("ClusterName");
    for job in &recorded {
        clusters.insert(job.cluster.clone().filter(|_| job.cluster != here));
    }
    for cluster in clusters {
        let option = cluster.map(|name| format!("--clusters={name}"));
        match jobs_of(&scripts, option.as_deref()) {
            Ok(jobs) if jobs.is_empty() => {}
            Ok(jobs) => {
                let option = option.map(|text| text + " ").unwrap_or_default();
                return Err(Error::in_file(
                    folder,
                    format!(
                        "it has jobs that are still queued or running: {}. Wait for them, or end them with `scancel {option}{}`, and then submit again",
                        jobs.join(", "),
                        jobs.join(" ")
                    ),
                ));
            }
            Err(_) if recorded.is_empty() => {}
            Err(cause) => {
                let jobs: Vec<String> = recorded.iter().map(|job| job.number.to_string()).collect();
                return Err(Error::in_file(
                    folder,
                    format!(
                        "squeue cannot say whether its jobs ({}) have ended: {cause}. Try again; or if you know that they have, delete {}",
                        jobs.join(", "),
                        shell_word(&record.to_string_lossy())
                    ),
                ));
            }
        }
    }
    // If it stays, the next submission only asks again.
    let _ = fs::remove_file(record);
    Ok(())
}

/// The numbers of anyone's jobs that run a script in `scripts`.
fn jobs_of(scripts: &Path, cluster: Option<&str>) -> Result<Vec<String>, String> {
    let mut squeue = Command::new("squeue");
    // These would hide jobs.
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"SQUEUE_") || name == "SLURM_CLUSTERS" {
            squeue.env_remove(name);
        }
    }
    let format = format!("--format=%F %o{}", END.trim_end());
    squeue.args(["--all", "--noheader", &format]).args(cluster);
    let mut jobs = BTreeSet::new();
    for job in answer_of(&mut squeue)?.split(END) {
        for script in [SHARD_SCRIPT, MERGE_SCRIPT] {
            // With --clusters, a heading comes before the first job.
            if let Some(start) = job.strip_suffix(&format!(" {}", scripts.join(script).display())) {
                jobs.extend(Job::parse(start).map(|job| job.number));
            }
        }
    }
    Ok(jobs.iter().map(u64::to_string).collect())
}

/// What `command` prints, or else why it failed.
fn answer_of(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|cause| cause.to_string())?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).trim().into())
    }
}
