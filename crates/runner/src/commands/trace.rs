//! `elect trace`: replays one stored trial from its coins, and shows what
//! happened.

use std::path::{Path, PathBuf};

use elect_channel::Election;
use elect_cohort::Cohort;
use elect_config::{Catalogue, Point};
use elect_figures::Picture;
use elect_messages::{Error, Result, count, file_stem, print_result, print_status, table, warn};
use elect_report::{late_starts, timelines};
use elect_store::{Folder, Inventory, Manifest, PartKey, Survey, checksum};
use elect_tables::Row;

use super::choose::only_match;
use super::trace_text::{ending_of, on_mishaps, on_starts, table_of_rounds};
use crate::figure_file::FigureFile;
use crate::memory::{self, needs};
use crate::pictures::rendered;
use crate::reading::Reading;
use crate::replay::Replay;
use crate::simulator::Simulator;

/// Each recorded action holds three labels, so this is about 100 MB.
const MAX_EVENTS: usize = 500_000;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    /// A point's name, or enough parts of it, such as n=6/epsilon=0.5. Not
    /// needed if there is only one
    #[arg(long, value_name = "P")]
    point: Option<String>,
    /// The trial, counted from 0
    #[arg(long, value_name = "T", default_value_t = 0)]
    trial: u64,
    /// A .png, .svg or .pdf file for the timeline. Further pages get -page-2
    /// and so on in their names [default: a PNG and an SVG in DIR/figures]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let (dir, trial) = (&arguments.dir, arguments.trial);
    let file = arguments.out.as_deref().map(FigureFile::at).transpose()?;
    let reading = Reading::begin(dir);
    if Folder::is_held(dir) && Manifest::read(dir)?.is_none() {
        let why = "a run is only beginning in this folder; try again in a moment";
        return Err(Error::in_file(dir, why));
    }
    let config = Manifest::require(dir)?.to_config(dir, catalogue)?;
    let inventory = Inventory::of(Survey::of(dir).parts);
    let config = inventory.respell(&config);
    let point = only_match(&config.points, arguments.point.as_deref())?;
    if trial >= point.request.trials {
        return Err(Error::input(format!(
            "--trial: {} has the trials 0 to {}; give one of them",
            point.name,
            point.request.trials - 1
        )));
    }
    let stored = inventory
        .rows(PartKey::new(config.seed, point), &(trial..trial + 1))
        .pop();
    if let Some(stored) = &stored
        && let replay @ Replay::Impossible(_) = Replay::of(point, stored)
    {
        return Err(cannot_replay(dir, stored, &replay));
    }
    let what = format!("a trace of {}", point.name);
    memory::admit(&what, needs::of_trace(point, MAX_EVENTS), "")?;
    let tracer = Tracer {
        reading,
        file,
        point,
        trial,
        stored,
        simulator: Simulator::new(config.seed, point)?,
    };
    match &tracer.simulator.cohort {
        Some(_) if tracer.file.is_some() => Err(Error::input(
            "--out: the cohort engine has no timeline to draw; drop --out, or run the point with engine = \"device\"",
        )),
        Some(cohort) => tracer.trace_crowds(cohort),
        None => tracer.trace_devices(),
    }
}

fn cannot_replay(dir: &Path, stored: &Row, replay: &Replay) -> Error {
    let why = match replay {
        Replay::Exact => "this program draws that trial differently".into(),
        Replay::Likely(revision) | Replay::Impossible(revision) => format!(
            "revision {} drew it, and this program draws it differently since revision {} ({})",
            stored.draws_revision, revision.number, revision.what
        ),
    };
    Error::in_file(
        dir,
        format!(
            "cannot replay trial {}: {why}; use the program that stored it, or run the config into another folder and trace that",
            stored.trial
        ),
    )
}

struct Tracer<'a> {
    reading: Reading<'a>,
    file: Option<FigureFile<'a>>,
    point: &'a Point,
    trial: u64,
    /// `None` if the folder does not have the trial, as a shard may not.
    stored: Option<Row>,
    simulator: Simulator<'a>,
}

impl Tracer<'_> {
    fn trace_crowds(&self, cohort: &Cohort) -> Result<()> {
        let (measured, log) = cohort
            .trace(&mut self.simulator.coins(self.trial))
            .map_err(|fault| self.simulator.broken_model(self.trial, &fault))?;
        let ending = self.confirm(&self.simulator.row_of_sample(self.trial, &measured)?)?;
        self.print(&table(&log.header, &log.rows), &ending);
        print_status(
            "The cohort engine follows crowds. For a timeline of devices, run the point with engine = \"device\".",
        );
        Ok(())
    }

    fn trace_devices(&self) -> Result<()> {
        let election = self.simulator.run_devices(self.trial, MAX_EVENTS)?;
        let names = self.device_names();
        let mut ending = self.confirm(&self.simulator.row_of_election(self.trial, &election)?)?;
        if let Some(leader) = election.leader {
            ending += &format!(" The leader is {}.", names[leader]);
        }
        let request = &self.point.request;
        for sentence in on_mishaps(request, &election, &names) {
            ending += &format!(" {sentence}");
        }
        let recorded = election.events.len();
        if recorded >= MAX_EVENTS {
            ending += &format!(
                " Only the first {} actions were recorded.",
                count(recorded as u64)
            );
        }
        let log = table_of_rounds(request, &election, &names);
        match late_starts(&election) {
            Some(starts) => self.print(&log, &format!("{}\n{ending}", on_starts(starts, &names))),
            None => self.print(&log, &ending),
        }
        self.draw(&election, &names, &ending)
    }

    fn device_names(&self) -> Vec<String> {
        let n = self.point.devices();
        match self.point.setup.ids(n, self.simulator.coins(self.trial)) {
            Some(ids) => ids.iter().map(|id| format!("ID {id}")).collect(),
            None => (1..=n).map(|device| format!("device {device}")).collect(),
        }
    }

    /// Checks the replay against the stored row, and says how the trial ended.
    fn confirm(&self, replayed: &Row) -> Result<String> {
        match &self.stored {
            Some(stored) => {
                let replay = Replay::of(self.point, stored);
                if !replay.matches(stored, replayed) {
                    return Err(cannot_replay(self.reading.dir, stored, &replay));
                }
            }
            None if Folder::is_held(self.reading.dir) => warn(
                "a run is writing to this folder and that trial's row is not in place, so the replay was not compared with it",
            ),
            None => warn(
                "that trial's row is not in this folder, so the replay was not compared with it",
            ),
        }
        Ok(ending_of(replayed))
    }

    fn print(&self, log: &str, ending: &str) {
        print_result(format!("{}, trial {}", self.point.name, self.trial));
        // A user's own sampler keeps no log.
        if !log.is_empty() {
            print_result(log);
        }
        print_result(ending);
    }

    fn draw(&self, election: &Election, names: &[String], ending: &str) -> Result<()> {
        let (point, trial) = (self.point, self.trial);
        let in_words = point
            .name
            .replace("/engine=device", "")
            .replace('/', ", ")
            .replace('=', " = ");
        let title = format!("{in_words}, trial {trial}");
        let mut pages = Vec::new();
        for timeline in timelines(&title, election, names, ending) {
            pages.push(rendered(timeline.render())?);
        }
        let paths = match &self.file {
            Some(_) if pages.is_empty() => {
                warn("no figure: the timeline would be empty");
                Vec::new()
            }
            Some(file) => file.write_pages(&pages)?,
            // A folder that cannot be written to must not cost the trace.
            None => self.draw_in_folder(pages).unwrap_or_else(|error| {
                warn(format!("no figure: {error}"));
                Vec::new()
            }),
        };
        for path in paths {
            print_result(path.display());
        }
        Ok(())
    }

    fn draw_in_folder(&self, pages: Vec<Picture>) -> Result<Vec<PathBuf>> {
        let tag = &checksum(self.point.name.as_bytes())[..6];
        let algorithm = file_stem(self.point.algorithm());
        let mut named = Vec::new();
        for (number, page) in (1..).zip(pages) {
            let mut name = format!("trace-{algorithm}-{tag}-trial-{}", self.trial);
            if number > 1 {
                name += &format!("-{number}");
            }
            named.push((name, page));
        }
        self.reading.draw(&named)
    }
}
