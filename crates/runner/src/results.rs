//! What the commands share in reading a finished run and drawing into its
//! folder.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Point};
use elect_figures::{Figure, Format, Picture};
use elect_messages::{Error, Result, counted, folder_name, warn};
use elect_report::NamedFigure;
use elect_store::{FIGURES, Folder, Manifest, read_summary};
use elect_tables::summary::ROUNDS_EXPECTED;
use elect_verdicts::Observation;
use rayon::prelude::*;

/// The files of each picture.
const WRITTEN: [Format; 2] = [Format::Svg, Format::Png];

/// The folder of a run of `config`, unless `--out` gives one.
pub(crate) fn output_folder(config: &Path, out: Option<&Path>) -> PathBuf {
    match out {
        Some(out) => out.into(),
        None => Path::new("results").join(folder_name(config)),
    }
}

/// The rows of the summary in `folder`. `config` is the name by which an
/// experiment knows them.
pub(crate) fn observations(folder: &Path, config: &str) -> Result<Vec<Observation>> {
    let records = read_summary(folder)?;
    Ok(records
        .into_iter()
        .map(|record| Observation::new(config, record))
        .collect())
}

/// The rows of the summary in a folder that the user names.
pub(crate) fn open(folder: &Path, catalogue: &Catalogue) -> Result<Vec<Observation>> {
    if let Some(manifest) = Manifest::read(folder)? {
        warn_of_corrections(folder, &manifest, catalogue);
    }
    let points = observations(folder, "")?;
    if points
        .iter()
        .any(|point| point.record().cell(ROUNDS_EXPECTED).is_none())
    {
        warn(format!(
            "{}: this summary has no computed mean times, and sampled ones can be far too low; \
             run its config again to add them, which needs no new trials",
            folder.display()
        ));
    }
    Ok(points)
}

/// Rows from before a correction can be read, but never in silence.
pub(crate) fn warn_of_corrections(folder: &Path, manifest: &Manifest, catalogue: &Catalogue) {
    for correction in corrections(&manifest.corrected_points(catalogue)) {
        warn(format!(
            "{}: since its rows were drawn, {correction}; run the config again for new ones",
            folder.display(),
        ));
    }
}

/// In words, what has been corrected at `points`, once for each revision and
/// algorithm.
pub(crate) fn corrections(points: &[Point]) -> Vec<String> {
    let mut counts = BTreeMap::new();
    for point in points {
        if let Some(revision) = point.correction() {
            *counts
                .entry((revision.number, point.algorithm(), revision.what))
                .or_insert(0) += 1;
        }
    }
    let mut sentences = Vec::new();
    for ((number, algorithm, what), count) in counts {
        let points = counted(count, "point");
        sentences.push(format!(
            "revision {number} corrected {algorithm} at {points} ({what})"
        ));
    }
    sentences
}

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

/// Draws the figures that any run gets, and gives the paths of their PNG files.
pub(crate) fn draw_default_figures(
    folder: &Folder,
    catalogue: &Catalogue,
    points: &[Observation],
) -> Result<Vec<PathBuf>> {
    let drawn = try_default_figures(folder, catalogue, points);
    require_figures(drawn.missing.len())?;
    Ok(drawn.paths)
}

/// The same, but only warns of those that it cannot draw.
pub(crate) fn try_default_figures(
    folder: &Folder,
    catalogue: &Catalogue,
    points: &[Observation],
) -> Drawn {
    let figures = elect_report::default_figures(catalogue, points);
    remove_later_pages(folder, &figures);
    let fix = "draw part of it with `elect plot --where`";
    draw_all(folder, &format!("{FIGURES}/"), &figures, fix)
}

/// A figure may have had more pages when the folder held another sweep.
fn remove_later_pages(folder: &Folder, figures: &[NamedFigure]) {
    let names: HashSet<&String> = figures.iter().map(|named| &named.name).collect();
    for first in &names {
        for number in 2.. {
            let page = format!("{first}-{number}");
            if !names.contains(&page) && !remove_picture(folder, &format!("{FIGURES}/{page}")) {
                break;
            }
        }
    }
}

/// Draws `figures`, with `prefix` before each name. It warns of each that it
/// cannot draw, with that `fix`, and leaves no older picture in its place.
pub(crate) fn draw_all(folder: &Folder, prefix: &str, figures: &[NamedFigure], fix: &str) -> Drawn {
    let results: Vec<Result<PathBuf>> = figures
        .par_iter()
        .map(|named| {
            draw(
                folder,
                &format!("{prefix}{}", named.name),
                &named.figure,
                fix,
            )
        })
        .collect();
    let mut drawn = Drawn::default();
    for (named, result) in figures.iter().zip(results) {
        match result {
            Ok(path) => drawn.paths.push(path),
            Err(error) => {
                warn(error);
                remove_picture(folder, &format!("{prefix}{}", named.name));
                drawn.missing.push(named.name.clone());
            }
        }
    }
    drawn
}

fn draw(folder: &Folder, name: &str, figure: &Figure, fix: &str) -> Result<PathBuf> {
    match figure.render() {
        Ok(picture) => write_picture(folder, name, Ok(picture)),
        Err(cause) => Err(Error::Unfinished(format!(
            "{}.png: {cause}; {fix}",
            folder.path.join(name).display()
        ))),
    }
}

/// Gives whether there was one.
fn remove_picture(folder: &Folder, name: &str) -> bool {
    let mut was_there = false;
    for format in WRITTEN {
        let path = folder.path.join(format!("{name}.{}", format.extension()));
        was_there |= fs::remove_file(path).is_ok();
    }
    was_there
}

/// Writes `name`.svg and `name`.png, and gives the path of the second.
pub(crate) fn write_picture(
    folder: &Folder,
    name: &str,
    picture: Result<Picture, elect_figures::Error>,
) -> Result<PathBuf> {
    let unfinished = |cause| Error::Unfinished(format!("{name}: {cause}"));
    let picture = picture.map_err(unfinished)?;
    for format in WRITTEN {
        let bytes = picture.encode(format).map_err(unfinished)?;
        folder.write(format!("{name}.{}", format.extension()), &bytes)?;
    }
    Ok(folder.path.join(format!("{name}.png")))
}
