//! A `<text>` element, measured with the font and not with the layout code.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef};
use roxmltree::Node;

use super::{Colour, Rect, Xy, colour, number};

static FONT: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).unwrap());

/// How far ordinary letters reach above and below the baseline, in ems.
const ASCENT: f32 = 0.78;
const DESCENT: f32 = 0.22;
/// In pixels. The PNG puts a label's anchor, and each superscript, on a whole
/// one.
const ANCHOR_SLACK: f32 = 1.5;

pub struct Label {
    /// With `^` wherever the text rises.
    pub text: String,
    pub anchor: Xy,
    pub colour: Colour,
    /// The room that the line takes, which no other may enter.
    pub line_box: Rect,
    /// Spaces are left out.
    pub letters: Vec<Letter>,
}

pub struct Letter {
    pub bounds: Rect,
    /// How many pixels' worth of ink it has.
    pub area: f32,
    /// How far from `bounds` the PNG may have it.
    pub slack: f32,
}

impl Label {
    pub fn read(element: Node, zoom: f32) -> Self {
        let line = Line::set(element, zoom);
        let placement = Placement {
            anchor: ["x", "y"].map(|name| number(element, name).unwrap() * zoom),
            start: match element.attribute("text-anchor") {
                Some("middle") => -line.extent.right / 2.0,
                Some("end") => -line.extent.right,
                _ => 0.0,
            },
            is_turned: element.has_attribute("transform"),
        };
        // The SVG rounds a font's size to a whole number, so its letters drift
        // from the PNG's in proportion to their distance from the anchor.
        let drift = 0.5 * zoom / line.least_size;
        let mut letters = line.letters;
        for letter in &mut letters {
            letter.slack += drift * (placement.start + letter.bounds.left).abs();
            letter.bounds = placement.place(letter.bounds);
        }
        Self {
            text: line.text,
            anchor: placement.anchor,
            colour: colour(element, "fill"),
            line_box: placement.place(line.extent),
            letters,
        }
    }
}

/// A label set from left to right, with its baseline starting at the origin.
struct Line {
    text: String,
    extent: Rect,
    least_size: f32,
    letters: Vec<Letter>,
}

impl Line {
    fn set(element: Node, zoom: f32) -> Self {
        let mut line = Self {
            text: String::new(),
            extent: Rect::around(&[[0.0, 0.0]]),
            least_size: f32::INFINITY,
            letters: Vec::new(),
        };
        let base_size = number(element, "font-size").unwrap();
        let mut baseline = 0.0;
        for span in element.children() {
            let size = number(span, "font-size").unwrap_or(base_size) * zoom;
            let drop = number(span, "dy").unwrap_or(0.0) * zoom;
            if drop < 0.0 {
                line.text.push('^');
            }
            baseline += drop;
            line.least_size = line.least_size.min(size);
            line.extent.top = line.extent.top.min(baseline - ASCENT * size);
            line.extent.bottom = line.extent.bottom.max(baseline + DESCENT * size);
            for symbol in span.text().unwrap().chars() {
                line.push(symbol, size, baseline);
            }
        }
        line
    }

    fn push(&mut self, symbol: char, size: f32, baseline: f32) {
        let pixels_per_unit = size / FONT.units_per_em().unwrap();
        let id = FONT.glyph_id(symbol);
        let scale = pixels_per_unit * FONT.height_unscaled();
        let glyph = id.with_scale_and_position(scale, (self.extent.right, baseline));
        if let Some(outline) = FONT.outline_glyph(glyph) {
            let mut area = 0.0;
            outline.draw(|_, _, coverage| area += coverage.min(1.0));
            let ab_glyph::Rect { min, max } = outline.px_bounds();
            let bounds = Rect::around(&[[min.x, min.y], [max.x, max.y]]);
            self.letters.push(Letter {
                bounds,
                area,
                slack: ANCHOR_SLACK,
            });
        }
        self.extent.right += FONT.h_advance_unscaled(id) * pixels_per_unit;
        self.text.push(symbol);
    }
}

/// Where a [`Line`] goes on the page.
struct Placement {
    anchor: Xy,
    /// How far along from the anchor it starts.
    start: f32,
    /// Whether it reads from the bottom up.
    is_turned: bool,
}

impl Placement {
    fn place(&self, rect: Rect) -> Rect {
        Rect::around(&[
            self.place_point(rect.left, rect.top),
            self.place_point(rect.right, rect.bottom),
        ])
    }

    fn place_point(&self, along: f32, down: f32) -> Xy {
        let [x, y] = self.anchor;
        if self.is_turned {
            [x + down, y - self.start - along]
        } else {
            [x + self.start + along, y + down]
        }
    }
}
