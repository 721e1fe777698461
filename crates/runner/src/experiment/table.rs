//! A `[[table]]`: series side by side, or the sizes at which some overtake others.

use super::Scope;
use crate::analysis::{Filter, Formula, Grouping, Observation, Reading, Series};
use crate::charts::Sources;
use crate::document::Node;
use crate::error::Result;
use crate::summary::Z_95;
use crate::text::number;

pub(crate) struct TableSpec {
    title: String,
    metric: Formula,
    filter: Filter,
    along: Vec<String>,
    against: Option<Filter>,
}

pub(crate) struct Table {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub is_crossover: bool,
}

impl TableSpec {
    pub fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node
            .fields()?
            .only(&["title", "metric", "where", "along", "against"])?;
        let along = fields.each("along", |node| scope.parameter(node))?;
        Ok(Self {
            title: fields.require("title", "title = \"Energy\"")?.text()?,
            metric: fields
                .optional("metric", |node| scope.formula(node))?
                .unwrap_or_else(|| Formula::column("energy_max")),
            filter: scope.filter(&fields, "where")?,
            along: if along.is_empty() {
                vec!["n".into()]
            } else {
                along
            },
            against: fields.optional("against", |_| scope.filter(&fields, "against"))?,
        })
    }

    pub fn fill(&self, sources: &Sources<'_>) -> Table {
        let series = |filter: &Filter| {
            let points = filter.select(sources.points);
            Grouping {
                catalogue: sources.catalogue,
                along: &self.along,
                by: None,
            }
            .series(&points, &points)
        };
        let columns = series(&self.filter);
        let labels = columns.iter().map(|series| series.label.clone());
        let (header, rows) = match &self.against {
            Some(against) => {
                let row = |rival: &Series<'_>| {
                    let cells = columns.iter().map(|ours| self.crossover(ours, rival));
                    std::iter::once(rival.label.clone()).chain(cells).collect()
                };
                (
                    std::iter::once("against".into()).chain(labels).collect(),
                    series(against).iter().map(row).collect(),
                )
            }
            None => {
                let header = self
                    .along
                    .iter()
                    .cloned()
                    .chain(labels)
                    .chain(["least".into()])
                    .collect();
                (
                    header,
                    self.places(&columns)
                        .into_iter()
                        .map(|place| self.comparison(place, &columns))
                        .collect(),
                )
            }
        };
        Table {
            title: self.title.clone(),
            header,
            rows,
            is_crossover: self.against.is_some(),
        }
    }

    fn coordinates(&self, point: &Observation) -> Vec<(Option<f64>, Option<String>)> {
        self.along
            .iter()
            .map(|key| (point.rank(key), point.setting(key)))
            .collect()
    }

    /// One point at each place that any series has, rising.
    fn places<'a>(&self, series: &[Series<'a>]) -> Vec<&'a Observation> {
        let mut places: Vec<_> = series
            .iter()
            .flat_map(|series| &series.places)
            .map(|place| place[0])
            .collect();
        places.sort_by(|a, b| {
            self.coordinates(a)
                .partial_cmp(&self.coordinates(b))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        places.dedup_by_key(|point| self.coordinates(point));
        places
    }

    fn reading(&self, series: &Series<'_>, at: &Observation) -> Option<Reading> {
        let place = series
            .places
            .iter()
            .find(|place| self.coordinates(place[0]) == self.coordinates(at))?;
        Reading::pooled(place, &self.metric, Z_95)
    }

    fn comparison(&self, at: &Observation, columns: &[Series<'_>]) -> Vec<String> {
        let readings: Vec<Option<Reading>> = columns
            .iter()
            .map(|series| self.reading(series, at))
            .collect();
        let shown = |reading: Reading| {
            format!(
                "{}{}",
                if reading.is_lower_bound() { "≥ " } else { "" },
                number(reading.value)
            )
        };
        let least = readings
            .iter()
            .flatten()
            .map(|reading| reading.value)
            .fold(f64::INFINITY, f64::min);
        let is_least = |(_, reading): &(&Series<'_>, &Option<Reading>)| {
            reading.is_some_and(|reading| reading.value == least)
        };
        let winners: Vec<&str> = columns
            .iter()
            .zip(&readings)
            .filter(is_least)
            .map(|(series, _)| series.label.as_str())
            .collect();
        let settings = self
            .along
            .iter()
            .map(|key| at.setting(key).unwrap_or_default());
        settings
            .chain(
                readings
                    .iter()
                    .map(|reading| reading.map(shown).unwrap_or_default()),
            )
            .chain([winners.join("; ")])
            .collect()
    }

    /// The least place from which `ours` is below `rival`, beyond both intervals, at every place that
    /// they share.
    fn crossover(&self, ours: &Series<'_>, rival: &Series<'_>) -> String {
        let is_below = |at| {
            let (ours, theirs) = (self.reading(ours, at)?, self.reading(rival, at)?);
            Some((at, !ours.is_lower_bound() && ours.high < theirs.low))
        };
        let shared: Vec<(&Observation, bool)> = self
            .places(std::slice::from_ref(ours))
            .into_iter()
            .filter_map(is_below)
            .collect();
        let name = |index: usize| shared[index].0.setting(&self.along[0]).unwrap_or_default();
        match shared.iter().rposition(|(_, is_below)| !is_below) {
            _ if shared.is_empty() => String::new(),
            None => format!("from {}", name(0)),
            Some(last) if last + 1 == shared.len() => format!("not by {}", name(last)),
            Some(last) => format!("from {} (not at {})", name(last + 1), name(last)),
        }
    }
}
