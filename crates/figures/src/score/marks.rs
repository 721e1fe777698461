//! The symbols of a timeline and their meanings.

use plotters::style::RGBColor;

use crate::draw::legend::Entry;
use crate::draw::marker::Marker;
use crate::draw::shape::{BLUE, Colour, GREEN, INK, MUTED, Rect, Shape, VERMILION, Xy};
use crate::{Mark, Timeline};

pub const LEADER_TINT: Colour = RGBColor(252, 243, 178);
pub const SAMPLE_WIDTH: f64 = 32.0;
const RADIUS: f64 = 9.0;

const MEANINGS: [(Mark, &str); 5] = [
    (Mark::Transmit, "transmits"),
    (Mark::TransmitHeard, "transmits, hears itself"),
    (Mark::Listen, "listens, hears silence"),
    (Mark::Heard, "listens, hears a message"),
    (Mark::Collision, "listens, hears a collision"),
];

pub fn shapes(mark: Mark, at: Xy) -> Vec<Shape> {
    match mark {
        // A triangle's centroid lies below the middle of its height.
        Mark::Transmit => vec![Marker::Triangle.filled((at.0, at.1 + 3.0), RADIUS, VERMILION)],
        Mark::TransmitHeard => vec![Marker::Star.filled((at.0, at.1 + 1.0), RADIUS, GREEN)],
        Mark::Listen => Marker::Circle.hollow(at, 0.8 * RADIUS, MUTED),
        Mark::Heard => vec![Marker::Square.filled(at, RADIUS, BLUE)],
        Mark::Collision => vec![Marker::Cross.filled(at, RADIUS, INK)],
    }
}

/// Only the marks that occur, since no channel model has all five.
pub fn legend_entries(timeline: &Timeline) -> Vec<Entry> {
    let has_row = |row: usize| row < timeline.devices.len();
    let occurs = |wanted: Mark| {
        let mut marks = timeline.columns.iter().flat_map(|column| &column.marks);
        marks.any(|&(row, mark)| mark == wanted && has_row(row))
    };
    let mut entries: Vec<_> = MEANINGS
        .into_iter()
        .filter(|&(mark, _)| occurs(mark))
        .map(|(mark, meaning)| Entry {
            label: meaning.into(),
            sample: shapes(mark, (0.0, 0.0)),
        })
        .collect();
    if timeline.leader.is_some_and(has_row) {
        let half = SAMPLE_WIDTH / 2.0;
        let swatch = Rect {
            left: -half,
            top: -12.0,
            right: half,
            bottom: 12.0,
        };
        entries.push(Entry {
            label: "leader".into(),
            sample: vec![swatch.filled(LEADER_TINT)],
        });
    }
    entries
}
