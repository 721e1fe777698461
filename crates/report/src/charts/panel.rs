//! Panels, from a description of what each shows.

use elect_figures::{Axis, Labels, Panel, Scale, Style};
use elect_verdicts::{Formula, Observation, Series};

use super::axis::{AxisSpec, ScaleChoice, XAxis, numeric_scale};
use super::distribution::{Tail, staircase};
use super::looks::{Grouping, Look, Shading, renamed};
use super::notation::{axis_label, superscripted};
use super::references::ReferenceSpec;
use super::tails::{self, Window};
use super::{Plot, dots, exact_dot, means, zeros};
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
    pub labels: Labels,
    /// Each part of a label, such as `lavault` or `ε = 0.5`, that is to be
    /// written otherwise, and what to write.
    pub renamed: Vec<(String, String)>,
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

impl PanelSpec {
    /// One column against another, at all points.
    pub(crate) fn of_columns(x: &str, y: &str) -> Self {
        Self {
            title: String::new(),
            filter: Filter::default(),
            x: Formula::column(x),
            content: Content::Quantity(Formula::column(y)),
            x_axis: AxisSpec::default(),
            y_axis: AxisSpec::default(),
            by: None,
            references: Vec::new(),
            labels: Labels::Legend,
            renamed: Vec::new(),
        }
    }

    /// `context` is all the points of the figure.
    pub(super) fn group<'a>(
        &self,
        sources: &Sources<'a>,
        context: &[&Observation],
    ) -> Grouping<'a> {
        let is_quantity = matches!(self.content, Content::Quantity(_));
        let mut along = Vec::new();
        if is_quantity {
            along = self.x.columns().to_vec();
        }
        if let Some(by) = &self.by {
            along.retain(|column| !by.contains(column));
        }
        let builder = sources.series(&along, self.by.as_deref());
        Grouping {
            series: builder.build_within(&self.filter.select(sources.points), context),
            along,
            by: self.by.clone(),
            has_markers: is_quantity,
        }
    }

    /// The look of each of `series`. This panel has that `index` in its figure.
    pub(super) fn looks(
        &self,
        series: &[Series<'_>],
        shading: Option<&Shading>,
        index: usize,
    ) -> Vec<Look> {
        let mut looks = Vec::new();
        for series in series {
            let mut look = Look::of(series, shading, index);
            look.label = superscripted(&renamed(&look.label, &self.renamed));
            looks.push(look);
        }
        looks
    }

    /// The panel, and its sentences for the caption.
    pub(super) fn draw(
        &self,
        sources: &Sources<'_>,
        series: &[Series<'_>],
        looks: &[Look],
    ) -> (Panel, Vec<String>) {
        match &self.content {
            Content::Quantity(y) => self.draw_quantity(sources, series, looks, y),
            Content::Distribution { metric, tail } => (
                self.draw_distribution(sources, series, looks, metric, *tail),
                Vec::new(),
            ),
            Content::ComputedTails(window) => self.draw_tails(sources, series, looks, *window),
        }
    }

    fn draw_quantity(
        &self,
        sources: &Sources<'_>,
        all_series: &[Series<'_>],
        looks: &[Look],
        y: &Formula,
    ) -> (Panel, Vec<String>) {
        let points = self.filter.select(sources.points);
        let x_axis = XAxis::new(sources.catalogue, &self.x, self.x_axis.scale, &points);
        let has_nothing_to_join = matches!(x_axis.axis.scale, Scale::Categories(_))
            || all_series.iter().all(|series| series.levels.len() == 1);
        let style = if has_nothing_to_join {
            Style::Markers
        } else {
            Style::Measured
        };
        let mut plots = Vec::new();
        for (series, look) in all_series.iter().zip(looks) {
            plots.push(look.plot(style, x_axis.dots(series, y)));
        }
        for reference in &self.references {
            plots.extend(reference.plots(&self.x, &x_axis, all_series, looks));
        }
        let mut remarks = means::remarks(all_series, &[&self.x, y]);
        let y_label = axis_label(sources.catalogue, y);
        let mut panel = self.panel(x_axis.axis.clone(), y_label, plots);
        if panel.y.scale == Scale::Log {
            remarks.extend(zeros::bound(&mut panel.series, all_series, &x_axis, y));
        }
        panel.series.retain(|plot| !plot.points.is_empty());
        (panel, remarks)
    }

    fn draw_distribution(
        &self,
        sources: &Sources<'_>,
        series: &[Series<'_>],
        looks: &[Look],
        metric: &str,
        tail: Tail,
    ) -> Panel {
        let falls = matches!(tail, Tail::Above | Tail::AboveOrCensored);
        let mut plots = Vec::new();
        let mut reach_zero = Vec::new();
        for (series, look) in series.iter().zip(looks) {
            for point in series.points() {
                let bins = sources.distributions.of(point, metric);
                let mut steps = staircase(point, metric, bins, &self.x, tail);
                // A line of no length is not seen, but a lone dot is.
                steps.dedup();
                plots.push(look.plot(Style::Steps, steps));
                reach_zero.push(falls && !bins.iter().any(|bin| bin.censored));
            }
        }
        let x = Axis {
            label: axis_label(sources.catalogue, &self.x),
            scale: numeric_scale(self.x_axis.scale, dots(&plots).map(|dot| dot.x)),
            ..Axis::default()
        };
        let mut panel = self.panel(x, tail.axis_label().into(), plots);
        // Only a linear axis has a place for the last fall, to 0.
        if panel.y.scale == Scale::Linear {
            for (plot, reaches_zero) in panel.series.iter_mut().zip(reach_zero) {
                let end = plot.points.last().filter(|_| reaches_zero);
                plot.points.extend(end.map(|end| exact_dot(end.x, 0.0)));
            }
        }
        panel
    }

    fn draw_tails(
        &self,
        sources: &Sources<'_>,
        series: &[Series<'_>],
        looks: &[Look],
        window: Window,
    ) -> (Panel, Vec<String>) {
        let (plots, remarks) = tails::plots(series, looks, sources.distributions, &self.x, window);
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
            labels: self.labels,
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
            labels: self.labels,
            ..Panel::default()
        }
    }
}
