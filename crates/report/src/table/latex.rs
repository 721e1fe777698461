//! A grid as LaTeX, to `\input` in a paper.

use std::ops::Range;

use super::grid::{Column, Grid};
use crate::charts::{in_latex, superscripted};

/// A `tabular` cannot break across pages, so a long table becomes several.
const ROWS_A_PAGE: usize = 40;

/// About this many letters fit a line of an article. A wider table is set small.
const LETTERS_A_LINE: usize = 75;

/// What a caption never has, but a user's word may. These would join into
/// ligatures, show as other signs, or be taken for an option of `\\`.
const COMMANDS: [(char, &str); 10] = [
    ('[', "{[}"),
    ('*', "{*}"),
    ('|', r"\textbar{}"),
    ('"', r"\texttt{\symbol{34}}"),
    ('\'', r"\textquotesingle{}"),
    ('`', r"\textasciigrave{}"),
    ('±', r"$\pm$"),
    ('–', r"\textendash{}"),
    ('²', r"\textsuperscript{2}"),
    ('₂', r"\textsubscript{2}"),
];

pub(super) fn write(grid: &Grid) -> String {
    let mut lines = vec![
        r"% Needs \usepackage{booktabs}".to_owned(),
        r"\begingroup".into(),
    ];
    let width: usize = grid.columns.iter().map(|column| column.width() + 2).sum();
    if width > LETTERS_A_LINE {
        lines.push(r"\scriptsize\setlength{\tabcolsep}{3pt}".into());
    }
    for start in (0..grid.height()).step_by(ROWS_A_PAGE) {
        let end = grid.height().min(start + ROWS_A_PAGE);
        lines.extend(tabular(&grid.columns, start..end));
    }
    lines.push(r"\noindent\raggedright\footnotesize".into());
    lines.extend(grid.notes.iter().map(|note| sentence(note)));
    lines.push(r"\par\endgroup".into());
    lines.join("\n")
}

fn tabular(columns: &[Column], rows: Range<usize>) -> Vec<String> {
    let alignment = |column: &Column| if column.is_number { 'r' } else { 'l' };
    let alignments: String = columns.iter().map(alignment).collect();
    let mut lines = vec![
        format!(r"\noindent\begin{{tabular}}{{{alignments}}}"),
        r"\toprule".into(),
        line(columns, |column| escaped(&column.heading)),
        r"\midrule".into(),
    ];
    for row in rows {
        lines.push(line(columns, |column| cell(column, row)));
    }
    lines.extend([r"\bottomrule".into(), r"\end{tabular}\par\smallskip".into()]);
    lines
}

fn line(columns: &[Column], cell: impl Fn(&Column) -> String) -> String {
    let cells: Vec<String> = columns.iter().map(cell).collect();
    cells.join(" & ") + r" \\"
}

fn cell(column: &Column, row: usize) -> String {
    let text = &column.cells[row];
    if !column.is_number {
        return escaped(text);
    }
    let words: Vec<String> = text.split(' ').map(number_or_text).collect();
    words.join(r"\,")
}

/// Powers in a note are raised too.
fn sentence(note: &str) -> String {
    let mut words = Vec::new();
    for word in note.split(' ') {
        let bare = word.trim_end_matches([',', '.', ';']);
        words.push(number_or_text(bare) + &word[bare.len()..]);
    }
    words.join(" ")
}

/// A number such as `-1.5e-9`, `3*2^99` or `2^2^20` is set as mathematics.
fn number_or_text(word: &str) -> String {
    let is_number = word
        .trim_start_matches('-')
        .starts_with(|c: char| c.is_ascii_digit())
        && word
            .chars()
            .all(|c| c.is_ascii_digit() || ",.+-*^e".contains(c));
    let raised = superscripted(&word.replace('e', "×10^"));
    // A caret that raises nothing would stop LaTeX.
    let is_sound = raised.matches('^').count() == raised.matches("^{").count()
        && !raised.contains("}^")
        && (!word.contains('e') || word.parse::<f64>().is_ok());
    if !is_number || !is_sound {
        return escaped(word);
    }
    let signs = raised.replace('−', "-").replace(',', "{,}");
    format!(
        "${}$",
        signs.replace('×', r"\times ").replace('*', r"\cdot ")
    )
}

/// Letter by letter, so that `^{` is not taken for a superscript.
fn escaped(text: &str) -> String {
    let mut latex = String::new();
    for letter in text.chars() {
        let in_caption = in_latex(&letter.to_string());
        if let Some((_, command)) = COMMANDS.iter().find(|(own, _)| *own == letter) {
            latex += command;
        } else if letter == '-' && latex.ends_with('-') {
            latex += "{}-";
        } else if in_caption.is_ascii() || is_in_every_font(letter) {
            latex += &in_caption;
        } else {
            // pdfLaTeX stops at a letter that it lacks.
            latex += &format!("{{[}}U+{:04X}]", u32::from(letter));
        }
    }
    latex
}

/// The accented letters of western Europe.
fn is_in_every_font(letter: char) -> bool {
    ('À'..='ÿ').contains(&letter) && !"ÐðÞþ".contains(letter)
}
