//! Lays out a timeline in strips, like a music score.

mod bands;
mod marks;
mod spacing;
mod strip;

use crate::Timeline;
use crate::draw::legend;
use crate::draw::scene::Scene;
use spacing::Spacing;
use strip::Rows;

/// Short runs get a narrower scene, and so larger type.
const NARROW: f64 = 1400.0;
const WIDE: f64 = 1800.0;
const MOST_NARROW_COLUMNS: usize = 80;

pub fn compose(timeline: &Timeline) -> Scene {
    let width = if timeline.columns.len() <= MOST_NARROW_COLUMNS {
        NARROW
    } else {
        WIDE
    };
    let mut scene = Scene::titled(width, &timeline.title);
    if timeline.columns.is_empty() || timeline.devices.is_empty() {
        scene.append_no_data();
    } else {
        let rows = Rows::new(timeline);
        let spacing = Spacing::new(&timeline.columns, scene.inner_width() - rows.indent);
        for strip in spacing.strips() {
            strip.append(&mut scene, &rows);
        }
        legend::append(
            &mut scene,
            &marks::legend_entries(timeline),
            marks::SAMPLE_WIDTH,
        );
    }
    scene.close_with_note(&timeline.note);
    scene
}
