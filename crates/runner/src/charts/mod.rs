//! Turns summaries into figures.

mod axis;
mod default;
mod fit;
mod panel;
mod timeline;

pub(crate) use axis::SCALES;
pub(crate) use default::draw_default_figures;
pub(crate) use fit::fit_figure;
pub(crate) use panel::{Curve, Drawn, PanelSpec, Tail};
pub(crate) use timeline::timelines;

use elect_algorithms::catalogue::TABLE_SEED;
use elect_figures::{Figure, Panel};

use crate::analysis::{Distributions, Grouping, Observation, superscripted};
use crate::catalogue::Catalogue;
use crate::text::count;

/// What figures are drawn from.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub catalogue: &'a Catalogue,
    pub points: &'a [Observation],
    pub distributions: &'a Distributions,
}

impl Sources<'_> {
    pub fn figure(&self, specs: &[PanelSpec], remark: &str) -> Figure {
        let mut shown: Vec<&Observation> = specs
            .iter()
            .flat_map(|spec| spec.filter.select(self.points))
            .collect();
        shown.sort_by_key(|point| std::ptr::from_ref(*point));
        shown.dedup_by_key(|point| std::ptr::from_ref(*point));
        let panels = specs.iter().map(|spec| spec.draw(self, &shown)).collect();
        captioned(self.catalogue, panels, &shown, remark)
    }
}

/// Adds what a reader needs in order to trust a figure: what was held fixed, and on how many trials.
fn captioned(
    catalogue: &Catalogue,
    panels: Vec<Panel>,
    points: &[&Observation],
    remark: &str,
) -> Figure {
    let mut sentences = vec![
        Grouping {
            catalogue,
            along: &[],
            by: None,
        }
        .shared(points)
        .join(", "),
    ];
    let trials = || points.iter().map(|point| point.count("trials"));
    let (fewest, most) = (trials().min().unwrap_or(0), trials().max().unwrap_or(0));
    let range = if fewest == most {
        count(most)
    } else {
        format!("{} to {}", count(fewest), count(most))
    };
    sentences.push(format!("Trials at each point: {range}"));
    let tables = || {
        points
            .iter()
            .filter_map(|point| point.rank(TABLE_SEED.name))
    };
    if tables().any(|table| Some(table) != tables().next()) {
        sentences.push("Tables that share a marker are averaged".into());
    }
    let mut drawn = panels
        .iter()
        .flat_map(|panel| &panel.series)
        .flat_map(|series| &series.points);
    if drawn.any(|point| point.interval.is_some()) {
        sentences.push("Bars, where wider than the marker, are 95% intervals".into());
    }
    let is_heard = |point: &&&Observation| point.text("channel") != "silent";
    let censored: u64 = points
        .iter()
        .filter(is_heard)
        .map(|point| point.count("censored"))
        .sum();
    if censored > 0 {
        sentences.push(format!(
            "{} of {} trials were censored",
            count(censored),
            count(trials().sum())
        ));
    }
    sentences.push(remark.trim_end_matches('.').into());
    sentences.retain(|sentence| !sentence.is_empty());
    let note = superscripted(&format!("{}.", sentences.join(". ")));
    Figure {
        title: String::new(),
        panels,
        note,
    }
}
