//! Keeps users' text from being read as anything but text: by a terminal, by
//! Markdown, by a shell or by the file system.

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
    let words: Vec<&str> = text.split_whitespace().collect();
    let line: Vec<char> = words.join(" ").chars().collect();
    let mut escaped = String::new();
    for (at, &letter) in line.iter().enumerate() {
        match letter {
            _ if letter.is_control() => {}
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
