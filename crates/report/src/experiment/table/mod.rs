//! A `[[table]]`: series [side by side](side_by_side), or the sizes at which
//! some [overtake](crossovers) others.
//!
//! Either may come with the [settings that were picked](picks), and with a
//! [`legend`] of what each series assumes.

mod crossovers;
mod legend;
mod picks;
mod side_by_side;

use elect_config::Node;
use elect_messages::Result;
use elect_verdicts::{Formula, Observation, source_of_times};

use super::scope::Scope;
use crate::comparison::Selection;
use crate::sources::Sources;

const KEYS: [&str; 8] = [
    "title",
    "metric",
    "where",
    "along",
    "against",
    "least",
    "tuned_on",
    "tuned_for",
];

/// A table that an experiment asks for.
pub(crate) struct TableSpec {
    title: String,
    selection: Selection,
    /// Whether a last column names the least of each row.
    names_least: bool,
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

/// Where in the report a table goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Claim,
    TunedSettings,
    Crossovers,
}

impl TableSpec {
    pub(super) fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node.fields()?.only(&KEYS)?;
        Ok(Self {
            title: fields.require("title", "title = \"Energy\"")?.text()?,
            selection: Selection::parse(&fields, "against", scope)?,
            names_least: fields.optional("least", Node::flag)?.unwrap_or(true),
        })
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
        let mut own = if self.selection.has_rivals() {
            crossovers::tables(&self.selection, &field, sources.catalogue)
        } else {
            let table = side_by_side::table(&self.selection, &field, self.names_least);
            vec![table]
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
        if let Some(legend) = legend::table(&field, sources.catalogue, part) {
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
