//! Formulas as people copy them from a paper or its source: `Θ(log² n)`,
//! `O(\log \log n)`.

/// A sign that may stand round a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asymptotic {
    /// O(·).
    AtMost,
    /// Θ(·).
    Exactly,
    /// Ω(·).
    AtLeast,
}

const SIGNS: [(&str, Asymptotic); 11] = [
    ("O", Asymptotic::AtMost),
    ("𝒪", Asymptotic::AtMost),
    ("mathcal{O}", Asymptotic::AtMost),
    ("Θ", Asymptotic::Exactly),
    ("ϴ", Asymptotic::Exactly),
    ("θ", Asymptotic::Exactly),
    ("Theta", Asymptotic::Exactly),
    ("theta", Asymptotic::Exactly),
    ("Ω", Asymptotic::AtLeast),
    ("Omega", Asymptotic::AtLeast),
    ("omega", Asymptotic::AtLeast),
];

/// Each text, and what the parser reads in its place. Earlier ones go first.
const SPELLINGS: [(&str, &str); 16] = [
    ("\\left", ""),
    ("\\right", ""),
    ("\\cdot", "*"),
    ("\\varepsilon", " epsilon"),
    ("\\", " "),
    ("{", "("),
    ("}", ")"),
    ("log_2", "log "),
    ("log₂", "log "),
    ("²", "^2 "),
    ("³", "^3 "),
    ("·", "*"),
    ("⋅", "*"),
    ("×", "*"),
    ("−", "-"),
    ("√", " sqrt "),
];

/// The sign round all of `text`, if there is one, and what stands within it.
pub fn without_asymptotic(text: &str) -> (Option<Asymptotic>, &str) {
    let bare = text.trim().trim_matches('$').trim();
    for (name, sign) in SIGNS {
        if let Some(rest) = bare.trim_start_matches('\\').strip_prefix(name)
            && let Some(opened) = rest.trim_start().strip_prefix('(')
            && let Some(inner) = opened.strip_suffix(')')
            && never_closes_early(inner)
        {
            return (Some(sign), inner);
        }
    }
    (None, bare)
}

/// False for the `n) + O(n` of `O(n) + O(n)`.
fn never_closes_early(text: &str) -> bool {
    let mut open: usize = 0;
    for letter in text.chars() {
        match letter {
            '(' => open += 1,
            ')' if open == 0 => return false,
            ')' => open -= 1,
            _ => {}
        }
    }
    true
}

/// `text` in the symbols of the parser's grammar.
pub(super) fn in_plain_symbols(text: &str) -> String {
    let mut plain = text.to_owned();
    for (written, read) in SPELLINGS {
        plain = plain.replace(written, read);
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::Asymptotic::{AtLeast, AtMost, Exactly};
    use super::*;

    #[test]
    fn only_a_sign_round_the_whole_law_is_taken_off() {
        for (text, sign, inner) in [
            ("O(log log n)", Some(AtMost), "log log n"),
            (" Θ (log(N/n)) ", Some(Exactly), "log(N/n)"),
            ("$\\Theta(\\log n)$", Some(Exactly), "\\log n"),
            ("Ω(1)", Some(AtLeast), "1"),
            ("O(n) + O(n)", None, "O(n) + O(n)"),
            ("log(n)", None, "log(n)"),
        ] {
            assert_eq!(without_asymptotic(text), (sign, inner));
        }
    }
}
