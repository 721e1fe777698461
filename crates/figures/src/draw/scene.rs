//! A picture laid out once, from the top down, and then written in both formats.

use super::markup::{self, DESCENT, Letter};
use super::shape::{Colour, INK, MUTED, Shape, Xy};
use super::svg;
use super::text::Text;
use crate::{Error, Picture};

pub const MARGIN: f64 = 24.0;
const TITLE_SIZE: f64 = 35.0;
const NOTE_SIZE: f64 = 25.0;

/// Which part of a text lies on the point given, in the direction of reading.
#[derive(Clone, Copy)]
pub enum Align {
    Start,
    Middle,
    End,
}

impl Align {
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

/// One placed line of type.
pub(super) struct Label {
    pub letters: Vec<Letter>,
    pub size: f64,
    /// On the baseline.
    pub anchor: Xy,
    pub align: Align,
    /// Whether it reads from the bottom up.
    pub turned: bool,
    pub colour: Colour,
}

/// Shapes in painting order, with all type above them.
///
/// Type has one size in scene units, so a narrower scene prints with larger type.
pub struct Scene {
    pub width: f64,
    /// How far down the picture is filled.
    pub bottom: f64,
    pub shapes: Vec<Shape>,
    pub(super) labels: Vec<Label>,
}

impl Scene {
    pub fn titled(width: f64, title: &str) -> Self {
        let mut scene = Self {
            width,
            bottom: MARGIN,
            shapes: Vec::new(),
            labels: Vec::new(),
        };
        let title = Text::wrapped(title, TITLE_SIZE, scene.inner_width());
        scene.write(
            &title,
            (width / 2.0, MARGIN + title.height() / 2.0),
            Align::Middle,
            INK,
        );
        scene.bottom += title.height_with(20.0);
        scene
    }

    pub fn inner_width(&self) -> f64 {
        self.width - 2.0 * MARGIN
    }

    pub fn write_no_data(&mut self, at: Xy) {
        self.write(&Text::new("no data", 30.0), at, Align::Middle, MUTED);
    }

    pub fn append_no_data(&mut self) {
        self.write_no_data((self.width / 2.0, self.bottom + 60.0));
        self.bottom += 120.0;
    }

    pub fn close_with_note(&mut self, note: &str) {
        let note = Text::wrapped(note, NOTE_SIZE, self.inner_width());
        self.bottom += note.height_with(16.0);
        self.write(
            &note,
            (MARGIN, self.bottom - note.height() / 2.0),
            Align::Start,
            MUTED,
        );
        self.bottom += MARGIN;
    }

    /// Writes from left to right, centred vertically on `at`.
    pub fn write(&mut self, text: &Text, at: Xy, align: Align, colour: Colour) {
        self.place(text, at, align, false, colour);
    }

    /// Writes from the bottom up, centred horizontally on `at`.
    pub fn write_turned(&mut self, text: &Text, at: Xy, align: Align, colour: Colour) {
        self.place(text, at, align, true, colour);
    }

    fn place(&mut self, text: &Text, (x, y): Xy, align: Align, turned: bool, colour: Colour) {
        let size = text.size;
        let mut offset = -text.height() / 2.0;
        for letters in text.lines.iter().cloned() {
            offset += markup::ascent(&letters) * size;
            let anchor = if turned {
                (x + offset, y)
            } else {
                (x, y + offset)
            };
            self.labels.push(Label {
                letters,
                size,
                anchor,
                align,
                turned,
                colour,
            });
            offset += DESCENT * size;
        }
    }

    pub fn render(&self) -> Result<Picture, Error> {
        Ok(Picture {
            svg: svg::document(self)?,
        })
    }
}

pub(super) fn failure(cause: impl std::fmt::Display) -> Error {
    Error(cause.to_string())
}
