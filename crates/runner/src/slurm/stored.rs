//! The rows that a run has already, in its own folder and in shards of any
//! earlier submission.

use std::fs;
use std::path::{Path, PathBuf};

use elect_config::{Config, Shard};
use elect_messages::{Error, Result};
use elect_store::{Inventory, Part, PartKey, SHELVED, Survey, shelved_parts};

use super::SHARDS;

/// The folders in the `shards/` of the run in `folder`, in order.
pub(crate) fn shard_folders(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder.join(SHARDS)).into_iter().flatten();
    let mut folders: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    folders.sort();
    folders
}

/// The sound parts of these `folders`, and then the shelved ones.
pub(crate) fn parts_in(folders: &[PathBuf]) -> Vec<Part> {
    let (mut parts, mut shelved) = (Vec::new(), Vec::new());
    for folder in folders {
        parts.extend(Survey::of(folder).parts);
        shelved.extend(shelved_parts(folder));
    }
    parts.extend(shelved);
    parts
}

/// Puts the `stored` parts with rows of `shard` on the shelf of its folder
/// `dir`, where its run looks for rows.
///
/// They are hard links, which take no room, and stay whole while other shards
/// move and replace their own files.
pub(crate) fn lend(stored: &Inventory, config: &Config, shard: Shard, dir: &Path) -> Result<()> {
    for (point, share) in config.points.iter().zip(shard.shares(&config.points)) {
        for part in stored.parts(PartKey::new(config.seed, point)) {
            let overlaps = part.trials.start.max(share.start) < part.trials.end.min(share.end);
            let link = dir.join(SHELVED).join(part.shelved_name());
            if overlaps && !part.path.starts_with(dir) && !link.exists() {
                link_or_copy(&part.path, &link).map_err(|cause| Error::writing(&link, cause))?;
            }
        }
    }
    Ok(())
}

fn link_or_copy(file: &Path, link: &Path) -> std::io::Result<()> {
    fs::create_dir_all(link.with_file_name(""))?;
    if fs::hard_link(file, link).is_ok() {
        return Ok(());
    }
    // Half a copy must not have a part's name.
    let staged = link.with_extension("copying");
    fs::copy(file, &staged)?;
    fs::rename(staged, link)
}
