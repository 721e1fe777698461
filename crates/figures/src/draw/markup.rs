//! Parses `^{...}` and measures the result. All lengths are in ems of the base type.

use std::sync::LazyLock;

use ttf_parser::Face;

static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the embedded font is valid"));

pub const UNITS_PER_EM: f64 = 2048.0;
pub const DESCENT: f64 = 0.25;
const ASCENT: f64 = 0.9;

/// Size and rise by depth of superscript. Deeper ones would be illegible, so they share the last.
const LEVELS: [(f64, f64); 5] = [
    (1.0, 0.0),
    (0.74, 0.4),
    (0.6, 0.72),
    (0.5, 0.98),
    (0.45, 1.2),
];

#[derive(Clone, Copy)]
pub struct Letter {
    pub symbol: char,
    pub level: usize,
}

impl Letter {
    pub fn scale(self) -> f64 {
        LEVELS[self.level].0
    }

    pub fn rise(self) -> f64 {
        LEVELS[self.level].1
    }

    pub fn advance(self) -> f64 {
        f64::from(
            FONT.glyph_hor_advance(FONT.glyph_index(self.symbol).unwrap_or_default())
                .unwrap_or(0),
        ) / UNITS_PER_EM
            * self.scale()
    }
}

pub fn width(letters: &[Letter]) -> f64 {
    letters.iter().map(|letter| letter.advance()).sum()
}

pub fn ascent(letters: &[Letter]) -> f64 {
    letters
        .iter()
        .map(|letter| letter.rise() + 0.8 * letter.scale())
        .fold(ASCENT, f64::max)
}

/// Braces that open no superscript are kept, and an unclosed superscript runs to the end.
pub fn parse(text: &str) -> Vec<Letter> {
    let mut letters = Vec::new();
    let mut opens_superscript = Vec::new();
    let mut depth = 0;
    let mut symbols = text.chars().peekable();
    while let Some(symbol) = symbols.next() {
        if symbol == '^' && symbols.next_if_eq(&'{').is_some() {
            opens_superscript.push(true);
            depth += 1;
        } else if symbol == '}' && opens_superscript.pop() == Some(true) {
            depth -= 1;
        } else {
            if symbol == '{' {
                opens_superscript.push(false);
            }
            letters.push(Letter {
                symbol: printable(symbol),
                level: depth.min(LEVELS.len() - 1),
            });
        }
    }
    letters
}

/// XML 1.0 cannot hold most control characters, even as references.
fn printable(symbol: char) -> char {
    match symbol {
        '\t' | '\r' => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if symbol.is_control() => char::REPLACEMENT_CHARACTER,
        _ => symbol,
    }
}
