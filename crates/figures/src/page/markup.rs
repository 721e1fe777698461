//! Parses `^{...}` and measures the result, in ems of the base type.

use std::sync::LazyLock;

use ttf_parser::Face;

static FONT: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the embedded font is valid"));

pub const DESCENT: f64 = 0.25;
const ASCENT: f64 = 0.92;

/// Size and rise by depth of superscript. Deeper ones would be illegible, so
/// they share the last.
const LEVELS: [(f64, f64); 5] = [
    (1.0, 0.0),
    (0.74, 0.4),
    (0.6, 0.72),
    (0.5, 0.98),
    (0.45, 1.2),
];

#[derive(Clone, Copy)]
pub struct Letter {
    /// None for the opening of a superscript, which has height but no width.
    pub symbol: Option<char>,
    /// How deep in superscripts it is.
    pub level: usize,
    /// Where it starts in the markup, in bytes.
    pub offset: usize,
}

impl Letter {
    pub fn scale(self) -> f64 {
        LEVELS[self.level].0
    }

    pub fn rise(self) -> f64 {
        LEVELS[self.level].1
    }

    pub fn advance(self) -> f64 {
        let Some(symbol) = self.symbol else {
            return 0.0;
        };
        let glyph = FONT.glyph_index(symbol).unwrap_or_default();
        let advance = FONT.glyph_hor_advance(glyph).unwrap_or(0);
        f64::from(advance) / f64::from(FONT.units_per_em()) * self.scale()
    }
}

pub fn width(letters: &[Letter]) -> f64 {
    letters.iter().map(|letter| letter.advance()).sum()
}

pub fn ascent(letters: &[Letter]) -> f64 {
    let tops = letters
        .iter()
        .map(|letter| letter.rise() + ASCENT * letter.scale());
    tops.fold(ASCENT, f64::max)
}

pub fn height(lines: &[Vec<Letter>]) -> f64 {
    lines.iter().map(|line| ascent(line) + DESCENT).sum()
}

/// The letters of each line that has any. Braces that open no superscript are
/// kept, and an unclosed superscript runs to the end.
pub fn parse(text: &str) -> Vec<Vec<Letter>> {
    let mut lines = Vec::new();
    let mut line = Vec::new();
    let mut opens_superscript = Vec::new();
    let mut depth = 0;
    let mut symbols = text.char_indices().peekable();
    while let Some((offset, symbol)) = symbols.next() {
        let mut printed = Some(printable(symbol));
        if symbol == '\n' {
            lines.push(std::mem::take(&mut line));
            continue;
        } else if symbol == '^' && symbols.next_if(|&(_, next)| next == '{').is_some() {
            opens_superscript.push(true);
            depth += 1;
            printed = None;
        } else if symbol == '{' {
            opens_superscript.push(false);
        } else if symbol == '}' && opens_superscript.pop() == Some(true) {
            depth -= 1;
            continue;
        }
        line.push(Letter {
            symbol: printed,
            level: depth.min(LEVELS.len() - 1),
            offset,
        });
    }
    lines.push(line);
    lines.retain(|line| !line.is_empty());
    lines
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
