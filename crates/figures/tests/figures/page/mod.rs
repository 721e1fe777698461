//! Reads a rendered picture back, with none of the code that drew it.
//!
//! [`shape`] and [`label`] read the SVG's elements. [`picture`] decodes the
//! PNG, and [`likeness`] checks that it shows those elements and nothing else.

pub mod label;
mod likeness;
pub mod picture;
pub mod shape;

use std::path::Path;
use std::str::FromStr;

use elect_figures::Rendered;
use roxmltree::{Document, Node};

use label::Label;
use picture::Picture;
use shape::Shape;

/// Red, green and blue.
pub type Colour = [u8; 3];
pub type Xy = [f32; 2];

#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    /// The least rectangle that holds all of `points`.
    pub fn around(points: &[Xy]) -> Self {
        let [left, top] = points[0];
        let mut rect = Self {
            left,
            top,
            right: left,
            bottom: top,
        };
        for &[x, y] in points {
            rect.left = rect.left.min(x);
            rect.top = rect.top.min(y);
            rect.right = rect.right.max(x);
            rect.bottom = rect.bottom.max(y);
        }
        rect
    }

    pub fn grown(self, margin: f32) -> Self {
        Self {
            left: self.left - margin,
            top: self.top - margin,
            right: self.right + margin,
            bottom: self.bottom + margin,
        }
    }

    fn overlaps(self, other: Self) -> bool {
        self.right > other.left
            && self.bottom > other.top
            && other.right > self.left
            && other.bottom > self.top
    }
}

/// Something wrong with a page, and where.
#[derive(Debug, PartialEq)]
pub enum Flaw {
    Clipped(String),
    Overlap(String, String),
    /// The PNG has not the SVG's proportions.
    WrongHeight(usize),
    /// The first pixel whose colour the SVG does not explain.
    WrongPixel(usize, usize),
    /// The PNG has too little ink, or too much, for this text.
    WrongText(String),
}

/// All lengths are in pixels of the PNG.
pub struct Page {
    pub svg: String,
    pub picture: Picture,
    /// In the order in which they are painted.
    pub shapes: Vec<Shape>,
    pub labels: Vec<Label>,
    /// As the SVG has it.
    height: f32,
}

impl Page {
    /// Panics unless both files are well formed.
    pub fn read(rendered: Rendered) -> Self {
        let picture = Picture::decode(&rendered.png);
        assert!((1400..=1800).contains(&picture.width));
        let document = Document::parse(&rendered.svg).unwrap();
        let root = document.root_element();
        let view = numbers(root, "viewBox");
        let zoom = picture.width as f32 / view[2];
        let mut shapes = Vec::new();
        let mut labels = Vec::new();
        for element in root.children().filter(Node::is_element) {
            match element.tag_name().name() {
                "text" => labels.push(Label::read(element, zoom)),
                "rect" => assert_eq!(colour(element, "fill"), picture::WHITE),
                _ => shapes.push(Shape::read(element, zoom)),
            }
        }
        Self {
            picture,
            shapes,
            labels,
            height: view[3] * zoom,
            svg: rendered.svg,
        }
    }

    /// Panics if the page has a flaw.
    #[track_caller]
    pub fn checked(rendered: Rendered) -> Self {
        let page = Self::read(rendered);
        assert!(!page.labels.is_empty(), "even an empty page says so");
        assert_eq!(page.flaws(), []);
        page
    }

    /// [`Self::checked`], and kept in the gallery if there is one.
    #[track_caller]
    pub fn named(name: &str, rendered: Rendered) -> Self {
        if let Some(gallery) = std::env::var_os("FIGURES_GALLERY") {
            let path = Path::new(&gallery).join(name);
            std::fs::write(path.with_extension("svg"), &rendered.svg).unwrap();
            std::fs::write(path.with_extension("png"), &rendered.png).unwrap();
        }
        Self::checked(rendered)
    }

    pub fn flaws(&self) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        for (index, label) in self.labels.iter().enumerate() {
            if !self.holds(label.line_box) {
                flaws.push(Flaw::Clipped(label.text.clone()));
            }
            for earlier in &self.labels[..index] {
                if label.line_box.overlaps(earlier.line_box) {
                    flaws.push(Flaw::Overlap(earlier.text.clone(), label.text.clone()));
                }
            }
        }
        // Each file rounds its own size, the PNG upwards to a whole pixel.
        if (self.picture.height as f32 - self.height).abs() > 2.0 {
            flaws.push(Flaw::WrongHeight(self.picture.height));
        }
        flaws.extend(likeness::flaws(&self.picture, &self.shapes, &self.labels));
        flaws
    }

    fn holds(&self, rect: Rect) -> bool {
        rect.left >= 0.0
            && rect.top >= 0.0
            && rect.right <= self.picture.width as f32
            && rect.bottom <= self.height
    }

    /// How many labels say exactly `text`.
    pub fn count(&self, text: &str) -> usize {
        self.labels
            .iter()
            .filter(|label| label.text == text)
            .count()
    }

    pub fn anchor(&self, text: &str) -> Xy {
        let label = self.labels.iter().find(|label| label.text == text);
        label.expect(text).anchor
    }

    /// The circles and polygons of one colour.
    pub fn markers(&self, colour: Colour) -> Vec<&Shape> {
        let of_colour = self.shapes.iter().filter(|shape| shape.colour == colour);
        of_colour.filter(|shape| !shape.is_line()).collect()
    }

    /// The lines of one colour.
    pub fn lines(&self, colour: Colour) -> Vec<&Shape> {
        let of_colour = self.shapes.iter().filter(|shape| shape.colour == colour);
        of_colour.filter(|shape| shape.is_line()).collect()
    }
}

/// The numbers in an attribute; none if it is absent.
fn numbers(element: Node, name: &str) -> Vec<f32> {
    let Some(text) = element.attribute(name) else {
        return Vec::new();
    };
    let words = text.split([' ', ',']);
    words.map(|word| f32::from_str(word).unwrap()).collect()
}

fn number(element: Node, name: &str) -> Option<f32> {
    numbers(element, name).first().copied()
}

/// An attribute of the form `#RRGGBB`, which may be inherited.
fn colour(element: Node, name: &str) -> Colour {
    let text = element.ancestors().find_map(|node| node.attribute(name));
    let hex = text.unwrap().strip_prefix('#').unwrap();
    let [_, red, green, blue] = u32::from_str_radix(hex, 16).unwrap().to_be_bytes();
    [red, green, blue]
}
