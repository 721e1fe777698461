//! A `[[table]]`: series side by side, or the sizes at which some overtake
//! others.

use std::cmp::Ordering;

use elect_config::Node;
use elect_maths::statistics::Z_95;
use elect_messages::Result;
use elect_verdicts::{Formula, Level, Observation, Reading, Series, source_of_times};

use super::scope::Scope;
use crate::filter::Filter;
use crate::sources::Sources;

/// A table that an experiment asks for. Each series of `filter` is a column.
pub(crate) struct TableSpec {
    title: String,
    metric: Formula,
    filter: Filter,
    /// Never empty.
    along: Vec<String>,
    /// With this, each of its series is a row, and the cells are crossovers.
    against: Option<Filter>,
    /// Whether a last column names the least of each row.
    names_least: bool,
}

/// The texts of a table, not yet escaped or aligned.
pub(crate) struct FilledTable {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The report gathers these at its end.
    pub is_crossover: bool,
}

/// A point's value of one parameter. Huge sizes can share a rank, and words
/// have none, so the setting breaks ties.
#[derive(PartialEq, PartialOrd)]
struct Coordinate {
    rank: Option<f64>,
    setting: Option<String>,
}

impl TableSpec {
    pub(super) fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node
            .fields()?
            .only(&["title", "metric", "where", "along", "against", "least"])?;
        let along = scope.parameters(&fields, "along")?;
        Ok(Self {
            title: fields.require("title", "title = \"Energy\"")?.text()?,
            metric: scope.metric(&fields)?,
            filter: scope.selection(&fields)?,
            along: along.unwrap_or_else(|| vec!["n".into()]),
            against: fields.optional("against", |node| scope.filter(node))?,
            names_least: fields.optional("least", Node::flag)?.unwrap_or(true),
        })
    }

    pub fn fill(&self, sources: &Sources<'_>) -> FilledTable {
        let builder = sources.series(&self.along, None);
        let mut points = self.filter.select(sources.points);
        let columns = builder.build(&points);
        let labels = columns.iter().map(|series| series.label.clone());
        let mut header = Vec::new();
        let mut rows = Vec::new();
        if let Some(against) = &self.against {
            header.push("against".into());
            header.extend(labels);
            let rivals = against.select(sources.points);
            for rival in builder.build(&rivals) {
                rows.push(self.crossover_row(&columns, &rival));
            }
            points.extend(rivals);
        } else {
            header.extend_from_slice(&self.along);
            header.extend(labels);
            if self.names_least {
                header.push("least".into());
            }
            for at in self.rising_levels(&columns) {
                rows.push(self.comparison_row(&columns, at));
            }
        }
        let mut title = self.title.clone();
        if let Some(source) = source_of_times(&points, &[&self.metric]) {
            title += &format!(" (mean time {source})");
        }
        FilledTable {
            title,
            header,
            rows,
            is_crossover: self.against.is_some(),
        }
    }

    fn coordinates(&self, point: &Observation) -> Vec<Coordinate> {
        self.along
            .iter()
            .map(|key| Coordinate {
                rank: point.rank(key),
                setting: point.setting(key),
            })
            .collect()
    }

    /// One point for each level that any of `series` has, rising.
    fn rising_levels<'a>(&self, series: &[Series<'a>]) -> Vec<&'a Observation> {
        let levels = series.iter().flat_map(|series| &series.levels);
        let mut points: Vec<&Observation> = levels.map(Level::first).collect();
        points.sort_by(|a, b| {
            let order = self.coordinates(a).partial_cmp(&self.coordinates(b));
            order.unwrap_or(Ordering::Equal)
        });
        points.dedup_by_key(|point| self.coordinates(point));
        points
    }

    /// The level of `series` that is that of the point `at`.
    fn level<'a>(&self, series: &'a Series<'a>, at: &Observation) -> Option<&'a Level<'a>> {
        let wanted = self.coordinates(at);
        let mut levels = series.levels.iter();
        levels.find(|level| self.coordinates(level.first()) == wanted)
    }

    /// The metric at that level.
    fn reading(&self, series: &Series<'_>, at: &Observation) -> Option<Reading> {
        self.level(series, at)?.reading(&self.metric, Z_95)
    }

    /// The level of `at`, each column's value there, and the labels of the
    /// least.
    fn comparison_row(&self, columns: &[Series<'_>], at: &Observation) -> Vec<String> {
        let mut row = Vec::new();
        for key in &self.along {
            row.push(at.setting(key).unwrap_or_default());
        }
        let mut least = f64::INFINITY;
        let mut winners = Vec::new();
        for series in columns {
            let level = self.level(series, at);
            let Some(reading) = level.and_then(|level| level.shown(&self.metric)) else {
                row.push(String::new());
                continue;
            };
            let mark = if reading.is_computed() {
                " (computed)"
            } else {
                ""
            };
            row.push(reading.text() + mark);
            if reading.value < least {
                least = reading.value;
                winners.clear();
            }
            if reading.value == least && !reading.is_infinite() {
                winners.push(series.label.as_str());
            }
        }
        if self.names_least {
            row.push(winners.join("; "));
        }
        row
    }

    fn crossover_row(&self, columns: &[Series<'_>], rival: &Series<'_>) -> Vec<String> {
        let mut row = vec![rival.label.clone()];
        for series in columns {
            row.push(self.crossover(series, rival));
        }
        row
    }

    /// The least level from which `series` is below `rival`, beyond both
    /// intervals, at every level that they share.
    fn crossover(&self, series: &Series<'_>, rival: &Series<'_>) -> String {
        let mut below_from = None;
        let mut last_not_below = None;
        for at in self.rising_levels(std::slice::from_ref(series)) {
            let (Some(ours), Some(theirs)) = (self.reading(series, at), self.reading(rival, at))
            else {
                continue;
            };
            let level = at.setting(&self.along[0]).unwrap_or_default();
            if !ours.may_be_more() && ours.high < theirs.low {
                below_from.get_or_insert(level);
            } else {
                below_from = None;
                last_not_below = Some(level);
            }
        }
        match (below_from, last_not_below) {
            (Some(from), Some(before)) => format!("from {from} (not at {before})"),
            (Some(from), None) => format!("from {from}"),
            (None, Some(last)) => format!("not by {last}"),
            (None, None) => String::new(),
        }
    }
}
