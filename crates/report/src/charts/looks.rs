//! How a reader tells the series of a figure apart: by a label each, or, where
//! they are too many for a legend, by a colour scale for one numeric key.

use std::collections::{HashMap, HashSet};

use elect_figures::{Axis, Colouring, Scale, Style};
use elect_messages::count;
use elect_verdicts::{Formula, LABEL_SEPARATOR, Observation, Series};

use super::axis::XAxis;
use super::notation::axis_label;
use super::{Dot, Plot};
use crate::sources::Sources;

/// There are eight markers, and a longer legend is slow to search.
const MOST_IN_A_LEGEND: usize = 8;

/// Beside a colour scale, a line with no markers has only its dashes to go by,
/// and there are five kinds.
const MOST_DASHES: usize = 5;

/// Two values are read more easily from a legend than from a scale.
const FEWEST_SHADES: usize = 3;

/// More lines than this fill a panel, so that the last hide the others.
const MOST_DRAWN: usize = 256;

/// Of more, so many values of the key are drawn: few enough to follow each.
const VALUES_SAMPLED: usize = 12;

/// What marks out the plots of one series.
#[derive(Clone, Debug, Default)]
pub(super) struct Look {
    pub label: String,
    pub colouring: Colouring,
}

impl Look {
    /// The look of `series`, which is in the panel with this `index`. One that
    /// lacks the key of the `shading` keeps a colour of its own.
    pub fn of(series: &Series<'_>, shading: Option<&Shading>, index: usize) -> Self {
        let point = series.levels[0].first();
        if let Some(shading) = shading
            && let Some(value) = shading.value(point)
        {
            return Self {
                label: shading.labels[index][&std::ptr::from_ref(point)].clone(),
                colouring: Colouring::Shade(value),
            };
        }
        Self {
            label: series.label.clone(),
            colouring: Colouring::Own,
        }
    }

    pub fn plot(&self, style: Style, points: Vec<Dot>) -> Plot {
        Plot {
            colouring: self.colouring.clone(),
            ..Plot::new(&self.label, style, points)
        }
    }

    /// The colouring of a curve that belongs to this series.
    pub fn lent(&self) -> Colouring {
        match &self.colouring {
            Colouring::Own => Colouring::Like(self.label.clone()),
            shade => shade.clone(),
        }
    }
}

/// `label`, with each part of it that is the first of a pair replaced.
pub(crate) fn renamed(label: &str, pairs: &[(String, String)]) -> String {
    let mut parts = Vec::new();
    for part in label.split(LABEL_SEPARATOR) {
        let pair = pairs.iter().find(|(old, _)| old == part);
        parts.push(pair.map_or(part, |(_, new)| new));
    }
    parts.retain(|part| !part.is_empty());
    parts.join(LABEL_SEPARATOR)
}

/// The series of one panel, and how they were told apart.
pub(super) struct Grouping<'a> {
    pub series: Vec<Series<'a>>,
    pub along: Vec<String>,
    pub by: Option<Vec<String>>,
    pub has_markers: bool,
}

/// A key on the colour scale.
pub(super) struct Shading {
    key: Formula,
    pub axis: Axis,
    /// For each panel, what is left of each point's label, by its address.
    labels: Vec<HashMap<*const Observation, String>>,
}

impl Shading {
    /// The key that leaves the fewest labels, if some panel has too many series
    /// for a legend and a key leaves few enough. `context` is all the points of
    /// the figure.
    pub fn choose(
        sources: &Sources<'_>,
        panels: &[Grouping<'_>],
        context: &[&Observation],
    ) -> Option<Self> {
        let fullest = panels.iter().max_by_key(|panel| panel.series.len())?;
        let has_markers = panels.iter().all(|panel| panel.has_markers);
        let room = if has_markers {
            MOST_IN_A_LEGEND
        } else {
            MOST_DASHES
        };
        let mut best: Option<Self> = None;
        for key in context.first()?.parameters() {
            if !fullest.is_crowded_by(key) || !panels.iter().all(|panel| panel.holds_fixed(key)) {
                continue;
            }
            let shading = Self::new(sources, key, panels, context);
            let to_beat = best.as_ref().map_or(usize::MAX, Self::most_labels);
            let left = shading.most_labels();
            if left <= room && left < to_beat {
                best = Some(shading);
            }
        }
        best
    }

    fn new(
        sources: &Sources<'_>,
        key: &str,
        panels: &[Grouping<'_>],
        context: &[&Observation],
    ) -> Self {
        let mut labels = Vec::new();
        for panel in panels {
            labels.push(panel.labels_without(sources, key, context));
        }
        let key = Formula::column(key);
        let axis = XAxis::new(sources.catalogue, &key, None, context).axis;
        Self { key, axis, labels }
    }

    fn most_labels(&self) -> usize {
        let mut most = 0;
        for labels in &self.labels {
            most = most.max(labels.values().collect::<HashSet<_>>().len());
        }
        most
    }

    /// Where `point` lies on the scale.
    fn value(&self, point: &Observation) -> Option<f64> {
        match self.axis.scale {
            Scale::PowerOfTwo | Scale::Tower => point.log2_size(self.key.as_column()?),
            _ => point.finite_value(&self.key),
        }
    }

    /// If `series` are too many to draw, keeps those at a few values of the key,
    /// and gives the sentence that says so.
    pub fn thin(&self, sources: &Sources<'_>, series: &mut Vec<Series<'_>>) -> Option<String> {
        let all = series.len();
        if all <= MOST_DRAWN {
            return None;
        }
        let value_of = |series: &Series<'_>| self.value(series.levels[0].first());
        let mut values: Vec<f64> = series.iter().filter_map(value_of).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let kept = self.spread_over(&values);
        series.retain(|series| value_of(series).is_none_or(|value| kept.contains(&value)));
        Some(format!(
            "Only {} of {} series are drawn: those at {} values spread over the colour scale ({})",
            count(series.len() as u64),
            count(all as u64),
            kept.len(),
            axis_label(sources.catalogue, &self.key),
        ))
    }

    /// Those of the sorted `values` that come first after even steps along the
    /// scale, with both ends.
    fn spread_over(&self, values: &[f64]) -> Vec<f64> {
        let place = |value: f64| match self.axis.scale {
            Scale::Log | Scale::Tower if values[0] > 0.0 => elect_maths::log2(value),
            _ => value,
        };
        let Some((&last, earlier)) = values.split_last() else {
            return Vec::new();
        };
        let start = place(values[0]);
        let step = (place(last) - start) / (VALUES_SAMPLED - 1) as f64;
        let mut kept = Vec::new();
        for &value in earlier {
            if place(value) >= start + step * kept.len() as f64 {
                kept.push(value);
            }
        }
        kept.truncate(VALUES_SAMPLED - 1);
        kept.push(last);
        kept
    }
}

impl Grouping<'_> {
    /// Whether more series than a legend holds have a number for `key`, and
    /// differ in it.
    fn is_crowded_by(&self, key: &str) -> bool {
        let mut values = Vec::new();
        for series in &self.series {
            values.extend(series.levels[0].first().rank(key).map(f64::to_bits));
        }
        values.len() > MOST_IN_A_LEGEND && HashSet::<u64>::from_iter(values).len() >= FEWEST_SHADES
    }

    /// Whether `key` has one value in each series.
    fn holds_fixed(&self, key: &str) -> bool {
        self.series.iter().all(|series| {
            let first = series.levels[0].first().rank(key);
            series.points().all(|point| point.rank(key) == first)
        })
    }

    /// The label that each point would have if `key` told no series apart.
    fn labels_without(
        &self,
        sources: &Sources<'_>,
        key: &str,
        context: &[&Observation],
    ) -> HashMap<*const Observation, String> {
        let (mut along, mut by) = (self.along.clone(), self.by.clone());
        match &mut by {
            Some(by) => by.retain(|other| other != key),
            None => along.push(key.into()),
        }
        let mut firsts = Vec::new();
        for series in &self.series {
            firsts.push(series.levels[0].first());
        }
        let is_unnamed = by.as_ref().is_some_and(Vec::is_empty);
        let mut labels = HashMap::new();
        let builder = sources.series(&along, by.as_deref());
        for series in builder.build_within(&firsts, context) {
            let label = if is_unnamed { "" } else { &series.label };
            for point in series.points() {
                labels.insert(std::ptr::from_ref(point), label.to_owned());
            }
        }
        labels
    }
}
