//! Lines and tables for a terminal.
//!
//! Results go to standard output, so that they can be piped. Everything else
//! goes to standard error.

use std::fmt::Display;
use std::io::Write;

/// One very long cell must not push the rest of every row off the screen.
const WIDEST_COLUMN: usize = 200;

/// Prints a result. A closed pipe is the reader's choice, and no error.
pub fn print_result(line: impl Display) {
    let _ = writeln!(std::io::stdout(), "{line}");
}

/// Prints how the work is going.
pub fn print_status(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Prints a warning.
pub fn warn(message: impl Display) {
    print_status(format_args!("warning: {message}"));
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
