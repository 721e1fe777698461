//! Chooses an axis for a quantity, and places points on it.

use elect_figures::{Axis, Bound, Point, Scale};

use crate::analysis::{Formula, Observation, Reading, superscripted};
use crate::catalogue::Catalogue;
use crate::summary::Z_95;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Linear,
    Log,
    LogLog,
}

pub(crate) const SCALES: [(&str, Spacing); 3] = [
    ("linear", Spacing::Linear),
    ("log", Spacing::Log),
    ("loglog", Spacing::LogLog),
];

/// A formula with the paper's symbols in place of the names of keys.
pub(super) fn in_symbols(catalogue: &Catalogue, formula: &str) -> String {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let piece = |piece: &str| {
        let (name, rest) = piece.split_at(piece.trim_end_matches(|c| !in_name(c)).len());
        format!(
            "{}{rest}",
            catalogue.key(name).map_or(name, |key| key.symbol)
        )
    };
    superscripted(
        &formula
            .split_inclusive(|c| !in_name(c))
            .map(piece)
            .collect::<String>(),
    )
}

pub(super) fn label(catalogue: &Catalogue, quantity: &Formula) -> String {
    let Some(column) = quantity.as_column() else {
        return in_symbols(catalogue, &quantity.to_string());
    };
    let words = match column {
        "n" => "devices, n",
        "energy_max" => "energy of the busiest device",
        "energy_mean" => "average energy",
        "energy_leader" => "energy of the leader",
        "rounds" | "worst_rounds" => "time (rounds)",
        "rounds_q50" => "median time (rounds)",
        "ids_assigned" => "IDs assigned",
        "failure_rate" => "share of trials not elected",
        "censored_rate" => "share of trials censored",
        "id_space" => "ID space, N",
        _ => &column.replace('_', " "),
    };
    match catalogue
        .key(column)
        .filter(|key| key.symbol != key.name && column != "id_space")
    {
        Some(key) => format!("{words}, {}", key.symbol),
        None => words.into(),
    }
}

/// Logarithmic where a linear axis would squash a quarter of the values against zero.
pub(super) fn numeric_scale(asked: Option<Spacing>, values: impl Iterator<Item = f64>) -> Scale {
    let mut values: Vec<f64> = values.filter(|&value| value != 0.0).collect();
    values.sort_by(f64::total_cmp);
    let is_wide = values
        .last()
        .is_some_and(|&most| values[0] > 0.0 && most >= 30.0 * values[values.len() / 4]);
    if asked.map_or(is_wide, |asked| asked != Spacing::Linear) {
        Scale::Log
    } else {
        Scale::Linear
    }
}

/// A horizontal axis, and where each point lies on it.
pub(super) struct Abscissa<'a> {
    quantity: &'a Formula,
    pub axis: Axis,
}

impl<'a> Abscissa<'a> {
    pub fn new(
        catalogue: &Catalogue,
        quantity: &'a Formula,
        asked: Option<Spacing>,
        points: &[&Observation],
    ) -> Self {
        let column = quantity.as_column().unwrap_or("");
        let logs: Vec<f64> = points
            .iter()
            .filter_map(|point| point.log2_size(column))
            .collect();
        let (least, most) = (
            logs.iter().copied().fold(f64::MAX, f64::min),
            logs.iter().copied().fold(0.0, f64::max),
        );
        let mut names: Vec<String> = Vec::new();
        for name in points.iter().filter_map(|point| point.record.text(column)) {
            names.extend((!names.iter().any(|known| known == name)).then(|| name.into()));
        }
        let scale = match asked {
            Some(Spacing::LogLog) if !logs.is_empty() => Scale::Tower,
            None if most > 128.0 && most > 8.0 * least => Scale::Tower,
            None | Some(Spacing::Log)
                if !logs.is_empty() && (asked.is_some() || most > 20.0 || most - least >= 2.0) =>
            {
                Scale::PowerOfTwo
            }
            _ if logs.is_empty() && !names.is_empty() => Scale::Categories(names),
            _ => numeric_scale(
                asked,
                points
                    .iter()
                    .filter_map(|point| Some(Reading::at(point, quantity, 0.0)?.value)),
            ),
        };
        Self {
            quantity,
            axis: Axis {
                label: label(catalogue, quantity),
                scale,
            },
        }
    }

    pub fn position(&self, place: &[&Observation]) -> Option<f64> {
        let column = self.quantity.as_column().unwrap_or("");
        match &self.axis.scale {
            Scale::PowerOfTwo | Scale::Tower => place[0].log2_size(column),
            Scale::Categories(names) => names
                .iter()
                .position(|name| name == place[0].text(column))
                .map(|index| index as f64),
            Scale::Linear | Scale::Log => Some(Reading::pooled(place, self.quantity, 0.0)?.value),
        }
    }

    pub fn measured(&self, place: &[&Observation], quantity: &Formula) -> Option<Point> {
        let reading = Reading::pooled(place, quantity, Z_95)?;
        Some(Point {
            x: self.position(place)?,
            y: reading.value,
            interval: (reading.low < reading.high).then_some((reading.low, reading.high)),
            bound: if reading.is_lower_bound() {
                Bound::AtLeast
            } else {
                Bound::Exact
            },
        })
    }
}

pub(super) fn exact(x: f64, y: f64) -> Point {
    Point {
        x,
        y,
        interval: None,
        bound: Bound::Exact,
    }
}
