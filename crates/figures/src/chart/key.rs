//! What a figure's legend lists.

use super::look::{Look, Looks, has_markers};
use super::range::{is_on_floor, panel_points};
use super::series::{self, RADIUS};
use crate::draw::legend::{self, Entry};
use crate::draw::marker::Marker;
use crate::draw::scene::Scene;
use crate::draw::shape::MUTED;
use crate::{Bound, Panel, Style};

/// Long enough to show a whole period of every dash pattern.
const SAMPLE_WIDTH: f64 = 76.0;

pub fn append(scene: &mut Scene, panels: &[Panel], looks: &Looks) {
    legend::append(scene, &series_entries(panels, looks), SAMPLE_WIDTH);
    legend::append(scene, &marker_entries(panels), 4.0 * RADIUS);
}

/// One entry for each label, with the data before the references.
fn series_entries(panels: &[Panel], looks: &Looks) -> Vec<Entry> {
    let mut all: Vec<_> = panels
        .iter()
        .flat_map(|panel| {
            panel
                .series
                .iter()
                .enumerate()
                .map(move |(index, series)| (panel, index, series))
        })
        .collect();
    all.sort_by_key(|(.., series)| series.style == Style::Reference);
    let mut entries: Vec<Entry> = Vec::new();
    for (panel, index, series) in all {
        if series.label.trim().is_empty() || entries.iter().any(|entry| entry.label == series.label)
        {
            continue;
        }
        let look = looks.of(panel, index);
        let ends = [(-SAMPLE_WIDTH / 2.0, 0.0), (SAMPLE_WIDTH / 2.0, 0.0)];
        let mut sample = Vec::from_iter(series::line(&ends, series.style, look));
        if has_markers(series.style) {
            sample.push(look.marker.filled((0.0, 0.0), RADIUS, look.colour));
        }
        entries.push(Entry {
            label: series.label.clone(),
            sample,
        });
    }
    entries
}

fn marker_entries(panels: &[Panel]) -> Vec<Entry> {
    let look = Look {
        colour: MUTED,
        marker: Marker::Circle,
        dash: &[],
    };
    let points = || {
        panels
            .iter()
            .flat_map(|panel| panel_points(panel).map(move |point| (panel, point)))
    };
    let entry = |label: &str, down, bound, on_floor| Entry {
        label: label.into(),
        sample: series::marker((0.0, down), RADIUS, look, bound, on_floor),
    };
    let mut entries = Vec::new();
    for (bound, label, down) in [
        (Bound::AtLeast, "at least this value", RADIUS),
        (Bound::AtMost, "at most this value", -RADIUS),
    ] {
        if points().any(|(_, point)| point.bound == bound) {
            entries.push(entry(label, down, bound, false));
        }
    }
    if points().any(|(panel, point)| is_on_floor(panel, point)) {
        entries.push(entry(
            "off the log scale, drawn at its floor",
            0.0,
            Bound::Exact,
            true,
        ));
    }
    entries
}
