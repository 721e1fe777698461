//! The parts that a folder holds, and those that it can take rows from.

use std::collections::HashMap;

use super::{Sweep, refuse_other_draws};
use crate::error::Result;
use crate::store::{
    DISTRIBUTIONS, Inventory, Ledger, MANIFEST, Manifest, Part, PartKey, SHELVED, SUMMARY, TRIALS,
};
use crate::text::{counted, tell};

pub(super) struct Holdings {
    /// The parts in `trials/`, by key and first trial.
    pub in_place: HashMap<(PartKey, u64), Part>,
    pub ledger: Ledger,
}

impl Holdings {
    /// Checks what the folder holds against the config, and then claims the folder for the config.
    pub fn open(sweep: &Sweep<'_>, manifest: &Manifest, restart: bool) -> Result<Self> {
        let (folder, path) = (sweep.folder, &sweep.folder.path);
        let (stored, mut ledger) = (Manifest::read(path)?, Ledger::read(path));
        if restart {
            let shelves = (1..).map(|number| format!("restart-{number}"));
            let shelf = shelves
                .into_iter()
                .find(|name| !path.join(SHELVED).join(name).exists())
                .unwrap_or_default();
            folder.shelve(&path.join(TRIALS), &format!("{shelf}/{TRIALS}"))?;
            for part in Inventory::shelved(path) {
                let name = part.path.file_name().unwrap_or_default().to_string_lossy();
                folder.shelve(&part.path, &format!("{shelf}/{SHELVED}/{name}"))?;
            }
            for name in [SUMMARY, DISTRIBUTIONS, "figures", MANIFEST] {
                folder.shelve(&path.join(name), &format!("{shelf}/{name}"))?;
            }
            ledger = Ledger::default();
        }
        let (parts, faults) = Inventory::survey(path, &ledger);
        if let Some(stored) = stored.as_ref().filter(|_| !parts.is_empty()) {
            refuse_other_draws(stored, manifest).map_err(|what| sweep.conflict(what))?;
        }
        if ledger.program != Ledger::this_program() {
            sweep.spot_check(&Inventory::of(parts.clone()))?;
        }
        for name in ledger
            .parts
            .keys()
            .filter(|name| !path.join(TRIALS).join(name).exists())
        {
            tell(format!(
                "warning: {} is missing; any rows of it that are wanted are redone",
                path.join(TRIALS).join(name).display()
            ));
        }
        for (file, fault) in faults {
            tell(format!(
                "warning: {} {fault}; it goes to shelved/, and any rows of it are redone",
                file.display()
            ));
            folder.shelve(
                &file,
                &format!(
                    "{}.set-aside",
                    file.file_name().unwrap_or_default().to_string_lossy()
                ),
            )?;
        }
        if stored
            .as_ref()
            .is_none_or(|stored| stored.config != manifest.config)
        {
            // They describe another config, and must not outlive a run that is cut short.
            for name in [SUMMARY, DISTRIBUTIONS]
                .into_iter()
                .chain(stored.map(|_| "figures"))
            {
                folder.shelve(&path.join(name), &format!("outdated/{name}"))?;
            }
        }
        manifest.write(folder)?;
        let in_place = parts
            .into_iter()
            .map(|part| ((part.key, part.trials.start), part))
            .collect();
        Ok(Self { in_place, ledger })
    }

    /// Shelves the parts that are not `wanted` as they are, nor with more rows.
    pub fn shelve_all_but(
        &mut self,
        sweep: &Sweep<'_>,
        wanted: &HashMap<(PartKey, u64), u64>,
    ) -> Result<()> {
        let layout = sweep.layout();
        let is_stale = |slot: &(PartKey, u64), part: &mut Part| {
            part.layout != layout || wanted.get(slot).is_none_or(|&end| part.trials.end > end)
        };
        let stale: Vec<Part> = self
            .in_place
            .extract_if(is_stale)
            .map(|(_, part)| part)
            .collect();
        if !stale.is_empty() {
            let parts = counted(stale.len() as u64, "part");
            tell(format!(
                "{parts} moved to {}, where a later run finds them",
                sweep.folder.path.join(SHELVED).display()
            ));
        }
        stale
            .iter()
            .try_for_each(|part| part.shelve(sweep.folder))?;
        self.write_ledger(sweep)
    }

    pub fn write_ledger(&mut self, sweep: &Sweep<'_>) -> Result<()> {
        let entry = |part: &Part| {
            (
                part.key.file_name(part.trials.start),
                (part.trials.end - part.trials.start, part.checksum.clone()),
            )
        };
        self.ledger.parts = self.in_place.values().map(entry).collect();
        (self.ledger.program, self.ledger.layout) = (Ledger::this_program(), sweep.layout());
        self.ledger.write(sweep.folder)
    }
}
