//! A traced election as pages of a timeline.

use elect_channel::{Action, Election, Event, Feedback};
use elect_figures::{Column, Mark, Timeline};

use super::notation::superscripted;

/// Each device is a row. More would show more of the election, but leave room
/// for fewer rounds on a screen.
const MAX_DEVICES: usize = 24;

/// Each round is a column. More would give fewer files, but taller pictures.
const COLUMNS_A_PAGE: usize = 300;

/// A long election gets its first pages and its last, which has the decision.
/// The rounds between repeat the same pattern, and take time to draw.
const MAX_PAGES: usize = 8;

/// A round's number is cut if it has more digits than this. Cut, it has nine
/// characters, so a shorter one would gain next to nothing.
const LONGEST_ROUND: usize = 10;

/// Neighbouring rounds differ in their last digits, so more of those are kept.
const LEADING_DIGITS: usize = 3;
const TRAILING_DIGITS: usize = 5;

/// The pages of `election`, with `remark` in their captions. `names` has one
/// entry for each device.
pub fn timelines(
    title: &str,
    election: &Election,
    names: &[String],
    remark: &str,
) -> Vec<Timeline> {
    let shown = devices_shown(election.leader, names.len());
    let columns: Vec<Column> = election
        .events
        .chunk_by(|a, b| a.round == b.round)
        .filter_map(|events| column(events, &shown))
        .collect();
    let mut note = format!("Rounds in which no device shown is awake are left out. {remark}");
    if shown.len() < names.len() {
        note += &format!(" {} of {} devices are shown.", shown.len(), names.len());
    }
    let mut rows: Vec<String> = shown.iter().map(|&device| names[device].clone()).collect();
    if let Some(starts) = late_starts(election) {
        note += " Rounds are on the common clock, and each device's start is in brackets.";
        for (row, &device) in rows.iter_mut().zip(&shown) {
            *row += &format!(" ({})", abbreviated(starts[device].to_string()));
        }
    }
    let has_phases = columns
        .iter()
        .any(|column| column.labels.iter().any(|label| !label.is_empty()));
    if has_phases && election.mishaps.is_some() {
        note += " Devices may be in different phases; a round has that of its topmost mark.";
    }

    let last_page = columns.len().div_ceil(COLUMNS_A_PAGE);
    let mut pages = Vec::new();
    for (number, columns) in (1..).zip(columns.chunks(COLUMNS_A_PAGE)) {
        if number >= MAX_PAGES && number != last_page {
            continue;
        }
        let mut title = title.to_owned();
        if last_page > 1 {
            title += &format!(", page {number} of {last_page}");
        }
        pages.push(Timeline {
            title: superscripted(&title),
            devices: rows.clone(),
            leader: election.leader.and_then(|leader| row_of(leader, &shown)),
            columns: columns.to_vec(),
            note: note.clone(),
        });
    }
    pages
}

/// The round in which each device's clock started, unless all did so at 0.
pub fn late_starts(election: &Election) -> Option<&[u64]> {
    let starts = &election.mishaps.as_ref()?.starts;
    starts.iter().any(|&start| start > 0).then_some(starts)
}

/// The leader and the first of the other devices, rising.
fn devices_shown(leader: Option<usize>, devices: usize) -> Vec<usize> {
    let others = (0..devices).filter(|&device| Some(device) != leader);
    let mut shown: Vec<usize> = leader.into_iter().chain(others).take(MAX_DEVICES).collect();
    shown.sort_unstable();
    shown
}

fn row_of(device: usize, shown: &[usize]) -> Option<usize> {
    shown.binary_search(&device).ok()
}

/// The column for the `events` of one round, if a device that is shown is
/// awake. The first such device gives the labels.
fn column(events: &[Event], shown: &[usize]) -> Option<Column> {
    let mut first = None;
    let mut marks = Vec::new();
    for event in events {
        if let Some(row) = row_of(event.device, shown) {
            first.get_or_insert(event);
            marks.push((row, mark(event)));
        }
    }
    let first = first?;
    Some(Column {
        round: abbreviated(first.round.to_string()),
        labels: first.labels.each_ref().map(|label| superscripted(label)),
        marks,
        is_jammed: first.jammed,
    })
}

fn abbreviated(round: String) -> String {
    if round.len() <= LONGEST_ROUND {
        return round;
    }
    let (start, end) = (
        &round[..LEADING_DIGITS],
        &round[round.len() - TRAILING_DIGITS..],
    );
    format!("{start}…{end}")
}

fn mark(event: &Event) -> Mark {
    match (event.action, event.feedback) {
        (Action::Transmit(_), _) if event.lost => Mark::TransmitLost,
        (Action::Listen, _) if event.lost => Mark::Lost,
        (Action::Transmit(_), Some(Feedback::Message(_))) => Mark::TransmitHeard,
        (Action::Transmit(_), _) => Mark::Transmit,
        (Action::Listen, Some(Feedback::Message(_))) => Mark::Heard,
        (Action::Listen, Some(Feedback::Collision)) => Mark::Collision,
        (Action::Listen, _) => Mark::Listen,
    }
}
