//! Breaks text into lines of a known size.

use super::markup::{self, DESCENT, Letter};

/// Measured lines of type, not yet placed.
#[derive(Clone)]
pub struct Text {
    pub(super) lines: Vec<Vec<Letter>>,
    pub(super) size: f64,
}

impl Text {
    /// Breaks only at newlines.
    pub fn new(text: &str, size: f64) -> Self {
        Self::wrapped(text, size, f64::INFINITY)
    }

    pub fn wrapped(text: &str, size: f64, width: f64) -> Self {
        let mut lines = Vec::new();
        for paragraph in text.trim().lines() {
            let letters = markup::parse(paragraph);
            let mut rest = trimmed(&letters);
            while !rest.is_empty() {
                let (line, tail) = rest.split_at(line_length(rest, width / size));
                lines.push(trimmed(line).to_vec());
                rest = trimmed(tail);
            }
        }
        Self { lines, size }
    }

    /// Wraps into at most `most_lines`: in smaller type if need be, and at worst with an ellipsis.
    pub fn fitted(text: &str, size: f64, width: f64, most_lines: usize) -> Self {
        let full_size = Self::wrapped(text, size, width);
        if full_size.lines.len() <= most_lines {
            return full_size;
        }
        let mut small = Self::wrapped(text, size * 0.82, width);
        if small.lines.len() > most_lines {
            small.lines.truncate(most_lines);
            if let Some(last) = small.lines.last_mut() {
                let ellipsis = Letter {
                    symbol: '…',
                    level: 0,
                };
                last.truncate(line_length(last, width / small.size - ellipsis.advance()));
                last.push(ellipsis);
            }
        }
        small
    }

    /// The least width at which `text` wraps without splitting a word.
    pub fn longest_word(text: &str, size: f64) -> f64 {
        let letters = markup::parse(text);
        let words = letters.split_inclusive(|&letter| allows_break(letter));
        // The margin keeps rounding from splitting the word after all.
        words
            .map(|word| markup::width(trimmed(word)) * size + 0.01)
            .fold(0.0, f64::max)
    }

    pub fn width(&self) -> f64 {
        self.lines
            .iter()
            .map(|line| markup::width(line))
            .fold(0.0, f64::max)
            * self.size
    }

    pub fn height(&self) -> f64 {
        self.lines
            .iter()
            .map(|line| markup::ascent(line) + DESCENT)
            .sum::<f64>()
            * self.size
    }

    /// The height with a gap beside it, or nothing for an empty text.
    pub fn height_with(&self, gap: f64) -> f64 {
        if self.lines.is_empty() {
            0.0
        } else {
            self.height() + gap
        }
    }
}

/// The largest of some lengths, or zero.
pub fn largest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

fn allows_break(letter: Letter) -> bool {
    letter.level == 0 && matches!(letter.symbol, ' ' | '-')
}

fn trimmed(letters: &[Letter]) -> &[Letter] {
    let visible = |letter: &Letter| letter.symbol != ' ';
    let start = letters.iter().position(visible).unwrap_or(0);
    &letters[start..letters.iter().rposition(visible).map_or(0, |last| last + 1)]
}

/// How many letters go on a line of `ems`: at least one, so that wrapping ends.
fn line_length(letters: &[Letter], ems: f64) -> usize {
    let mut used = 0.0;
    let mut last_break = None;
    for (index, &letter) in letters.iter().enumerate() {
        used += letter.advance();
        if used > ems && letter.symbol != ' ' {
            return last_break.unwrap_or(index.max(1));
        }
        if allows_break(letter) {
            last_break = Some(index + 1);
        }
    }
    letters.len()
}
