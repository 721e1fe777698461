//! A `[[table]]`: series [side by side](side_by_side), the sizes at which some
//! [overtake](crossovers) others, how much of something each [bears](tolerance),
//! or the sleep powers at which two [break even](break_even).
//!
//! Each may come with the [settings that were picked](picks), and with a
//! [`legend`] of what each series assumes.

mod break_even;
mod crossovers;
mod legend;
mod picks;
mod side_by_side;
pub(super) mod tolerance;

use elect_config::{Fields, Node};
use elect_figures::Figure;
use elect_messages::Result;
use elect_verdicts::{Formula, Observation, source_of_times};

use super::scope::{Scope, positive_number};
use crate::charts::{joules_by_sleep, superscripted};
use crate::comparison::Selection;
use crate::sources::Sources;
pub(super) use crossovers::rough;

const KEYS: [&str; 10] = [
    "title",
    "metric",
    "where",
    "along",
    "against",
    "least",
    "limit",
    "break_even",
    "tuned_on",
    "tuned_for",
];

/// A table that an experiment asks for.
pub(crate) struct TableSpec {
    title: String,
    selection: Selection,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    /// A last column may name the least of each row.
    SideBySide {
        names_least: bool,
    },
    Crossovers,
    Tolerance {
        limit: f64,
    },
    BreakEven,
}

impl Kind {
    fn parse(fields: &Fields<'_>, selection: &Selection, scope: &Scope<'_>) -> Result<Self> {
        let names_least = fields.optional("least", Node::flag)?.unwrap_or(true);
        if let Some(node) = fields.get("limit") {
            refuse_beside("limit", fields, &["against", "least", "break_even"])?;
            if !matches!(selection.axis().0, [key] if key != "n") {
                return Err(node.error("give `along` one key other than n, such as \"loss\""));
            }
            let limit = positive_number(&node)?;
            return Ok(Self::Tolerance { limit });
        }
        if let Some(node) = fields.get("break_even")
            && node.flag()?
        {
            refuse_beside("break_even", fields, &["against", "least", "metric"])?;
            let points = scope.selection(fields)?.select(scope.points);
            if let Some(point) = points.iter().find(|point| point.rank("sleep_mw").is_none()) {
                let name = point.name();
                return Err(node.error(format!(
                    "{name} has no `radio`; give it one, or leave it out with `where`"
                )));
            }
            return Ok(Self::BreakEven);
        }
        if selection.has_rivals() {
            return Ok(Self::Crossovers);
        }
        Ok(Self::SideBySide { names_least })
    }
}

fn refuse_beside(key: &str, fields: &Fields<'_>, others: &[&str]) -> Result<()> {
    match others.iter().find_map(|other| fields.get(other)) {
        Some(node) => Err(node.error(format!(
            "a table with `{key}` does not take this key; remove it"
        ))),
        None => Ok(()),
    }
}

/// The texts of a table, not yet escaped or aligned.
#[derive(PartialEq)]
pub(crate) struct FilledTable {
    /// Empty if it goes on from the table before.
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Paragraphs to go under it.
    pub notes: Vec<String>,
    pub part: Part,
}

/// Where on the claim's page a table goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Claim,
    TunedSettings,
    Crossovers,
}

impl TableSpec {
    pub(super) fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node.fields()?.only(&KEYS)?;
        let selection = Selection::parse(&fields, "against", scope)?;
        Ok(Self {
            title: fields.require("title", "title = \"Energy\"")?.text()?,
            kind: Kind::parse(&fields, &selection, scope)?,
            selection,
        })
    }

    /// The figure that goes with it, if its kind has one, and the title.
    pub fn figure(&self, sources: &Sources<'_>) -> Option<(&str, Figure)> {
        let Kind::BreakEven = self.kind else {
            return None;
        };
        let field = self.selection.field(sources);
        if field.points.is_empty() {
            return None;
        }
        let mut figure = joules_by_sleep(sources.catalogue, &self.selection, &field);
        figure.title = superscripted(&self.title);
        Some((&self.title, figure))
    }

    /// The tables of all `specs`. Picks and legends that several share are
    /// given once.
    pub fn fill_all(specs: &[Self], sources: &Sources<'_>) -> Vec<FilledTable> {
        let mut tables = Vec::new();
        for spec in specs {
            spec.fill(sources, &mut tables);
        }
        tables
    }

    fn fill(&self, sources: &Sources<'_>, tables: &mut Vec<FilledTable>) {
        let field = self.selection.field(sources);
        // A quick run may have none of its points.
        if field.points.is_empty() && field.tuned.is_none() {
            return;
        }
        let selection = &self.selection;
        let mut own = match self.kind {
            Kind::SideBySide { names_least } => {
                vec![side_by_side::table(selection, &field, names_least)]
            }
            Kind::Crossovers => crossovers::tables(selection, &field, sources.catalogue),
            Kind::Tolerance { limit } => vec![tolerance::table(selection, &field, sources, limit)],
            Kind::BreakEven => vec![break_even::table(selection, &field)],
        };
        let (part, last) = (own[0].part, own.len() - 1);
        own[0].title = with_source(&self.title, &field.points, &self.selection.metric);
        if let Some(tuned) = &field.tuned {
            own[last].notes.extend(picks::notes(tuned));
            if !tuned.picks.is_empty() {
                push_once(tables, picks::table(tuned));
            }
        }
        tables.extend(own);
        // A table of tolerances has a series for each n, which the legend would
        // repeat.
        if !matches!(self.kind, Kind::Tolerance { .. })
            && let Some(legend) = legend::table(&field, sources.catalogue, part)
        {
            push_once(tables, legend);
        }
    }
}

fn push_once(tables: &mut Vec<FilledTable>, table: FilledTable) {
    if !tables.contains(&table) {
        tables.push(table);
    }
}

/// `text`, saying where the mean times in `metric` come from, if it has any.
fn with_source(text: &str, points: &[&Observation], metric: &Formula) -> String {
    match source_of_times(points, &[metric]) {
        Some(source) => format!("{text} (mean time {source})"),
        None => text.into(),
    }
}
