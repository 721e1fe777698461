//! Lays out a figure: a grid of panels above one legend.

mod axes;
mod frame;
mod key;
mod look;
mod number;
mod range;
mod series;
mod ticks;

use crate::Figure;
use crate::draw::scene::{MARGIN, Scene};
use crate::draw::text::largest;
use frame::{Frame, Margins};
use look::Looks;

const COLUMN_GAP: f64 = 34.0;
const ROW_GAP: f64 = 26.0;

pub fn compose(figure: &Figure) -> Scene {
    let (columns, width, plot_height) = match figure.panels.len() {
        0 | 1 => (1, 1000.0, 500.0),
        count if count == 3 || (count >= 9 && count % 3 == 0) => (3, 1950.0, 420.0),
        2 => (2, 1600.0, 500.0),
        _ => (2, 1600.0, 430.0),
    };
    let mut scene = Scene::titled(width, &figure.title);
    let pitch = (scene.inner_width() + COLUMN_GAP) / columns as f64;
    let cell_width = pitch - COLUMN_GAP;
    let looks = Looks::assign(&figure.panels);
    let frames: Vec<_> = figure
        .panels
        .iter()
        .map(|panel| Frame::new(panel, cell_width, plot_height))
        .collect();

    // Shared margins line the plotting areas up along columns and rows.
    let indents: Vec<_> = (0..columns)
        .map(|column| {
            largest(
                frames
                    .iter()
                    .skip(column)
                    .step_by(columns)
                    .map(Frame::indent),
            )
        })
        .collect();
    for row in frames.chunks(columns) {
        let headroom = largest(row.iter().map(Frame::headroom));
        let top = scene.bottom;
        for (column, frame) in row.iter().enumerate() {
            let corner = (MARGIN + column as f64 * pitch, top);
            let margins = Margins {
                indent: indents[column],
                headroom,
            };
            let bottom = frame.draw(&mut scene, corner, margins, &looks);
            scene.bottom = scene.bottom.max(bottom + ROW_GAP);
        }
    }
    if frames.is_empty() {
        scene.append_no_data();
    }
    key::append(&mut scene, &figure.panels, &looks);
    scene.close_with_note(&figure.note);
    scene
}
