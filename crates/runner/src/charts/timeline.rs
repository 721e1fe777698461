//! A traced election as pages of a timeline.

use elect_channel::{Action, Election, Event, Feedback};
use elect_figures::{Column, Mark, Timeline};

use crate::analysis::superscripted;

const MAX_DEVICES: usize = 24;
const COLUMNS_A_PAGE: usize = 300;
const MAX_PAGES: usize = 8;

/// `names` has one entry for each device.
pub(crate) fn timelines(
    title: &str,
    election: &Election,
    names: &[String],
    remark: &str,
) -> Vec<Timeline> {
    let others = (0..names.len()).filter(|&device| Some(device) != election.leader);
    let mut shown: Vec<usize> = election
        .leader
        .into_iter()
        .chain(others)
        .take(MAX_DEVICES)
        .collect();
    shown.sort_unstable();
    let column = |events: &[Event]| {
        let marked: Vec<(usize, &Event)> = events
            .iter()
            .filter_map(|event| Some((shown.binary_search(&event.device).ok()?, event)))
            .collect();
        Some(Column {
            round: abbreviated(events[0].round.to_string()),
            labels: marked
                .first()?
                .1
                .labels
                .each_ref()
                .map(|label| superscripted(label)),
            marks: marked
                .into_iter()
                .map(|(row, event)| (row, mark(event)))
                .collect(),
        })
    };
    let columns: Vec<Column> = election
        .events
        .chunk_by(|a, b| a.round == b.round)
        .filter_map(column)
        .collect();
    let pages = columns.len().div_ceil(COLUMNS_A_PAGE);
    let mut note = format!("Rounds in which no device shown is awake are left out. {remark}");
    if shown.len() < names.len() {
        note += &format!(" {} of {} devices are shown.", shown.len(), names.len());
    }
    let page = |(number, columns): (usize, &[Column])| Timeline {
        title: superscripted(&if pages > 1 {
            format!("{title}, page {number} of {pages}")
        } else {
            title.into()
        }),
        devices: shown.iter().map(|&device| names[device].clone()).collect(),
        leader: election
            .leader
            .and_then(|leader| shown.binary_search(&leader).ok()),
        columns: columns.to_vec(),
        note: note.clone(),
    };
    let is_drawn = |(number, _): &(usize, &[Column])| *number < MAX_PAGES || *number == pages;
    (1..)
        .zip(columns.chunks(COLUMNS_A_PAGE))
        .filter(is_drawn)
        .map(page)
        .collect()
}

/// Neighbouring rounds differ in their last digits, so those are kept.
fn abbreviated(round: String) -> String {
    if round.len() <= 10 {
        round
    } else {
        format!("{}…{}", &round[..3], &round[round.len() - 5..])
    }
}

fn mark(event: &Event) -> Mark {
    match (event.action, event.feedback) {
        (Action::Transmit(_), Some(Feedback::Message(_))) => Mark::TransmitHeard,
        (Action::Transmit(_), _) => Mark::Transmit,
        (Action::Listen, Some(Feedback::Message(_))) => Mark::Heard,
        (Action::Listen, Some(Feedback::Collision)) => Mark::Collision,
        (Action::Listen, _) => Mark::Listen,
    }
}
