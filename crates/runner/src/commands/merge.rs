//! `elect merge`: joins shards into the files of a single run.
//!
//! A merge is a run that borrows the shards' parts, and so simulates nothing.

use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config, Document, Overrides, Shard};
use elect_messages::{Error, Result, warn};
use elect_store::{Folder, Inventory, Manifest, Part, Survey};

use super::run::complete_and_print;
use crate::results::warn_of_corrections;
use crate::run::{Run, is_complete};
use crate::{one_off, slurm};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shards' folders. They are only read
    #[arg(required_unless_present = "submitted", value_name = "DIR")]
    dirs: Vec<PathBuf>,
    /// Where to write the whole run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Move the rows that --out holds to its shelved/, and begin anew
    #[arg(long)]
    restart: bool,
    /// For the script of `submit`: the config, whose rows may be anywhere in
    /// --out and its shards/
    #[arg(long, hide = true, requires = "shards", conflicts_with_all = ["dirs", "restart"])]
    submitted: Option<PathBuf>,
    /// With --submitted, the number of shards
    #[arg(long, hide = true, requires = "submitted", value_parser = clap::value_parser!(u32).range(1..=i64::from(Shard::MAX_COUNT)))]
    shards: Option<u32>,
}

/// A folder to merge.
struct Source<'a> {
    dir: &'a Path,
    manifest: Manifest,
}

impl Source<'_> {
    fn shard(&self) -> Shard {
        self.manifest.shard.unwrap_or(Shard::WHOLE)
    }
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    if let (Some(file), Some(count)) = (&arguments.submitted, arguments.shards) {
        return merge_submitted(file, count, arguments, catalogue);
    }
    let sources = read_sources(arguments)?;
    let Some(first) = sources.first() else {
        return Err(Error::input(
            "every shard is missing; give the folders that `elect run --shard` wrote",
        ));
    };
    for other in &sources {
        refuse_other_run(first, other, catalogue)?;
    }
    warn_of_corrections(first.dir, &first.manifest, catalogue);
    let borrowed = sound_parts(&sources);
    let config = first.manifest.to_config(first.dir, catalogue)?;
    let folder_of = |shard| {
        let source = sources.iter().find(|source| source.shard() == shard)?;
        Some(source.dir.into())
    };
    let inventory = Inventory::of(borrowed.clone());
    refuse_gaps(&config, &inventory, first.shard().count, folder_of)?;
    join(&config, &borrowed, None, arguments, catalogue)
}

/// A shard whose rows were stored already has not run, so the shards' manifests
/// may be absent or of other configs. The keys of the parts say what belongs.
fn merge_submitted(
    file: &Path,
    count: u32,
    arguments: &Arguments,
    catalogue: &Catalogue,
) -> Result<()> {
    let config = Config::parse(&Document::read(file)?, catalogue, Overrides::default())?;
    let out = &arguments.out;
    let borrowed = slurm::parts_in(&slurm::shard_folders(out));
    let mut parts = slurm::parts_in(std::slice::from_ref(out));
    parts.extend(borrowed.clone());
    let folder_of = |shard| Some(slurm::folder_of(shard, out)).filter(|dir| dir.exists());
    refuse_gaps(&config, &Inventory::of(parts), count, folder_of)?;
    let text = one_off::stored_text(file);
    join(&config, &borrowed, text.as_deref(), arguments, catalogue)
}

fn join(
    config: &Config,
    borrowed: &[Part],
    text: Option<&str>,
    arguments: &Arguments,
    catalogue: &Catalogue,
) -> Result<()> {
    crate::memory::admit_summary(config, Shard::WHOLE)?;
    let run = Run {
        config,
        catalogue,
        folder: &Folder::lock(&arguments.out)?,
        shard: None,
        borrowed,
        restart: arguments.restart,
        text,
    };
    complete_and_print(&run, false)
}

fn read_sources(arguments: &Arguments) -> Result<Vec<Source<'_>>> {
    let out = arguments.out.canonicalize().ok();
    let mut sources = Vec::new();
    for dir in &arguments.dirs {
        if out.is_some() && dir.canonicalize().ok() == out {
            return Err(Error::in_file(
                dir,
                "this is both a shard and --out; give another folder for --out",
            ));
        }
        match Manifest::read(dir)? {
            Some(manifest) => sources.push(Source { dir, manifest }),
            None => warn(format!("{} holds no run", dir.display())),
        }
    }
    Ok(sources)
}

fn refuse_other_run(first: &Source<'_>, other: &Source<'_>, catalogue: &Catalogue) -> Result<()> {
    other
        .manifest
        .refuse_unknown_revisions(other.dir, catalogue.history())?;
    if other.manifest.is_of_same_run(&first.manifest, catalogue) {
        return Ok(());
    }
    let what = if other.manifest.config.seed == first.manifest.config.seed {
        "config or version"
    } else {
        "seed"
    };
    Err(Error::in_file(
        other.dir,
        format!(
            "its {what} is not that of {}; merge only shards of one run",
            first.dir.display()
        ),
    ))
}

fn sound_parts(sources: &[Source<'_>]) -> Vec<Part> {
    let mut parts = Vec::new();
    for source in sources {
        let survey = Survey::of(source.dir);
        for file in survey.unsound {
            warn(format!("{} {}", file.path.display(), file.why));
        }
        parts.extend(survey.parts);
    }
    parts
}

/// Names each shard that is missing or unfinished, if any row is lacking.
fn refuse_gaps(
    config: &Config,
    inventory: &Inventory,
    count: u32,
    folder_of: impl Fn(Shard) -> Option<PathBuf>,
) -> Result<()> {
    if is_complete(config, Shard::WHOLE, inventory) {
        return Ok(());
    }
    let mut gaps = Vec::new();
    for shard in Shard::all(count) {
        if is_complete(config, shard, inventory) {
            continue;
        }
        gaps.push(match folder_of(shard) {
            Some(dir) => format!("shard {shard} is unfinished in {}", dir.display()),
            None => format!("shard {shard} is missing"),
        });
    }
    Err(Error::input(format!(
        "{}. Finish each with `elect run --shard`, or `elect submit` again, and then merge",
        gaps.join("; ")
    )))
}
