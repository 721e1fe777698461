//! The summary as CSV: the stored values, under their own names.

use std::collections::BTreeSet;

use elect_messages::excerpt;
use elect_tables::Cell;
use elect_tables::point::NAME;
use elect_tables::summary::{ROUNDS_EXPECTED, ROUNDS_EXPECTED_HIGH, ROUNDS_EXPECTED_LOW};
use elect_tables::trials::{is_metric, names};
use elect_verdicts::{Formula, Observation, Reading};

use super::Table;
use super::field::{Field, is_size};
use crate::columns::has_column;

/// A bare metric stands for these columns. The last is all that is known once
/// a trial is censored.
const OF_A_MEAN: [&str; 4] = ["_mean", "_ci_low", "_ci_high", "_mean_at_least"];

/// A spreadsheet runs a cell that begins with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Before a cell, this keeps it text.
const GUARD: char = '\'';

/// A spreadsheet rounds a number to this many digits.
const SPREADSHEET_DIGITS: usize = 15;

/// With no `fields`, it has all the columns.
pub(super) fn write(points: &[&Observation], fields: &[Field]) -> Table {
    let mut cautions = Cautions::default();
    let mut columns = Vec::new();
    for (name, cells) in columns_of(points, fields) {
        let holds_sizes = points.first().is_some_and(|first| is_size(first, &name));
        let mut texts = vec![cautions.guarded(&name, &name)];
        for cell in &cells {
            texts.push(cautions.written(&name, cell, holds_sizes));
        }
        columns.push(texts);
    }
    let mut text = String::new();
    for row in 0..=points.len() {
        let cells: Vec<&str> = columns.iter().map(|texts| texts[row].as_str()).collect();
        text += &line(&cells);
    }
    text.pop();
    Table {
        text,
        warnings: cautions.warnings(),
    }
}

/// With its newline, and quoted as in RFC 4180.
fn line(cells: &[&str]) -> String {
    // At worst every byte is doubled, and each cell gains quotes and a comma.
    let mut bytes = vec![0; cells.iter().map(|cell| 2 * cell.len() + 3).sum()];
    let mut writer = csv_core::Writer::new();
    let mut end = 0;
    for (at, cell) in cells.iter().enumerate() {
        if at > 0 {
            end += writer.delimiter(&mut bytes[end..]).1;
        }
        end += writer.field(cell.as_bytes(), &mut bytes[end..]).2;
    }
    end += writer.terminator(&mut bytes[end..]).1;
    String::from_utf8_lossy(&bytes[..end]).into_owned()
}

fn columns_of(points: &[&Observation], fields: &[Field]) -> Vec<(String, Vec<Cell>)> {
    let stored = |name: String| {
        let cells = points
            .iter()
            .map(|point| point.record().cell(&name).cloned());
        let cells = cells.map(|cell| cell.unwrap_or(Cell::Text(None))).collect();
        (name, cells)
    };
    if fields.is_empty() {
        return match points.first() {
            Some(first) => first
                .record()
                .names()
                .map(String::from)
                .map(stored)
                .collect(),
            None => vec![stored(NAME.into())],
        };
    }
    let mut columns = Vec::new();
    for field in fields {
        match field.formula.as_column() {
            Some(column) => columns.extend(stored_as(points, column).into_iter().map(stored)),
            None => columns.extend(evaluated(points, &field.formula)),
        }
    }
    let mut seen = BTreeSet::new();
    columns.retain(|(name, _)| seen.insert(name.clone()));
    columns
}

/// The columns of the summary that `column` stands for.
fn stored_as(points: &[&Observation], column: &str) -> Vec<String> {
    if !is_metric(column) {
        return vec![column.into()];
    }
    let mut columns = Vec::new();
    if column == names::rounds && has_column(points, ROUNDS_EXPECTED) {
        columns
            .extend([ROUNDS_EXPECTED, ROUNDS_EXPECTED_LOW, ROUNDS_EXPECTED_HIGH].map(String::from));
    }
    columns.extend(OF_A_MEAN.map(|ending| format!("{column}{ending}")));
    columns
}

/// The value of `formula`, which is null where it is only a bound, and the ends
/// of its interval, which are null where it is open.
fn evaluated(points: &[&Observation], formula: &Formula) -> [(String, Vec<Cell>); 3] {
    let mut columns = ["", " low", " high"].map(|end| (format!("{formula}{end}"), Vec::new()));
    for point in points {
        let values = Reading::shown(point, formula).map_or([None; 3], |reading| {
            [
                (!reading.is_partly_known()).then_some(reading.value),
                (!reading.may_be_less() && reading.low > f64::NEG_INFINITY).then_some(reading.low),
                (!reading.may_be_more()).then_some(reading.high),
            ]
        });
        for ((_, cells), value) in columns.iter_mut().zip(values) {
            cells.push(Cell::Real(value));
        }
    }
    columns
}

/// The columns in which a spreadsheet and a program would read different things.
#[derive(Default)]
struct Cautions {
    guarded: BTreeSet<String>,
    too_long: BTreeSet<String>,
}

impl Cautions {
    fn written(&mut self, column: &str, cell: &Cell, holds_sizes: bool) -> String {
        match cell {
            Cell::Text(Some(size)) if holds_sizes && !starts_a_formula(size) => {
                self.whole(column, size.clone())
            }
            Cell::Text(Some(text)) => self.guarded(column, text),
            Cell::Int(Some(whole)) => self.whole(column, whole.to_string()),
            // This form reads back as the same float, and never as an integer.
            Cell::Real(Some(real)) => format!("{real:?}"),
            Cell::Flag(Some(flag)) => flag.to_string(),
            _ => String::new(),
        }
    }

    /// A whole number keeps all its digits, and no guard spoils it for programs.
    fn whole(&mut self, column: &str, text: String) -> String {
        if text.len() > SPREADSHEET_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.too_long.insert(excerpt(column));
        }
        text
    }

    fn guarded(&mut self, column: &str, text: &str) -> String {
        // Guarding a guard too lets a reader undo them all.
        if starts_a_formula(text) || text.starts_with(GUARD) || looks_like_a_number(text) {
            self.guarded.insert(excerpt(column));
            return format!("{GUARD}{text}");
        }
        text.into()
    }

    fn warnings(self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.guarded.is_empty() {
            warnings.push(format!(
                "a spreadsheet would take some text for a formula or a number, so it has a \
                 {GUARD} before it, in: {}",
                Vec::from_iter(self.guarded).join(", ")
            ));
        }
        if !self.too_long.is_empty() {
            warnings.push(format!(
                "a spreadsheet rounds whole numbers of over {SPREADSHEET_DIGITS} digits; there, \
                 import these columns as text: {}",
                Vec::from_iter(self.too_long).join(", ")
            ));
        }
        warnings
    }
}

fn starts_a_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '\n'])
        .starts_with(FORMULA_STARTS)
}

/// Such as the word `1e5`, the date `1-2`, or the IDs `100,200`. The IDs
/// `100,20` are safe: three digits must follow a comma between thousands.
fn looks_like_a_number(text: &str) -> bool {
    let has_digits = text.contains(|c: char| c.is_ascii_digit());
    let has_a_word = text.contains(|c: char| c.is_alphabetic() && !"eE".contains(c));
    has_digits && !has_a_word && text.split(',').skip(1).all(|group| group.len() >= 3)
}
