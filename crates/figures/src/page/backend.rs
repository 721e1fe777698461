//! plotters' SVG backend, taught to set superscripts and several lines.
//!
//! Shapes go straight through. Text is measured with the embedded font, where
//! plotters would guess, and lies above all shapes.

use std::fmt::Write;

use plotters::prelude::SVGBackend;
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use super::Xy;
use super::markup::{self, DESCENT, Letter};

type Drawn<T = ()> = Result<T, DrawingErrorKind<std::io::Error>>;

pub struct Backend<'a> {
    shapes: SVGBackend<'a>,
    texts: &'a mut String,
}

impl<'a> Backend<'a> {
    /// Once it is dropped, `shapes` and `texts` are ready for [`document`].
    pub fn new(shapes: &'a mut String, texts: &'a mut String, size: (u32, u32)) -> Self {
        let shapes = SVGBackend::with_string(shapes, size);
        Self { shapes, texts }
    }
}

/// The whole SVG. Its opening tag replaces that of plotters, in order to give
/// the printed size and the font.
pub fn document(shapes: &str, texts: &str, (width, height): Xy) -> String {
    let (_, elements) = shapes.split_once('\n').unwrap_or_default();
    let elements = elements.trim_end().trim_end_matches("</svg>");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}pt\" height=\"{}pt\" \
         viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\" \
         font-family=\"'DejaVu Sans', sans-serif\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n\
         {elements}{texts}</svg>\n",
        width / 10.0,
        height / 10.0,
    )
}

impl DrawingBackend for Backend<'_> {
    type ErrorType = std::io::Error;

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let lines = markup::parse(text);
        let height = markup::height(&lines) * style.size();
        let mut baseline = f64::from(at.1)
            - match style.anchor().v_pos {
                VPos::Top => 0.0,
                VPos::Center => height / 2.0,
                VPos::Bottom => height,
            };
        for line in &lines {
            baseline += markup::ascent(line) * style.size();
            let content = spans(line, style.size());
            if !content.is_empty() {
                let attributes = attributes(style, at);
                let x = at.0;
                let _ = writeln!(
                    self.texts,
                    "<text x=\"{x}\" y=\"{baseline:.0}\" {attributes}>{content}</text>"
                );
            }
            baseline += DESCENT * style.size();
        }
        Ok(())
    }

    fn get_size(&self) -> (u32, u32) {
        self.shapes.get_size()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        self.shapes.ensure_prepared()
    }

    fn present(&mut self) -> Drawn {
        self.shapes.present()
    }

    fn draw_pixel(&mut self, at: BackendCoord, colour: BackendColor) -> Drawn {
        self.shapes.draw_pixel(at, colour)
    }

    fn draw_line<S: BackendStyle>(&mut self, a: BackendCoord, b: BackendCoord, style: &S) -> Drawn {
        self.shapes.draw_line(a, b, style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: BackendCoord,
        b: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.shapes.draw_rect(a, b, style, fill)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.shapes.draw_circle(centre, radius, style, fill)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.shapes.draw_path(path, style)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.shapes.fill_polygon(corners, style)
    }
}

fn attributes(style: &impl BackendTextStyle, (x, y): BackendCoord) -> String {
    let (red, green, blue) = style.color().rgb;
    let anchor = match style.anchor().h_pos {
        HPos::Left => "start",
        HPos::Center => "middle",
        HPos::Right => "end",
    };
    let mut attributes = format!(
        "font-size=\"{}\" text-anchor=\"{anchor}\" fill=\"#{red:02X}{green:02X}{blue:02X}\"",
        style.size()
    );
    if matches!(style.transform(), FontTransform::Rotate270) {
        attributes += &format!(" transform=\"rotate(-90 {x} {y})\"");
    }
    attributes
}

/// The content of a `<text>` element.
fn spans(line: &[Letter], size: f64) -> String {
    let mut spans = String::new();
    let mut previous_rise = 0.0;
    for run in line.chunk_by(|a, b| a.level == b.level) {
        let content: String = run.iter().filter_map(|letter| letter.symbol).collect();
        let content = escaped(&content);
        let rise = (run[0].rise() * size).round();
        if rise == 0.0 && previous_rise == 0.0 {
            spans += &content;
        } else if !content.is_empty() {
            // `dy` works in every renderer, which `baseline-shift` does not.
            let (dy, size) = (previous_rise - rise, run[0].scale() * size);
            spans += &format!("<tspan dy=\"{dy}\" font-size=\"{size:.1}\">{content}</tspan>");
            previous_rise = rise;
        }
    }
    spans
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
