//! One panel, from a description of what it shows.

use elect_figures::{Axis, Panel, Point, Scale, Series, Style};

use super::Sources;
use super::axis::{Abscissa, Spacing, exact, label, numeric_scale};
use crate::analysis::{Filter, Formula, Grouping, Magnitude, Observation, superscripted};

/// Which side of each value a distribution is summed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tail {
    Above,
    AtMost,
}

#[derive(Clone, Debug)]
pub(crate) enum Drawn {
    Quantity(Formula),
    /// The distribution of the one metric in `x`.
    Distribution(Tail),
}

/// A bound or a law, drawn for each series.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub label: String,
    pub y: Formula,
}

#[derive(Clone, Debug)]
pub(crate) struct PanelSpec {
    pub title: String,
    pub filter: Filter,
    pub x: Formula,
    pub y: Drawn,
    /// For x and y. Empty for the usual ones.
    pub labels: [String; 2],
    pub scales: [Option<Spacing>; 2],
    pub by: Option<Vec<String>>,
    pub curves: Vec<Curve>,
}

impl PanelSpec {
    pub fn new(x: Formula, y: Drawn) -> Self {
        let (title, filter, labels, scales, by, curves) = Default::default();
        Self {
            title,
            filter,
            x,
            y,
            labels,
            scales,
            by,
            curves,
        }
    }

    /// `context` is all the points of the figure, so that labels agree between its panels.
    pub(super) fn draw(&self, sources: &Sources<'_>, context: &[&Observation]) -> Panel {
        let (catalogue, points) = (sources.catalogue, self.filter.select(sources.points));
        let (x, y_label, series) = match &self.y {
            Drawn::Quantity(y) => {
                let abscissa = Abscissa::new(catalogue, &self.x, self.scales[0], &points);
                let series = self.quantities(sources, &points, context, &abscissa, y);
                (abscissa.axis, label(catalogue, y), series)
            }
            Drawn::Distribution(tail) => {
                let series = self.distributions(sources, &points, context, *tail);
                let scale = numeric_scale(
                    self.scales[0],
                    series
                        .iter()
                        .flat_map(|series| &series.points)
                        .map(|point| point.x),
                );
                let words = if *tail == Tail::Above {
                    "share of trials above"
                } else {
                    "share of trials at or below"
                };
                (
                    Axis {
                        label: label(catalogue, &self.x),
                        scale,
                    },
                    words.into(),
                    series,
                )
            }
        };
        let heights = series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point.y);
        let y = Axis {
            label: y_label,
            scale: numeric_scale(self.scales[1], heights),
        };
        let [x, y] = [(x, &self.labels[0]), (y, &self.labels[1])].map(|(axis, label)| {
            if label.is_empty() {
                axis
            } else {
                Axis {
                    label: superscripted(label),
                    ..axis
                }
            }
        });
        Panel {
            title: superscripted(&self.title),
            x,
            y,
            series,
        }
    }

    fn quantities(
        &self,
        sources: &Sources<'_>,
        points: &[&Observation],
        context: &[&Observation],
        abscissa: &Abscissa<'_>,
        y: &Formula,
    ) -> Vec<Series> {
        let by = self.by.as_deref();
        let is_along = |column: &&String| by.is_none_or(|by| !by.contains(column));
        let along: Vec<String> = self.x.columns.iter().filter(is_along).cloned().collect();
        let groups = Grouping {
            catalogue: sources.catalogue,
            along: &along,
            by,
        }
        .series(points, context);
        let is_scattered = matches!(abscissa.axis.scale, Scale::Categories(_))
            || groups.iter().all(|group| group.places.len() == 1);
        let style = if is_scattered {
            Style::Markers
        } else {
            Style::Measured
        };
        let (mut series, mut references) = (Vec::new(), Vec::<Series>::new());
        for group in &groups {
            let points = group
                .places
                .iter()
                .filter_map(|place| abscissa.measured(place, y))
                .collect();
            series.push(Series {
                label: superscripted(&group.label),
                style,
                points,
            });
            for curve in &self.curves {
                let points = group
                    .places
                    .iter()
                    .filter_map(|place| abscissa.measured(place, &curve.y));
                let points = points.map(|point| exact(point.x, point.y)).collect();
                let reference = Series {
                    label: superscripted(&curve.label),
                    style: Style::Reference,
                    points,
                };
                // Dashes drawn over each other would look solid.
                references.retain(|other| !covers(&reference, other));
                if !references.iter().any(|other| covers(other, &reference)) {
                    references.push(reference);
                }
            }
        }
        series.extend(references);
        series.retain(|series| !series.points.is_empty());
        series
    }

    fn distributions(
        &self,
        sources: &Sources<'_>,
        points: &[&Observation],
        context: &[&Observation],
        tail: Tail,
    ) -> Vec<Series> {
        let metric = self
            .x
            .columns
            .iter()
            .find(|column| Observation::is_metric(column))
            .map_or("", String::as_str);
        let steps = |point: &Observation| {
            let bins = sources.distributions.of(point, metric);
            let total: f64 = bins.iter().map(|bin| bin.count).sum();
            // Past the first censored value, nothing more is known.
            let known_to = bins
                .iter()
                .filter(|bin| bin.censored)
                .map(|bin| bin.low)
                .fold(f64::INFINITY, f64::min);
            let (mut steps, mut below): (Vec<Point>, f64) = (Vec::new(), 0.0);
            for bin in bins.iter().filter(|bin| bin.low <= known_to) {
                below += if bin.censored { 0.0 } else { bin.count };
                let value = Magnitude::Plain(bin.high.min(known_to));
                let x = self.x.evaluate(&|column| {
                    if column == metric {
                        Some(value)
                    } else {
                        point.magnitude(column)
                    }
                });
                let share = if tail == Tail::Above {
                    total - below
                } else {
                    below
                } / total;
                let before = if tail == Tail::Above { 1.0 } else { 0.0 };
                steps.extend(x.filter(|_| steps.is_empty()).map(|x| exact(x, before)));
                steps.extend(x.filter(|_| share > 0.0).map(|x| exact(x, share)));
            }
            steps
        };
        let grouping = Grouping {
            catalogue: sources.catalogue,
            along: &[],
            by: self.by.as_deref(),
        };
        let groups = grouping.series(points, context);
        let each = groups.iter().flat_map(|group| {
            group
                .places
                .iter()
                .flatten()
                .map(move |point| (group, point))
        });
        each.map(|(group, point)| Series {
            label: superscripted(&group.label),
            style: Style::Steps,
            points: steps(point),
        })
        .collect()
    }
}

fn covers(curve: &Series, other: &Series) -> bool {
    curve.label == other.label
        && other
            .points
            .iter()
            .all(|point| curve.points.contains(point))
}
