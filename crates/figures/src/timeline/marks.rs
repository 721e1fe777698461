//! The symbols of a timeline and their meanings.

use plotters::style::{Color, RGBColor};

use crate::page::colours::{BLUE, GREEN, INK, MUTED, VERMILION};
use crate::page::legend::Entry;
use crate::page::marker::{Marker, Shape};
use crate::{Mark, Timeline};

pub const LEADER_TINT: RGBColor = RGBColor(252, 243, 178);
/// Far darker than the stripes and the leader's row, so that it shows in grey.
pub const JAMMED_TINT: RGBColor = RGBColor(190, 190, 190);
const RADIUS: f64 = 27.0;

const MEANINGS: [(Mark, &str); 7] = [
    (Mark::Transmit, "transmits"),
    (Mark::TransmitHeard, "transmits, hears itself"),
    (Mark::Listen, "listens, hears silence"),
    (Mark::Heard, "listens, hears a message"),
    (Mark::Collision, "listens, hears a collision"),
    (Mark::Lost, "listens, the message is lost"),
    (Mark::TransmitLost, "transmits, its echo is lost"),
];

pub fn marker(mark: Mark) -> Marker {
    match mark {
        Mark::Transmit => Marker::filled(Shape::Triangle, RADIUS, VERMILION),
        Mark::TransmitHeard => Marker::filled(Shape::Star, RADIUS, GREEN),
        Mark::Listen => Marker::hollow(Shape::Circle, 0.8 * RADIUS, MUTED),
        Mark::Heard => Marker::filled(Shape::Square, RADIUS, BLUE),
        Mark::Collision => Marker::filled(Shape::Cross, RADIUS, INK),
        Mark::Lost => Marker {
            is_underlined: true,
            ..Marker::hollow(Shape::Square, 0.85 * RADIUS, BLUE)
        },
        Mark::TransmitLost => Marker {
            is_underlined: true,
            ..Marker::hollow(Shape::Triangle, 0.85 * RADIUS, VERMILION)
        },
    }
}

/// Only the marks that occur, since no channel model has them all.
pub fn legend_entries(timeline: &Timeline) -> Vec<Entry> {
    let rows = timeline.devices.len();
    let mut entries = Vec::new();
    for (wanted, meaning) in MEANINGS {
        let mut marks = timeline.columns.iter().flat_map(|column| &column.marks);
        if marks.any(|&(row, mark)| mark == wanted && row < rows) {
            entries.push(Entry {
                label: meaning.into(),
                marker: Some(marker(wanted)),
                ..Entry::default()
            });
        }
    }
    if timeline.columns.iter().any(|column| column.is_jammed) {
        entries.push(Entry {
            label: "jammed round".into(),
            tint: Some(JAMMED_TINT.to_rgba()),
            ..Entry::default()
        });
    }
    if timeline.leader.is_some_and(|row| row < rows) {
        entries.push(Entry {
            label: "leader".into(),
            tint: Some(LEADER_TINT.to_rgba()),
            ..Entry::default()
        });
    }
    entries
}
