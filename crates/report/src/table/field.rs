//! A column or a formula that was asked for, and its value at a point.

use elect_algorithms::Size;
use elect_config::Catalogue;
use elect_messages::{Error, Result, count, excerpt, number};
use elect_tables::Cell;
use elect_tables::point::{LOG2_PREFIX, NAME};
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_tables::trials::{is_metric, names};
use elect_verdicts::{Formula, Observation, Reading};

use super::keys;
use crate::columns::{formula_in, has_column};

/// The columns with these endings hold a metric's sampled mean. After a
/// censored trial the first is null, and the second a lower bound.
const SAMPLED_MEANS: [&str; 2] = ["_mean", "_mean_at_least"];

pub(super) struct Field {
    pub formula: Formula,
}

/// A row's place in a sorted table.
#[derive(PartialEq, PartialOrd)]
pub(super) enum Rank {
    /// Not a float, which would take 2^60 + 1 for 2^60.
    Size(Size),
    Number(f64),
    Word(String),
    Null,
}

impl Field {
    pub fn column(name: &str) -> Self {
        Self {
            formula: Formula::column(name),
        }
    }

    /// The `texts` that were given to `option`, each once.
    pub fn read_all(
        catalogue: &Catalogue,
        points: &[&Observation],
        option: &str,
        texts: &[String],
    ) -> Result<Vec<Self>> {
        let mut fields: Vec<Self> = Vec::new();
        for text in texts {
            let field = Self::read(catalogue, points, text)
                .map_err(|why| Error::input(format!("{option} \"{}\": {why}", excerpt(text))))?;
            if !fields.iter().any(|other| other.name() == field.name()) {
                fields.push(field);
            }
        }
        Ok(fields)
    }

    fn read(catalogue: &Catalogue, points: &[&Observation], text: &str) -> Result<Self, String> {
        let formula = formula_in(catalogue, points, text)?;
        if let Some(column) = formula.as_column() {
            return Ok(Self::column(column));
        }
        for column in formula.columns() {
            if !points.iter().all(|point| is_number(point, column)) {
                return Err(format!("`{column}` is no number; give it by itself"));
            }
        }
        Ok(Self { formula })
    }

    /// The column's name, or the formula as it was typed.
    pub fn name(&self) -> String {
        self.formula.to_string()
    }

    pub fn heading(&self) -> String {
        match self.formula.as_column() {
            Some(FAILURE_PROBABILITY) => "P(failure)".into(),
            Some(metric) if is_metric(metric) => format!("mean {metric}"),
            _ => excerpt(&self.name()),
        }
    }

    pub fn is_number(&self, point: &Observation) -> bool {
        let column = self.formula.as_column();
        column.is_none_or(|column| is_number(point, column))
    }

    /// Its cell at `point`, rounded to what its error allows. `None` is null.
    pub fn shown(&self, point: &Observation) -> Option<String> {
        let Some((column, cell)) = self.stored(point) else {
            return self.reading(point).as_ref().map(Reading::text);
        };
        match cell {
            Cell::Text(name) if column == NAME => {
                Some(name.clone()?.replace(char::is_control, " "))
            }
            Cell::Flag(flag) => flag.map(|flag| flag.to_string()),
            Cell::Text(_) => keys::setting(point, column),
            _ if point.is_key(column) || point.size_behind(column).is_some() => {
                keys::setting(point, column)
            }
            // A search may have missed a set that needs more repetitions.
            Cell::Int(whole) if column != names::worst_repetitions => {
                u64::try_from((*whole)?).ok().map(count)
            }
            _ => match self.reading(point) {
                Some(reading) => Some(reading.text()),
                None => cell.as_real().map(number),
            },
        }
    }

    pub fn rank(&self, point: &Observation) -> Rank {
        let stored = self.stored(point);
        if let Some((column, Cell::Text(Some(text)))) = stored {
            return match text.parse() {
                Ok(size) if is_size(point, column) => Rank::Size(size),
                _ => Rank::Word(text.clone()),
            };
        }
        if let Some((_, Cell::Flag(Some(flag)))) = stored {
            return Rank::Word(flag.to_string());
        }
        let value = self.reading(point).map(|reading| reading.value);
        match value.or(stored.and_then(|(_, cell)| cell.as_real())) {
            Some(value) if !value.is_nan() => Rank::Number(value),
            _ => Rank::Null,
        }
    }

    /// Its column and cell, unless it is a bare metric or a formula.
    fn stored<'a>(&'a self, point: &'a Observation) -> Option<(&'a str, &'a Cell)> {
        let column = self.formula.as_column()?;
        Some((column, point.record().cell(column)?))
    }

    fn reading(&self, point: &Observation) -> Option<Reading> {
        let column = self.formula.as_column().unwrap_or_default();
        for ending in SAMPLED_MEANS {
            if let Some(metric) = column.strip_suffix(ending)
                && is_metric(metric)
            {
                return Reading::shown(&point.sample_alone(), &Formula::column(metric));
            }
        }
        Reading::shown(point, &self.formula)
    }
}

/// Whether `column` holds numbers as text, since they may pass any float.
pub(super) fn is_size(point: &Observation, column: &str) -> bool {
    has_column(&[point], &format!("{LOG2_PREFIX}{column}"))
}

pub(super) fn is_number(point: &Observation, column: &str) -> bool {
    let cell = point.record().cell(column);
    !matches!(cell, Some(Cell::Text(_) | Cell::Flag(_))) || is_size(point, column)
}
