//! The figures that any config gets: energy and time against whatever it sweeps.

use std::collections::HashSet;
use std::path::PathBuf;

use rayon::prelude::*;

use super::{Drawn, PanelSpec, Sources};
use crate::analysis::{Distributions, Filter, Formula, Grouping, Observation};
use crate::catalogue::Catalogue;
use crate::error::Result;
use crate::store::{Folder, file_stem};

/// As many series as colours, markers and dashes can tell apart.
const SERIES_A_FIGURE: usize = 30;
const MAX_FIGURES_AN_AXIS: usize = 8;
/// Against a minor axis, a sample of the series is enough.
const SERIES_OF_A_MINOR_AXIS: usize = 8;

struct Page {
    name: String,
    axis: String,
    points: Vec<Observation>,
    remark: String,
}

/// Gives the paths of the PNG files.
pub(crate) fn draw_default_figures(
    folder: &Folder,
    catalogue: &Catalogue,
    points: &[Observation],
) -> Result<Vec<PathBuf>> {
    let points: Vec<&Observation> = points.iter().collect();
    let (mut pages, mut undrawn) = (Vec::new(), points.clone());
    for axis in Grouping::swept(catalogue, &points) {
        let having: Vec<&Observation> = points
            .iter()
            .copied()
            .filter(|point| point.rank(&axis).is_some())
            .collect();
        let mut series = Grouping {
            catalogue,
            along: std::slice::from_ref(&axis),
            by: None,
        }
        .series(&having, &having);
        let is_major = pages.is_empty();
        series.retain(|series| is_major || series.places.len() > 1);
        let most = if is_major {
            SERIES_A_FIGURE * MAX_FIGURES_AN_AXIS
        } else {
            SERIES_OF_A_MINOR_AXIS
        };
        let is_new =
            |point: &&Observation| undrawn.iter().any(|other| std::ptr::eq(*other, *point));
        let most = if series
            .iter()
            .any(|series| series.places[0].iter().any(is_new))
        {
            most.max(SERIES_A_FIGURE)
        } else {
            most
        };
        let (all, kept) = (series.len(), series.len().min(most));
        let remark = if kept < all {
            format!("{kept} of {all} series are shown")
        } else {
            String::new()
        };
        let sample: Vec<_> = (0..kept)
            .map(|index| &series[index * (all - 1) / (kept - 1).max(1)])
            .collect();
        for (page, some) in (1..).zip(sample.chunks(SERIES_A_FIGURE)) {
            let name = if page == 1 {
                file_stem(&axis)
            } else {
                format!("{}-{page}", file_stem(&axis))
            };
            let points = some
                .iter()
                .flat_map(|series| series.places.iter().flatten())
                .map(|&point| point.clone())
                .collect();
            pages.push(Page {
                name,
                axis: axis.clone(),
                points,
                remark: remark.clone(),
            });
        }
        undrawn.retain(|point| {
            !series
                .iter()
                .flat_map(|series| series.places.iter().flatten())
                .any(|drawn| std::ptr::eq(*drawn, *point))
        });
    }
    if !undrawn.is_empty() {
        let differs = |key: &&str| {
            undrawn
                .iter()
                .any(|point| point.text(key) != undrawn[0].text(key))
        };
        let axis = ["algorithm", "constants"]
            .into_iter()
            .find(differs)
            .unwrap_or("algorithm");
        let points = undrawn
            .into_iter()
            .take(SERIES_A_FIGURE * MAX_FIGURES_AN_AXIS)
            .cloned()
            .collect();
        pages.push(Page {
            name: axis.into(),
            axis: axis.into(),
            points,
            remark: String::new(),
        });
    }
    let drawn: Vec<Vec<PathBuf>> = pages
        .par_iter()
        .map(|page| page.draw(folder, catalogue))
        .collect::<Result<_>>()?;
    Ok(drawn.concat())
}

impl Page {
    fn draw(&self, folder: &Folder, catalogue: &Catalogue) -> Result<Vec<PathBuf>> {
        let has_losses = |point: &&Observation| {
            point.text("channel") != "silent" && point.count("elected") < point.count("trials")
        };
        let lossy: HashSet<&str> = self
            .points
            .iter()
            .filter(has_losses)
            .map(|point| point.text("algorithm"))
            .collect();
        let of_lossy: Vec<Observation> = self
            .points
            .iter()
            .filter(|point| lossy.contains(point.text("algorithm")))
            .cloned()
            .collect();
        let draw = |(name, points, metrics): (&str, &[Observation], &[&str])| {
            let panel = |(title, filter): &(String, Filter), metric: &str| PanelSpec {
                title: title.clone(),
                filter: filter.clone(),
                ..PanelSpec::new(
                    Formula::column(&self.axis),
                    Drawn::Quantity(Formula::column(metric)),
                )
            };
            let rows = self.rows(points);
            let panels: Vec<PanelSpec> = rows
                .iter()
                .flat_map(|row| metrics.iter().map(|metric| panel(row, metric)))
                .collect();
            let sources = Sources {
                catalogue,
                points,
                distributions: &Distributions::default(),
            };
            folder.write_picture(
                &format!("figures/{name}-by-{}", self.name),
                sources.figure(&panels, &self.remark).render(),
            )
        };
        let figures: [(_, &[_], &[_]); 2] = [
            ("energy-and-time", &self.points, &["energy_max", "rounds"]),
            ("outcomes", &of_lossy, &["failure_rate"]),
        ];
        figures
            .into_iter()
            .filter(|(_, points, _)| !points.is_empty())
            .map(draw)
            .collect()
    }

    /// A row of panels each for `lean` and `paper`, which differ too much to share an axis.
    fn rows(&self, points: &[Observation]) -> Vec<(String, Filter)> {
        let mut constants: Vec<&str> = points.iter().map(|point| point.text("constants")).collect();
        constants.sort_unstable();
        constants.dedup();
        if constants != ["lean", "paper"] || self.axis == "constants" {
            return vec![Default::default()];
        }
        constants
            .iter()
            .map(|name| {
                (
                    format!("{name} constants"),
                    Filter::default().and_word("constants", name),
                )
            })
            .collect()
    }
}
