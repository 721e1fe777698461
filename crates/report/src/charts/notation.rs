//! Formulas and columns as a figure writes them: in words, in the paper's
//! symbols, and with raised exponents.

use elect_config::Catalogue;
use elect_verdicts::{Formula, replace_names};

/// What to write along the axis of `quantity`.
pub(super) fn axis_label(catalogue: &Catalogue, quantity: &Formula) -> String {
    let Some(column) = quantity.as_column() else {
        return in_symbols(catalogue, &quantity.to_string());
    };
    let words = match column {
        "n" => "devices, n",
        "id_space" => "ID space",
        "energy_max" | "search_energy" => "energy of the busiest device",
        "energy_mean" => "average energy",
        "energy_leader" => "energy of the leader",
        "rounds" | "worst_rounds" | "search_rounds" => "time (rounds)",
        "rounds_expected" => "computed mean time (rounds)",
        "rounds_mean" => "sampled mean time (rounds)",
        "failure_probability" => "computed probability of failure",
        "rounds_q50" => "median time (rounds)",
        "worst_repetitions" | "search_repetitions" => "repetitions",
        "silent_energy" => "mean energy on a silent channel",
        "lone_rounds_low" => "rounds needed",
        "lone_rounds_high" => "rounds that suffice",
        "deaf_ids" => "IDs that never hear each other",
        "ids_assigned" => "IDs assigned",
        "failure_rate" => "share of trials not elected",
        "censored_rate" => "share of trials censored",
        _ => &column.replace('_', " "),
    };
    match catalogue.key(column) {
        Some(key) if key.symbol != key.name => format!("{words}, {}", key.symbol),
        _ => words.into(),
    }
}

/// A formula with the paper's symbols in place of the names of keys.
pub(super) fn in_symbols(catalogue: &Catalogue, formula: &str) -> String {
    let text = replace_names(formula, |name| Some(catalogue.key(name)?.symbol));
    superscripted(&text)
}

/// Marks exponents for `elect-figures`: `2^2^20` becomes `2^{2^{20}}`.
pub(super) fn superscripted(text: &str) -> String {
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
    if let Some(inner) = text.strip_prefix('(')
        && let Some(split) = inner.split_once(')')
    {
        return split;
    }
    for (at, letter) in text.char_indices() {
        let belongs = match letter {
            '-' => at == 0,
            // Otherwise it is a full stop.
            '.' => text[at + 1..].starts_with(is_in_number),
            _ => is_in_number(letter),
        };
        if !belongs {
            return text.split_at(at);
        }
    }
    (text, "")
}

fn is_in_number(letter: char) -> bool {
    letter.is_ascii_digit() || letter == '^' || letter == '…'
}

#[cfg(test)]
mod tests {
    use super::superscripted;

    #[test]
    fn an_exponent_ends_where_its_number_does() {
        for (text, marked) in [
            ("2^2^20", "2^{2^{20}}"),
            ("f = 2^-12, n = 2^39-1.", "f = 2^{−12}, n = 2^{39}-1."),
            ("2^2^5.2631…", "2^{2^{5.2631…}}"),
            ("up to 2^8. Then", "up to 2^{8}. Then"),
            ("(log n)^(1+ε)", "(log n)^{1+ε}"),
            ("2^k", "2^k"),
        ] {
            assert_eq!(superscripted(text), marked);
        }
    }
}
