//! One default figure: its rows of panels, its question and its caption.

use elect_config::Catalogue;
use elect_figures::{Axis, Colouring, Figure, Panel, Scale, Style};
use elect_messages::counted;
use elect_tables::point::ALGORITHM;
use elect_tables::summary::is_rate;
use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, Series, by_algorithm, listed};

use super::rows::Row;
use super::topic::{Topic, has_infinite_mean};
use super::{ceiling, conditions};
use crate::charts::axis::XAxis;
use crate::charts::caption::captioned;
use crate::charts::notation::{axis_label, superscripted};
use crate::charts::{NamedFigure, Plot, dots, means, zeros};

const ALL_INFINITE: &str =
    "The computed mean time is infinite at every point, so the median is drawn";

const KINDS_OVERLAP: &str = "A censored trial also counts with the leaders that it had by then. \
    A lone leader is unheard unless the trial ends with all the others hearing it";

/// The share of an axis that is left free at each end, for the markers there.
const MARGIN: f64 = 0.05;

/// Rows that go into one figure.
pub(super) struct Page<'a> {
    pub name: String,
    pub topic: Topic,
    /// Whether any point of its sheet is, so that all its pages are alike.
    pub is_impaired: bool,
    pub axis: &'a str,
    /// Never empty. They have the same key on the colour scale, or none.
    pub rows: Vec<&'a Row<'a>>,
    /// Its number and that of the last, if the axis has several pages.
    pub place: Option<(usize, usize)>,
    pub remarks: &'a [String],
}

impl Page<'_> {
    pub fn draw(&self, catalogue: &Catalogue) -> NamedFigure {
        let mut series = Vec::new();
        for row in &self.rows {
            series.extend_from_slice(&row.series);
        }
        let points: Vec<&Observation> = series.iter().flat_map(Series::points).collect();
        let x = Formula::column(self.axis);
        let shaded = self.rows[0].shaded.first().map(|key| Formula::column(key));
        let mut drawer = Drawer {
            catalogue,
            x_axis: XAxis::new(catalogue, &x, None, &points),
            shades: shaded
                .as_ref()
                .map(|key| XAxis::new(catalogue, key, None, &points)),
            is_impaired: self.is_impaired,
            remarks: Vec::new(),
        };
        let metrics = self
            .topic
            .metrics(&points, self.is_impaired, self.rows.len());
        let metrics: Vec<Formula> = metrics.into_iter().map(Formula::column).collect();
        let mut panels = Vec::new();
        for row in &self.rows {
            for metric in &metrics {
                panels.push(drawer.panel(row, metric));
            }
        }
        if self.topic == Topic::Outcomes && self.is_impaired {
            share_one_axis(&mut panels);
        }

        let mut remarks = means::remarks(&series, &Vec::from_iter(&metrics));
        if self.topic == Topic::EnergyAndTime && points.iter().all(has_infinite_mean) {
            remarks.push(ALL_INFINITE.into());
        }
        if self.topic == Topic::Outcomes && self.is_impaired {
            remarks.push(KINDS_OVERLAP.into());
        }
        remarks.extend(drawer.remarks);
        remarks.extend(self.remarks_on_labels(catalogue));
        remarks.extend_from_slice(self.remarks);
        let figure = Figure {
            title: self.question(catalogue, &points),
            columns: Some(if metrics.len() == 3 { 3 } else { 2 }),
            colour_scale: drawer.shades.map(|shades| shades.axis),
            ..captioned(catalogue, panels, &points, &remarks)
        };
        NamedFigure {
            name: self.name.clone(),
            figure,
        }
    }

    fn question(&self, catalogue: &Catalogue, points: &[&Observation]) -> String {
        let x = match self.axis {
            "constants" => "the set of constants",
            key => symbol(catalogue, points[0], key),
        };
        let compares = by_algorithm(points).len() > 1;
        let mut question = match (self.topic, self.axis) {
            (Topic::Millijoules, ALGORITHM) => "How many millijoules does a device spend?".into(),
            (Topic::Millijoules, _) => format!("How do the millijoules depend on {x}?"),
            (Topic::Outcomes, ALGORITHM) if self.is_impaired => "How do trials fail?".into(),
            (Topic::Outcomes, _) if self.is_impaired => {
                format!("How do trials fail as {x} varies?")
            }
            (Topic::Outcomes, ALGORITHM) => "How often does a trial fail to elect?".into(),
            (Topic::Outcomes, _) => format!("How does the share of failures depend on {x}?"),
            (_, ALGORITHM) if compares => {
                "How much energy and time does each algorithm need?".into()
            }
            (_, ALGORITHM) => "How much energy and time does it take?".into(),
            _ if compares => format!("How do the algorithms compare as {x} varies?"),
            _ if self.is_impaired => format!("How do failures, energy and time depend on {x}?"),
            _ => format!("How do energy and time depend on {x}?"),
        };
        if let Some((number, last)) = self.place {
            question += &format!(" (page {number} of {last})");
        }
        question
    }

    fn remarks_on_labels(&self, catalogue: &Catalogue) -> Vec<String> {
        let mut remarks = Vec::new();
        for row in &self.rows {
            if row.has_conditions {
                remarks.push(conditions::REMARK.into());
            }
            if row.shaded.len() > 1 {
                let point = row.series[0].levels[0].first();
                let keys = row.shaded.iter();
                let symbols: Vec<&str> = keys.map(|key| symbol(catalogue, point, key)).collect();
                remarks.push(format!("The series differ in {} at once", listed(&symbols)));
            }
        }
        remarks
    }
}

/// On axes of their own, a rare kind of failure would look like a common one.
fn share_one_axis(panels: &mut [Panel]) {
    let mut top: f64 = 0.0;
    for dot in panels.iter().flat_map(|panel| dots(&panel.series)) {
        top = top.max(dot.interval.map_or(dot.y, |(_, high)| high));
    }
    for panel in panels {
        panel.y.min = Some(-MARGIN * top);
        panel.y.max = Some((1.0 + MARGIN) * top);
    }
}

fn symbol<'a>(catalogue: &'a Catalogue, point: &Observation, key: &'a str) -> &'a str {
    match key {
        "table_seed" => "the table",
        _ => elect_verdicts::symbol(catalogue, point, key),
    }
}

/// What the panels of one figure share.
struct Drawer<'a> {
    catalogue: &'a Catalogue,
    x_axis: XAxis<'a>,
    /// The colour scale, which places values as an axis does.
    shades: Option<XAxis<'a>>,
    is_impaired: bool,
    /// On what the panels so far could not show.
    remarks: Vec<String>,
}

impl Drawer<'_> {
    fn panel(&mut self, row: &Row<'_>, metric: &Formula) -> Panel {
        let mut label = axis_label(self.catalogue, metric);
        if metric.as_column() == Some(names::rounds) {
            label = format!("mean {label}");
        }
        let mut plots = self.plots(row, metric);
        let y = if self.is_impaired && metric.as_column().is_some_and(is_rate) {
            // These shares run from 0 to 1, and 0 is a common one.
            Axis::new(label, Scale::Linear)
        } else {
            ceiling::axis(label, &plots, row.has_conditions)
        };
        if y.scale == Scale::Log {
            let remark = zeros::bound(&mut plots, &row.series, &self.x_axis, metric);
            self.remarks.extend(remark);
        }
        let (mut above, mut unknown) = (Vec::new(), Vec::new());
        for (series, plot) in row.series.iter().zip(&plots) {
            if let Some(value) = ceiling::excess(plot, &y) {
                above.push(format!("{}, up to {value}", series.label));
            }
            let levels = series.levels.iter();
            let lacking = levels.filter(|level| level.shown(metric).is_none()).count();
            if lacking > 0 {
                let points = counted(lacking as u64, "point");
                unknown.push(format!("{} ({points})", series.label));
            }
        }
        self.remark(format!("Above the axis of {}", y.label), above);
        self.remark(format!("Unknown {}", y.label), unknown);
        plots.retain(|plot| !plot.points.is_empty());
        Panel {
            title: superscripted(&row.title),
            x: self.x_axis.axis.clone(),
            y,
            series: plots,
            ..Panel::default()
        }
    }

    /// One for each series of `row`, even if it has no dots.
    fn plots(&self, row: &Row<'_>, metric: &Formula) -> Vec<Plot> {
        let has_nothing_to_join = matches!(self.x_axis.axis.scale, Scale::Categories(_))
            || row.series.iter().all(|series| series.levels.len() == 1);
        let style = if has_nothing_to_join {
            Style::Markers
        } else {
            Style::Measured
        };
        let mut plots = Vec::new();
        for (series, label) in row.series.iter().zip(&row.labels) {
            let dots = self.x_axis.dots(series, metric);
            let mut plot = Plot::new(superscripted(label), style, dots);
            if let Some(shades) = &self.shades
                && let Some(value) = shades.position(&series.levels[0])
            {
                plot.colouring = Colouring::Shade(value);
            }
            plots.push(plot);
        }
        plots
    }

    fn remark(&mut self, opening: String, entries: Vec<String>) {
        if !entries.is_empty() {
            let entries = means::some_of(entries);
            self.remarks.push(format!("{opening}: {entries}"));
        }
    }
}
