//! The pixels of a PNG.

use std::io::Cursor;

use super::{Colour, Rect, Xy};

pub const WHITE: Colour = [255; 3];

pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pub pixels: Vec<Colour>,
}

impl Picture {
    pub fn decode(file: &[u8]) -> Self {
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        assert_eq!(frame.color_type, png::ColorType::Rgb);
        assert_eq!(frame.bit_depth, png::BitDepth::Eight);
        Self {
            width: frame.width as usize,
            height: frame.height as usize,
            pixels: bytes.as_chunks().0.to_vec(),
        }
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(self.pixels.as_flattened()).unwrap();
        writer.finish().unwrap();
        file
    }

    /// The indices of the pixels that `rect` touches.
    pub fn pixels_in(&self, rect: Rect) -> impl Iterator<Item = usize> + use<> {
        let width = self.width;
        // The casts take what is off the left or the top to 0.
        let columns = rect.left as usize..width.min(rect.right.ceil() as usize);
        let rows = rect.top as usize..self.height.min(rect.bottom.ceil() as usize);
        rows.flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }

    pub fn centre(&self, pixel: usize) -> Xy {
        [pixel % self.width, pixel / self.width].map(|index| index as f32 + 0.5)
    }
}
