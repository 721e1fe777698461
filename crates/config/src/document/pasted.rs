//! The spaces, quotes and dashes that come with text pasted from a web page, a
//! PDF or a word processor.
//!
//! Between values they can only mean their plain twins, and are read so. Within
//! a string they may be meant, so they stay, and an error there names them.

/// The plain text for such a `letter`, and what to call it.
fn twin(letter: char) -> Option<(&'static str, &'static str)> {
    Some(match letter {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => (" ", "a no-break space"),
        '\u{2028}' | '\u{2029}' | '\u{85}' => ("\n", "an unusual line break"),
        _ if letter.is_whitespace() && !letter.is_ascii() => (" ", "an unusual space"),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("", "an invisible character")
        }
        '“' | '”' | '„' | '«' | '»' => ("\"", "a curly quote"),
        '‘' | '’' | '‚' => ("'", "a curly quote"),
        '\u{2010}'..='\u{2014}' | '−' => ("-", "a typographic dash"),
        _ => return None,
    })
}

/// `toml` with plain twins outside its strings and comments. Valid TOML has no
/// such letters there, so it comes back as it is.
pub(super) fn made_plain(toml: &str) -> String {
    let mut plain = String::new();
    let mut rest = toml;
    while let Some(letter) = rest.chars().next() {
        let length = match letter {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => string_length(rest),
            _ => letter.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        rest = after;
        match twin(letter) {
            Some((quote @ ("\"" | "'"), _)) => match split_curly_string(rest, quote) {
                Some((content, after)) => {
                    plain.extend([quote, content, quote]);
                    rest = after;
                }
                None => plain += token,
            },
            Some((twin, _)) => plain += twin,
            None => plain += token,
        }
    }
    plain
}

/// The length of the string at the start of `toml`, with its straight quotes.
fn string_length(toml: &str) -> usize {
    let bytes = toml.as_bytes();
    let quote = bytes[0];
    let fence: &[u8] = if bytes.starts_with(&[quote; 3]) {
        &[quote; 3]
    } else {
        &[quote]
    };
    let mut at = fence.len();
    while at < bytes.len() && !bytes[at..].starts_with(fence) {
        at += if quote == b'"' && bytes[at] == b'\\' {
            2
        } else {
            1
        };
    }
    at += fence.len();
    // A string of several lines may end in quotes of its own.
    while fence.len() == 3 && bytes.get(at) == Some(&quote) {
        at += 1;
    }
    at.min(bytes.len())
}

/// What lies before the quote on this line that closes a string, and what lies
/// after it. A quote that a value cannot end with, as in "the paper’s", is
/// part of the text.
fn split_curly_string<'a>(text: &'a str, quote: &str) -> Option<(&'a str, &'a str)> {
    for (at, letter) in text
        .char_indices()
        .take_while(|&(_, letter)| letter != '\n')
    {
        let is_quote =
            quote.starts_with(letter) || twin(letter).is_some_and(|twin| twin.0 == quote);
        if is_quote {
            let after = &text[at + letter.len_utf8()..];
            let next = after
                .chars()
                .find(|&next| next == '\n' || !next.is_whitespace());
            if next.is_none_or(|next| ",]}=#\n".contains(next)) {
                return Some((&text[..at], after));
            }
        }
    }
    None
}

/// Points out the first such letter in a `line` that has an error, since it
/// looks just like the right one.
pub(super) fn remark(line: &str) -> Option<String> {
    let (code, _) = line.split_once('#').unwrap_or((line, ""));
    code.chars().find_map(|letter| {
        let (_, name) = twin(letter)?;
        Some(format!(
            "this line has {name} (U+{:04X}); type it anew",
            u32::from(letter)
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::made_plain;

    #[test]
    fn twins_are_replaced_only_outside_strings_and_comments() {
        for (pasted, plain) in [
            ("seed =\u{a0} 7", "seed =  7"),
            ("\u{2003}n\u{200b} = 1e−3", " n = 1e-3"),
            (
                "n = [“2^40”,\u{a0}‘2^50’, „8“]",
                "n = [\"2^40\", '2^50', \"8\"]",
            ),
            (
                "title = ‘the paper’s – law’ # “",
                "title = 'the paper’s – law' # “",
            ),
            ("a = “x\"\nb = “y", "a = \"x\"\nb = “y"),
            ("a = 'x\\' \u{a0}", "a = 'x\\'  "),
            ("a = \"\"\"x\"\"\"\"\u{a0}", "a = \"\"\"x\"\"\"\" "),
        ] {
            assert_eq!(made_plain(pasted), plain);
        }
        for valid in [
            "title = \"a “b”\u{a0}\\\" – c\" # it’s\u{a0}",
            "a = \"\"\nb = \"\"\"\n“x” \"\n’\"\"\"\nc = '''‘ ' –'''",
            "a = \"\\",
        ] {
            assert_eq!(made_plain(valid), valid);
        }
    }
}
