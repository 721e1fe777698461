//! Breaks text into lines, and measures it.

use plotters::style::{IntoFont, RGBColor, TextStyle};

use super::largest;
use super::markup::{self, Letter};

/// Measured lines of type, not yet placed.
#[derive(Clone)]
pub struct Text {
    /// With a newline between lines.
    pub markup: String,
    pub size: f64,
    pub width: f64,
    pub height: f64,
}

pub fn style(size: f64, colour: RGBColor) -> TextStyle<'static> {
    ("DejaVu Sans", size).into_font().color(&colour)
}

impl Text {
    /// Breaks only at newlines.
    pub fn new(text: &str, size: f64) -> Self {
        let lines = markup::parse(text.trim());
        Self {
            markup: text.trim().into(),
            size,
            width: largest(lines.iter().map(|line| markup::width(line))) * size,
            height: markup::height(&lines) * size,
        }
    }

    pub fn wrapped(text: &str, size: f64, width: f64) -> Self {
        Self::fitted(text, size, width, usize::MAX)
    }

    /// Wraps into at most `most_lines`, at worst with an ellipsis.
    pub fn fitted(text: &str, size: f64, width: f64, most_lines: usize) -> Self {
        let text = text.trim();
        let paragraphs = markup::parse(text);
        let mut lines = Vec::new();
        for mut rest in paragraphs.iter().map(Vec::as_slice) {
            while !rest.is_empty() {
                let (line, tail) = rest.split_at(line_length(rest, width / size));
                lines.push(line);
                rest = tail;
            }
        }
        let mut starts: Vec<usize> = lines.iter().map(|line| line[0].offset).collect();
        starts.push(text.len());
        let mut ending = "";
        if lines.len() > most_lines {
            let last = lines[most_lines - 1];
            // The ellipsis is one em wide.
            let kept = line_length(last, width / size - 1.0);
            if let Some(first_dropped) = last.get(kept) {
                starts[most_lines] = first_dropped.offset;
            }
            starts.truncate(most_lines + 1);
            ending = "…";
        }
        let lines: Vec<&str> = starts
            .windows(2)
            .map(|ends| text[ends[0]..ends[1]].trim())
            .collect();
        Self::new(&(lines.join("\n") + ending), size)
    }

    /// The least width at which `text` wraps without splitting a word.
    pub fn longest_word(text: &str, size: f64) -> f64 {
        let letters = markup::parse(text).concat();
        let words = letters.split_inclusive(|&letter| allows_break(letter));
        // The margin keeps rounding from splitting the word after all.
        largest(words.map(markup::width)) * size + 0.01
    }

    /// The height with a gap beside it, or nothing for an empty text.
    pub fn height_with(&self, gap: f64) -> f64 {
        if self.markup.is_empty() {
            0.0
        } else {
            self.height + gap
        }
    }

    /// How deep its superscripts go.
    pub fn depth(&self) -> usize {
        let letters = markup::parse(&self.markup).concat();
        letters.iter().map(|letter| letter.level).max().unwrap_or(0)
    }

    /// With empty superscripts of this `depth`, so that texts which hang from
    /// one line share a baseline.
    pub fn as_tall_as(&self, depth: usize) -> Self {
        let strut = "^{".repeat(depth) + &"}".repeat(depth);
        Self::new(&(strut + &self.markup), self.size)
    }
}

fn allows_break(letter: Letter) -> bool {
    letter.level == 0 && matches!(letter.symbol, Some(' ' | '-'))
}

/// How many letters go on a line of `ems`: at least one, so that wrapping ends.
fn line_length(letters: &[Letter], ems: f64) -> usize {
    let mut used = 0.0;
    let mut last_break = None;
    for (index, &letter) in letters.iter().enumerate() {
        used += letter.advance();
        if used > ems && letter.symbol != Some(' ') {
            return last_break.unwrap_or(index.max(1));
        }
        if allows_break(letter) {
            last_break = Some(index + 1);
        }
    }
    letters.len()
}
