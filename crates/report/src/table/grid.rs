//! The cells of a table for people, whatever its format.

use elect_config::Catalogue;
use elect_tables::point::{ALGORITHM, NAME};
use elect_tables::summary::{FAILURE_PROBABILITY, TRIALS};
use elect_tables::trials::names;
use elect_verdicts::rules::lead::may_never_halt;
use elect_verdicts::{Formula, Observation, source_of_times};

use super::field::Field;
use super::keys::Keys;
use super::{notes, paired};
use crate::charts::told_at;

/// Stands for a null. An empty cell would be overlooked.
pub(super) const NULL: &str = "–";

/// The counts without which no mean should be cited.
const COUNTS: [&str; 3] = [TRIALS, "failed", "censored"];

/// The same on an impaired channel, where it matters how a trial failed.
const IMPAIRED_COUNTS: [&str; 7] = [
    TRIALS,
    "failed",
    "no_leader",
    "several_leaders",
    "unheard_leader",
    "crashes",
    "censored",
];

/// These may never halt, also where the summary has nothing computed to say so.
pub(super) const MONTE_CARLO: [&str; 3] = [
    "monte-carlo-sweep",
    "monte-carlo-log-star",
    "monte-carlo-log-log-star",
];

/// Plain text, which each format has yet to escape.
#[derive(Default)]
pub(super) struct Grid {
    pub columns: Vec<Column>,
    /// Whole sentences.
    pub notes: Vec<String>,
}

pub(super) struct Column {
    pub heading: String,
    /// One for each row.
    pub cells: Vec<String>,
    pub is_number: bool,
}

impl Grid {
    /// With no `fields`, it chooses the usual ones.
    pub fn new(catalogue: &Catalogue, points: &[&Observation], mut fields: Vec<Field>) -> Self {
        let mut grid = Self::default();
        let Some(first) = points.first() else {
            grid.notes.push("There are no points.".into());
            return grid;
        };
        if fields.is_empty() {
            fields = usual_fields(points);
        }
        let mut keys = Keys::of(points);
        let measured_from = add_keys(&mut fields, &keys.varying, first);
        keys.fixed.retain(|fixed| !has_field(&fields, fixed.key));
        for field in &fields {
            grid.columns.push(Column::of(field, points));
        }
        grid.columns.extend(sources_of_times(&fields, points));

        let conditions = conditions(catalogue, points);
        let mut shared_conditions = conditions[0].clone();
        if conditions.iter().any(|own| *own != shared_conditions) {
            shared_conditions.clear();
            let column = Column::of_words("conditions", conditions);
            grid.columns.insert(measured_from, column);
        }
        grid.notes = notes::on_what_is_fixed(points, &fields, keys.fixed, &shared_conditions);
        grid.notes.extend(notes::on_impairments(points, &fields));
        grid.notes.extend(notes::on_values(points, &fields));
        grid.notes.extend(paired::notes(points, &fields));
        grid.notes.extend(notes::on_signs(&grid.columns));
        grid
    }

    /// The number of rows under the headings.
    pub fn height(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }
}

impl Column {
    fn of(field: &Field, points: &[&Observation]) -> Self {
        let shown = points.iter().map(|point| field.shown(point));
        Self {
            heading: field.heading(),
            cells: shown.map(|cell| cell.unwrap_or(NULL.into())).collect(),
            is_number: field.is_number(points[0]),
        }
    }

    fn of_words(heading: &str, cells: Vec<String>) -> Self {
        Self {
            heading: heading.into(),
            cells,
            is_number: false,
        }
    }

    /// That of its widest cell or its heading, in letters.
    pub fn width(&self) -> usize {
        let texts = self.cells.iter().chain([&self.heading]);
        texts.map(|text| text.chars().count()).max().unwrap_or(0)
    }
}

/// The counts that a table of `points` gives, in a column or in a note.
pub(super) fn counts(points: &[&Observation]) -> &'static [&'static str] {
    if points.iter().any(|point| point.is_impaired()) {
        &IMPAIRED_COUNTS
    } else {
        &COUNTS
    }
}

fn usual_fields(points: &[&Observation]) -> Vec<Field> {
    let mut columns = Vec::new();
    if points.iter().any(|point| point.is_impaired()) {
        columns.push("failure_rate");
    }
    for &column in counts(points) {
        let unremarkable = if column == TRIALS {
            points[0].trials()
        } else {
            0
        };
        if points
            .iter()
            .any(|point| point.count(column) != unremarkable)
        {
            columns.push(column);
        }
    }
    columns.push(names::energy_max);
    if points.iter().any(|point| point.has_radio()) {
        columns.push(names::millijoules_max);
    }
    columns.push(names::rounds);
    let may_fail = |point: &&Observation| point.record().real(FAILURE_PROBABILITY) > Some(0.0);
    if points.iter().any(may_fail) {
        columns.push(FAILURE_PROBABILITY);
    }
    columns.extend(paired::usual_columns(points));
    columns.into_iter().map(Field::column).collect()
}

pub(super) fn has_field(fields: &[Field], column: &str) -> bool {
    fields.iter().any(|field| field.name() == column)
}

/// Adds the `varying` keys that `fields` lack, after any keys that they begin
/// with. Gives the place that follows them.
fn add_keys(fields: &mut Vec<Field>, varying: &[&str], first: &Observation) -> usize {
    let names_the_row = |field: &&Field| field.name() == NAME || first.is_key(&field.name());
    let mut place = fields.iter().take_while(names_the_row).count();
    if has_field(fields, NAME) {
        return place;
    }
    // A lone row needs a name too.
    let keys = if varying.is_empty() {
        &[ALGORITHM, "n"]
    } else {
        varying
    };
    for key in keys {
        if !has_field(fields, key) {
            fields.insert(place, Field::column(key));
            place += 1;
        }
    }
    place
}

/// For each point, what its devices are told and whether it may never halt.
fn conditions(catalogue: &Catalogue, points: &[&Observation]) -> Vec<String> {
    let algorithms = catalogue.algorithms();
    let mut cells = Vec::new();
    for &point in points {
        let mut parts = told_at(catalogue, &[point]);
        if !algorithms.iter().any(|own| own.name == point.algorithm()) {
            parts.push("algorithm not in this program".into());
        }
        if may_never_halt(point) || MONTE_CARLO.contains(&point.algorithm()) {
            parts.push("may never halt".into());
        }
        cells.push(parts.join("; "));
    }
    cells
}

/// Says of each mean time whether it is computed, if only some are.
fn sources_of_times(fields: &[Field], points: &[&Observation]) -> Option<Column> {
    if !fields
        .iter()
        .any(|field| field.formula.reads(names::rounds))
    {
        return None;
    }
    let rounds = Formula::column(names::rounds);
    let mut cells = Vec::new();
    for &point in points {
        cells.push(match source_of_times(&[point], &[&rounds]) {
            Some(source) if source.starts_with("computed") => "computed".to_owned(),
            _ => "sampled".to_owned(),
        });
    }
    let is_mixed = cells.iter().any(|cell| *cell != cells[0]);
    is_mixed.then(|| Column::of_words("time is", cells))
}
