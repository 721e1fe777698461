//! Why a command stopped, and suggestions for a mistyped name.

use std::fmt::Display;
use std::path::Path;

/// Why a command stopped. The text says what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// The user can fix it by asking for something else.
    #[error("{0}")]
    Input(String),
    /// The request was sound, but the machine or a protocol failed.
    #[error("{0}")]
    Unfinished(String),
}

/// A result whose error is usually an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Bad input, which `message` names.
    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    /// Bad input in the file or folder at `path`.
    pub fn in_file(path: &Path, message: impl Display) -> Self {
        Self::Input(format!("{}: {message}", path.display()))
    }

    /// A write that failed, as on a full disk.
    pub fn writing(path: &Path, cause: impl Display) -> Self {
        Self::Unfinished(format!(
            "cannot write {}: {cause}. What was stored is safe; mend that and run the same command",
            path.display()
        ))
    }

    /// The exit status of the process.
    pub fn status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Unfinished(_) => 3,
        }
    }
}

/// A name is taken for a typo if a little under half its letters are wrong, or
/// fewer. That admits one slip in a name of three letters.
const LEAST_LIKENESS: f64 = 0.55;

/// Longer than any name that we know, and short enough to compare at once.
const LETTERS_COMPARED: usize = 64;

/// The one of `known` that `given` is likely a typo for.
pub fn nearest_name<'a>(given: &str, known: &[&'a str]) -> Option<&'a str> {
    let given: String = given
        .to_lowercase()
        .chars()
        .take(LETTERS_COMPARED)
        .collect();
    let (mut nearest, mut best) = (None, LEAST_LIKENESS);
    for &name in known {
        let likeness = strsim::normalized_damerau_levenshtein(&given, name);
        if likeness >= best {
            (nearest, best) = (Some(name), likeness);
        }
    }
    nearest
}

/// Completes "unknown …; " with the nearest of `known`, or else all of them.
pub fn suggest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest_name(given, &known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("use one of {}", known.join(", ")),
    }
}
