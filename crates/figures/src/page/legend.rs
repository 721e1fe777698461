//! A legend in rows, under what it explains.
//!
//! plotters' own is one column within the plotting area, where it would cover
//! the data.

use plotters::element::DashedPathElement;
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, RGBAColor, RGBColor};

use super::colours::INK;
use super::marker::Marker;
use super::text::Text;
use super::{Page, Rect, UNITS_A_MM, Xy, largest, rounded};
use crate::{Error, Result};

const SIZE: f64 = 80.0;
/// Long enough to show a whole period of every dash pattern.
const LINE_LENGTH: f64 = 210.0;
const SWATCH: Xy = (110.0, 70.0);
const SAMPLE_GAP: f64 = 32.0;
const COLUMN_GAP: f64 = 100.0;
const ROW_GAP: f64 = 20.0;
/// The height of a page's text.
const TALLEST: f64 = 240.0 * UNITS_A_MM;

/// How a line is drawn.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub colour: RGBColor,
    pub width: u32,
    /// The length of a dash, and of a gap.
    pub dashes: Option<(u32, u32)>,
}

/// A label, and a sample with any of three parts.
#[derive(Default)]
pub struct Entry {
    pub label: String,
    pub tint: Option<RGBAColor>,
    pub stroke: Option<Stroke>,
    pub marker: Option<Marker>,
}

/// Draws the entries row by row, in as few rows as fit between `left` and
/// `right`. Gives the height that they take.
pub fn draw(page: &Page, entries: &[Entry], (left, right): Xy, top: f64) -> Result<f64> {
    let has_lines = entries.iter().any(|entry| entry.stroke.is_some());
    let sample_width = if has_lines { LINE_LENGTH } else { SWATCH.0 };
    let indent = sample_width + SAMPLE_GAP;
    let mut texts = Vec::new();
    for entry in entries {
        texts.push(Text::wrapped(&entry.label, SIZE, right - left - indent));
    }
    let widths = column_widths(&texts, indent, right - left);
    let start = (left + right - widths.iter().sum::<f64>() + COLUMN_GAP) / 2.0;

    let mut bottom = top;
    for (row, texts) in entries.chunks(widths.len()).zip(texts.chunks(widths.len())) {
        let height = largest(texts.iter().map(|text| text.height)) + ROW_GAP;
        let (mut x, y) = (start, bottom + height / 2.0);
        for ((entry, text), width) in row.iter().zip(texts).zip(&widths) {
            entry.draw_sample(page, (x + sample_width / 2.0, y))?;
            page.write(text, (x + indent, y), HPos::Left, INK)?;
            x += width;
        }
        bottom += height;
        if bottom - top > TALLEST {
            return Err(Error::of(format!(
                "its legend of {} entries is taller than a page; draw fewer series",
                entries.len()
            )));
        }
    }
    Ok(bottom - top)
}

/// Draws the entries across the page, under all else.
pub fn append(page: &mut Page, entries: &[Entry]) -> Result {
    let sides = (super::MARGIN, page.width - super::MARGIN);
    page.bottom += draw(page, entries, sides, page.bottom)?;
    Ok(())
}

/// The width of each column, with its gap. There is at least one.
fn column_widths(texts: &[Text], indent: f64, room: f64) -> Vec<f64> {
    let most = ((room / indent) as usize).min(texts.len());
    for at_most in (1..=most).rev() {
        // No more columns than these rows need, so that the last is fairly full.
        let columns = texts.len().div_ceil(texts.len().div_ceil(at_most));
        let mut widths = vec![0.0; columns];
        for (index, text) in texts.iter().enumerate() {
            let width = &mut widths[index % columns];
            *width = f64::max(*width, indent + text.width + COLUMN_GAP);
        }
        if widths.iter().sum::<f64>() - COLUMN_GAP <= room {
            return widths;
        }
    }
    vec![room + COLUMN_GAP]
}

impl Entry {
    fn draw_sample(&self, page: &Page, (x, y): Xy) -> Result {
        if let Some(tint) = self.tint {
            page.fill(Rect::around((x, y), SWATCH.0, SWATCH.1), tint)?;
        }
        if let Some(Stroke {
            colour,
            width,
            dashes,
        }) = self.stroke
        {
            let (from, to) = ((x - LINE_LENGTH / 2.0, y), (x + LINE_LENGTH / 2.0, y));
            match dashes {
                None => page.line(from, to, width, colour)?,
                Some((dash, gap)) => {
                    let (ends, style) = ([from, to].map(rounded), colour.stroke_width(width));
                    page.area
                        .draw(&DashedPathElement::new(ends, dash, gap, style))?;
                }
            }
        }
        if let Some(marker) = self.marker {
            // The marker and its arrow are centred together.
            let shift = marker
                .arrow
                .map_or(0.0, |arrow| -arrow.sign() * marker.radius);
            page.area.draw(&marker.at(rounded((x, y + shift))))?;
        }
        Ok(())
    }
}
