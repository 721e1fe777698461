//! The figures that any config gets: energy and time against whatever it
//! sweeps.
//!
//! The points are first dealt out to [`Page`]s, each with one parameter as its
//! axis. The most varied parameter is the main axis and shows every series. The
//! others show a sample. Points that lie on no axis get a last page.

use std::collections::HashSet;

use elect_config::Catalogue;
use elect_figures::Figure;
use elect_messages::file_stem;
use elect_tables::trials::names;
use elect_verdicts::{Distributions, Observation, Series, SeriesBuilder, swept_parameters};
use rayon::prelude::*;

use super::NamedFigure;
use super::panel::{PanelSpec, draw_panels};
use crate::filter::Filter;
use crate::sources::Sources;

/// As many series as colours, markers and dashes can tell apart.
const SERIES_A_PAGE: usize = 30;

/// Eight pages. More would take longer to draw than anyone spends on them.
const SERIES_OF_THE_MAIN_AXIS: usize = 8 * SERIES_A_PAGE;

/// Against another axis the points are those of the main one again, so a sample
/// that is easy to read is enough.
const SERIES_OF_A_MINOR_AXIS: usize = 8;

const ALL_INFINITE: &str =
    "The computed mean time is infinite at every point, so the median is drawn";

/// The figures of a run with these `points`.
pub fn default_figures(catalogue: &Catalogue, points: &[Observation]) -> Vec<NamedFigure> {
    pages(catalogue, points)
        .par_iter()
        .flat_map_iter(|page| page.figures(catalogue))
        .collect()
}

fn pages(catalogue: &Catalogue, points: &[Observation]) -> Vec<Page> {
    let points: Vec<&Observation> = points.iter().collect();
    let mut pages = Vec::new();
    let mut on_no_axis = points.clone();
    for axis in swept_parameters(catalogue, &points) {
        let mut series = series_along(catalogue, &axis, &points);
        let mut most = SERIES_OF_THE_MAIN_AXIS;
        if !pages.is_empty() {
            series.retain(|series| series.levels.len() > 1);
            let has_new_series = series
                .iter()
                .any(|series| starts_among(series, &on_no_axis));
            most = if has_new_series {
                SERIES_A_PAGE
            } else {
                SERIES_OF_A_MINOR_AXIS
            };
        }
        pages.extend(pages_of_axis(&axis, &series, most));
        let on_this_axis: Vec<&Observation> = series.iter().flat_map(Series::points).collect();
        on_no_axis.retain(|point| !is_among(point, &on_this_axis));
    }
    if !on_no_axis.is_empty() {
        pages.push(page_of_the_rest(&on_no_axis));
    }
    pages
}

fn series_along<'a>(
    catalogue: &Catalogue,
    axis: &str,
    points: &[&'a Observation],
) -> Vec<Series<'a>> {
    let mut having_axis = points.to_vec();
    having_axis.retain(|point| point.rank(axis).is_some());
    let builder = SeriesBuilder {
        catalogue,
        along: &[axis.into()],
        by: None,
    };
    builder.build(&having_axis)
}

fn is_among(point: &Observation, points: &[&Observation]) -> bool {
    points.iter().any(|&other| std::ptr::eq(other, point))
}

fn starts_among(series: &Series<'_>, points: &[&Observation]) -> bool {
    series.levels[0]
        .points()
        .iter()
        .any(|point| is_among(point, points))
}

/// The pages for at `most` so many of `series`, evenly picked from first to
/// last.
fn pages_of_axis(axis: &str, series: &[Series<'_>], most: usize) -> Vec<Page> {
    let mut shown: Vec<&Series<'_>> = series.iter().collect();
    let mut remark = String::new();
    if series.len() > most {
        let last = series.len() - 1;
        shown = (0..most)
            .map(|index| &series[index * last / (most - 1)])
            .collect();
        remark = format!("{most} of {} series are shown", series.len());
    }
    let mut pages = Vec::new();
    for (number, on_page) in (1..).zip(shown.chunks(SERIES_A_PAGE)) {
        let mut name = file_stem(axis);
        if number > 1 {
            name += &format!("-{number}");
        }
        let points = on_page.iter().flat_map(|series| series.points());
        pages.push(Page {
            name,
            axis: axis.into(),
            points: points.cloned().collect(),
            remark: remark.clone(),
        });
    }
    pages
}

/// Points that vary in no number are set out by a word that they differ in.
fn page_of_the_rest(points: &[&Observation]) -> Page {
    let axis = if !differ_in("algorithm", points) && differ_in("constants", points) {
        "constants"
    } else {
        "algorithm"
    };
    let shown = points.iter().copied().take(SERIES_OF_THE_MAIN_AXIS);
    Page {
        name: axis.into(),
        axis: axis.into(),
        points: shown.cloned().collect(),
        remark: String::new(),
    }
}

fn differ_in(key: &str, points: &[&Observation]) -> bool {
    points
        .iter()
        .any(|point| point.text(key) != points[0].text(key))
}

/// Some points, to be drawn against one parameter.
struct Page {
    /// Ends the names of its figures.
    name: String,
    axis: String,
    /// Never empty.
    points: Vec<Observation>,
    remark: String,
}

impl Page {
    /// Energy and time; and the failure rate, if any trial did not elect.
    fn figures(&self, catalogue: &Catalogue) -> Vec<NamedFigure> {
        let mut figures = vec![NamedFigure {
            name: format!("energy-and-time-by-{}", self.name),
            figure: self.energy_and_time(catalogue),
        }];
        let fallible = self.points_of_fallible_algorithms();
        if !fallible.is_empty() {
            figures.push(NamedFigure {
                name: format!("outcomes-by-{}", self.name),
                figure: self.draw(catalogue, &fallible, &["failure_rate"], &self.remark),
            });
        }
        figures
    }

    /// An infinite mean time cannot be drawn. So the median stands beside the
    /// mean if some are infinite, and in its place if all are.
    fn energy_and_time(&self, catalogue: &Catalogue) -> Figure {
        let is_infinite = |point: &Observation| {
            point
                .computed_mean()
                .is_some_and(|mean| mean.low.is_infinite())
        };
        let mut metrics = vec![names::energy_max];
        let mut remark = self.remark.clone();
        if self.points.iter().all(is_infinite) {
            remark = format!("{ALL_INFINITE}. {remark}").trim_end().into();
        } else {
            metrics.push(names::rounds);
        }
        if self.points.iter().any(is_infinite) {
            metrics.push("rounds_q50");
        }
        self.draw(catalogue, &self.points, &metrics, &remark)
    }

    /// All the points of the algorithms that did not elect in some trial. On a
    /// silent channel none can, so that does not count.
    fn points_of_fallible_algorithms(&self) -> Vec<Observation> {
        let mut fallible = HashSet::new();
        for point in &self.points {
            if !point.is_silent() && point.count("elected") < point.trials() {
                fallible.insert(point.algorithm());
            }
        }
        let points = self.points.iter();
        points
            .filter(|point| fallible.contains(point.algorithm()))
            .cloned()
            .collect()
    }

    /// A panel for each of `metrics`. The `lean` and `paper` constants differ
    /// too much to share an axis, so they get panels of their own.
    fn draw(
        &self,
        catalogue: &Catalogue,
        points: &[Observation],
        metrics: &[&str],
        remark: &str,
    ) -> Figure {
        let row: Vec<PanelSpec> = metrics
            .iter()
            .map(|metric| PanelSpec::of_columns(&self.axis, metric))
            .collect();
        let constants: HashSet<&str> = points.iter().map(|point| point.text("constants")).collect();
        let panels = if constants == HashSet::from(["lean", "paper"]) && self.axis != "constants" {
            // A figure has two columns, so a third metric gets a row below.
            let mut panels = Vec::new();
            for pair in row.chunks(2) {
                panels.extend(with_constants(pair, "lean"));
                panels.extend(with_constants(pair, "paper"));
            }
            panels
        } else {
            row
        };
        let sources = Sources {
            catalogue,
            points,
            distributions: &Distributions::default(),
        };
        draw_panels(&sources, &panels, remark)
    }
}

/// `row`, for only the points that have these `constants`.
fn with_constants(row: &[PanelSpec], constants: &str) -> Vec<PanelSpec> {
    let mut row = row.to_vec();
    for panel in &mut row {
        panel.title = format!("{constants} constants");
        panel.filter = Filter::word("constants", constants);
    }
    row
}
