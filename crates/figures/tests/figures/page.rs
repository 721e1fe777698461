//! Reads a picture back, with none of the code that drew it. The room that a
//! text takes is that of its ink, as usvg sets it.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use elect_figures::{Format, Picture};
use resvg::usvg::{self, Rect, fontdb};
use roxmltree::{Document, Node};

static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_data(dejavu::sans::regular().to_vec());
    Arc::new(fonts)
});

pub type Xy = [f32; 2];

/// All lengths are in the SVG's own units.
pub struct Page {
    pub svg: String,
    /// In the order in which they are painted.
    pub shapes: Vec<Shape>,
    pub labels: Vec<Label>,
}

pub struct Shape {
    pub is_line: bool,
    /// As `#RRGGBB`.
    pub colour: String,
    /// A circle has its centre.
    pub points: Vec<Xy>,
}

pub struct Label {
    /// With `^` wherever the text rises.
    pub text: String,
    pub anchor: Xy,
    pub size: f32,
}

impl Page {
    /// Panics if a text is clipped or touches another.
    #[track_caller]
    pub fn checked(picture: Picture) -> Self {
        let svg = String::from_utf8(picture.encode(Format::Svg).unwrap()).unwrap();
        assert_eq!(flaws(&svg), [""; 0]);
        let (mut shapes, mut labels) = (Vec::new(), Vec::new());
        for element in Document::parse(&svg).unwrap().descendants() {
            match element.tag_name().name() {
                "text" => labels.push(Label::read(element)),
                "polyline" | "polygon" | "circle" => shapes.push(Shape::read(element)),
                _ => {}
            }
        }
        assert!(!labels.is_empty(), "even an empty page says so");
        Self {
            svg,
            shapes,
            labels,
        }
    }

    /// [`Self::checked`], and kept in the gallery if there is one.
    #[track_caller]
    pub fn named(name: &str, picture: Picture) -> Self {
        if let Some(gallery) = std::env::var_os("FIGURES_GALLERY") {
            for format in Format::ALL {
                let path = Path::new(&gallery)
                    .join(name)
                    .with_extension(format.extension());
                std::fs::write(path, picture.encode(format).unwrap()).unwrap();
            }
        }
        Self::checked(picture)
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
    pub fn markers(&self, colour: &str) -> Vec<&Shape> {
        let of_colour = self.shapes.iter().filter(|shape| shape.colour == colour);
        of_colour.filter(|shape| !shape.is_line).collect()
    }

    /// The lines of one colour. Each dash is one.
    pub fn lines(&self, colour: &str) -> Vec<&Shape> {
        let of_colour = self.shapes.iter().filter(|shape| shape.colour == colour);
        of_colour.filter(|shape| shape.is_line).collect()
    }
}

impl Shape {
    fn read(element: Node) -> Self {
        let is_line = element.has_tag_name("polyline");
        let colour = element.attribute(if is_line { "stroke" } else { "fill" });
        let points = match element.attribute("points") {
            Some(text) => {
                let words = text.split([' ', ',']).filter(|word| !word.is_empty());
                let numbers: Vec<f32> = words.map(|word| word.parse().unwrap()).collect();
                numbers.as_chunks().0.to_vec()
            }
            None => vec![["cx", "cy"].map(|name| number(element, name))],
        };
        Self {
            is_line,
            colour: colour.unwrap().into(),
            points,
        }
    }

    /// The mean of its corners.
    pub fn centre(&self) -> Xy {
        let count = self.points.len() as f32;
        [0, 1].map(|axis| self.points.iter().map(|point| point[axis]).sum::<f32>() / count)
    }
}

impl Label {
    fn read(element: Node) -> Self {
        let mut text = String::new();
        for span in element.children() {
            if span.attribute("dy").is_some_and(|dy| dy.starts_with('-')) {
                text.push('^');
            }
            text += span.text().unwrap();
        }
        Self {
            text,
            anchor: ["x", "y"].map(|name| number(element, name)),
            size: number(element, "font-size"),
        }
    }
}

fn number(element: Node, name: &str) -> f32 {
    element.attribute(name).unwrap().parse().unwrap()
}

fn flaws(svg: &str) -> Vec<String> {
    let options = usvg::Options {
        fontdb: FONTS.clone(),
        ..usvg::Options::default()
    };
    let tree = usvg::Tree::from_str(svg, &options).unwrap();
    let mut texts = Vec::new();
    collect_texts(tree.root(), &mut texts);
    let size = tree.size();
    let mut flaws = Vec::new();
    for (index, (text, ink)) in texts.iter().enumerate() {
        if ink.left().min(ink.top()) < 0.0
            || ink.right() > size.width()
            || ink.bottom() > size.height()
        {
            flaws.push(format!("{text} is clipped"));
        }
        for (other, other_ink) in &texts[..index] {
            if ink.intersect(other_ink).is_some() {
                flaws.push(format!("{text} touches {other}"));
            }
        }
    }
    flaws
}

fn collect_texts(group: &usvg::Group, texts: &mut Vec<(String, Rect)>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => collect_texts(inner, texts),
            usvg::Node::Text(text) if text.flattened().has_children() => {
                let ink = text
                    .flattened()
                    .bounding_box()
                    .transform(text.abs_transform());
                texts.push((text.chunks()[0].text().into(), ink.unwrap()));
            }
            _ => {}
        }
    }
}

#[test]
fn clipped_and_touching_texts_are_found() {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="50pt" height="50pt"
        viewBox="0 0 500 500" font-family="DejaVu Sans" font-size="80">
        <text x="400" y="100">wide</text>
        <text x="100" y="300">level</text>
        <text x="150" y="450" transform="rotate(-90 150 450)">turned</text>
        <text x="300" y="450">fine</text></svg>"#;
    assert_eq!(flaws(svg), ["wide is clipped", "turned touches level"]);
}
