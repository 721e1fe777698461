//! Reads a rendered picture back, measuring its text independently of the layout code.

use ab_glyph::{Font, FontRef};
use elect_figures::Rendered;
use roxmltree::{Document, Node};

pub struct Label {
    /// With `^` wherever the text rises.
    pub text: String,
    pub anchor: [f32; 2],
    /// Left, top, right and bottom of the ink.
    ink: [f32; 4],
}

pub struct Page {
    pub svg: String,
    pub labels: Vec<Label>,
}

impl Page {
    /// Checks that both files are well formed, and that no text is clipped or overlaps.
    pub fn checked(rendered: Rendered) -> Self {
        let png = png::Decoder::new(std::io::Cursor::new(&rendered.png))
            .read_info()
            .unwrap();
        assert!((1400..=1800).contains(&png.info().width));

        let document = Document::parse(&rendered.svg).unwrap();
        let view = document.root_element().attribute("viewBox").unwrap();
        let view: Vec<f32> = view
            .split(' ')
            .map(|number| number.parse().unwrap())
            .collect();
        let font = FontRef::try_from_slice(dejavu::sans::regular()).unwrap();
        let texts = document
            .descendants()
            .filter(|node| node.has_tag_name("text"));
        let labels: Vec<_> = texts.map(|node| measured(node, &font)).collect();
        for (index, label) in labels.iter().enumerate() {
            let [left, top, right, bottom] = label.ink;
            let is_inside = left >= 0.0 && top >= 0.0 && right <= view[2] && bottom <= view[3];
            assert!(is_inside, "{:?} is clipped", label.text);
            for Label { ink, text, .. } in &labels[..index] {
                let is_apart =
                    right <= ink[0] || bottom <= ink[1] || ink[2] <= left || ink[3] <= top;
                assert!(is_apart, "{:?} overlaps {text:?}", label.text);
            }
        }
        Self {
            svg: rendered.svg,
            labels,
        }
    }

    pub fn named(name: &str, rendered: Rendered) -> Self {
        if let Some(gallery) = std::env::var_os("FIGURES_GALLERY") {
            let path = std::path::Path::new(&gallery).join(name);
            std::fs::write(path.with_extension("svg"), &rendered.svg).unwrap();
            std::fs::write(path.with_extension("png"), &rendered.png).unwrap();
        }
        Self::checked(rendered)
    }

    pub fn count(&self, text: &str) -> usize {
        self.labels
            .iter()
            .filter(|label| label.text == text)
            .count()
    }

    pub fn anchor(&self, text: &str) -> [f32; 2] {
        self.labels
            .iter()
            .find(|label| label.text == text)
            .expect(text)
            .anchor
    }
}

fn measured(node: Node, font: &FontRef) -> Label {
    let number = |node: Node, name| {
        node.attribute(name)
            .map(|value| value.parse::<f32>().unwrap())
    };
    let [x, y, base_size] = ["x", "y", "font-size"].map(|name| number(node, name).unwrap());
    let mut text = String::new();
    let (mut width, mut baseline, mut top, mut bottom) = (0f32, 0f32, 0f32, 0f32);
    for run in node.children() {
        let size = number(run, "font-size").unwrap_or(base_size);
        let drop = number(run, "dy").unwrap_or(0.0);
        if drop < 0.0 {
            text.push('^');
        }
        baseline += drop;
        top = top.min(baseline - 0.78 * size);
        bottom = bottom.max(baseline + 0.22 * size);
        for symbol in run.text().unwrap().chars() {
            width += font.h_advance_unscaled(font.glyph_id(symbol)) * size
                / font.units_per_em().unwrap();
            text.push(symbol);
        }
    }
    let start = match node.attribute("text-anchor") {
        Some("middle") => -width / 2.0,
        Some("end") => -width,
        _ => 0.0,
    };
    let ink = if node.has_attribute("transform") {
        [x + top, y - start - width, x + bottom, y - start]
    } else {
        [x + start, y + top, x + start + width, y + bottom]
    };
    Label {
        text,
        anchor: [x, y],
        ink,
    }
}
