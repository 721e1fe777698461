use std::fmt;
use std::path::Path;

/// Why a command stopped. The text says what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The user can mend it by asking for something else.
    #[error("{0}")]
    Input(String),
    /// The machine or a protocol let the command down.
    #[error("{0}")]
    Trouble(String),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn input(message: impl fmt::Display) -> Self {
        Self::Input(message.to_string())
    }

    pub fn in_file(path: &Path, message: impl fmt::Display) -> Self {
        Self::Input(format!("{}: {message}", path.display()))
    }

    pub fn writing(path: &Path, cause: impl fmt::Display) -> Self {
        Self::Trouble(format!(
            "cannot write {}: {cause}. What was stored is safe; mend that and run the same command",
            path.display()
        ))
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Trouble(_) => 3,
        }
    }
}

/// Completes "unknown …; " with the nearest of `known`, or else with all of them.
pub(crate) fn suggest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let (given, known): (String, Vec<&str>) = (
        given.to_lowercase().chars().take(64).collect(),
        known.into_iter().collect(),
    );
    let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&given, name);
    match known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    {
        Some(nearest) if likeness(nearest) >= 0.55 => format!("did you mean `{nearest}`?"),
        _ => format!("use one of {}", known.join(", ")),
    }
}
