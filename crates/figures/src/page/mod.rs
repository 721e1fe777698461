//! The sheet that charts and timelines are drawn on, from the top down.
//!
//! All lengths are in tenths of a printer's point, with y pointing down.
//! plotters takes whole coordinates, and at that size their rounding does not
//! show.

mod backend;
pub mod colours;
pub mod legend;
pub mod marker;
mod markup;
pub mod text;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::{Error, Picture, Result};
pub use backend::Backend;
use colours::{INK, MUTED};
use text::Text;

pub type Xy = (f64, f64);

pub const UNITS_A_MM: f64 = 720.0 / 25.4;
/// The width of a page's text.
pub const USUAL_WIDTH_MM: f64 = 170.0;
pub const MARGIN: f64 = 50.0;

/// Three and a half metres, for which a PNG takes 200 MB of memory.
const TALLEST: f64 = 100_000.0;
const TITLE_SIZE: f64 = 100.0;
const NOTE_SIZE: f64 = 72.0;

/// A sheet that is being filled.
pub struct Page<'a> {
    pub area: DrawingArea<Backend<'a>, Shift>,
    pub width: f64,
    /// How far down it is filled.
    pub bottom: f64,
}

/// The picture of whatever `body` draws, between a title and a note.
pub fn draw(
    width_mm: f64,
    title: &str,
    note: &str,
    body: impl FnOnce(&mut Page) -> Result,
) -> Result<Picture> {
    let width = (width_mm * UNITS_A_MM).round();
    let (mut shapes, mut texts) = (String::new(), String::new());
    // The height is known only at the end, so the sheet is cut then.
    let backend = Backend::new(&mut shapes, &mut texts, (width as u32, TALLEST as u32));
    let mut page = Page {
        area: backend.into_drawing_area(),
        width,
        bottom: MARGIN,
    };
    page.append_title(title)?;
    body(&mut page)?;
    page.append_note(note)?;
    let height = (page.bottom + MARGIN).ceil();
    drop(page);
    if height > TALLEST {
        let metres = height / UNITS_A_MM / 1000.0;
        return Err(Error::of(format!(
            "it would be {metres:.1} m tall; put less in it"
        )));
    }
    let svg = backend::document(&shapes, &texts, (width, height));
    Ok(Picture { svg })
}

impl Page<'_> {
    pub fn inner_width(&self) -> f64 {
        self.width - 2.0 * MARGIN
    }

    fn append_title(&mut self, title: &str) -> Result {
        let title = Text::wrapped(title, TITLE_SIZE, self.inner_width());
        let at = (self.width / 2.0, self.bottom + title.height / 2.0);
        self.bottom += title.height_with(50.0);
        self.write(&title, at, HPos::Center, INK)
    }

    fn append_note(&mut self, note: &str) -> Result {
        let note = Text::wrapped(note, NOTE_SIZE, self.inner_width());
        self.bottom += note.height_with(50.0);
        let at = (MARGIN, self.bottom - note.height / 2.0);
        self.write(&note, at, HPos::Left, MUTED)
    }

    pub fn write_no_data(&self, at: Xy) -> Result {
        self.write(&Text::new("no data", 90.0), at, HPos::Center, MUTED)
    }

    pub fn append_no_data(&mut self) -> Result {
        self.bottom += 360.0;
        self.write_no_data((self.width / 2.0, self.bottom - 180.0))
    }

    /// Writes from left to right, centred vertically on `at`.
    pub fn write(&self, text: &Text, at: Xy, align: HPos, colour: RGBColor) -> Result {
        let style = text::style(text.size, colour).pos(Pos::new(align, VPos::Center));
        Ok(self.area.draw_text(&text.markup, &style, rounded(at))?)
    }

    /// Writes from the bottom up, centred horizontally on `at`.
    pub fn write_turned(&self, text: &Text, at: Xy, align: HPos, colour: RGBColor) -> Result {
        let style = text::style(text.size, colour).pos(Pos::new(align, VPos::Center));
        let style = style.transform(FontTransform::Rotate270);
        Ok(self.area.draw_text(&text.markup, &style, rounded(at))?)
    }

    pub fn line(&self, from: Xy, to: Xy, width: u32, colour: RGBColor) -> Result {
        let line = PathElement::new([from, to].map(rounded), colour.stroke_width(width));
        Ok(self.area.draw(&line)?)
    }

    pub fn fill(&self, rect: Rect, colour: impl Color) -> Result {
        let corners = [(rect.left, rect.top), (rect.right, rect.bottom)];
        let rectangle = Rectangle::new(corners.map(rounded), colour.filled());
        Ok(self.area.draw(&rectangle)?)
    }
}

pub fn rounded((x, y): Xy) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}

/// The largest of some lengths, or zero.
pub fn largest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn around((x, y): Xy, width: f64, height: f64) -> Self {
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Xy {
        (
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        )
    }
}
