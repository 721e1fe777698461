//! The colours of the page, and of the data.

use plotters::style::RGBColor;

pub const INK: RGBColor = RGBColor(26, 26, 26);
pub const MUTED: RGBColor = RGBColor(85, 85, 85);
pub const RULE: RGBColor = RGBColor(160, 160, 160);
pub const GRID: RGBColor = RGBColor(228, 228, 228);

// The Okabe-Ito palette, which the colour-blind can tell apart. Its yellow is
// too faint on paper.
pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const VERMILION: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub const SKY: RGBColor = RGBColor(86, 180, 233);
pub const BLACK: RGBColor = RGBColor(0, 0, 0);
