//! Panels, from a description of what each shows.

use elect_figures::{Axis, Figure, Panel, Scale, Style};
use elect_verdicts::{Formula, Observation};

use super::axis::{AxisSpec, ScaleChoice, XAxis, numeric_scale};
use super::caption::captioned;
use super::distribution::{Tail, staircase};
use super::notation::{axis_label, superscripted};
use super::tails::{self, Window};
use super::{Plot, dots, exact_dot, means};
use crate::filter::Filter;
use crate::sources::Sources;

/// What one panel shows.
#[derive(Clone, Debug)]
pub(crate) struct PanelSpec {
    pub title: String,
    pub filter: Filter,
    pub x: Formula,
    pub content: Content,
    pub x_axis: AxisSpec,
    pub y_axis: AxisSpec,
    /// The parameters that tell series apart, if not all but those in `x`.
    pub by: Option<Vec<String>>,
    pub references: Vec<ReferenceSpec>,
}

/// What is drawn against x.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    /// A formula's value at each level of each series.
    Quantity(Formula),
    /// At each point, the distribution of the one metric in x.
    Distribution { metric: String, tail: Tail },
    /// At each point, the computed and the sampled P(T > t).
    ComputedTails(Window),
}

/// A bound or a law, drawn as a dashed line beside each series.
#[derive(Clone, Debug)]
pub(crate) struct ReferenceSpec {
    pub label: String,
    pub y: Formula,
}

/// The figure of these panels, with `remark` at the end of its caption.
pub(crate) fn draw_panels(sources: &Sources<'_>, specs: &[PanelSpec], remark: &str) -> Figure {
    let mut shown = Vec::new();
    for point in sources.points {
        if specs.iter().any(|spec| spec.filter.admits(point)) {
            shown.push(point);
        }
    }
    let mut panels = Vec::new();
    let mut remarks = Vec::new();
    for spec in specs {
        let (panel, own_remarks) = spec.draw(sources, &shown);
        panels.push(panel);
        remarks.push(own_remarks);
    }
    let mut sentences = attributed(specs, &remarks);
    sentences.push(remark.into());
    captioned(sources.catalogue, panels, &shown, &sentences)
}

/// The `remarks` of each panel. Where panels have different ones, a remark says
/// which panel it is about.
fn attributed(specs: &[PanelSpec], remarks: &[Vec<String>]) -> Vec<String> {
    let mut sentences = Vec::new();
    for (number, (spec, own)) in (1..).zip(specs.iter().zip(remarks)) {
        for remark in own {
            let mut others = remarks.iter();
            if others.all(|other| other.is_empty() || other.contains(remark)) {
                sentences.push(remark.clone());
            } else if spec.title.is_empty() {
                sentences.push(format!("{remark} (panel {number})"));
            } else {
                sentences.push(format!("{remark} (panel {number}, {})", spec.title));
            }
        }
    }
    sentences
}

impl PanelSpec {
    /// One column against another, at all points.
    pub(super) fn of_columns(x: &str, y: &str) -> Self {
        Self {
            title: String::new(),
            filter: Filter::default(),
            x: Formula::column(x),
            content: Content::Quantity(Formula::column(y)),
            x_axis: AxisSpec::default(),
            y_axis: AxisSpec::default(),
            by: None,
            references: Vec::new(),
        }
    }

    /// `context` is all the points of the figure, so that its panels agree on
    /// their labels. The panel comes with its sentences for the caption.
    fn draw(&self, sources: &Sources<'_>, context: &[&Observation]) -> (Panel, Vec<String>) {
        match &self.content {
            Content::Quantity(y) => self.draw_quantity(sources, context, y),
            Content::Distribution { metric, tail } => (
                self.draw_distribution(sources, context, metric, *tail),
                Vec::new(),
            ),
            Content::ComputedTails(window) => self.draw_tails(sources, context, *window),
        }
    }

    fn draw_quantity(
        &self,
        sources: &Sources<'_>,
        context: &[&Observation],
        y: &Formula,
    ) -> (Panel, Vec<String>) {
        let points = self.filter.select(sources.points);
        let x_axis = XAxis::new(sources.catalogue, &self.x, self.x_axis.scale, &points);
        let mut along = self.x.columns().to_vec();
        if let Some(by) = &self.by {
            along.retain(|column| !by.contains(column));
        }
        let builder = sources.series(&along, self.by.as_deref());
        let all_series = builder.build_within(&points, context);

        let has_nothing_to_join = matches!(x_axis.axis.scale, Scale::Categories(_))
            || all_series.iter().all(|series| series.levels.len() == 1);
        let style = if has_nothing_to_join {
            Style::Markers
        } else {
            Style::Measured
        };
        let mut plots = Vec::new();
        let mut references = Vec::new();
        for series in &all_series {
            plots.push(Plot {
                label: superscripted(&series.label),
                style,
                points: x_axis.dots(series, y),
                ..Plot::default()
            });
            for spec in &self.references {
                let dots = x_axis.dots(series, &spec.y);
                let reference = Plot {
                    label: superscripted(&spec.label),
                    style: Style::Reference,
                    points: dots.iter().map(|dot| exact_dot(dot.x, dot.y)).collect(),
                    ..Plot::default()
                };
                add_reference(&mut references, reference);
            }
        }
        plots.extend(references);
        plots.retain(|plot| !plot.points.is_empty());
        let panel = self.panel(x_axis.axis, axis_label(sources.catalogue, y), plots);
        (panel, means::remarks(&all_series, &[&self.x, y]))
    }

    fn draw_distribution(
        &self,
        sources: &Sources<'_>,
        context: &[&Observation],
        metric: &str,
        tail: Tail,
    ) -> Panel {
        let points = self.filter.select(sources.points);
        let builder = sources.series(&[], self.by.as_deref());
        let mut plots = Vec::new();
        for series in builder.build_within(&points, context) {
            for point in series.points() {
                let bins = sources.distributions.of(point, metric);
                plots.push(Plot {
                    label: superscripted(&series.label),
                    style: Style::Steps,
                    points: staircase(point, metric, bins, &self.x, tail),
                    ..Plot::default()
                });
            }
        }
        let x = Axis {
            label: axis_label(sources.catalogue, &self.x),
            scale: numeric_scale(self.x_axis.scale, dots(&plots).map(|dot| dot.x)),
            ..Axis::default()
        };
        self.panel(x, tail.axis_label().into(), plots)
    }

    fn draw_tails(
        &self,
        sources: &Sources<'_>,
        context: &[&Observation],
        window: Window,
    ) -> (Panel, Vec<String>) {
        let points = self.filter.select(sources.points);
        let builder = sources.series(&[], self.by.as_deref());
        let series = builder.build_within(&points, context);
        let (plots, remarks) = tails::plots(&series, sources.distributions, &self.x, window);
        let axis = |spec: &AxisSpec, label| {
            let asked = spec.scale.unwrap_or(ScaleChoice::Log);
            let scale = numeric_scale(Some(asked), std::iter::empty());
            spec.relabel(Axis {
                label,
                scale,
                ..Axis::default()
            })
        };
        let panel = Panel {
            title: superscripted(&self.title),
            x: axis(&self.x_axis, axis_label(sources.catalogue, &self.x)),
            y: axis(&self.y_axis, "probability of a longer time".into()),
            series: plots,
            ..Panel::default()
        };
        (panel, remarks)
    }

    fn panel(&self, x: Axis, y_label: String, plots: Vec<Plot>) -> Panel {
        let y = Axis {
            label: y_label,
            scale: numeric_scale(self.y_axis.scale, dots(&plots).map(|dot| dot.y)),
            ..Axis::default()
        };
        Panel {
            title: superscripted(&self.title),
            x: self.x_axis.relabel(x),
            y: self.y_axis.relabel(y),
            series: plots,
            ..Panel::default()
        }
    }
}

/// Keeps no line that another covers, since dashes drawn over each other would
/// look solid.
fn add_reference(references: &mut Vec<Plot>, new: Plot) {
    references.retain(|old| !covers(&new, old));
    if !references.iter().any(|old| covers(old, &new)) {
        references.push(new);
    }
}

fn covers(plot: &Plot, other: &Plot) -> bool {
    plot.label == other.label && other.points.iter().all(|dot| plot.points.contains(dot))
}
