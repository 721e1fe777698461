//! Draws pictures into a run's or a claim's folder.
//!
//! Each gets a [`mark`], so that only our own are ever replaced, or removed as
//! [`stale`].

mod mark;
mod stale;

use std::fs;
use std::path::{Path, PathBuf};

use elect_config::Catalogue;
use elect_figures::{Format, Picture};
use elect_messages::{Error, Result, counted, warn};
use elect_report::NamedFigure;
use elect_store::{FIGURES, Folder};
use elect_verdicts::Observation;
use rayon::prelude::*;

pub(crate) use mark::GIVEN_AWAY;
pub(crate) use stale::{remove_all, shelve_all};

/// The files of each picture.
const WRITTEN: [Format; 2] = [Format::Svg, Format::Png];

/// What became of some figures.
#[derive(Default)]
pub(crate) struct Drawn {
    /// The paths of their PNG files.
    pub paths: Vec<PathBuf>,
    /// The names of those that could not be drawn or written.
    pub missing: Vec<String>,
}

/// An error if any figure is `missing`. It is for the very end of a command, so
/// that a figure costs nothing else.
pub(crate) fn require_figures(missing: usize) -> Result<()> {
    if missing == 0 {
        return Ok(());
    }
    Err(Error::Unfinished(format!(
        "all is done except {}; see the warnings above",
        counted(missing as u64, "figure")
    )))
}

/// Draws the figures that any run gets, in place of the earlier ones.
pub(crate) fn draw_default_figures(
    folder: &Folder,
    catalogue: &Catalogue,
    points: &[Observation],
) -> Drawn {
    let figures = elect_report::default_figures(catalogue, points);
    let fix = "draw part of it with `elect plot --where`";
    draw_all(folder, FIGURES, &figures, fix, stale::is_default_figure)
}

/// Draws `figures` `within` the folder, and warns of each that it cannot draw,
/// with that `fix`. No other picture of ours stays there if its name
/// `is_of_the_set`.
pub(crate) fn draw_all(
    folder: &Folder,
    within: &str,
    figures: &[NamedFigure],
    fix: &str,
    is_of_the_set: fn(&str) -> bool,
) -> Drawn {
    // First, since a file system may take an old name for a new one that
    // differs only in case.
    let is_dropped =
        |name: &str| is_of_the_set(name) && figures.iter().all(|named| named.name != name);
    stale::remove(folder, within, is_dropped).unwrap_or_else(warn);
    let results: Vec<Result<PathBuf>> = figures
        .par_iter()
        .with_max_len(1)
        .map(|named| draw(folder, within, named, fix))
        .collect();
    let mut drawn = Drawn::default();
    for (named, result) in figures.iter().zip(results) {
        match result {
            Ok(path) => drawn.paths.push(path),
            Err(error) => {
                warn(error);
                stale::remove(folder, within, |name| name == named.name).unwrap_or_else(warn);
                drawn.missing.push(named.name.clone());
            }
        }
    }
    drawn
}

fn draw(folder: &Folder, within: &str, named: &NamedFigure, fix: &str) -> Result<PathBuf> {
    match named.figure.render() {
        Ok(picture) => write_picture(folder, within, &named.name, &picture),
        Err(cause) => Err(Error::Unfinished(format!(
            "{}.png: {cause}; {fix}",
            folder.path.join(within).join(&named.name).display()
        ))),
    }
}

/// The picture, or why there is none.
pub(crate) fn rendered(picture: Result<Picture, elect_figures::Error>) -> Result<Picture> {
    picture.map_err(|cause| Error::Unfinished(cause.to_string()))
}

/// Writes `name`.svg and `name`.png `within` the folder, and gives the path of
/// the second.
pub(crate) fn write_picture(
    folder: &Folder,
    within: &str,
    name: &str,
    picture: &Picture,
) -> Result<PathBuf> {
    let files =
        WRITTEN.map(|format| Path::new(within).join(format!("{name}.{}", format.extension())));
    // Before either changes, since an unmarked file is known by its twin.
    let makers = files
        .each_ref()
        .map(|file| mark::maker(&folder.path.join(file)));
    for ((format, file), maker) in WRITTEN.into_iter().zip(&files).zip(makers) {
        let plain = picture
            .encode(format)
            .map_err(|cause| Error::Unfinished(format!("{name}: {cause}")))?;
        let (path, bytes) = (folder.path.join(file), mark::marked(file, &plain));
        if maker != mark::Maker::We
            && path.is_file()
            && !fs::read(&path).is_ok_and(|old| old == plain || old == bytes)
        {
            stale::set_aside(folder, &path, maker)?;
        }
        folder.write(file, &bytes)?;
    }
    Ok(folder.path.join(&files[1]))
}
