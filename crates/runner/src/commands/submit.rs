//! `elect submit`: queues on Slurm the shards of a config that lack rows, and
//! their merge.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config, Document, Overrides, Resolved, Shard};
use elect_messages::{Error, Result, print_result};
use elect_store::{Folder, Inventory, Ledger, Manifest, Summaries, Survey, this_program};

use super::source::print_notes;
use crate::replay::find_changed_draws;
use crate::results::output_folder;
use crate::run::is_complete;
use crate::slurm::{self, Options, Sbatch};
use crate::{memory, one_off};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A TOML file with one or more [[sweep]] tables
    config: PathBuf,
    /// Tasks in the job array. Submitting again runs only the missing rows
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=i64::from(Shard::MAX_COUNT)))]
    shards: u32,
    /// Run at most K shards together
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=i64::from(Shard::MAX_COUNT)))]
    at_once: Option<u32>,
    /// Where to write, on a file system that the nodes share [default:
    /// results/<the config's stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the job scripts and print the sbatch commands, but submit nothing
    #[arg(long)]
    dry_run: bool,
    /// Options for sbatch. The merge takes all but those for CPUs, memory and
    /// GPUs
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    sbatch: Vec<OsString>,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let document = Document::read(&arguments.config)?;
    let as_written = Config::parse(&document, catalogue, Overrides::default())?;
    print_notes(&as_written, Some(&arguments.config));
    let options = Options::parse(&arguments.sbatch)?;
    let path = match (&arguments.out, one_off::folder_of_stored(&arguments.config)) {
        (None, Some(own)) => own,
        (out, _) => output_folder(&arguments.config, out.as_deref()),
    };
    // Before the lock, which a merge may hold or be about to need; and under
    // it, since another submission may have come between.
    slurm::refuse_if_queued(&path)?;
    let folder = Folder::lock(&path)?;
    slurm::refuse_if_queued(&path)?;

    let folders = [vec![path.clone()], slurm::shard_folders(&path)].concat();
    let stored = Inventory::of(slurm::parts_in(&folders));
    // New shards must name their points as the rows that they will join do.
    let config = &stored.respell(&as_written);
    refuse_conflict(&path, config, None, catalogue)?;
    refuse_other_draws(&folders, config, catalogue)?;
    let mut unfinished = Vec::new();
    for shard in Shard::all(arguments.shards) {
        if !is_complete(config, shard, &stored) {
            let dir = slurm::folder_of(shard, &path);
            refuse_conflict(&dir, config, Some(shard), catalogue)?;
            slurm::lend(&stored, config, shard, &dir)?;
            unfinished.push(shard.index);
        }
    }

    let resolved = Resolved::new(config);
    let text = if resolved == Resolved::new(&as_written) {
        document.text
    } else {
        resolved.text()
    };
    let sbatch = Sbatch {
        scripts: &slurm::write_scripts(&folder, &text, arguments.shards)?,
        options: &options,
        dry_run: arguments.dry_run,
    };
    let mut array = None;
    if !unfinished.is_empty() {
        memory::print_needs_of_job(config);
        array = Some(sbatch.queue_shards(&unfinished, arguments.shards, arguments.at_once)?);
    } else if is_merged(&path, config, catalogue)? {
        print_result(format!(
            "{} has every row and its summary, so nothing is queued",
            path.display()
        ));
        return Ok(());
    }
    // The merge may start at once, and it needs the lock.
    drop(folder);
    sbatch.queue_merge(array.as_ref(), memory::to_ask_for_merge(config))
}

/// Refuses now what a job in `dir` would refuse after its wait in the queue.
fn refuse_conflict(
    dir: &Path,
    config: &Config,
    shard: Option<Shard>,
    catalogue: &Catalogue,
) -> Result<()> {
    if let Some(stored) = Manifest::read(dir)?
        && let Some(rows) = stored.conflict_with(&Manifest::new(config, shard), catalogue)
        && !Survey::of(dir).parts.is_empty()
    {
        return Err(conflict(dir, &rows));
    }
    Ok(())
}

/// The merge joins the rows of `folders` to new ones unseen, so they must be
/// what this program draws. Each other program's rows are replayed apart, or
/// one's could hide another's.
fn refuse_other_draws(folders: &[PathBuf], config: &Config, catalogue: &Catalogue) -> Result<()> {
    let mut by_program: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
    for dir in folders {
        if let Some(manifest) = Manifest::read(dir)? {
            manifest.refuse_unknown_revisions(dir, catalogue.history())?;
        }
        let program = Ledger::read(dir).program;
        by_program.entry(program).or_default().push(dir.clone());
    }
    by_program.remove(&this_program());
    for dirs in by_program.values() {
        let stored = Inventory::of(slurm::parts_in(dirs));
        if let Some(trial) = find_changed_draws(config, &stored)? {
            let rows =
                format!("that this program draws differently ({trial}), in it or its shards/");
            return Err(conflict(&folders[0], &rows));
        }
    }
    Ok(())
}

fn conflict(dir: &Path, rows: &str) -> Error {
    Error::in_file(
        dir,
        format!("this folder holds rows {rows}. Give another folder with --out"),
    )
}

/// Whether `dir` holds the finished run of this very config.
fn is_merged(dir: &Path, config: &Config, catalogue: &Catalogue) -> Result<bool> {
    let Some(stored) = Manifest::read(dir)? else {
        return Ok(false);
    };
    Ok(
        stored.is_of_same_run(&Manifest::new(config, None), catalogue)
            && Summaries::FILES.iter().all(|name| dir.join(name).exists())
            && is_complete(config, Shard::WHOLE, &Inventory::of(Survey::of(dir).parts)),
    )
}
