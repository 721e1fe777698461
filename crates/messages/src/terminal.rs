//! Lines and tables for a terminal.
//!
//! Results go to standard output, so that they can be piped. Everything else
//! goes to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::OnceLock;

use console::{Term, truncate_str};

use crate::{Error, Result};

/// One very long cell must not push the rest of every row off the screen.
const WIDEST_COLUMN: usize = 200;

/// Why standard output has lost a result, if it has.
static LOST: OnceLock<String> = OnceLock::new();

/// Prints a result. If that fails the work goes on, since its files are worth
/// having, and [`confirm_results`] tells of it.
pub fn print_result(line: impl Display) {
    note_loss(writeln!(io::stdout(), "{line}"));
}

/// An error unless all results have reached standard output. `last` is the
/// outcome of a write that did not go through [`print_result`].
pub fn confirm_results(last: io::Result<()>) -> Result<()> {
    note_loss(last.and_then(|()| io::stdout().flush()));
    match LOST.get() {
        Some(cause) => Err(Error::writing("standard output".as_ref(), cause)),
        None => Ok(()),
    }
}

fn note_loss(written: io::Result<()>) {
    // A closed pipe is the reader's choice.
    if let Err(cause) = written
        && cause.kind() != ErrorKind::BrokenPipe
    {
        LOST.get_or_init(|| cause.to_string());
    }
}

/// Prints how the work is going.
pub fn print_status(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints a warning.
pub fn warn(message: impl Display) {
    print_status(format_args!("warning: {message}"));
}

/// `text` with no line that would wrap. For a file or a pipe it stays whole.
pub fn cut_to_the_screen(text: &str) -> String {
    let Some((_, width)) = Term::stdout().size_checked() else {
        return text.into();
    };
    let lines: Vec<_> = text
        .lines()
        .map(|line| truncate_str(line, width.into(), "…"))
        .collect();
    lines.join("\n")
}

/// `rows` under `header`, in aligned columns.
pub fn table(header: &[impl AsRef<str>], rows: &[Vec<String>]) -> String {
    let mut widths: Vec<usize> = header.iter().map(width_of).collect();
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = width_of(cell).max(*width);
        }
    }
    let mut lines = vec![aligned(header, &widths)];
    for row in rows {
        lines.push(aligned(row, &widths));
    }
    lines.join("\n")
}

fn width_of(cell: impl AsRef<str>) -> usize {
    cell.as_ref().chars().count().min(WIDEST_COLUMN)
}

fn aligned(cells: &[impl AsRef<str>], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, width) in cells.iter().zip(widths) {
        line += &format!("{:width$}  ", cell.as_ref());
    }
    line.trim_end().to_owned()
}
