//! Judges an experiment from the stored summaries, and reads histograms and
//! tails only where a check or a figure asks for them.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};

use elect_messages::{Error, Result};
use elect_report::{Conclusion, Experiment, Suite};
use elect_store::{read_distributions, read_tails};
use elect_tables::Record;
use elect_verdicts::Distributions;

use crate::reading::Reading;
use crate::results::observations;

/// `results` has a folder for each config.
pub(crate) fn conclude<'a>(
    suite: &Suite<'_>,
    experiment: &'a Experiment,
    results: &Path,
) -> Result<Conclusion<'a>> {
    let mut folders = Vec::new();
    for name in experiment.config_names() {
        folders.push((name, results.join(name)));
    }
    let (failed, failures) = channel();
    let mut readings = Vec::new();
    let mut points = Vec::new();
    let mut distributions = Distributions::default();
    for (name, folder) in &folders {
        readings.push(Reading::begin(folder));
        points.extend(observations(folder, name)?);
        distributions.add_on_demand(
            name,
            reader(read_distributions, folder.clone(), failed.clone()),
            reader(read_tails, folder.clone(), failed.clone()),
        );
    }
    let conclusion = suite.conclude(experiment, &points, &distributions);
    for reading in readings {
        reading.confirm(Ok(()))?;
    }
    // A verdict on a table that could not be read is never shown.
    match failures.try_recv() {
        Ok(error) => Err(error),
        Err(_) => Ok(conclusion),
    }
}

/// Gives no rows if it cannot `read` them, and sends the error to `failed`.
fn reader(
    read: fn(&Path) -> Result<Vec<Record>>,
    folder: PathBuf,
    failed: Sender<Error>,
) -> impl FnOnce() -> Vec<Record> {
    move || {
        read(&folder).unwrap_or_else(|error| {
            let _ = failed.send(error);
            Vec::new()
        })
    }
}
