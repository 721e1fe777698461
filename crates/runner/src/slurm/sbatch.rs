//! Queues the array and the merge.

use std::process::Command;

use elect_messages::{Error, Result, print_result, print_status, shell_word};

use super::options::{Options, Role, SIZE_VARIABLES};
use super::queue::{Job, setting};
use super::{MERGE_SCRIPT, SHARD_SCRIPT, logs};

/// Queues the scripts that [`super::write_scripts`] wrote.
pub(crate) struct Sbatch<'a> {
    pub scripts: &'a str,
    pub options: &'a Options,
    /// Prints each command, and runs none.
    pub dry_run: bool,
}

/// The array that a merge is to wait for.
pub(crate) struct Array(Option<Job>);

/// How a call of sbatch went.
enum Answer {
    Queued(Job),
    /// Nothing was to be queued.
    Tried,
    /// With sbatch's complaint.
    Refused(String),
}

impl Sbatch<'_> {
    /// Queues those of `count` shards that have these rising `indices`.
    pub fn queue_shards(&self, indices: &[u32], count: u32, at_once: Option<u32>) -> Result<Array> {
        let mut spans = Vec::new();
        for span in indices.chunk_by(|a, b| a + 1 == *b) {
            spans.push(format!("{}-{}", span[0], span[span.len() - 1]));
        }
        let throttle = at_once.map(|most| format!("%{most}")).unwrap_or_default();
        let mut command = self.command(SHARD_SCRIPT)?;
        command.arg(format!("--array={}{throttle}", spans.join(",")));
        command.args(
            self.options
                .words(&[Role::Other, Role::Size, Role::TestOnly]),
        );
        // Only the merge is waited for, so that it is queued meanwhile.
        command.env_remove("SBATCH_WAIT");
        let job = match self.call(command.arg(self.path(SHARD_SCRIPT)))? {
            Answer::Queued(job) => Some(job),
            Answer::Tried => None,
            Answer::Refused(complaint) => {
                return Err(Error::input(format!(
                    "sbatch did not queue {SHARD_SCRIPT}: {complaint}{}",
                    limit_on_arrays(&complaint, count)
                )));
            }
        };
        let (name, shards) = (name_of(job.as_ref()), indices.len());
        print_result(format!("job {name}: {shards} of {count} shards"));
        Ok(Array(job))
    }

    /// Queues the merge, which needs so many `bytes`, to run `after` the array
    /// if there is one.
    pub fn queue_merge(&self, after: Option<&Array>, bytes: u64) -> Result<()> {
        let mut command = self.merge_command(after, Some(bytes))?;
        let mut answer = self.call(&mut command)?;
        // A cluster may forbid --mem, or demand a GPU or a whole node.
        if let Answer::Refused(_) = answer {
            command = self.merge_command(after, None)?;
            answer = self.call(&mut command)?;
        }
        let job = match answer {
            Answer::Queued(job) => Some(job),
            Answer::Tried => None,
            Answer::Refused(complaint) => {
                let refusal = format!("sbatch did not queue {MERGE_SCRIPT}: {complaint}");
                let Some(Array(Some(array))) = after else {
                    return Err(Error::input(refusal));
                };
                return Err(Error::Unfinished(format!(
                    "{refusal}\nThe shards are queued or running as job {}. When it has ended, submit again, which queues what is left, or merge here with: sh {}",
                    array.number,
                    shell_word(&self.path(MERGE_SCRIPT))
                )));
            }
        };
        let name = name_of(job.as_ref());
        print_result(format!("job {name}: the merge. {}", self.where_logs_are()));
        Ok(())
    }

    /// With `bytes`, the merge gets those and one CPU, and otherwise the size
    /// of a shard.
    fn merge_command(&self, after: Option<&Array>, bytes: Option<u64>) -> Result<Command> {
        let mut command = self.command(MERGE_SCRIPT)?;
        // This would make an array of merges.
        command.env_remove("SBATCH_ARRAY_INX");
        let mut roles = vec![Role::Other, Role::Wait, Role::TestOnly];
        if let Some(bytes) = bytes {
            let memory = format!("--mem={}M", bytes.div_ceil(1 << 20));
            command.args(["--cpus-per-task=1", &memory]);
            for name in SIZE_VARIABLES {
                command.env_remove(name);
            }
        } else {
            roles.push(Role::Size);
        }
        command.args(self.options.words(&roles));
        if let Some(Array(job)) = after
            && (job.is_some() || self.dry_run)
        {
            // After any ending, so that the merge names a cancelled shard and
            // does not wait for ever. It follows the user's options, so that it
            // wins.
            command.arg(format!("--dependency=afterany:{}", name_of(job.as_ref())));
            if let Some(cluster) = job.as_ref().and_then(|job| job.cluster.as_ref()) {
                command.arg(format!("--clusters={cluster}"));
            }
        }
        command.arg(self.path(MERGE_SCRIPT));
        Ok(command)
    }

    /// The beginning of the command for `script`, with its name and its logs.
    fn command(&self, script: &str) -> Result<Command> {
        let (job_name, log) = match script {
            SHARD_SCRIPT => ("--job-name=elect", logs::OF_SHARD),
            _ => ("--job-name=elect-merge", logs::OF_MERGE),
        };
        let mut command = Command::new("sbatch");
        command.args(["--parsable", "--chdir", self.scripts, job_name]);
        if !self.options.has(Role::Output) {
            command.arg(format!("--output={}", logs::ours(self.scripts, log)));
        }
        for (option, mut name) in self.logs_of_user() {
            if script == SHARD_SCRIPT {
                name = logs::for_each_task(&name);
            }
            command.arg(format!("{option}={}", logs::within(self.scripts, &name)?));
        }
        Ok(command)
    }

    /// Each option for a log that the user has set, with its value.
    fn logs_of_user(&self) -> Vec<(&'static str, String)> {
        let mut logs = Vec::new();
        if let Some(name) = self.options.value(Role::Output) {
            logs.push(("--output", name));
        }
        let variable = std::env::var("SBATCH_ERROR").ok();
        if let Some(name) = self.options.value(Role::Error).or(variable) {
            logs.push(("--error", name));
        }
        for (_, name) in &mut logs {
            // sbatch's own word for it.
            if name.eq_ignore_ascii_case("none") {
                *name = "/dev/null".into();
            }
        }
        logs
    }

    fn where_logs_are(&self) -> String {
        if self.logs_of_user().is_empty() {
            return format!("Logs are in {}", self.scripts);
        }
        format!(
            "Logs are where --output and --error say, from {}, and each shard has its own",
            self.scripts
        )
    }

    fn path(&self, script: &str) -> String {
        format!("{}/{script}", self.scripts)
    }

    fn call(&self, command: &mut Command) -> Result<Answer> {
        if self.dry_run {
            let words: Vec<String> = command
                .get_args()
                .map(|word| shell_word(&word.to_string_lossy()))
                .collect();
            print_result(format!("sbatch {}", words.join(" ")));
            return Ok(Answer::Tried);
        }
        let output = command.output().map_err(|cause| {
            Error::input(format!(
                "cannot run sbatch ({cause}); submit from a Slurm login node, or use --dry-run"
            ))
        })?;
        let remarks = String::from_utf8_lossy(&output.stderr).trim().to_string();
        if self.options.has(Role::TestOnly) && output.status.success() {
            print_status(format!("{remarks} (a test: nothing is queued)"));
            return Ok(Answer::Tried);
        }
        let Some(job) = Job::parse(&String::from_utf8_lossy(&output.stdout)) else {
            return Ok(Answer::Refused(remarks));
        };
        job.record(self.scripts);
        // With --wait, sbatch exits as the job did.
        if !output.status.success() {
            let message = format!(
                "job {} did not end well. {}\n{remarks}",
                job.number,
                self.where_logs_are()
            );
            return Err(Error::Unfinished(message.trim().into()));
        }
        Ok(Answer::Queued(job))
    }
}

fn name_of(job: Option<&Job>) -> String {
    job.map_or("JOB".into(), |job| job.number.to_string())
}

/// Names the limit, if the `complaint` is of an array of `count` tasks.
fn limit_on_arrays(complaint: &str, count: u32) -> String {
    if !complaint.contains("Invalid job array specification") {
        return String::new();
    }
    match setting("MaxArraySize").and_then(|size| size.parse::<u32>().ok()) {
        Some(0 | 1) => ". This cluster's MaxArraySize allows no array; use `elect run --shard`".into(),
        Some(size) if count >= size => format!(
            ". This cluster's MaxArraySize is {size}, so give --shards {} or fewer",
            size - 1
        ),
        _ => ". Give fewer --shards than the MaxArraySize, and at most the max_array_tasks, in `scontrol show config`".into(),
    }
}
