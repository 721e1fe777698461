//! The text of a finding: words, and placeholders for its numbers.

use elect_messages::excerpt;

/// These mark a power within a name, such as (log n)².
const SUPERSCRIPTS: &str = "²³";

/// A stretch of the text.
#[derive(Debug, PartialEq)]
pub(super) enum Piece {
    Words(String),
    /// `{source.quantity}`.
    Placeholder {
        source: String,
        quantity: String,
    },
}

/// The pieces of `text`, or else what is wrong with it.
pub(super) fn pieces(text: &str) -> Result<Vec<Piece>, String> {
    let (mut pieces, mut words, mut rest) = (Vec::new(), String::new(), text);
    while let Some(at) = rest.find(['{', '}']) {
        words += &rest[..at];
        rest = &rest[at..];
        if rest.starts_with("{{") || rest.starts_with("}}") {
            words += &rest[..1];
            rest = &rest[2..];
            continue;
        }
        let Some((inner, after)) = rest.strip_prefix('{').and_then(|own| own.split_once('}'))
        else {
            return Err("a brace has no partner; write {{ or }} for a brace itself".into());
        };
        let Some((source, quantity)) = inner.split_once('.') else {
            return Err(format!(
                "{{{}}} is no placeholder; name one of `values` and a quantity, as in \
                 {{energy.slope}}",
                excerpt(inner)
            ));
        };
        pieces.push(Piece::Words(std::mem::take(&mut words)));
        pieces.push(Piece::Placeholder {
            source: source.trim().into(),
            quantity: quantity.trim().into(),
        });
        rest = after;
    }
    pieces.push(Piece::Words(words + rest));
    Ok(pieces)
}

/// The first number in `words` that is no part of a name. A name is one of
/// `names`, or a word that begins with a letter or §.
pub(super) fn typed_number(words: &str, names: &[String]) -> Option<String> {
    // A long text may break a name across two lines.
    let mut rest = words.split_whitespace().collect::<Vec<_>>().join(" ");
    for name in names {
        rest = rest.replace(name, " ");
    }
    for word in rest.split(|c: char| !c.is_alphanumeric() && !"§._".contains(c)) {
        let is_name = word.starts_with(|c: char| c.is_alphabetic() || c == '§');
        let has_digit = word.contains(|c: char| c.is_numeric() && !SUPERSCRIPTS.contains(c));
        if has_digit && !is_name {
            return Some(excerpt(word.trim_end_matches('.')));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_told_from_a_name() {
        let names = ["O(1)".to_owned(), "1 / n".to_owned()];
        for (words, number) in [
            ("§4.2, lem:basic_alg2 and a CC2420 in (log n)²", None),
            ("O(1) at a loss of 1 /\n n", None),
            ("it takes 31.2.", Some("31.2")),
            ("at n=2^10", Some("2")),
            ("a loss of 31 / n", Some("3")),
            ("some 3x more", Some("3x")),
            ("about ½", Some("½")),
        ] {
            assert_eq!(typed_number(words, &names).as_deref(), number, "{words}");
        }
    }

    #[test]
    fn a_doubled_brace_is_a_brace() {
        let words = Piece::Words("the set {ε}".into());
        assert_eq!(pieces("the set {{ε}}"), Ok(vec![words]));
        for wrong in ["{", "}", "a {b.c", "{b}", "{}"] {
            assert!(pieces(wrong).is_err(), "{wrong}");
        }
    }
}
