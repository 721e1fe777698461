//! Runs of columns that share a phase label, and the room their labels need.

use std::ops::Range;

use crate::Column;
use crate::page::text::Text;

pub const LEVELS: usize = 3;
/// The free space around a label, both sides together.
pub const PADDING: f64 = 36.0;
const SIZE: f64 = 69.0;
const MOST_LINES: usize = 3;
const LONGEST_TURNED_LINE: f64 = 660.0;
const WIDEST: f64 = 1800.0;

/// A band ends where its own label or an outer one changes.
pub fn runs(columns: &[Column], level: usize) -> impl Iterator<Item = Range<usize>> {
    let runs = columns.chunk_by(move |a, b| a.labels[..=level] == b.labels[..=level]);
    runs.scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    })
}

/// The width of a band that just holds `label`, upright on a line or two, or turned.
pub fn least_width(label: &str, turned: bool) -> f64 {
    if label.trim().is_empty() {
        return 0.0;
    }
    let one_line = Text::new(label, SIZE).width;
    let upright = if one_line <= 6.0 * SIZE {
        one_line + 0.01
    } else {
        Text::longest_word(label, SIZE)
            .max(0.6 * one_line)
            .min(WIDEST)
    };
    if turned {
        (upright + PADDING).min(turned_text(label).height + 12.0)
    } else {
        upright + PADDING
    }
}

/// The label as it is set in a band of `width`, and whether it is turned.
pub fn set(label: &str, width: f64) -> (Text, bool) {
    // The tolerance covers rounding in the sum of the columns' widths.
    if width + 0.001 >= least_width(label, false) {
        (
            Text::fitted(label, SIZE, width - PADDING, MOST_LINES),
            false,
        )
    } else {
        (turned_text(label), true)
    }
}

fn turned_text(label: &str) -> Text {
    Text::fitted(label, SIZE, LONGEST_TURNED_LINE, MOST_LINES)
}
