//! Keeps users' text from being read as anything but text: by a terminal, by
//! Markdown, by a shell or by the file system.

use std::collections::HashSet;
use std::path::Path;

/// About one line of a terminal.
const LONGEST_EXCERPT: usize = 100;

/// File names end at 255 bytes. This leaves room for four bytes a letter, and
/// for a prefix and an extension.
const LONGEST_STEM: usize = 60;

/// Text from a file, made short and safe for a terminal.
pub fn excerpt(text: &str) -> String {
    let mut shown = String::new();
    for (index, letter) in text.chars().enumerate() {
        if index == LONGEST_EXCERPT {
            shown.push('…');
            break;
        }
        shown.push(if letter.is_control() { ' ' } else { letter });
    }
    shown
}

/// One line that Markdown shows as it was written.
pub fn markdown(text: &str) -> String {
    let text: String = text
        .chars()
        .filter(|c| c.is_whitespace() || !c.is_control())
        .collect();
    let words: Vec<&str> = text.split_whitespace().collect();
    let line: Vec<char> = words.join(" ").chars().collect();
    let marker = block_marker(&line);
    let mut escaped = String::new();
    for (at, &letter) in line.iter().enumerate() {
        match letter {
            _ if Some(at) == marker => escaped.extend(['\\', letter]),
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            // Markdown takes this one as it is, so `energy_max` stays readable.
            '_' if is_within_a_word(&line, at) => escaped.push(letter),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => {
                escaped.extend(['\\', letter])
            }
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// Where `line` has the sign that would make it an item of a list, a rule, or
/// the underline of a heading.
fn block_marker(line: &[char]) -> Option<usize> {
    let digits = line.iter().take_while(|c| c.is_ascii_digit()).count();
    let signs = if digits > 0 { ".)" } else { "-+" };
    let is_item = line.get(digits).is_some_and(|&sign| signs.contains(sign))
        && line.get(digits + 1).is_none_or(|&next| next == ' ');
    let is_rule = !line.is_empty() && line.iter().all(|c| "-= ".contains(*c));
    (is_item || is_rule).then_some(digits)
}

fn is_within_a_word(line: &[char], at: usize) -> bool {
    at > 0
        && at + 1 < line.len()
        && line[at - 1].is_alphanumeric()
        && line[at + 1].is_alphanumeric()
}

/// One word that a POSIX shell takes as it was written.
pub fn shell_word(text: &str) -> String {
    let is_plain = text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "/-_.,:".contains(c));
    if is_plain && !text.is_empty() {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// A name from a user's file, reduced to what is safe in a path.
pub fn file_stem(name: &str) -> String {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        return "unnamed".into();
    }
    words.join("-").chars().take(LONGEST_STEM).collect()
}

/// A different stem for each of `names`. Where some differ only in symbols, in
/// letter case or near their ends, the later ones get a number.
pub fn distinct_stems(names: &[impl AsRef<str>]) -> Vec<String> {
    let mut stems: Vec<String> = names.iter().map(|name| file_stem(name.as_ref())).collect();
    // Some file systems ignore letter case.
    let mut taken = HashSet::new();
    let mut repeats = Vec::new();
    for stem in &mut stems {
        if !taken.insert(stem.to_lowercase()) {
            repeats.push(stem);
        }
    }
    for stem in repeats {
        let mut number = 2;
        while !taken.insert(format!("{stem}-{number}").to_lowercase()) {
            number += 1;
        }
        *stem += &format!("-{number}");
    }
    stems
}

/// The name of the folder for a config's or an experiment's results: that of
/// its `file`, without the extension.
pub fn folder_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    // `.` and `..` would name some other folder.
    if stem.trim_matches('.').is_empty() {
        "unnamed".into()
    } else {
        stem.into()
    }
}

#[cfg(test)]
mod tests {
    use super::{distinct_stems, markdown};

    #[test]
    fn text_opens_no_block_of_markdown() {
        for (text, escaped) in [
            ("- log n", r"\- log n"),
            ("  + one", r"\+ one"),
            ("2) two", r"2\) two"),
            ("\u{7}2020. A year", r"2020\. A year"),
            ("---", r"\---"),
            ("-- -", r"\-- -"),
            ("===", r"\==="),
            ("1.", r"1\."),
            ("-4.9 ± 1.5", "-4.9 ± 1.5"),
            ("2.5 - 1", "2.5 - 1"),
        ] {
            assert_eq!(markdown(text), escaped);
        }
    }

    #[test]
    fn names_that_share_a_stem_get_files_of_their_own() {
        let stems = distinct_stems(&["n < 100", "n > 100", "N = 100", "n 100 2", "<", ">"]);
        assert_eq!(
            stems,
            [
                "n-100",
                "n-100-3",
                "N-100-4",
                "n-100-2",
                "unnamed",
                "unnamed-2"
            ]
        );
    }
}
