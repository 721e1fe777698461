//! What the commands share in reading a finished run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Point};
use elect_messages::{Result, counted, folder_name, warn};
use elect_store::{Manifest, read_summary};
use elect_tables::summary::ROUNDS_EXPECTED;
use elect_verdicts::Observation;

use crate::reading::Reading;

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
pub(crate) fn open(reading: &Reading<'_>, catalogue: &Catalogue) -> Result<Vec<Observation>> {
    let folder = reading.dir;
    let manifest = Manifest::read(folder)?;
    let records = reading.records()?.into_iter();
    let points: Vec<_> = records.map(|record| Observation::new("", record)).collect();
    if let Some(manifest) = manifest {
        warn_of_corrections(folder, &manifest, catalogue);
    }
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
