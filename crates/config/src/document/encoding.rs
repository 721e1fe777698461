//! Turns a file's bytes into text, as editors on any system may have saved it.

use toml::de::{DeTable, DeValue};

/// UTF-16 is known by its byte-order mark, or by the zero byte of a first
/// letter in ASCII. Nothing marks a legacy code page, and a guess could garble
/// it in silence. So its letters become U+FFFD, which only a comment may hold.
pub(super) fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{FEFF}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, _) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(read_unit).collect();
    String::from_utf16_lossy(&units)
}

pub(super) const NOT_UTF_8: &str = "a letter here is not in UTF-8; save the file as UTF-8";

/// Where the first string stands that has lost a letter to its code page.
pub(super) fn first_garbled(table: &DeTable<'_>) -> Option<usize> {
    let mut waiting: Vec<_> = table.values().collect();
    let mut offsets = Vec::new();
    while let Some(value) = waiting.pop() {
        match value.get_ref() {
            DeValue::Table(inner) => waiting.extend(inner.values()),
            DeValue::Array(items) => waiting.extend(items.iter()),
            DeValue::String(text) if text.contains(char::REPLACEMENT_CHARACTER) => {
                offsets.push(value.span().start);
            }
            _ => {}
        }
    }
    offsets.into_iter().min()
}
