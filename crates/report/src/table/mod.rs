//! `elect table`: a summary with chosen columns and rows.
//!
//! | module | job |
//! |---|---|
//! | [`field`] | a column or formula that was asked for, and its value at a point |
//! | [`keys`] | which keys tell the rows apart, and which are held fixed |
//! | [`grid`] | the cells that people read, with the [`notes`] under them |
//! | [`paired`] | the columns and notes that a paired run adds |
//! | [`text`], [`latex`] | that grid in each format |
//! | [`csv`] | the stored values, for programs |

mod csv;
mod field;
mod grid;
mod keys;
mod latex;
mod notes;
mod paired;
#[cfg(test)]
mod tests;
mod text;

use std::cmp::Ordering;

use elect_config::Catalogue;
use elect_messages::Result;
use elect_verdicts::{Observation, by_algorithm, with_swept_constants};

use crate::columns::column_name;
use field::Field;
use grid::Grid;

/// The options of `elect table`. Texts are as typed.
#[derive(Clone, Debug, Default)]
pub struct TableRequest {
    /// Columns, metrics or formulas. With none, the format chooses.
    pub columns: Vec<String>,
    /// Likewise. Each breaks the ties of those before it.
    pub sort: Vec<String>,
    /// How it is written.
    pub format: TableFormat,
}

/// How a table is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableFormat {
    /// Aligned, for a terminal.
    #[default]
    Text,
    /// The stored values, with all their digits.
    Csv,
    /// A pipe table.
    Markdown,
    /// For the `booktabs` package.
    Latex,
}

/// A finished table.
pub struct Table {
    /// It has no final newline.
    pub text: String,
    /// What the format has no room to say.
    pub warnings: Vec<String>,
}

/// The table of `points` that `request` asks for.
pub fn custom_table(
    catalogue: &Catalogue,
    points: &[Observation],
    request: &TableRequest,
) -> Result<Table> {
    let named: Vec<String> = request
        .columns
        .iter()
        .map(|text| column_name(text))
        .collect();
    let points = with_swept_constants(points, &named);
    let mut points: Vec<&Observation> = points.iter().collect();
    let fields = Field::read_all(catalogue, &points, "--columns", &request.columns)?;
    let order = Field::read_all(catalogue, &points, "--sort", &request.sort)?;
    sort(&mut points, &order);
    let write = match request.format {
        TableFormat::Csv => return Ok(csv::write(&points, &fields)),
        TableFormat::Text => text::plain,
        TableFormat::Markdown => text::in_markdown,
        TableFormat::Latex => latex::write,
    };
    Ok(Table {
        text: write(&Grid::new(catalogue, &points, fields)),
        warnings: Vec::new(),
    })
}

/// The table that `elect run` ends with. It has no final newline. If it is
/// `ranked`, the algorithms that spend least at each n come first. On an
/// impaired channel that would reward failing early, so the order stays.
pub fn summary_table(catalogue: &Catalogue, points: &[Observation], ranked: bool) -> String {
    let points = with_swept_constants(points, &[]);
    let mut points: Vec<&Observation> = points.iter().collect();
    let is_impaired = points.iter().any(|point| point.is_impaired());
    if ranked && !is_impaired && by_algorithm(&points).len() > 1 {
        let order = ["n".into(), "energy_max".into()];
        let order = Field::read_all(catalogue, &points, "--sort", &order).unwrap_or_default();
        sort(&mut points, &order);
    }
    text::plain(&Grid::new(catalogue, &points, Vec::new()))
}

/// Ties keep the config's order.
fn sort(points: &mut Vec<&Observation>, order: &[Field]) {
    let mut ranked = Vec::new();
    for point in points.drain(..) {
        let ranks: Vec<_> = order.iter().map(|field| field.rank(point)).collect();
        ranked.push((ranks, point));
    }
    ranked.sort_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    points.extend(ranked.into_iter().map(|(_, point)| point));
}
