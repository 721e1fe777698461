//! Writes a scene as SVG.
//!
//! plotters writes the shapes. It has no dash patterns or superscripts, so those are added here.

use plotters::prelude::{Color, DrawingBackend, SVGBackend};
use plotters::style::RGBColor;

use super::scene::{Align, Label, Scene, failure};
use super::shape::{Form, INK, Shape, snap};
use crate::Error;

/// plotters takes integer coordinates, so the document counts in fractions of a scene unit.
const ZOOM: f64 = 4.0;

pub fn document(scene: &Scene) -> Result<String, Error> {
    let (width, height) = snap((scene.width, scene.bottom), ZOOM);
    let (shown_width, shown_height) = snap((scene.width, scene.bottom), 0.4);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{shown_width}\" \
         height=\"{shown_height}\" viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\" \
         font-family=\"'DejaVu Sans', sans-serif\" fill=\"{}\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n",
        hex(INK)
    );
    for shape in &scene.shapes {
        svg += &shape_element(shape)?;
    }
    svg.extend(scene.labels.iter().map(text_element));
    Ok(svg + "</svg>\n")
}

fn shape_element(shape: &Shape) -> Result<String, Error> {
    let mut document = String::new();
    let mut backend = SVGBackend::with_string(&mut document, (0, 0));
    let points = shape.points.iter().map(|&point| snap(point, ZOOM));
    match shape.form {
        Form::Path { width, .. } => {
            backend.draw_path(points, &shape.colour.stroke_width(units(width)))
        }
        Form::Polygon => backend.fill_polygon(points, &shape.colour),
        Form::Disc { radius } => backend.draw_circle(
            snap(shape.points[0], ZOOM),
            units(radius),
            &shape.colour,
            true,
        ),
    }
    .map_err(failure)?;
    drop(backend);

    // The element is the line after the opening tag. Attributes that restate defaults only add bulk.
    let element = document
        .lines()
        .nth(1)
        .ok_or_else(|| failure("plotters wrote no element"))?;
    let mut element = element
        .replace(" opacity=\"1\"", "")
        .replace(" stroke=\"none\" stroke-width=\"1\"", "")
        .replace(" \"/>", "\"/>");
    if let Form::Path {
        dash: dash @ [_, ..],
        ..
    } = shape.form
    {
        let lengths: Vec<_> = dash
            .iter()
            .map(|&length| units(length).to_string())
            .collect();
        element = element.replace(
            "/>",
            &format!(" stroke-dasharray=\"{}\"/>", lengths.join(" ")),
        );
    }
    Ok(element + "\n")
}

fn text_element(label: &Label) -> String {
    let (x, y) = snap(label.anchor, ZOOM);
    let mut element = format!(
        "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\"",
        units(label.size)
    );
    element += match label.align {
        Align::Start => "",
        Align::Middle => " text-anchor=\"middle\"",
        Align::End => " text-anchor=\"end\"",
    };
    if label.colour != INK {
        element += &format!(" fill=\"{}\"", hex(label.colour));
    }
    if label.turned {
        element += &format!(" transform=\"rotate(-90 {x} {y})\"");
    }
    element.push('>');
    let mut previous_rise = 0;
    for run in label.letters.chunk_by(|a, b| a.level == b.level) {
        let content: String = run.iter().map(|letter| escaped(letter.symbol)).collect();
        let rise = i64::from(units(run[0].rise() * label.size));
        if rise == previous_rise {
            element += &content;
        } else {
            // `dy` works in every renderer, which `baseline-shift` does not.
            let (dy, size) = (previous_rise - rise, units(run[0].scale() * label.size));
            element += &format!("<tspan dy=\"{dy}\" font-size=\"{size}\">{content}</tspan>");
        }
        previous_rise = rise;
    }
    element + "</text>\n"
}

fn escaped(symbol: char) -> String {
    match symbol {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '"' => "&quot;".into(),
        '\'' => "&apos;".into(),
        _ => symbol.into(),
    }
}

fn units(length: f64) -> u32 {
    (length * ZOOM).round() as u32
}

fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}
