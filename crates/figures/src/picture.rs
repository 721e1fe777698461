//! A finished drawing, and its three formats.
//!
//! The PNG and the PDF are both made from the SVG, so all three show the same.

use std::sync::{Arc, LazyLock};

use krilla::Document;
use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};

use crate::Error;

/// SVG's pixels, by its definition.
const SVG_PIXELS_AN_INCH: f32 = 96.0;
const POINTS_AN_INCH: f32 = 72.0;

/// The width of a page is then 1,606 pixels. Print takes the PDF.
const PNG_PIXELS_AN_INCH: f32 = 240.0;
const INCHES_A_METRE: f32 = 39.37;

/// The one font, so that no picture depends on those of the machine.
static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_data(dejavu::sans::regular().to_vec());
    Arc::new(fonts)
});

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Pixels.
    Png,
    /// Vectors, with the text as text.
    Svg,
    /// Vectors, with the font embedded.
    Pdf,
}

impl Format {
    /// All of them.
    pub const ALL: [Self; 3] = [Self::Png, Self::Svg, Self::Pdf];

    /// In lower case, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
        }
    }
}

/// A figure or a timeline, drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub(crate) svg: String,
}

impl Picture {
    /// The bytes of a file, which are the same on every run.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>, Error> {
        match format {
            Format::Svg => Ok(self.svg.clone().into_bytes()),
            Format::Png => png(&self.tree()?),
            Format::Pdf => pdf(&self.tree()?),
        }
    }

    fn tree(&self) -> Result<Tree, Error> {
        let options = Options {
            fontdb: FONTS.clone(),
            ..Options::default()
        };
        Tree::from_str(&self.svg, &options).map_err(Error::of)
    }
}

fn png(tree: &Tree) -> Result<Vec<u8>, Error> {
    let zoom = PNG_PIXELS_AN_INCH / SVG_PIXELS_AN_INCH;
    // Rounded down, so that the white page covers every pixel.
    let width = (tree.size().width() * zoom) as u32;
    let height = (tree.size().height() * zoom) as u32;
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| Error::of("it has no area"))?;
    resvg::render(
        tree,
        Transform::from_scale(zoom, zoom),
        &mut pixmap.as_mut(),
    );
    encode_png(&pixmap).map_err(Error::of)
}

/// Unlike `Pixmap::encode_png`, this states the printed size, and drops the
/// alpha channel, which some journals refuse.
fn encode_png(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut rgb = vec![0; 3 * pixmap.pixels().len()];
    let (pixels, _) = pixmap.data().as_chunks::<4>();
    for (to, &[red, green, blue, _]) in rgb.as_chunks_mut().0.iter_mut().zip(pixels) {
        *to = [red, green, blue];
    }
    let pixels_a_metre = (PNG_PIXELS_AN_INCH * INCHES_A_METRE).round() as u32;
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgb);
    // Flat colours compress best as they are.
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: pixels_a_metre,
        yppu: pixels_a_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    writer.finish()?;
    Ok(file)
}

fn pdf(tree: &Tree) -> Result<Vec<u8>, Error> {
    let zoom = POINTS_AN_INCH / SVG_PIXELS_AN_INCH;
    let size = Size::from_wh(tree.size().width() * zoom, tree.size().height() * zoom)
        .ok_or_else(|| Error::of("it has no area"))?;
    let mut document = Document::new();
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    document
        .finish()
        .map_err(|cause| Error::of(format!("{cause:?}")))
}
