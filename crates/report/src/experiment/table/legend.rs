//! The table that says what each series of a comparison assumes.

use elect_config::Catalogue;

use super::{FilledTable, Part};
use crate::comparison::{Field, Profile};

/// `None` beside a table of one algorithm's settings, if they are alike in all
/// that it would show.
pub(super) fn table(field: &Field<'_>, catalogue: &Catalogue, part: Part) -> Option<FilledTable> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    for series in field.ours.iter().chain(&field.rivals) {
        let mut row = vec![series.label.clone()];
        row.extend(Profile::of(series, catalogue).cells());
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    let algorithm = field.points.first()?.algorithm();
    let has_one_algorithm = field.points.iter().all(|own| own.algorithm() == algorithm);
    let are_alike = rows.iter().all(|row| row[1..] == rows[0][1..]);
    if part == Part::Claim && has_one_algorithm && are_alike {
        return None;
    }
    let mut header = vec!["series".to_owned()];
    header.extend(Profile::HEADER.map(String::from));
    Some(FilledTable {
        title: "What each assumes and promises, at the sizes that were run".into(),
        header,
        rows,
        notes: Vec::new(),
        part,
    })
}
