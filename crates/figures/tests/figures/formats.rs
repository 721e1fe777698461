//! The three formats, and the printed size.

use std::collections::BTreeSet;
use std::io::Cursor;

use elect_figures::{Figure, Format};

use crate::page::Page;
use crate::samples::{BLUE, energy_and_time};

fn encoded(figure: &Figure, format: Format) -> Vec<u8> {
    figure.render().unwrap().encode(format).unwrap()
}

#[test]
fn every_format_has_the_same_bytes_twice() {
    for format in Format::ALL {
        assert!(encoded(&energy_and_time(), format) == encoded(&energy_and_time(), format));
    }
}

#[test]
fn the_png_shows_the_markers_and_the_text_of_the_svg() {
    let file = Cursor::new(encoded(&energy_and_time(), Format::Png));
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    // 170 mm at 240 pixels an inch, which is one for three units of the SVG.
    assert_eq!(width, 1606);
    let pixel = |[x, y]: [f32; 2]| &pixels[3 * (y as usize / 3 * width + x as usize / 3)..][..3];

    let page = Page::checked(energy_and_time().render().unwrap());
    assert_eq!(pixel(page.markers(BLUE)[12].centre()), [0x00, 0x72, 0xB2]);
    let [x, y] = page.anchor("Energy and time of leader election");
    let inked = (0..200).filter(|step| pixel([x + 3.0 * *step as f32, y - 20.0])[0] < 100);
    assert!((20..120).contains(&inked.count()));
}

#[test]
fn the_pdf_has_the_width_asked_for_and_its_font_and_no_image() {
    let figure = Figure {
        width_mm: Some(25.4 * 3.5),
        ..energy_and_time()
    };
    let pdf = String::from_utf8_lossy(&encoded(&figure, Format::Pdf)).into_owned();
    let (_, media_box) = pdf.split_once("/MediaBox").unwrap();
    let width: f32 = media_box
        .split_whitespace()
        .nth(2)
        .unwrap()
        .parse()
        .unwrap();
    assert!((width - 72.0 * 3.5).abs() < 0.01, "{width}");
    assert!(pdf.contains("/FontFile2") && pdf.contains("DejaVuSans"));
    assert!(!pdf.contains("/Subtype /Image") && !pdf.contains("/Subtype/Image"));
}

#[test]
fn type_has_the_same_size_at_every_width() {
    let sizes = |width| -> BTreeSet<u32> {
        let figure = Figure {
            width_mm: Some(width),
            ..energy_and_time()
        };
        let page = Page::named(&format!("width-{width}"), figure.render().unwrap());
        assert!(page.svg.contains(&format!(
            "width=\"{}pt\"",
            (width * 720.0 / 25.4).round() / 10.0
        )));
        page.labels.iter().map(|label| label.size as u32).collect()
    };
    assert_eq!(sizes(60.0), sizes(170.0));
    assert_eq!(sizes(600.0), sizes(170.0));
}
