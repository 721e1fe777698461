//! A grid in aligned columns, for a terminal or as Markdown.

use elect_messages::markdown;

use super::grid::{Column, Grid};

/// Notes are wrapped to what a usual table fits in.
const LINE_WIDTH: usize = 120;

/// One very long cell must not push the rest of every row off the screen.
const WIDEST_COLUMN: usize = 120;

pub(super) fn plain(grid: &Grid) -> String {
    let mut lines = Vec::new();
    for row in padded_rows(&grid.columns) {
        lines.push(row.join("  ").trim_end().to_owned());
    }
    if !lines.is_empty() {
        lines.push(String::new());
    }
    lines.extend(grid.notes.iter().map(|note| wrapped(note)));
    lines.join("\n").trim_end().to_owned()
}

pub(super) fn in_markdown(grid: &Grid) -> String {
    let mut columns = Vec::new();
    for column in &grid.columns {
        let rule = if column.is_number { "---:" } else { ":---" };
        let mut cells = vec![rule.to_owned()];
        cells.extend(column.cells.iter().map(|cell| markdown(cell)));
        columns.push(Column {
            heading: markdown(&column.heading),
            cells,
            is_number: column.is_number,
        });
    }
    let mut text = String::new();
    for row in padded_rows(&columns) {
        text += &format!("| {} |\n", row.join(" | "));
    }
    for note in &grid.notes {
        text += &format!("\n{}\n", markdown(note));
    }
    text.trim().to_owned()
}

/// The headings, and then each row.
fn padded_rows(columns: &[Column]) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for column in columns {
        let width = column.width().min(WIDEST_COLUMN);
        rows.resize(1 + column.cells.len(), Vec::new());
        let texts = [&column.heading].into_iter().chain(&column.cells);
        for (row, text) in rows.iter_mut().zip(texts) {
            row.push(if column.is_number {
                format!("{text:>width$}")
            } else {
                format!("{text:<width$}")
            });
        }
    }
    rows
}

/// Breaks lines only after a comma, a colon or the like, so that a key stays
/// beside its value.
fn wrapped(note: &str) -> String {
    let mut phrases = vec![String::new()];
    for word in note.split_inclusive(' ') {
        let last = phrases.len() - 1;
        phrases[last] += word;
        if word.trim_end().ends_with([',', '.', ':', ';']) {
            phrases.push(String::new());
        }
    }
    let mut text = String::new();
    let mut filled = 0;
    for phrase in phrases {
        if filled > 0 && filled + phrase.trim_end().chars().count() > LINE_WIDTH {
            text = text.trim_end().to_owned() + "\n";
            filled = 0;
        }
        filled += phrase.chars().count();
        text += &phrase;
    }
    text
}
