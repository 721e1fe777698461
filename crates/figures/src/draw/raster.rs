//! Writes a scene as PNG.
//!
//! plotters does not smooth polygons, so shapes are painted oversize and averaged down.

use ab_glyph::{Font, point};
use plotters::prelude::{BitMapBackend, Color, DrawingBackend};

use super::markup::{self, FONT, UNITS_PER_EM};
use super::scene::{Label, Scene, failure};
use super::shape::{Form, Shape, snap};
use super::stroke;
use crate::Error;

const OVERSAMPLING: usize = 3;
/// The oversize picture is painted this many pixel rows at a time, to bound memory.
const BAND_ROWS: usize = 128;
/// Fewer shades on the edges of glyphs look the same and compress better.
const SHADES: f32 = 8.0;
/// About 300 MB of pixels.
const MOST_ROWS: usize = 60_000;

pub fn png(scene: &Scene) -> Result<Vec<u8>, Error> {
    let width = scene.width.clamp(1400.0, 1800.0) as usize;
    let zoom = width as f64 / scene.width;
    let height = (scene.bottom * zoom).ceil() as usize;
    if height > MOST_ROWS {
        return Err(failure(format!(
            "it would be {height} pixels tall; the limit is {MOST_ROWS}"
        )));
    }
    let size = (width as u32, height as u32);
    let mut pixels = painted_shapes(&scene.shapes, width, height, zoom)?;
    let mut backend = BitMapBackend::with_buffer(&mut pixels, size);
    for label in &scene.labels {
        paint_label(&mut backend, label, zoom)?;
    }
    drop(backend);
    encode(&pixels, size).map_err(failure)
}

fn painted_shapes(
    shapes: &[Shape],
    width: usize,
    height: usize,
    zoom: f64,
) -> Result<Vec<u8>, Error> {
    let zoom = zoom * OVERSAMPLING as f64;
    let (fine_width, fine_rows) = (width * OVERSAMPLING, BAND_ROWS * OVERSAMPLING);
    let solids: Vec<_> = shapes.iter().flat_map(stroke::solids).collect();
    let mut pixels = vec![0; width * height * 3];
    let mut fine = vec![0; fine_width * fine_rows * 3];
    for (index, band) in pixels.chunks_mut(width * BAND_ROWS * 3).enumerate() {
        fine.fill(u8::MAX);
        let mut backend =
            BitMapBackend::with_buffer(&mut fine, (fine_width as u32, fine_rows as u32));
        for solid in &solids {
            paint_solid(&mut backend, solid, zoom, (index * fine_rows) as i32)?;
        }
        drop(backend);
        average_down(&fine, band, width);
    }
    Ok(pixels)
}

fn paint_solid(band: &mut BitMapBackend, solid: &Shape, zoom: f64, top: i32) -> Result<(), Error> {
    let radius = if let Form::Disc { radius } = solid.form {
        (radius * zoom) as i32
    } else {
        0
    };
    let points = solid
        .points
        .iter()
        .map(|&at| snap(at, zoom))
        .map(|(x, y)| (x, y - top));
    let rows = band.get_size().1 as i32;
    if points.clone().all(|(_, y)| y + radius < 0)
        || points.clone().all(|(_, y)| y - radius >= rows)
    {
        return Ok(());
    }
    let points: Vec<_> = points.collect();
    match points[..] {
        [(x, y)] => (-radius..=radius).try_for_each(|down| {
            // Rows of a disc are much faster to fill than plotters' smoothed circle.
            let reach = (radius * radius + radius - down * down).isqrt();
            fill_box(
                band,
                (x - reach, y + down),
                (x + reach + 1, y + down + 1),
                solid,
            )
        }),
        [a, b, c, d] if (a.1, b.0, c.1, d.0) == (b.1, c.0, d.1, a.0) => fill_box(band, a, c, solid),
        [a, b, c, d] if (a.0, b.1, c.0, d.1) == (b.0, c.1, d.0, a.1) => fill_box(band, a, c, solid),
        _ => band.fill_polygon(points, &solid.colour).map_err(failure),
    }
}

fn fill_box(
    band: &mut BitMapBackend,
    a: (i32, i32),
    b: (i32, i32),
    solid: &Shape,
) -> Result<(), Error> {
    band.draw_rect(a, b, &solid.colour, true).map_err(failure)
}

fn average_down(fine: &[u8], coarse: &mut [u8], width: usize) {
    let stride = width * OVERSAMPLING * 3;
    let mut sums = vec![0u16; stride];
    for (row, fine_rows) in coarse
        .chunks_mut(width * 3)
        .zip(fine.chunks(stride * OVERSAMPLING))
    {
        sums.fill(0);
        for fine_row in fine_rows.chunks(stride) {
            for (sum, &value) in sums.iter_mut().zip(fine_row) {
                *sum = sum.wrapping_add(value.into());
            }
        }
        for (pixel, sums) in row
            .chunks_exact_mut(3)
            .zip(sums.chunks_exact(OVERSAMPLING * 3))
        {
            for (channel, value) in pixel.iter_mut().enumerate() {
                let total: u16 = (0..OVERSAMPLING)
                    .map(|column| sums[column * 3 + channel])
                    .sum();
                *value = (total / (OVERSAMPLING * OVERSAMPLING) as u16) as u8;
            }
        }
    }
}

/// Glyphs come straight from `ab_glyph`, because plotters drops their side bearings.
fn paint_label(backend: &mut BitMapBackend, label: &Label, zoom: f64) -> Result<(), Error> {
    let em = label.size * zoom;
    let (x, y) = snap(label.anchor, zoom);
    let mut pen = -markup::width(&label.letters) * label.align.share() * em;
    let mut coverage = Vec::new();
    for letter in &label.letters {
        let scale = (em * letter.scale() / UNITS_PER_EM) as f32 * FONT.height_unscaled();
        let origin = point(pen as f32, -(letter.rise() * em).round() as f32);
        let glyph = FONT
            .glyph_id(letter.symbol)
            .with_scale_and_position(scale, origin);
        if let Some(outline) = FONT.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline.draw(|column, row, share| {
                coverage.push((
                    corner.x as i32 + column as i32,
                    corner.y as i32 + row as i32,
                    share,
                ));
            });
        }
        pen += letter.advance() * em;
    }
    for (along, down, share) in coverage.into_iter().filter(|&(.., share)| share > 0.01) {
        let at = if label.turned {
            (x + down, y - along - 1)
        } else {
            (x + along, y + down)
        };
        let shade = (share.min(1.0) * SHADES).round() / SHADES;
        let colour = label.colour.mix(shade.into()).to_backend_color();
        backend.draw_pixel(at, colour).map_err(failure)?;
    }
    Ok(())
}

fn encode(pixels: &[u8], (width, height): (u32, u32)) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    // Flat colours compress best unfiltered.
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(file)
}
