//! Numbers and tables as people read them.

use std::fmt::Display;
use std::io::Write;

/// Prints a result. A closed pipe is the reader's choice, and no error.
pub(crate) fn say(line: impl Display) {
    let _ = writeln!(std::io::stdout(), "{line}");
}

/// Prints progress or a warning.
pub(crate) fn tell(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// A measurement, to four significant digits.
pub(crate) fn number(value: f64) -> String {
    let size = value.abs();
    if !value.is_finite() || (value.fract() == 0.0 && size < 1e6) {
        value.to_string()
    } else if (1e-3..1e6).contains(&size) {
        let text = format!(
            "{value:.*}",
            (3.0 - elect_maths::log10(size).floor()).max(0.0) as usize
        );
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').into()
        } else {
            text
        }
    } else {
        format!("{value:.3e}")
    }
}

/// A value and its margin, both to the margin's two significant digits.
pub(crate) fn plus_minus(value: f64, margin: f64) -> String {
    let places = 1.0 - elect_maths::log10(margin).floor();
    if margin <= 1e-9 * value.abs() || !margin.is_finite() {
        number(value)
    } else if (-4.0..=6.0).contains(&places) && value.abs() < 1e9 {
        let (unit, shown) = (elect_maths::powf(10_f64, -places), places.max(0.0) as usize);
        let [value, margin] = [value, margin].map(|exact| (exact / unit).round() * unit + 0.0);
        format!("{value:.shown$} ± {margin:.shown$}")
    } else {
        format!("{} ± {margin:.1e}", number(value))
    }
}

/// A count with commas between the thousands.
pub(crate) fn count(value: u64) -> String {
    indicatif::HumanCount(value).to_string()
}

/// A count with its noun: "1 point", "2 points".
pub(crate) fn counted(value: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        count(value),
        if value == 1 { "" } else { "s" }
    )
}

/// A rough length of time.
pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.001 => "<1 ms".into(),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.0} h", seconds / 3600.0),
        _ => format!("{} days", number((seconds / 86_400.0).round())),
    }
}

/// Text from a file, made short and safe for a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 100;
    let shown = text
        .chars()
        .take(LONGEST)
        .map(|c| if c.is_control() { ' ' } else { c });
    shown
        .chain(text.chars().nth(LONGEST).map(|_| '…'))
        .collect()
}

/// One line that Markdown shows as it was written.
pub(crate) fn markdown(text: &str) -> String {
    let line: Vec<char> = text
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .chars()
        .collect();
    let mut escaped = String::new();
    for (at, &c) in line.iter().enumerate().filter(|(_, c)| !c.is_control()) {
        let is_within_a_word = || {
            at > 0
                && line[at - 1].is_alphanumeric()
                && line.get(at + 1).is_some_and(|next| next.is_alphanumeric())
        };
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '_' if is_within_a_word() => escaped.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// One word that a POSIX shell takes as it was written.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "/-_.,:".contains(c));
    if is_plain {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// Columns, aligned.
pub(crate) fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(ToString::to_string).collect();
    let all = || std::iter::once(&header).chain(rows);
    let width = |column: usize| {
        all()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..header.len())
        .map(|column| width(column).min(200))
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned()
    };
    all().map(line).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::{number, plus_minus};

    #[test]
    fn a_margin_sets_the_digits() {
        let pairs = [
            (31.1734, 0.01283),
            (-295_007.0, 7615.0),
            (2.0, 0.0),
            (3e15, 2.5e13),
        ];
        let shown = pairs.map(|(value, margin)| plus_minus(value, margin));
        assert_eq!(
            shown,
            ["31.173 ± 0.013", "-295000 ± 7600", "2", "3.000e15 ± 2.5e13"]
        );
    }

    #[test]
    fn numbers_keep_four_digits() {
        let shown = [
            0.0,
            1200.0,
            1234.56,
            0.012_345_6,
            100.001,
            -2.5,
            1.5e9,
            2e-7,
        ]
        .map(number);
        assert_eq!(
            shown,
            [
                "0", "1200", "1235", "0.01235", "100", "-2.5", "1.500e9", "2.000e-7"
            ]
        );
    }
}
