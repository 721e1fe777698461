use std::path::{Path, PathBuf};

use super::run::{finish, print_summary};
use crate::catalogue::Catalogue;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::run::{Shard, Sweep, wanted_trials};
use crate::store::{Folder, Inventory, Ledger, Manifest, PartKey};
use crate::text::tell;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The shards' folders. They are only read
    #[arg(required = true, value_name = "DIR")]
    dirs: Vec<PathBuf>,
    /// Where to write the whole run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Move the rows that --out holds to its shelved/, and begin anew
    #[arg(long)]
    restart: bool,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let mut shards: Vec<(&Path, Manifest)> = Vec::new();
    for dir in &arguments.dirs {
        if dir
            .canonicalize()
            .is_ok_and(|dir| arguments.out.canonicalize().is_ok_and(|out| out == dir))
        {
            return Err(Error::in_file(
                dir,
                "this is both a shard and --out; give another folder for --out",
            ));
        }
        match Manifest::read(dir)? {
            Some(manifest) => shards.push((dir, manifest)),
            None => tell(format!("warning: {} holds no run", dir.display())),
        }
    }
    let Some((first_dir, first)) = shards.first() else {
        return Err(Error::input(
            "every shard is missing; give the folders that `elect run --shard` wrote",
        ));
    };
    if let Some((dir, other)) = shards
        .iter()
        .find(|(_, other)| other.config != first.config || other.revisions != first.revisions)
    {
        let what = if other.config.seed == first.config.seed {
            "config or version"
        } else {
            "seed"
        };
        return Err(Error::in_file(
            dir,
            format!(
                "its {what} is not that of {}; merge only shards of one run",
                first_dir.display()
            ),
        ));
    }
    let config = first.to_config(first_dir, catalogue)?;
    let mut borrowed = Vec::new();
    for (dir, _) in &shards {
        let (parts, faults) = Inventory::survey(dir, &Ledger::read(dir));
        faults
            .iter()
            .for_each(|(file, fault)| tell(format!("warning: {} {fault}", file.display())));
        borrowed.extend(parts);
    }
    refuse_gaps(&config, &Inventory::of(borrowed.clone()), &shards)?;
    let folder = Folder::lock(&arguments.out)?;
    let sweep = Sweep {
        config: &config,
        catalogue,
        folder: &folder,
        shard: None,
        borrowed: &borrowed,
    };
    print_summary(&finish(&sweep, arguments.restart, true)?);
    Ok(())
}

/// Whether `inventory` has every row of a shard.
pub(super) fn is_complete(config: &Config, shard: Shard, inventory: &Inventory) -> bool {
    config
        .points
        .iter()
        .zip(shard.shares(&config.points))
        .all(|(point, share)| {
            let wanted = wanted_trials(config.seed, point, &share, inventory);
            inventory.reach(PartKey::new(config.seed, point), &wanted) == wanted.end
        })
}

fn refuse_gaps(config: &Config, inventory: &Inventory, shards: &[(&Path, Manifest)]) -> Result<()> {
    if is_complete(config, Shard::WHOLE, inventory) {
        return Ok(());
    }
    let count = shards[0].1.shard.unwrap_or(Shard::WHOLE).count;
    let lacking = (1..=count)
        .map(|index| Shard { index, count })
        .filter(|&shard| !is_complete(config, shard, inventory));
    let describe = |shard: Shard| match shards
        .iter()
        .find(|(_, manifest)| manifest.shard.unwrap_or(Shard::WHOLE) == shard)
    {
        Some((dir, _)) => format!("shard {shard} is unfinished in {}", dir.display()),
        None => format!("shard {shard} is missing"),
    };
    let gaps = lacking.map(describe).collect::<Vec<_>>().join("; ");
    Err(Error::input(format!(
        "{gaps}. Finish each with `elect run --shard`, or `elect submit` again, and then merge"
    )))
}
