//! The parts that a run's `trials/` holds, kept in step with its ledger.

use std::collections::HashMap;
use std::ops::Range;

use elect_messages::{Result, counted, print_status, warn};
use elect_store::{
    Inventory, Ledger, MANIFEST, Manifest, Part, PartKey, SHELVED, Summaries, Survey, TRIALS,
    checksum, this_program,
};

use super::{Run, WantedPart, shelving, summarise};
use crate::one_off;

pub(super) struct Contents {
    /// By key and first trial, which make a part's file name.
    parts: HashMap<(PartKey, u64), Part>,
    ledger: Ledger,
    /// The columns that this program gives a part.
    layout: String,
}

impl Contents {
    /// Checks what the folder holds against the run, and then makes it the
    /// run's by writing `manifest` over the `stored` one.
    pub fn claim(
        run: &Run<'_>,
        stored: Option<Manifest>,
        mut survey: Survey,
        manifest: &Manifest,
    ) -> Result<Self> {
        if let Some(stored) = &stored
            && !survey.parts.is_empty()
            && let Some(rows) = stored.conflict_with(manifest, run.catalogue)
        {
            return Err(run.conflict(&rows));
        }
        if survey.ledger.program != this_program() {
            run.refuse_changed_draws(&Inventory::of(survey.parts.clone()))?;
        }
        // Nothing is moved until here, so a refusal leaves the folder as it
        // was.
        warn_of_missing_parts(run, &survey.ledger);
        shelving::shelve_unsound(run.folder, &survey.unsound)?;
        if let Some(stored) = &stored {
            shelving::shelve_corrected(run, stored, &mut survey.parts)?;
        }
        shelving::shelve_outdated(run, stored.as_ref(), manifest)?;
        run.folder.write(MANIFEST, manifest.text().as_bytes())?;
        if let Some(text) = run.text {
            one_off::store_config(run.folder, text)?;
        } else if !stored.is_some_and(|old| old.config.is_same_as(&manifest.config, run.catalogue))
        {
            one_off::shelve_config(run.folder)?;
        }

        let mut contents = Self {
            parts: HashMap::new(),
            ledger: survey.ledger,
            layout: run
                .config
                .points
                .first()
                .map(|point| run.writer(point).layout())
                .unwrap_or_default(),
        };
        contents.add(survey.parts);
        Ok(contents)
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.parts.values().cloned()
    }

    /// Whether it has that part, with all its rows.
    pub fn has(&self, wanted: &WantedPart<'_>) -> bool {
        let held = self.parts.get(&(wanted.key, wanted.trials.start));
        held.is_some_and(|part| part.trials == wanted.trials)
    }

    pub fn add(&mut self, parts: Vec<Part>) {
        for part in parts {
            self.parts.insert((part.key, part.trials.start), part);
        }
    }

    /// Shelves each part that is not one of `wanted`, or the beginning of one.
    ///
    /// A part with other columns goes too. Its rows are then taken back from
    /// the shelf, which is how stored parts gain a new column.
    pub fn shelve_all_but(&mut self, run: &Run<'_>, wanted: &[WantedPart<'_>]) -> Result<()> {
        let ends: HashMap<(PartKey, u64), u64> = wanted
            .iter()
            .map(|part| ((part.key, part.trials.start), part.trials.end))
            .collect();
        let mut shelved = 0;
        for (name, part) in std::mem::take(&mut self.parts) {
            let fits = ends.get(&name).is_some_and(|&end| part.trials.end <= end);
            if fits && part.layout == self.layout {
                self.parts.insert(name, part);
            } else {
                part.shelve(run.folder)?;
                shelved += 1;
            }
        }
        if shelved > 0 {
            let shelf = run.folder.path.join(SHELVED);
            print_status(format!(
                "{} moved to {}, where a later run finds them",
                counted(shelved, "part"),
                shelf.display()
            ));
        }
        self.write_ledger(run)
    }

    /// Writes the summary of each point's `trials`, unless it is up to date.
    pub fn refresh_summary(
        &mut self,
        run: &Run<'_>,
        manifest: &Manifest,
        trials: &[Range<u64>],
    ) -> Result<()> {
        if self.ledger.summarised == self.summary_digest(run, manifest) {
            return Ok(());
        }
        summarise::write(run, &Inventory::of(self.parts()), trials)?;
        self.ledger.summarised = self.summary_digest(run, manifest);
        self.write_ledger(run)
    }

    /// Changes with the summary's files, and with all that they are made from.
    fn summary_digest(&self, run: &Run<'_>, manifest: &Manifest) -> String {
        let Ledger { program, parts, .. } = &self.ledger;
        let mut sources = format!("{program} {} {parts:?}", manifest.text());
        for name in Summaries::FILES {
            let bytes = std::fs::read(run.folder.path.join(name)).unwrap_or_default();
            sources += &checksum(&bytes);
        }
        checksum(sources.as_bytes())
    }

    fn write_ledger(&mut self, run: &Run<'_>) -> Result<()> {
        self.ledger.program = this_program();
        self.ledger.layout.clone_from(&self.layout);
        self.ledger.parts.clear();
        for part in self.parts.values() {
            let rows = part.trials.end - part.trials.start;
            self.ledger
                .parts
                .insert(part.file_name(), (rows, part.checksum.clone()));
        }
        self.ledger.write(run.folder)
    }
}

fn warn_of_missing_parts(run: &Run<'_>, ledger: &Ledger) {
    if run.restart {
        return;
    }
    for name in ledger.parts.keys() {
        let path = run.folder.path.join(TRIALS).join(name);
        if !path.exists() {
            warn(format!(
                "{} is missing; any rows of it that are wanted are redone",
                path.display()
            ));
        }
    }
}
