//! Brings a folder to the rows and the summary that a config asks for.
//!
//! 1. [`contents`] checks what the folder holds against the config, and
//!    [`shelving`] moves aside what cannot stay.
//! 2. [`wanted`] says which trials each point should have.
//! 3. [`workers`] fill the parts that lack any, on every thread. They take rows
//!    from the shelf or from shards where they can, and simulate the rest,
//!    after any [`searches`] for IDs.
//! 4. [`summarise`] sums the parts up, with the differences that [`pairing`]
//!    finds. It reads back those whose [`tallies`] were not kept.
//!
//! Every step goes by what is on disk, so a run that was cut short anywhere is
//! resumed by running it again.

mod contents;
mod growing_part;
mod pairing;
mod progress;
mod searches;
mod shelving;
mod summarise;
mod tallies;
mod wanted;
mod workers;

use std::ops::Range;

use elect_config::{Catalogue, Config, Point, Shard};
use elect_messages::{Error, Result};
use elect_store::{
    Folder, Inventory, Manifest, Part, PartKey, PartWriter, Survey, part_ranges, shelved_parts,
};
use elect_tables::point::identity;

use crate::replay::find_changed_draws;
use contents::Contents;
pub(crate) use summarise::summarise_so_far;
use tallies::Tallies;
use wanted::wanted_trials;
pub(crate) use wanted::{is_complete, unfinished_points};

/// A config, and the folder that is to hold its results.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub config: &'a Config,
    pub catalogue: &'a Catalogue,
    pub folder: &'a Folder,
    /// `None` for the whole run.
    pub shard: Option<Shard>,
    /// Parts in other folders, whose rows need no simulating.
    pub borrowed: &'a [Part],
    /// Whether to shelve all that the folder holds, and begin anew.
    pub restart: bool,
    /// The config to store, if no file of the user's has it.
    pub text: Option<&'a str>,
}

/// A part that the folder should have.
struct WantedPart<'a> {
    point: &'a Point,
    key: PartKey,
    trials: Range<u64>,
}

impl WantedPart<'_> {
    /// The trials of it that must be simulated.
    fn missing_trials(&self, inventory: &Inventory) -> u64 {
        let gaps = inventory.gaps(self.key, &self.trials);
        gaps.iter().map(|gap| gap.end - gap.start).sum()
    }
}

impl<'a> Run<'a> {
    /// Gives the number of trials that it had to simulate.
    pub fn complete(&self) -> Result<u64> {
        let path = &self.folder.path;
        progress::announce_folder(path);
        // Read first, so that a folder of a newer format is left as it is.
        let mut stored = Manifest::read(path)?;
        if self.restart {
            shelving::shelve_everything(self)?;
            stored = None;
        }
        let survey = Survey::of(path);
        let config = self
            .inventory(survey.parts.iter().cloned())
            .respell(self.config);
        let run = Run {
            config: &config,
            ..*self
        };
        run.go_on_from(stored, survey)
    }

    fn go_on_from(&self, stored: Option<Manifest>, survey: Survey) -> Result<u64> {
        let manifest = Manifest::new(self.config, self.shard);
        let mut contents = Contents::claim(self, stored, survey, &manifest)?;
        let mut simulated = 0;
        let tallies = Tallies::new();
        // A point with a `precision` may want more once it has seen its new
        // rows.
        loop {
            let shard = self.shard.unwrap_or(Shard::WHOLE);
            let trials = wanted_trials(self.config, shard, &self.inventory(contents.parts()));
            let mut parts = self.wanted_parts(&trials);
            // What this pass shelves was replayed on opening; what lay there
            // was not.
            let shelf = Inventory::of(shelved_parts(&self.folder.path));
            contents.shelve_all_but(self, &parts)?;
            parts.retain(|part| !contents.has(part));
            if parts.is_empty() {
                contents.refresh_summary(self, &manifest, &trials)?;
                return Ok(simulated);
            }
            let taken_back = parts
                .iter()
                .filter_map(|part| shelf.parts(part.key).first());
            self.refuse_changed_draws(&Inventory::of(taken_back.cloned()))?;
            let inventory = self.inventory(contents.parts());
            let filled = workers::fill(self, &parts, &inventory, &tallies)?;
            simulated += filled.simulated;
            contents.add(filled.parts);
        }
    }

    /// Every part that rows can be taken from, given those `in_place`.
    fn inventory(&self, in_place: impl Iterator<Item = Part>) -> Inventory {
        let borrowed = self.borrowed.iter().cloned();
        Inventory::of(
            in_place
                .chain(borrowed)
                .chain(shelved_parts(&self.folder.path)),
        )
    }

    /// The parts in which each point's `trials` are stored.
    fn wanted_parts(&self, trials: &[Range<u64>]) -> Vec<WantedPart<'a>> {
        let mut parts = Vec::new();
        for (point, trials) in self.config.points.iter().zip(trials) {
            let key = PartKey::new(self.config.seed, point);
            for trials in part_ranges(trials) {
                parts.push(WantedPart { point, key, trials });
            }
        }
        parts
    }

    fn writer(&self, point: &Point) -> PartWriter {
        PartWriter::new(
            PartKey::new(self.config.seed, point),
            identity(point, self.catalogue),
        )
    }

    fn refuse_changed_draws(&self, inventory: &Inventory) -> Result<()> {
        match find_changed_draws(self.config, inventory)? {
            Some(trial) => {
                Err(self.conflict(&format!("that this program draws differently ({trial})")))
            }
            None => Ok(()),
        }
    }

    /// `rows` says which rows stand in the way.
    fn conflict(&self, rows: &str) -> Error {
        let ways_on = "Give another folder with --out, or add --restart to move them to shelved/ and begin anew";
        Error::in_file(
            &self.folder.path,
            format!("this folder holds rows {rows}. {ways_on}"),
        )
    }
}
