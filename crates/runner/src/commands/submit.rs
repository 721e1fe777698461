use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::merge::is_complete;
use super::run::output_folder;
use crate::catalogue::Catalogue;
use crate::config::{Config, Overrides};
use crate::document::Document;
use crate::error::{Error, Result};
use crate::run::{Shard, refuse_other_draws};
use crate::store::{Folder, Inventory, Ledger, Manifest};
use crate::text::{say, shell_word};

/// Options that would undo the job array or its link to the merge.
const OURS: [&str; 5] = ["--array", "-a", "--wrap", "--chdir", "-D"];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A TOML file with one or more [[sweep]] tables
    config: PathBuf,
    /// Tasks in the job array. Submitting again runs only the unfinished ones
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=i64::from(Shard::MAX_COUNT)))]
    shards: u32,
    /// Where to write, on a file system that the nodes share [default: results/<the config's stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the job scripts and print the sbatch commands, but submit nothing
    #[arg(long)]
    dry_run: bool,
    /// Options for sbatch, for both jobs
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    sbatch: Vec<OsString>,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let document = Document::read(&arguments.config)?;
    let config = Config::parse(&document, catalogue, Overrides::default())?;
    let is_ours = |option: &&OsString| {
        OURS.contains(&option.to_string_lossy().split('=').next().unwrap_or(""))
    };
    if let Some(option) = arguments.sbatch.iter().find(is_ours) {
        return Err(Error::input(format!(
            "{}: elect sets this sbatch option itself; remove it",
            option.display()
        )));
    }
    let folder = Folder::lock(&output_folder(&arguments.config, arguments.out.as_deref()))?;
    let count = arguments.shards;
    let mut unfinished = Vec::new();
    for shard in [None]
        .into_iter()
        .chain((1..=count).map(|index| Some(Shard { index, count })))
    {
        let dir = shard.map_or(folder.path.clone(), |shard| {
            folder
                .path
                .join(format!("shards/{}-of-{count}", shard.index))
        });
        let (stored, parts) = (
            Manifest::read(&dir)?,
            Inventory::survey(&dir, &Ledger::read(&dir)).0,
        );
        let wanted = stored.as_ref().map(|_| Manifest::new(&config, shard));
        if let Some((stored, wanted)) = stored
            .as_ref()
            .zip(wanted.as_ref())
            .filter(|_| !parts.is_empty())
        {
            refuse_other_draws(stored, wanted).map_err(|what| {
                Error::in_file(
                    &dir,
                    format!("this folder holds rows {what}. Give another folder with --out"),
                )
            })?;
        }
        let is_current = stored
            .zip(wanted)
            .is_some_and(|(stored, wanted)| stored.config == wanted.config);
        let is_done =
            |shard: &Shard| is_current && is_complete(&config, *shard, &Inventory::of(parts));
        unfinished.extend(
            shard
                .filter(|shard| !is_done(shard))
                .map(|shard| shard.index),
        );
    }
    let jobs = write_scripts(&folder, &document, count)?;
    drop(folder);

    let mut merge_options = vec![
        "--job-name=elect-merge".into(),
        "--output=merge-%j.log".into(),
    ];
    if !unfinished.is_empty() {
        let tasks = unfinished
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| format!("{}-{}", run[0], run[run.len() - 1]));
        let array = format!("--array={}", tasks.collect::<Vec<_>>().join(","));
        let job = sbatch(
            arguments,
            &jobs,
            &[
                "--job-name=elect".into(),
                "--output=shard-%a-%A.log".into(),
                array,
            ],
            "shard.sh",
        )?;
        say(format!("job {job}: {} of {count} shards", unfinished.len()));
        // After any ending, so that the merge names a cancelled shard and does not wait for ever.
        merge_options.push(format!("--dependency=afterany:{job}"));
    }
    say(format!(
        "job {}: the merge. Logs are in {}",
        sbatch(arguments, &jobs, &merge_options, "merge.sh")?,
        jobs.display()
    ));
    Ok(())
}

/// Gives the folder of the scripts. The jobs read a copy of the config, so that an edit cannot reach
/// only some of them.
fn write_scripts(folder: &Folder, config: &Document, count: u32) -> Result<PathBuf> {
    let quoted = |path: std::io::Result<PathBuf>| {
        let path = path.map_err(|cause| Error::in_file(&folder.path, cause))?;
        path.to_str()
            .map(shell_word)
            .ok_or_else(|| Error::in_file(&path, "a job script needs a path in UTF-8; rename it"))
    };
    let (program, out) = (
        quoted(std::env::current_exe())?,
        quoted(folder.path.canonicalize())?,
    );
    let copy = format!(
        "slurm/config-{}.toml",
        Ledger::checksum(config.text.as_bytes())
    );
    let start = format!(
        "#!/bin/sh\nset -eu\ncd {out}\nexec {program} --threads \"${{SLURM_CPUS_PER_TASK:-1}}\""
    );
    let task = "\"$SLURM_ARRAY_TASK_ID\"";
    folder.write(&copy, config.text.as_bytes())?;
    folder.write(
        "slurm/shard.sh",
        format!("{start} run {copy} --shard {task}/{count} --out shards/{task}-of-{count}\n")
            .as_bytes(),
    )?;
    folder.write(
        "slurm/merge.sh",
        format!("{start} merge shards/*-of-{count} --out .\n").as_bytes(),
    )?;
    std::path::absolute(folder.path.join("slurm"))
        .map_err(|cause| Error::in_file(&folder.path, cause))
}

/// Gives the job's number. The user's options come last, so they win, but for the merge's dependency.
fn sbatch(arguments: &Arguments, jobs: &Path, options: &[String], script: &str) -> Result<String> {
    let (dependency, options): (Vec<&String>, Vec<&String>) = options
        .iter()
        .partition(|option| option.starts_with("--dependency"));
    let mut command = Command::new("sbatch");
    command
        .arg("--parsable")
        .arg("--chdir")
        .arg(jobs)
        .args(options)
        .args(&arguments.sbatch)
        .args(dependency)
        .arg(jobs.join(script));
    if arguments.dry_run {
        let words = command
            .get_args()
            .map(|word| shell_word(&word.to_string_lossy()));
        say(format!("sbatch {}", words.collect::<Vec<_>>().join(" ")));
        return Ok("JOB".into());
    }
    let output = command.output().map_err(|cause| {
        Error::input(format!(
            "cannot run sbatch ({cause}); submit from a Slurm login node, or use --dry-run"
        ))
    })?;
    let answer = String::from_utf8_lossy(&output.stdout);
    let job = answer
        .lines()
        .last()
        .and_then(|line| line.split(';').next()?.trim().parse::<u64>().ok());
    job.filter(|_| output.status.success())
        .map(|job| job.to_string())
        .ok_or_else(|| {
            Error::input(format!(
                "sbatch did not queue {script}: {}",
                String::from_utf8_lossy(&output.stderr).trim()
            ))
        })
}
