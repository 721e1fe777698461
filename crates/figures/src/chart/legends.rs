//! What each legend lists: the one that all panels share, and their own.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::look::Look;
use super::panel::Layout;
use super::series::RADIUS;
use crate::page::colours::{INK, MUTED};
use crate::page::legend::Entry;
use crate::page::marker::{Marker, Shape};
use crate::{Colouring, Labels, Series};

/// Panels that differ still share a legend for the series that all of them
/// have, from this many. Fewer are easier to find if each panel repeats them.
const WORTH_SHARING: usize = 3;

pub struct Legends<'a> {
    layouts: &'a [Layout<'a>],
    shared: HashSet<&'a str>,
}

impl<'a> Legends<'a> {
    pub fn new(layouts: &'a [Layout<'a>]) -> Self {
        let mut by_panel: Vec<HashSet<&str>> = layouts.iter().map(labels_for_a_legend).collect();
        by_panel.retain(|labels| !labels.is_empty());
        let mut shared: HashSet<&str> = by_panel.iter().flatten().copied().collect();
        if by_panel.iter().all(|labels| labels.len() < shared.len()) {
            shared.retain(|label| by_panel.iter().all(|labels| labels.contains(label)));
            if shared.len() < WORTH_SHARING {
                shared.clear();
            }
        }
        Self { layouts, shared }
    }

    pub fn shared(&self) -> Vec<Entry> {
        entries(self.layouts, |label| self.shared.contains(label))
    }

    /// For the series of one panel that are neither shared nor `labelled`
    /// beside their points.
    pub fn own(&self, layout: &Layout, labelled: &HashSet<&str>) -> Vec<Entry> {
        entries(std::slice::from_ref(layout), |label| {
            !self.shared.contains(label) && !labelled.contains(label)
        })
    }

    /// For the kinds of marker that need explaining, if they occur.
    pub fn of_special_markers(&self) -> Vec<Entry> {
        let mut kinds = BTreeSet::new();
        for layout in self.layouts {
            for curve in &layout.curves {
                for &point in &curve.points {
                    kinds.extend(curve.oddity(point, &layout.x, &layout.y));
                }
            }
        }
        let mut entries = Vec::new();
        for kind in kinds {
            entries.push(Entry {
                label: kind.meaning().into(),
                marker: Some(kind.marker(Marker::filled(Shape::Circle, RADIUS, MUTED))),
                ..Entry::default()
            });
        }
        entries
    }
}

fn labels_for_a_legend<'a>(layout: &Layout<'a>) -> HashSet<&'a str> {
    let mut labels = HashSet::new();
    for series in &layout.panel.series {
        let is_beside = layout.panel.labels == Labels::Beside && !series.style.is_guide();
        if !is_beside && !series.label.trim().is_empty() {
            labels.insert(series.label.as_str());
        }
    }
    labels
}

/// One entry for each label that is wanted, with the data before the guides.
fn entries(layouts: &[Layout], is_wanted: impl Fn(&str) -> bool) -> Vec<Entry> {
    let mut curves: Vec<_> = layouts.iter().flat_map(|layout| &layout.curves).collect();
    curves.retain(|curve| !curve.series.label.trim().is_empty() && is_wanted(&curve.series.label));
    curves.sort_by_key(|curve| curve.series.style.is_guide());

    let mut firsts: Vec<(&Series, Look)> = Vec::new();
    let mut places = HashMap::new();
    for curve in curves {
        let place = *places.entry(&curve.series.label).or_insert(firsts.len());
        if place == firsts.len() {
            firsts.push((curve.series, curve.look));
        }
        // A label that stands for several colours is shown in none of them.
        let (first, look) = &mut firsts[place];
        let is_peer = first.style.is_guide() == curve.series.style.is_guide();
        if is_peer && look.colour != curve.look.colour
            || matches!(first.colouring, Colouring::Shade(_))
        {
            look.colour = INK;
        }
    }
    firsts.into_iter().map(entry).collect()
}

fn entry((series, look): (&Series, Look)) -> Entry {
    let marker = Marker::filled(look.shape, RADIUS, look.colour);
    Entry {
        label: series.label.clone(),
        tint: look.tint(series.style),
        stroke: look.stroke(series.style),
        marker: series.style.has_markers().then_some(marker),
    }
}
