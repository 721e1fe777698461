//! The key under a picture.

use super::scene::{Align, Scene};
use super::shape::{INK, Shape};
use super::text::{Text, largest};

const SIZE: f64 = 27.0;
const SAMPLE_GAP: f64 = 12.0;
const COLUMN_GAP: f64 = 36.0;
const ROW_GAP: f64 = 9.0;

pub struct Entry {
    pub label: String,
    /// Centred on the origin.
    pub sample: Vec<Shape>,
}

/// Appends the entries row by row, in as few rows as fit.
pub fn append(scene: &mut Scene, entries: &[Entry], sample_width: f64) {
    if entries.is_empty() {
        return;
    }
    let indent = sample_width + SAMPLE_GAP;
    let room = scene.inner_width();
    let texts: Vec<_> = entries
        .iter()
        .map(|entry| Text::wrapped(&entry.label, SIZE, room - indent))
        .collect();
    let column_widths = |count: usize| -> Vec<f64> {
        let widest = |first| largest(texts.iter().skip(first).step_by(count).map(Text::width));
        (0..count)
            .map(|column| indent + widest(column) + COLUMN_GAP)
            .collect()
    };
    let total = |count| column_widths(count).iter().sum::<f64>() - COLUMN_GAP;
    let columns = (1..=entries.len())
        .map(|rows| entries.len().div_ceil(rows))
        .find(|&count| total(count) <= room)
        .unwrap_or(1);

    let widths = column_widths(columns);
    for (entries, texts) in entries.chunks(columns).zip(texts.chunks(columns)) {
        let height = largest(texts.iter().map(Text::height)) + ROW_GAP;
        let middle = scene.bottom + height / 2.0;
        let mut left = (scene.width - total(columns)) / 2.0;
        for ((entry, text), width) in entries.iter().zip(texts).zip(&widths) {
            let centre = (left + sample_width / 2.0, middle);
            scene
                .shapes
                .extend(entry.sample.iter().map(|shape| shape.clone().moved(centre)));
            scene.write(text, (left + indent, middle), Align::Start, INK);
            left += width;
        }
        scene.bottom += height;
    }
}
