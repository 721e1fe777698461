//! A figure from its panels, which share labels, a colour scale and a caption.

use std::collections::HashSet;

use elect_figures::{Figure, Labels};
use elect_verdicts::{Formula, Observation, Series};

use super::caption::{captioned, captioned_formulas};
use super::looks::{Grouping, Look, Shading};
use super::panel::{Content, PanelSpec};
use crate::sources::Sources;

/// The figure of these panels, with `remark` at the end of its caption.
pub(crate) fn draw_panels(sources: &Sources<'_>, specs: &[PanelSpec], remark: &str) -> Figure {
    let (groupings, shading) = grouped(sources, specs);
    let mut panels = Vec::new();
    let mut remarks = Vec::new();
    let mut drawn = HashSet::new();
    for (index, (spec, mut grouping)) in specs.iter().zip(groupings).enumerate() {
        let series = &mut grouping.series;
        let thinned = shading
            .as_ref()
            .and_then(|scale| scale.thin(sources, series));
        let looks = spec.looks(series, shading.as_ref(), index);
        let (panel, mut own_remarks) = spec.draw(sources, series, &looks);
        own_remarks.extend(thinned);
        panels.push(panel);
        remarks.push(own_remarks);
        drawn.extend(
            series
                .iter()
                .flat_map(Series::points)
                .map(std::ptr::from_ref),
        );
    }
    let mut shown: Vec<&Observation> = sources.points.iter().collect();
    shown.retain(|&point| drawn.contains(&std::ptr::from_ref(point)));
    let mut sentences = attributed(specs, &remarks);
    sentences.push(remark.into());
    let mut figure = match all_formulas(specs) {
        Some(all) => captioned_formulas(sources.catalogue, panels, &shown, &all, &sentences),
        None => captioned(sources.catalogue, panels, &shown, &sentences),
    };
    figure.colour_scale = shading.map(|shading| shading.axis);
    figure
}

/// All that `specs` draw, unless one draws a distribution.
fn all_formulas(specs: &[PanelSpec]) -> Option<Vec<&Formula>> {
    let mut formulas = Vec::new();
    for spec in specs {
        let Content::Quantity(y) = &spec.content else {
            return None;
        };
        formulas.extend([&spec.x, y]);
        formulas.extend(spec.references.iter().map(|reference| &reference.y));
    }
    Some(formulas)
}

/// The labels of each panel's series, each once and before any is renamed. They
/// are known before any trial runs.
pub(crate) fn legend_entries(sources: &Sources<'_>, specs: &[PanelSpec]) -> Vec<Vec<String>> {
    let (groupings, shading) = grouped(sources, specs);
    let mut entries = Vec::new();
    for (index, grouping) in groupings.iter().enumerate() {
        let mut labels = Vec::new();
        for series in &grouping.series {
            labels.push(Look::of(series, shading.as_ref(), index).label);
        }
        labels.sort();
        labels.dedup();
        entries.push(labels);
    }
    entries
}

/// The series of each panel, and the key on the colour scale if there is one.
fn grouped<'a>(sources: &Sources<'a>, specs: &[PanelSpec]) -> (Vec<Grouping<'a>>, Option<Shading>) {
    // Labels are chosen among all the figure's points, so that panels agree.
    let mut context: Vec<&Observation> = sources.points.iter().collect();
    context.retain(|point| specs.iter().any(|spec| spec.filter.admits(point)));
    let mut groupings = Vec::new();
    for spec in specs {
        groupings.push(spec.group(sources, &context));
    }
    if specs.iter().any(|spec| spec.labels == Labels::Beside) {
        return (groupings, None);
    }
    let shading = Shading::choose(sources, &groupings, &context);
    (groupings, shading)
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
