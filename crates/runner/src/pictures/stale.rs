//! Takes our pictures out of a folder once they are out of date, and leaves the
//! user's files where they are.

use std::fs;
use std::path::{Path, PathBuf};

use elect_messages::{Error, Result, counted, print_status, warn};
use elect_store::{FIGURES, Folder, SHELVED};

use super::WRITTEN;
use super::mark::{Maker, maker};

/// How the names of a run's default figures begin.
const DEFAULT_FIGURES: [&str; 3] = ["energy-and-time-by-", "outcomes-by-", "millijoules-by-"];

/// How the name of a command's picture begins, and the length of the checksum
/// within it.
const TAGGED: [(&str, usize); 3] = [("fit-", 4), ("plot-", 6), ("trace-", 6)];

pub(super) fn is_default_figure(name: &str) -> bool {
    DEFAULT_FIGURES.iter().any(|start| name.starts_with(start))
}

/// Whether any command would give this name to a picture in `figures/`.
fn is_our_name(name: &str) -> bool {
    for (start, digits) in TAGGED {
        if let Some(rest) = name.strip_prefix(start) {
            return rest
                .split('-')
                .any(|word| word.len() == digits && u32::from_str_radix(word, 16).is_ok());
        }
    }
    is_default_figure(name)
}

/// Removes our pictures from a run's `figures/`, since its rows have changed.
pub(crate) fn remove_all(folder: &Folder) -> Result<()> {
    remove(folder, FIGURES, is_our_name)
}

/// Moves them to `shelf` instead, where their rows go.
pub(crate) fn shelve_all(folder: &Folder, shelf: &str) -> Result<()> {
    for (path, maker) in pictures(&folder.path.join(FIGURES), is_our_name) {
        if maker == Maker::Editor {
            warn_of_edit(&path);
        } else {
            folder.shelve(&path, &format!("{shelf}/{FIGURES}/{}", file_name(&path)))?;
        }
    }
    Ok(())
}

/// Removes our pictures `within` the folder, if their name `is_stale`.
pub(super) fn remove(folder: &Folder, within: &str, is_stale: impl Fn(&str) -> bool) -> Result<()> {
    let place = folder.path.join(within);
    let mut removed = 0;
    for (path, maker) in pictures(&place, is_stale) {
        match maker {
            Maker::We => {
                fs::remove_file(&path).map_err(|cause| Error::writing(&path, cause))?;
                removed += 1;
            }
            Maker::Editor => warn_of_edit(&path),
            Maker::EarlierVersion | Maker::User => set_aside(folder, &path, maker)?,
        }
    }
    if removed > 0 {
        let files = counted(removed, "outdated picture file");
        print_status(format!("removed {files} from {}", place.display()));
    }
    Ok(())
}

/// Shelves a file that may hold the user's work, and says so.
pub(super) fn set_aside(folder: &Folder, path: &Path, maker: Maker) -> Result<()> {
    folder.shelve(path, &format!("{FIGURES}/{}", file_name(path)))?;
    let shelf = folder.path.join(SHELVED).join(FIGURES);
    let (path, shelf) = (path.display(), shelf.display());
    if maker == Maker::EarlierVersion {
        print_status(format!(
            "{path} looks like a picture of an earlier elect; it has moved to {shelf}"
        ));
    } else {
        warn(format!(
            "{path} is yours or was edited, and a new picture needs its name; it has moved to {shelf}"
        ));
    }
    Ok(())
}

fn warn_of_edit(path: &Path) {
    warn(format!(
        "{} was edited, so it is kept, but it may be out of date",
        path.display()
    ));
}

/// Those in `place` with a `chosen` name, except the user's. All are judged
/// before any moves, since an unmarked file is known by its twin.
fn pictures(place: &Path, chosen: impl Fn(&str) -> bool) -> Vec<(PathBuf, Maker)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(place).into_iter().flatten().flatten() {
        let path = entry.path();
        let extension = path.extension().unwrap_or_default();
        if WRITTEN.iter().any(|format| extension == format.extension())
            && chosen(&path.file_stem().unwrap_or_default().to_string_lossy())
        {
            let maker = maker(&path);
            found.push((path, maker));
        }
    }
    found.retain(|&(_, maker)| maker != Maker::User);
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
