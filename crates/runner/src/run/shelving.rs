//! Moves to `shelved/` what cannot stay in a folder when a run opens it.
//!
//! Each case has a folder of its own there. A later run takes rows back only
//! from the top of `shelved/`, so never from these.

use std::collections::HashSet;

use elect_messages::{Result, warn};
use elect_store::{
    DISTRIBUTIONS, FIGURES, Folder, MANIFEST, Manifest, Part, PartKey, SHELVED, SUMMARY, Summaries,
    TAILS, TRIALS, Unsound, shelved_parts,
};

use super::Run;
use crate::results::corrections;

/// What a run makes from its rows.
const DERIVED: [&str; 4] = [SUMMARY, DISTRIBUTIONS, TAILS, FIGURES];

/// `--restart`: the whole run goes to `shelved/restart-K`.
pub(super) fn shelve_everything(folder: &Folder) -> Result<()> {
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
    shelve_files(folder, &DERIVED, &shelf)?;
    shelve_files(folder, &[TRIALS], &shelf)?;
    for part in shelved_parts(&folder.path) {
        let name = part.path.file_name().unwrap_or_default().to_string_lossy();
        folder.shelve(&part.path, &format!("{shelf}/{SHELVED}/{name}"))?;
    }
    shelve_files(folder, &[MANIFEST], &shelf)
}

/// Files in `trials/` that are no sound parts.
pub(super) fn shelve_unsound(folder: &Folder, files: &[Unsound]) -> Result<()> {
    for Unsound { path, why } in files {
        warn(format!(
            "{} {why}; it goes to shelved/, and any rows of it are redone",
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
    shelve_files(folder, &DERIVED, &shelf)?;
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

/// A summary of another config must not outlive a run that is cut short, or it
/// would pass for this config's.
pub(super) fn shelve_outdated(
    run: &Run<'_>,
    stored: Option<&Manifest>,
    wanted: &Manifest,
) -> Result<()> {
    let folder = run.folder;
    match stored {
        Some(stored) if stored.config.is_same_as(&wanted.config, run.catalogue) => Ok(()),
        Some(_) => shelve_files(folder, &DERIVED, "outdated"),
        // With no manifest, a `figures` folder may be the user's own.
        None => shelve_files(folder, &Summaries::FILES, "outdated"),
    }
}

fn shelve_files(folder: &Folder, names: &[&str], shelf: &str) -> Result<()> {
    for name in names {
        folder.shelve(&folder.path.join(name), &format!("{shelf}/{name}"))?;
    }
    Ok(())
}
