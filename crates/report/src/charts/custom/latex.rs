//! A figure's caption as LaTeX, for a paper that sets its own captions.

/// The letters of captions that pdfLaTeX would misread or lacks.
const COMMANDS: [(char, &str); 24] = [
    ('%', r"\%"),
    ('_', r"\_"),
    ('&', r"\&"),
    ('#', r"\#"),
    ('$', r"\$"),
    ('{', r"\{"),
    ('}', r"\}"),
    ('\\', r"\textbackslash{}"),
    ('^', r"\textasciicircum{}"),
    ('~', r"\textasciitilde{}"),
    ('<', "$<$"),
    ('>', "$>$"),
    ('≤', r"$\le$"),
    ('≥', r"$\ge$"),
    ('−', "$-$"),
    ('×', r"$\times$"),
    ('·', r"$\cdot$"),
    ('√', r"$\surd$"),
    ('′', "$'$"),
    ('…', r"\ldots{}"),
    ('ñ', r"$\tilde{n}$"),
    ('α', r"$\alpha$"),
    ('γ', r"$\gamma$"),
    ('ε', r"$\varepsilon$"),
];

/// The text of a figure, as it would stand within `\caption{…}`.
pub fn in_latex(text: &str) -> String {
    let mut latex = String::new();
    let mut open_superscripts = 0;
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        if letter == '^' && letters.next_if_eq(&'{').is_some() {
            open_superscripts += 1;
            latex += r"\textsuperscript{";
        } else if letter == '}' && open_superscripts > 0 {
            open_superscripts -= 1;
            latex.push(letter);
        } else if let Some((_, command)) = COMMANDS.iter().find(|(own, _)| *own == letter) {
            latex += command;
        } else if !letter.is_control() {
            latex.push(letter);
        }
    }
    latex + &"}".repeat(open_superscripts)
}
