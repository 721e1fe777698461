//! A traced trial in words: the table of its rounds, and how it ended.

use elect_channel::{Action, Election, Event, Mishaps, Outcome};
use elect_config::Request;
use elect_messages::{count, counted, number, table};
use elect_tables::Row;

/// More devices than this would not fit a cell, and are only counted.
const DEVICES_LISTED: usize = 8;

/// A line for each round in which any device is awake.
pub(super) fn table_of_rounds(request: &Request, election: &Election, names: &[String]) -> String {
    let (has_loss, has_jamming) = (
        request.impairments.loss > 0.0,
        request.impairments.jamming > 0.0,
    );
    let mut header = vec!["round", "phase", "transmit", "listen", "heard"];
    header.extend(has_loss.then_some("lost"));
    header.extend(has_jamming.then_some("channel"));
    let mut rows = Vec::new();
    for events in election.events.chunk_by(|a, b| a.round == b.round) {
        let mut phase = events[0].labels.to_vec();
        phase.retain(|label| !label.is_empty());
        let mut row = vec![
            events[0].round.to_string(),
            phase.join(" > "),
            devices_that(events, names, |event| event.action != Action::Listen),
            devices_that(events, names, |event| event.action == Action::Listen),
            devices_that(events, names, |event| {
                event.feedback.is_some_and(|heard| heard.is_message())
            }),
        ];
        if has_loss {
            row.push(devices_that(events, names, |event| event.lost));
        }
        if has_jamming {
            row.push(if events[0].jammed { "jammed" } else { "" }.into());
        }
        rows.push(row);
    }
    table(&header, &rows)
}

/// The numbers of the devices whose event is one that they `did`.
fn devices_that(events: &[Event], names: &[String], did: fn(&Event) -> bool) -> String {
    let mut numbers = Vec::new();
    for event in events.iter().filter(|event| did(event)) {
        numbers.extend(names[event.device].rsplit(' ').next());
    }
    if numbers.len() <= DEVICES_LISTED {
        numbers.join(" ")
    } else {
        format!("{} devices", count(numbers.len() as u64))
    }
}

/// The outcome and the measurements.
pub(super) fn ending_of(row: &Row) -> String {
    // All the digits, for as long as a float has them.
    let rounds = if row.rounds < 1e15 {
        row.rounds.to_string()
    } else {
        number(row.rounds)
    };
    let mut text = format!(
        "Outcome {}, rounds {rounds}, energy_max {}, energy_mean {}",
        row.outcome.name(),
        row.energy_max,
        number(row.energy_mean)
    );
    if let Some(millijoules) = row.millijoules_max {
        text += &format!(", millijoules_max {}", number(millijoules));
    }
    text + "."
}

/// The sentences on what went wrong on an impaired channel, if anything did.
pub(super) fn on_mishaps(request: &Request, election: &Election, names: &[String]) -> Vec<String> {
    let (trial, mut sentences) = (&election.trial, Vec::new());
    let Some(mishaps) = &election.mishaps else {
        return sentences;
    };
    let mut when = "";
    if trial.outcome == Outcome::Censored {
        sentences.push(why_cut_off(request, election, mishaps));
        when = " by then";
    }
    match (trial.leaders, mishaps.uninformed) {
        (0, _) => sentences.push(format!("No device ended as leader{when}.")),
        (2.., _) => sentences.push(format!(
            "{} devices ended as leader{when}.",
            count(trial.leaders)
        )),
        (_, Some(uninformed @ 1..)) => sentences.push(format!(
            "{} did not hear the leader's last transmission.",
            counted(uninformed, "device")
        )),
        _ if trial.outcome == Outcome::Failed && mishaps.crashed == 0 => sentences.push(
            "No device missed the leader's last transmission, but the trial did not end with its \
             announcement."
                .into(),
        ),
        _ => {}
    }
    if let Some((device, what)) = &mishaps.first_crash {
        sentences.push(format!(
            "{} crashed, beginning with {} ({}).",
            counted(mishaps.crashed, "device"),
            names[*device],
            what.replace(char::is_control, " ")
        ));
    }
    sentences
}

fn why_cut_off(request: &Request, election: &Election, mishaps: &Mishaps) -> String {
    if mishaps.reached_energy_limit {
        format!(
            "It was cut off when a device needed more than {} units of energy; give `max_rounds` \
             to limit the time instead.",
            count(election.trial.energy_max)
        )
    } else if request.max_rounds == Some(election.trial.rounds) {
        "It was cut off at `max_rounds`.".into()
    } else {
        "It was cut off at the last round that the protocol can number.".into()
    }
}

/// A sentence with the devices' `starts`, or if they are many with their range.
pub(super) fn on_starts(starts: &[u64], names: &[String]) -> String {
    let mut own = Vec::new();
    if starts.len() <= DEVICES_LISTED {
        for (name, start) in names.iter().zip(starts) {
            own.push(format!("{name} starts at {start}"));
        }
    } else if let (Some(first), Some(last)) = (starts.iter().min(), starts.iter().max()) {
        own.push(format!("the devices start from {first} to {last}"));
    }
    format!("Rounds are on the common clock, where {}.", own.join(", "))
}
