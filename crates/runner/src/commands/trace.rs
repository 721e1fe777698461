use std::path::PathBuf;

use elect_channel::{Action, Election, Event, Options};

use super::choose::{matching, no_single_point};
use crate::catalogue::Catalogue;
use crate::charts::timelines;
use crate::error::{Error, Result};
use crate::point::Point;
use crate::run::Simulator;
use crate::store::{Folder, Inventory, Ledger, Manifest, PartKey, Row, file_stem};
use crate::text::{count, number, say, table, tell};

const MAX_EVENTS: usize = 500_000;
const DEVICES_LISTED: usize = 8;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    /// A point's name, or enough parts of it, such as n=6/epsilon=0.5. Not needed if there is only one
    #[arg(long, value_name = "P")]
    point: Option<String>,
    /// The trial, counted from 0
    #[arg(long, value_name = "T", default_value_t = 0)]
    trial: u64,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let (dir, trial) = (&arguments.dir, arguments.trial);
    let config = Manifest::require(dir)?.to_config(dir, catalogue)?;
    let point = match matching(&config.points, arguments.point.as_deref().unwrap_or(""))?[..] {
        [point] => point,
        ref several => {
            return Err(no_single_point(
                "several points match",
                several.iter().copied(),
            ));
        }
    };
    if trial >= point.request.trials {
        return Err(Error::input(format!(
            "--trial: {} has the trials 0 to {}; give one of them",
            point.name,
            point.request.trials - 1
        )));
    }
    let inventory = Inventory::of(Inventory::survey(dir, &Ledger::read(dir)).0);
    let stored = inventory
        .rows(PartKey::new(config.seed, point), &(trial..trial + 1))
        .pop();
    let simulator = Simulator::new(config.seed, point)?;
    let confirm = |replayed: Row| match stored {
        Some(stored) if stored != replayed => Err(Error::in_file(
            dir,
            "this program draws that trial differently; use the one that stored it",
        )),
        Some(_) => Ok(verdict(&replayed)),
        None => {
            tell(
                "warning: that trial's row is not in this folder, so the replay was not compared with it",
            );
            Ok(verdict(&replayed))
        }
    };
    let (title, mut coins) = (
        format!("{}, trial {trial}", point.name),
        simulator.streams.trial(trial),
    );
    if let Some(cohort) = &simulator.cohort {
        let traced = cohort.trace(&mut coins);
        let verdict = confirm(simulator.row(trial, traced.clone().map(|(measured, _)| measured))?)?;
        let log = traced
            .map(|(_, log)| table(&log.header, &log.rows))
            .unwrap_or_default();
        say(format!("{title}\n{log}\n{verdict}"));
        tell(
            "The cohort engine follows crowds. For a timeline of devices, run the point with engine = \"device\".",
        );
        return Ok(());
    }
    let names = match point.setup.ids(point.devices(), coins.clone()) {
        Some(ids) => ids.iter().map(|id| format!("ID {id}")).collect(),
        None => (1..=point.devices())
            .map(|device| format!("device {device}"))
            .collect::<Vec<_>>(),
    };
    let election = point.setup.run(
        point.devices(),
        &mut coins,
        Options {
            max_events: MAX_EVENTS,
            ..point.request.options()
        },
    );
    let mut verdict = confirm(
        simulator.row(
            trial,
            election
                .as_ref()
                .map(|election| election.trial)
                .map_err(Clone::clone),
        )?,
    )?;
    let Ok(election) = election else {
        return Ok(());
    };
    if let Some(leader) = election.leader {
        verdict += &format!(" The leader is {}.", names[leader]);
    }
    if election.events.len() >= MAX_EVENTS {
        verdict += &format!(
            " Only the first {} actions were recorded.",
            count(election.events.len() as u64)
        );
    }
    say(format!("{title}\n{}\n{verdict}", rounds(&election, &names)));
    draw(arguments, point, &election, &names, &verdict)
}

fn draw(
    arguments: &Arguments,
    point: &Point,
    election: &Election,
    names: &[String],
    verdict: &str,
) -> Result<()> {
    let folder = Folder::lock(&arguments.dir)?;
    let tag = &Ledger::checksum(point.name.as_bytes())[..6];
    let name = format!(
        "figures/trace-{}-{tag}-trial-{}",
        file_stem(point.request.algorithm.name),
        arguments.trial
    );
    let title = format!(
        "{}, trial {}",
        point
            .name
            .replace("/engine=device", "")
            .replace('/', ", ")
            .replace('=', " = "),
        arguments.trial
    );
    for (page, timeline) in (1..).zip(timelines(&title, election, names, verdict)) {
        let name = if page == 1 {
            name.clone()
        } else {
            format!("{name}-{page}")
        };
        say(folder.write_picture(&name, timeline.render())?.display());
    }
    Ok(())
}

fn verdict(row: &Row) -> String {
    let rounds = if row.rounds < 1e15 {
        row.rounds.to_string()
    } else {
        number(row.rounds)
    };
    let (outcome, mean) = (row.outcome.name(), number(row.energy_mean));
    format!(
        "Outcome {outcome}, rounds {rounds}, energy_max {}, energy_mean {mean}.",
        row.energy_max
    )
}

fn rounds(election: &Election, names: &[String]) -> String {
    let row = |events: &[Event]| {
        let list = |holds: fn(&Event) -> bool| {
            let who = || events.iter().filter(|event| holds(event));
            let numbers = who().map(|event| names[event.device].rsplit(' ').next().unwrap_or(""));
            match who().count() {
                ..=DEVICES_LISTED => numbers.collect::<Vec<_>>().join(" "),
                many => format!("{} devices", count(many as u64)),
            }
        };
        let phase: Vec<&str> = events[0]
            .labels
            .iter()
            .map(String::as_str)
            .filter(|label| !label.is_empty())
            .collect();
        vec![
            events[0].round.to_string(),
            phase.join(" > "),
            list(|event| event.action != Action::Listen),
            list(|event| event.action == Action::Listen),
            list(|event| event.feedback.is_some_and(|feedback| feedback.is_message())),
        ]
    };
    let rows: Vec<_> = election
        .events
        .chunk_by(|a, b| a.round == b.round)
        .map(row)
        .collect();
    table(&["round", "phase", "transmit", "listen", "heard"], &rows)
}
