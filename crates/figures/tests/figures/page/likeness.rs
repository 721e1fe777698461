//! Checks that a PNG shows what its SVG says.
//!
//! Two renderers never agree on the edges of a shape. So the SVG is painted
//! here as a *range* of colours for each pixel: one colour well inside a shape
//! or well clear of all, and anything between near an edge. Every pixel of the
//! PNG must be in its range. Strokes of type are nearly all edge, so a letter
//! is instead checked by its amount of ink.

use super::label::Label;
use super::picture::{Picture, WHITE};
use super::shape::{Shape, Touch};
use super::{Colour, Flaw, Rect};

/// For the rounding of blended colours, out of 255.
const COLOUR_SLACK: u8 = 2;
/// Text may have this share more or less ink than its outlines hold, since the
/// PNG has few shades, and a line behind a letter hides some of its ink.
const INK_SLACK: f32 = 0.3;

/// The colours that one pixel may have, channel by channel.
#[derive(Clone, Copy)]
struct Range {
    darkest: Colour,
    lightest: Colour,
}

impl Range {
    const fn only(colour: Colour) -> Self {
        Self {
            darkest: colour,
            lightest: colour,
        }
    }

    /// After `colour` has covered any share from `least_share` to all.
    fn covered(mut self, colour: Colour, least_share: f32) -> Self {
        for (channel, &paint) in colour.iter().enumerate() {
            let darkest = blend(self.darkest[channel], paint, least_share);
            let lightest = blend(self.lightest[channel], paint, least_share);
            self.darkest[channel] = paint.min(darkest.floor() as u8);
            self.lightest[channel] = paint.max(lightest.ceil() as u8);
        }
        self
    }

    fn contains(self, colour: Colour) -> bool {
        (0..3).all(|channel| {
            colour[channel] >= self.darkest[channel].saturating_sub(COLOUR_SLACK)
                && colour[channel] <= self.lightest[channel].saturating_add(COLOUR_SLACK)
        })
    }
}

fn blend(under: u8, over: u8, share: f32) -> f32 {
    f32::from(under) + share * (f32::from(over) - f32::from(under))
}

/// The range of each pixel once all of `shapes` are painted.
fn paint(picture: &Picture, shapes: &[Shape]) -> Vec<Range> {
    let mut ranges = vec![Range::only(WHITE); picture.pixels.len()];
    // What any part of a pixel may show. A shape may cover just the part that
    // an earlier one did, so it is blended with this, and not with the range.
    let mut parts = ranges.clone();
    for shape in shapes {
        for Touch { pixel, least_share } in shape.touches(picture) {
            ranges[pixel] = parts[pixel].covered(shape.colour, least_share);
            parts[pixel] = parts[pixel].covered(shape.colour, least_share.floor());
        }
    }
    ranges
}

pub fn flaws(picture: &Picture, shapes: &[Shape], labels: &[Label]) -> Vec<Flaw> {
    let mut ranges = paint(picture, shapes);
    let mut flaws = Vec::new();
    for label in labels {
        if !has_its_ink(label, picture, &ranges) {
            flaws.push(Flaw::WrongText(label.text.clone()));
        }
    }
    for label in labels {
        for letter in &label.letters {
            for pixel in picture.pixels_in(letter.bounds.grown(letter.slack)) {
                ranges[pixel] = ranges[pixel].covered(label.colour, 0.0);
            }
        }
    }
    for (pixel, range) in ranges.iter().enumerate() {
        if !range.contains(picture.pixels[pixel]) {
            let (x, y) = (pixel % picture.width, pixel / picture.width);
            flaws.push(Flaw::WrongPixel(x, y));
            break;
        }
    }
    flaws
}

/// Each letter must have enough ink. A letter's box takes in some of its
/// neighbours, so too much ink can be told only of the whole label.
fn has_its_ink(label: &Label, picture: &Picture, behind: &[Range]) -> bool {
    let mut total_area = 0.0;
    for letter in &label.letters {
        let bounds = letter.bounds.grown(letter.slack);
        if ink_in(bounds, label.colour, picture, behind) < (1.0 - INK_SLACK) * letter.area {
            return false;
        }
        total_area += letter.area;
    }
    ink_in(label.line_box, label.colour, picture, behind) <= (1.0 + INK_SLACK) * total_area
}

/// How many pixels' worth of `ink` it takes to make `rect` as dark as it is.
/// Type is grey, so one channel tells.
fn ink_in(rect: Rect, ink: Colour, picture: &Picture, behind: &[Range]) -> f32 {
    let mut area = 0.0;
    for pixel in picture.pixels_in(rect) {
        let ground = behind[pixel].darkest[0];
        if ground > ink[0] {
            let darkening = ground.saturating_sub(picture.pixels[pixel][0]);
            area += f32::from(darkening) / f32::from(ground - ink[0]);
        }
    }
    area
}
