//! `elect submit`: queues a config's unfinished shards on Slurm, and their
//! merge.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config, Document, Overrides, Resolved, Shard};
use elect_messages::{Error, Result, print_result};
use elect_store::{Folder, Inventory, Manifest, Survey};

use super::source::print_notes;
use crate::results::output_folder;
use crate::run::is_complete;
use crate::slurm::{self, Sbatch};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A TOML file with one or more [[sweep]] tables
    config: PathBuf,
    /// Tasks in the job array. Submitting again runs only the unfinished ones
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=i64::from(Shard::MAX_COUNT)))]
    shards: u32,
    /// Where to write, on a file system that the nodes share [default:
    /// results/<the config's stem>]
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
    let as_written = Config::parse(&document, catalogue, Overrides::default())?;
    print_notes(&as_written, Some(&arguments.config));
    slurm::refuse_reserved_options(&arguments.sbatch)?;
    let folder = Folder::lock(&output_folder(&arguments.config, arguments.out.as_deref()))?;

    let merged = Destination::open(&folder.path, &as_written, None, catalogue)?;
    let config = &merged.config;
    let mut unfinished = Vec::new();
    for shard in Shard::all(arguments.shards) {
        let dir = slurm::folder_of(shard, &folder.path);
        if !Destination::open(&dir, config, Some(shard), catalogue)?.has_all_of(shard) {
            unfinished.push(shard.index);
        }
    }

    // New shards must name their points as the rows that they will join do.
    let resolved = Resolved::new(config);
    let text = if resolved == Resolved::new(&as_written) {
        document.text
    } else {
        resolved.text()
    };
    let scripts = slurm::write_scripts(&folder, &text, arguments.shards)?;
    // The merge may start at once, and it needs the lock.
    drop(folder);
    queue(arguments, &scripts, &unfinished)
}

fn queue(arguments: &Arguments, scripts: &Path, unfinished: &[u32]) -> Result<()> {
    let sbatch = Sbatch {
        scripts,
        user_options: &arguments.sbatch,
        dry_run: arguments.dry_run,
    };
    let mut shards_job = None;
    if !unfinished.is_empty() {
        let job = sbatch.queue_shards(unfinished)?;
        print_result(format!(
            "job {job}: {} of {} shards",
            unfinished.len(),
            arguments.shards
        ));
        shards_job = Some(job);
    }
    let merge_job = sbatch.queue_merge(shards_job.as_deref())?;
    print_result(format!(
        "job {merge_job}: the merge. Logs are in {}",
        scripts.display()
    ));
    Ok(())
}

/// A folder that a job will write to.
struct Destination {
    /// The config, with its points spelled as the folder's rows are.
    config: Config,
    inventory: Inventory,
    /// Whether the folder was last run with this very config.
    is_current: bool,
}

impl Destination {
    /// Refuses now what the job would refuse after its wait in the queue.
    fn open(
        dir: &Path,
        config: &Config,
        shard: Option<Shard>,
        catalogue: &Catalogue,
    ) -> Result<Self> {
        let parts = Survey::of(dir).parts;
        let has_rows = !parts.is_empty();
        let inventory = Inventory::of(parts);
        let config = inventory.respell(config);
        let mut is_current = false;
        if let Some(stored) = Manifest::read(dir)? {
            let wanted = Manifest::new(&config, shard);
            if has_rows && let Some(rows) = stored.conflict_with(&wanted, catalogue) {
                return Err(Error::in_file(
                    dir,
                    format!("this folder holds rows {rows}. Give another folder with --out"),
                ));
            }
            is_current = stored.is_of_same_run(&wanted, catalogue);
        }
        Ok(Self {
            config,
            inventory,
            is_current,
        })
    }

    fn has_all_of(&self, shard: Shard) -> bool {
        self.is_current && is_complete(&self.config, shard, &self.inventory)
    }
}
