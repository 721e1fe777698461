//! Brings a folder to the rows, summary and figures that a config asks for.

mod holdings;
mod precision;
mod progress;
mod provenance;
mod shard;
mod simulator;
mod workers;

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use crate::catalogue::Catalogue;
use crate::config::Config;
use crate::error::Result;
use crate::point::Point;
use crate::store::{
    DISTRIBUTIONS, Folder, Inventory, Ledger, Manifest, Part, PartEncoder, PartKey, SUMMARY,
    identity,
};
use crate::summary;
use holdings::Holdings;
use progress::Progress;
pub(crate) use provenance::refuse_other_draws;
pub(crate) use shard::Shard;
pub(crate) use simulator::Simulator;
use workers::{Job, Workers};

/// Parts end at multiples of this, so their files do not depend on how a run went.
const PART_ROWS: u64 = 1 << 17;

/// The trials of each part that `trials` is stored in.
pub(crate) fn slots(trials: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let indices = trials.start / PART_ROWS..trials.end.div_ceil(PART_ROWS);
    let slot = move |index: u64| {
        (index * PART_ROWS).max(trials.start)..((index + 1) * PART_ROWS).min(trials.end)
    };
    indices.map(slot).filter(|slot| !slot.is_empty())
}

/// The trials of `share` that a point should have next, given the rows that it has.
pub(crate) fn wanted_trials(
    seed: u64,
    point: &Point,
    share: &Range<u64>,
    inventory: &Inventory,
) -> Range<u64> {
    match point.request.precision.filter(|_| !share.is_empty()) {
        Some(precision) => {
            0..precision::target(inventory, PartKey::new(seed, point), precision, share.end)
        }
        None => share.clone(),
    }
}

pub(crate) struct Sweep<'a> {
    pub config: &'a Config,
    pub catalogue: &'a Catalogue,
    pub folder: &'a Folder,
    pub shard: Option<Shard>,
    /// Parts in other folders, whose rows need no simulating.
    pub borrowed: &'a [Part],
}

impl Sweep<'_> {
    /// Gives the number of trials that it had to simulate.
    pub fn complete(&self, restart: bool) -> Result<u64> {
        let manifest = Manifest::new(self.config, self.shard);
        let mut holdings = Holdings::open(self, &manifest, restart)?;
        let shares = self
            .shard
            .unwrap_or(Shard::WHOLE)
            .shares(&self.config.points);
        let mut simulated = 0;
        // Only a `precision` takes more than one pass that does work.
        let wanted = loop {
            let inventory = self.inventory(&holdings);
            let wanted = |(point, share)| wanted_trials(self.config.seed, point, share, &inventory);
            let wanted: Vec<Range<u64>> = self
                .config
                .points
                .par_iter()
                .zip(&shares)
                .map(wanted)
                .collect();
            match self.fill(&mut holdings, &wanted)? {
                Some(count) => simulated += count,
                None => break wanted,
            }
        };
        if holdings.ledger.summarised != self.digest(&manifest, &holdings.ledger) {
            summary::write(
                self,
                &Inventory::of(holdings.in_place.values().cloned()),
                &wanted,
            )?;
            holdings.ledger.summarised = self.digest(&manifest, &holdings.ledger);
            holdings.write_ledger(self)?;
        }
        Ok(simulated)
    }

    fn inventory(&self, holdings: &Holdings) -> Inventory {
        let held = holdings.in_place.values().chain(self.borrowed).cloned();
        Inventory::of(held.chain(Inventory::shelved(&self.folder.path)))
    }

    /// Makes `trials/` hold just the `wanted` trials. Gives `None` if it already did.
    fn fill(&self, holdings: &mut Holdings, wanted: &[Range<u64>]) -> Result<Option<u64>> {
        let mut jobs = Vec::new();
        for (point, trials) in self.config.points.iter().zip(wanted) {
            let key = PartKey::new(self.config.seed, point);
            jobs.extend(slots(trials.clone()).map(|trials| Job { point, key, trials }));
        }
        let slot = |job: &Job<'_>| (job.key, job.trials.start);
        let shelved = Inventory::of(Inventory::shelved(&self.folder.path));
        holdings.shelve_all_but(
            self,
            &jobs.iter().map(|job| (slot(job), job.trials.end)).collect(),
        )?;
        jobs.retain(|job| {
            holdings
                .in_place
                .get(&slot(job))
                .is_none_or(|part| part.trials != job.trials)
        });
        if jobs.is_empty() {
            return Ok(None);
        }
        self.spot_check(&Inventory::of(
            jobs.iter()
                .flat_map(|job| shelved.parts(job.key).first())
                .cloned(),
        ))?;

        let inventory = self.inventory(holdings);
        let lacking = |job: &Job<'_>| job.trials.end - inventory.reach(job.key, &job.trials);
        let cost = jobs
            .iter()
            .map(|job| lacking(job) as f64 * job.point.seconds)
            .sum();
        let progress = Progress::new(jobs.iter().map(lacking).sum(), cost).into();
        let workers = Workers {
            sweep: self,
            inventory: &inventory,
            progress,
            written: Mutex::default(),
            simulated: 0.into(),
        };
        for batch in jobs.chunk_by(|_, next| !next.point.seeks_worst_ids()) {
            if batch[0].point.seeks_worst_ids() && lacking(&batch[0]) > 0 {
                Simulator::new(self.config.seed, batch[0].point)?;
            }
            workers.run(batch)?;
        }
        let written = workers.written.into_inner().unwrap_or_default();
        holdings.in_place.extend(
            written
                .into_iter()
                .map(|part| ((part.key, part.trials.start), part)),
        );
        Ok(Some(workers.simulated.into_inner()))
    }

    fn layout(&self) -> String {
        let layout = |point| PartEncoder::new(identity(point, self.catalogue)).layout();
        self.config.points.first().map(layout).unwrap_or_default()
    }

    fn digest(&self, manifest: &Manifest, ledger: &Ledger) -> String {
        let checksum = |name| {
            Ledger::checksum(&std::fs::read(self.folder.path.join(name)).unwrap_or_default())
        };
        let files = [SUMMARY, DISTRIBUTIONS].map(checksum);
        Ledger::checksum(
            format!(
                "{} {} {:?} {files:?}",
                ledger.program,
                manifest.text(),
                ledger.parts
            )
            .as_bytes(),
        )
    }
}
