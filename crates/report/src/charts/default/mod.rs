//! The figures that any config gets: energy and time against whatever it
//! sweeps, the outcomes if a trial did not elect, and a radio's millijoules.
//!
//! Each swept parameter is the axis of a [`Sheet`], and points that lie on no
//! axis get a last one. A sheet shows all its series, in as many [`rows`] of
//! panels and on as many pages as they need.

mod ceiling;
mod conditions;
mod page;
mod rows;
#[cfg(test)]
mod tests;
mod topic;

pub(crate) use conditions::told_at;

use std::collections::HashSet;
use std::ptr;

use elect_config::Catalogue;
use elect_messages::file_stem;
use elect_tables::numbers::CONSTANT_NAMES;
use elect_tables::point::{ALGORITHM, CONSTANTS};
use elect_verdicts::{
    Observation, SeriesBuilder, grouped, listed, swept_parameters, with_swept_constants,
    without_radios,
};
use rayon::prelude::*;

use super::NamedFigure;
use page::Page;
use rows::Row;
use topic::Topic;

/// Against a second axis the points are those of the first again. So it gets no
/// figure if that needs more rows than anyone would look through.
const MOST_REPEATED_ROWS: usize = 12;

const ELSEWHERE: &str = "The run has other points, in its other figures";

const ONLY_RADIOS: &str = "Only the points that have a radio are drawn";

/// The figures of a run with these `points`.
pub fn default_figures(catalogue: &Catalogue, points: &[Observation]) -> Vec<NamedFigure> {
    // A radio changes nothing but the millijoules.
    let mut figures = figures_of_trials(catalogue, &without_radios(points));
    figures.extend(figures_of_radios(catalogue, points));
    figures
}

fn figures_of_radios(catalogue: &Catalogue, points: &[Observation]) -> Vec<NamedFigure> {
    let mut having = points.to_vec();
    having.retain(Observation::has_radio);
    let having = with_swept_constants(&having, &[]);
    let mut sheets = sheets(catalogue, &Vec::from_iter(&having));
    let mut pages = Vec::new();
    for sheet in &mut sheets {
        if having.len() < points.len() {
            sheet.remarks.push(ONLY_RADIOS.into());
        }
        pages.extend(sheet.pages(Topic::Millijoules));
    }
    pages.par_iter().map(|page| page.draw(catalogue)).collect()
}

fn figures_of_trials(catalogue: &Catalogue, points: &[Observation]) -> Vec<NamedFigure> {
    let points = with_swept_constants(points, &[]);
    let points: Vec<&Observation> = points.iter().collect();
    let sheets = sheets(catalogue, &points);
    let outcomes: Vec<_> = sheets
        .iter()
        .map(|sheet| sheet.outcomes(catalogue))
        .collect();
    let mut pages = Vec::new();
    for (sheet, outcomes) in sheets.iter().zip(&outcomes) {
        pages.extend(sheet.pages(Topic::EnergyAndTime));
        if let Some(outcomes) = outcomes {
            pages.extend(outcomes.pages(Topic::Outcomes));
        }
    }
    pages.par_iter().map(|page| page.draw(catalogue)).collect()
}

/// Some points, to be drawn against one parameter.
struct Sheet<'a> {
    axis: String,
    /// Never empty.
    points: Vec<&'a Observation>,
    rows: Vec<Row<'a>>,
    remarks: Vec<String>,
}

/// Between them they have all of `points`.
fn sheets<'a>(catalogue: &Catalogue, points: &[&'a Observation]) -> Vec<Sheet<'a>> {
    let mut sheets = Vec::new();
    let mut skipped = Vec::new();
    let mut drawn = HashSet::new();
    let axes = swept_parameters(catalogue, points);
    let mut swept = Vec::new();
    for axis in &axes {
        swept.push(swept_along(catalogue, axis, points));
    }
    let on_some_axis: HashSet<_> = swept.iter().flatten().copied().map(ptr::from_ref).collect();
    for (axis, own) in axes.into_iter().zip(swept) {
        let mut sheet = Sheet::new(catalogue, &axis, own);
        if sheets.is_empty() {
            sheet = sheet.with_lone_points(catalogue, points, &on_some_axis);
        }
        let before = drawn.len();
        drawn.extend(sheet.points.iter().copied().map(ptr::from_ref));
        if drawn.len() == before && sheet.rows.len() > MOST_REPEATED_ROWS {
            skipped.push(axis);
        } else {
            sheets.push(sheet);
        }
    }
    let mut rest = points.to_vec();
    rest.retain(|&point| !drawn.contains(&ptr::from_ref(point)));
    if !rest.is_empty() {
        sheets.push(Sheet::new(
            catalogue,
            axis_of_the_rest(&rest, &sheets),
            rest,
        ));
    }
    for sheet in &mut sheets {
        if sheet.points.len() < points.len() {
            sheet.remarks.push(ELSEWHERE.into());
        }
    }
    if let Some(first) = skipped.first() {
        let keys: Vec<&str> = skipped.iter().map(String::as_str).collect();
        sheets[0].remarks.push(format!(
            "The same points against {} would fill too many pages; \
             draw some with elect plot --x {first} --where KEY=VALUE",
            listed(&keys)
        ));
    }
    sheets
}

/// Those of `points` that are in a series with several values of `axis`.
fn swept_along<'a>(
    catalogue: &Catalogue,
    axis: &str,
    points: &[&'a Observation],
) -> Vec<&'a Observation> {
    let builder = SeriesBuilder {
        catalogue,
        along: &[axis.into()],
        by: None,
    };
    let mut swept = Vec::new();
    let mut having_axis = points.to_vec();
    having_axis.retain(|point| point.rank(axis).is_some());
    for series in builder.build(&having_axis) {
        if series.levels.len() > 1 {
            swept.extend(series.points());
        }
    }
    swept
}

/// Points that form no series are set out by something that they differ in.
fn axis_of_the_rest(points: &[&Observation], sheets: &[Sheet<'_>]) -> &'static str {
    for key in [&[ALGORITHM, CONSTANTS], &CONSTANT_NAMES[..], &["n"]].concat() {
        let first = points[0].setting(key);
        let is_free = points[0].parameters().any(|parameter| parameter == key)
            && sheets.iter().all(|sheet| sheet.axis != key);
        if is_free && points.iter().any(|point| point.setting(key) != first) {
            return key;
        }
    }
    ALGORITHM
}

impl<'a> Sheet<'a> {
    fn new(catalogue: &Catalogue, axis: &str, points: Vec<&'a Observation>) -> Self {
        Self {
            axis: axis.into(),
            rows: rows::of(catalogue, axis, &points),
            points,
            remarks: Vec::new(),
        }
    }

    /// The first sheet also shows those of `points` that do not vary along its
    /// axis. If they would cost it further rows, or pile up where an impairment
    /// is 0, it leaves out those that are `on_some_axis` of their own.
    fn with_lone_points(
        self,
        catalogue: &Catalogue,
        points: &[&'a Observation],
        on_some_axis: &HashSet<*const Observation>,
    ) -> Self {
        let mut all = points.to_vec();
        all.retain(|point| point.rank(&self.axis).is_some());
        if all.len() == self.points.len() {
            return self;
        }
        let whole = Self::new(catalogue, &self.axis, all.clone());
        if whole.rows.len() <= self.rows.len() && !all[0].is_impairment(&self.axis) {
            return whole;
        }
        let own: HashSet<_> = self.points.into_iter().map(ptr::from_ref).collect();
        all.retain(|&point| {
            own.contains(&ptr::from_ref(point)) || !on_some_axis.contains(&ptr::from_ref(point))
        });
        Self::new(catalogue, &self.axis, all)
    }

    /// The sheet of the algorithms that did not elect in some trial. On a
    /// silent channel none can, so that does not count.
    fn outcomes(&self, catalogue: &Catalogue) -> Option<Self> {
        let mut fallible = HashSet::new();
        for point in &self.points {
            if !point.is_silent() && point.count("elected") < point.trials() {
                fallible.insert(point.algorithm());
            }
        }
        if fallible.is_empty() {
            return None;
        }
        let mut points = self.points.clone();
        points.retain(|point| fallible.contains(point.algorithm()));
        let mut sheet = Self::new(catalogue, &self.axis, points);
        if sheet.points.len() < self.points.len() {
            let remark = "Only the algorithms that failed to elect in some trial are drawn";
            sheet.remarks.push(remark.into());
        }
        Some(sheet)
    }

    /// A page has one colour scale, and a long legend must serve all its panels.
    /// So rows share a page only if they agree in these.
    fn pages(&self, topic: Topic) -> Vec<Page<'_>> {
        let is_impaired = self.points.iter().any(|point| point.is_impaired());
        let mut parts = Vec::new();
        for alike in grouped(&self.rows, |&row| (row.shaded.first(), row.long_legend())) {
            let pages = alike.len().div_ceil(topic.rows_a_page(is_impaired));
            parts.extend(alike.chunks(alike.len().div_ceil(pages)).map(<[_]>::to_vec));
        }
        let (name, total) = (file_stem(&self.axis), parts.len());
        let mut pages = Vec::new();
        for (number, rows) in (1..).zip(parts) {
            let mut name = format!("{}-by-{name}", topic.name());
            if number > 1 {
                name += &format!("-{number}");
            }
            pages.push(Page {
                name,
                topic,
                is_impaired,
                axis: &self.axis,
                rows,
                place: (total > 1).then_some((number, total)),
                remarks: &self.remarks,
            });
        }
        pages
    }
}
