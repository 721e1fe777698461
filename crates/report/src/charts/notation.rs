//! Formulas and columns as a figure writes them: in words, in the paper's
//! symbols, and with raised exponents.

use std::collections::HashMap;

use elect_config::Catalogue;
use elect_verdicts::{Formula, replace_names};

use super::words;

/// What to write along the axis of `quantity`.
pub(super) fn axis_label(catalogue: &Catalogue, quantity: &Formula) -> String {
    match quantity.as_column() {
        Some(column) => words::on_an_axis(catalogue, column),
        None => in_symbols(catalogue, &quantity.to_string()),
    }
}

/// A formula with the paper's symbols and words in place of its columns.
pub(crate) fn in_symbols(catalogue: &Catalogue, formula: &str) -> String {
    let parsed = formula.parse::<Formula>();
    let mut written = HashMap::new();
    for column in parsed.iter().flat_map(Formula::columns) {
        let mut words = words::in_a_formula(catalogue, column);
        // An operator would seem to belong to one word of a long name, and an
        // exponent to one of two.
        let is_raised = formula.contains(&format!("{column}^"));
        if words.matches(' ').count() > usize::from(!is_raised) {
            words = format!("({words})");
        }
        written.insert(column.as_str(), words);
    }
    let text = replace_names(formula, |name| match written.get(name) {
        Some(words) => Some(words.as_str()),
        None => Some(catalogue.key(name)?.symbol),
    });
    superscripted(
        &text
            .replace(" * ", " · ")
            .replace('*', "·")
            .replace(" - ", " − "),
    )
}

/// Marks exponents for `elect-figures`: `2^2^20` becomes `2^{2^{20}}`.
pub(crate) fn superscripted(text: &str) -> String {
    let mut marked = String::new();
    let mut rest = text;
    while let Some((base, after_caret)) = rest.split_once('^') {
        let (exponent, after_exponent) = split_exponent(after_caret);
        marked += base;
        marked.push('^');
        if !exponent.is_empty() {
            marked += &format!("{{{}}}", superscripted(exponent).replace('-', "−"));
        }
        rest = after_exponent;
    }
    marked + rest
}

/// The exponent at the start of `text`, and the rest. An exponent is a bracket,
/// which is dropped, or else a number that may have exponents of its own.
fn split_exponent(text: &str) -> (&str, &str) {
    if let Some(inner) = text.strip_prefix('(') {
        return split_at_closing_bracket(inner).unwrap_or(("", text));
    }
    for (at, letter) in text.char_indices() {
        let belongs = match letter {
            '-' => at == 0 && text[1..].starts_with(is_in_number),
            // Otherwise it is a full stop.
            '.' => text[at + 1..].starts_with(is_in_number),
            _ => is_in_number(letter),
        };
        if !belongs && text[..at].ends_with('^') {
            // Half of a tower, raised, would be another number.
            return ("", text);
        }
        if !belongs {
            return text.split_at(at);
        }
    }
    (text, "")
}

/// What stands before and after the bracket that closes one opened before `text`.
fn split_at_closing_bracket(text: &str) -> Option<(&str, &str)> {
    let mut open = 0;
    for (at, letter) in text.char_indices() {
        match letter {
            '(' => open += 1,
            ')' if open == 0 => return Some((&text[..at], &text[at + 1..])),
            ')' => open -= 1,
            _ => {}
        }
    }
    None
}

fn is_in_number(letter: char) -> bool {
    letter.is_ascii_digit() || letter == '^' || letter == '…'
}

#[cfg(test)]
mod tests {
    use elect_config::History;

    use super::*;

    #[test]
    fn a_formula_is_written_in_words_and_symbols() {
        let catalogue = Catalogue::new(&[], &[], History::RELEASED).unwrap();
        for (formula, written) in [
            ("energy_max / log log n", "energy / log log n"),
            ("rounds_q50^2 * epsilon", "(median time)^{2} · ε"),
            ("rounds_sd / n", "(standard deviation of time) / n"),
            ("rounds / (n log(id_space/n))", "time / (n log(N/n))"),
        ] {
            assert_eq!(in_symbols(&catalogue, formula), written);
        }
    }

    #[test]
    fn an_exponent_ends_where_its_number_does() {
        for (text, marked) in [
            ("2^2^20", "2^{2^{20}}"),
            ("f = 2^-12, n = 2^39-1.", "f = 2^{−12}, n = 2^{39}-1."),
            ("2^2^5.2631…", "2^{2^{5.2631…}}"),
            ("up to 2^8. Then", "up to 2^{8}. Then"),
            ("(log n)^(1+ε)", "(log n)^{1+ε}"),
            ("n^(1/(1+ε)) or so", "n^{1/(1+ε)} or so"),
            ("2^k", "2^k"),
            ("2^2^k, 2^-k, ^_^ and a^(b", "2^2^k, 2^-k, ^_^ and a^(b"),
        ] {
            assert_eq!(superscripted(text), marked);
        }
    }
}
