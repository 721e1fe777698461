//! Moves to `shelved/` what cannot stay in a folder when a run opens it.
//!
//! Each case has a folder of its own there. A later run takes rows back only
//! from the top of `shelved/`, so never from these. The user's own files stay.

use std::collections::HashSet;

use elect_messages::{Result, warn};
use elect_store::{
    Folder, MANIFEST, Manifest, Part, PartKey, SHELVED, Summaries, TRIALS, Unsound, part_files,
    shelved_parts,
};

use super::Run;
use crate::pictures;
use crate::results::corrections;
use crate::slurm::shard_folders;

/// `--restart`: the whole run goes to `shelved/restart-K`.
pub(super) fn shelve_everything(run: &Run<'_>) -> Result<()> {
    let folder = run.folder;
    let mut number = 1;
    while folder
        .path
        .join(format!("{SHELVED}/restart-{number}"))
        .exists()
    {
        number += 1;
    }
    let shelf = format!("restart-{number}");
    // The summary goes first, so that a kill cannot leave it without its rows.
    shelve_derived(folder, &shelf)?;
    for path in part_files(&folder.path) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        folder.shelve(&path, &format!("{shelf}/{TRIALS}/{name}"))?;
    }
    for part in shelved_parts(&folder.path) {
        let name = part.path.file_name().unwrap_or_default().to_string_lossy();
        folder.shelve(&part.path, &format!("{shelf}/{SHELVED}/{name}"))?;
    }
    // A later submission would take their rows back. A merge is reading them.
    if run.borrowed.is_empty() {
        for shard in shard_folders(&folder.path) {
            let name = shard.strip_prefix(&folder.path).unwrap_or(&shard);
            if shard.join(MANIFEST).exists() {
                folder.shelve(&shard, &format!("{shelf}/{}", name.display()))?;
            }
        }
    }
    shelve_files(folder, &[MANIFEST], &shelf)
}

/// Parquet files in `trials/` that are no sound parts.
pub(super) fn shelve_unsound(folder: &Folder, files: &[Unsound]) -> Result<()> {
    for Unsound { path, why } in files {
        warn(format!(
            "{} {why}; it goes to shelved/, and any rows that the run then lacks are redone",
            path.display()
        ));
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        folder.shelve(path, &format!("{name}.set-aside"))?;
    }
    Ok(())
}

/// Takes out of `parts` those of points that have been corrected since the
/// `stored` manifest, and that the run will draw anew.
///
/// They go to `shelved/before-revision-K` with the old manifest and summary, so
/// that `plot` and `fit` open that folder as they did this one.
pub(super) fn shelve_corrected(
    run: &Run<'_>,
    stored: &Manifest,
    parts: &mut Vec<Part>,
) -> Result<()> {
    let mut corrected = stored.corrected_points(run.catalogue);
    // A merge of old shards keeps their revision, and so their rows.
    let mut kept_old = HashSet::new();
    for point in &run.config.points {
        if point.correction().is_some() {
            kept_old.insert(point.algorithm());
        }
    }
    corrected.retain(|old| !kept_old.contains(old.algorithm()));
    let numbers = corrected
        .iter()
        .filter_map(|old| Some(old.correction()?.number));
    let Some(latest) = numbers.max() else {
        return Ok(());
    };
    let (folder, shelf) = (run.folder, format!("before-revision-{latest}"));
    for correction in corrections(&corrected) {
        warn(format!(
            "{correction}, so those trials are run again. The old rows and summary go to {}, where `plot` and `fit` still read them",
            folder.path.join(SHELVED).join(&shelf).display()
        ));
    }
    folder.write(
        format!("{SHELVED}/{shelf}/{MANIFEST}"),
        stored.text().as_bytes(),
    )?;
    shelve_derived(folder, &shelf)?;
    let keys: HashSet<PartKey> = corrected
        .iter()
        .map(|old| PartKey::new(run.config.seed, old))
        .collect();
    for part in std::mem::take(parts) {
        if keys.contains(&part.key) {
            folder.shelve(
                &part.path,
                &format!("{shelf}/{TRIALS}/{}", part.file_name()),
            )?;
        } else {
            parts.push(part);
        }
    }
    Ok(())
}

/// A summary of another config or shard must not outlive a run that is cut
/// short, or it would pass for this one's.
pub(super) fn shelve_outdated(
    run: &Run<'_>,
    stored: Option<&Manifest>,
    wanted: &Manifest,
) -> Result<()> {
    let Some(stored) = stored else {
        for name in Summaries::FILES {
            let path = run.folder.path.join(name);
            if path.exists() {
                warn(format!(
                    "{} has no manifest, and the run needs its name; it goes to shelved/outdated",
                    path.display()
                ));
            }
        }
        return retire_summary(run.folder);
    };
    if stored.shard == wanted.shard && stored.config.is_same_as(&wanted.config, run.catalogue) {
        return Ok(());
    }
    retire_summary(run.folder)
}

/// Shelves the summary's tables, and removes the pictures that show them.
pub(super) fn retire_summary(folder: &Folder) -> Result<()> {
    // As in drawing, a picture must not cost the run.
    pictures::remove_all(folder).unwrap_or_else(warn);
    shelve_files(folder, &Summaries::FILES, "outdated")
}

/// What a run makes from its rows. The summary goes first, so that no reader
/// finds it without the rest.
fn shelve_derived(folder: &Folder, shelf: &str) -> Result<()> {
    shelve_files(folder, &Summaries::FILES, shelf)?;
    pictures::shelve_all(folder, shelf)
}

fn shelve_files(folder: &Folder, names: &[&str], shelf: &str) -> Result<()> {
    for name in names {
        folder.shelve(&folder.path.join(name), &format!("{shelf}/{name}"))?;
    }
    Ok(())
}
