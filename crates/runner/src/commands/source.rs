//! `[CONFIG] [KEY=VALUE…]`, as `run` and `plan` take them.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config, Document, Pair};
use elect_messages::{Error, Result, print_status};

#[derive(clap::Args)]
pub(super) struct Source {
    /// A TOML file with one or more [[sweep]] tables, or keys such as
    /// n=100,1e4, or both: the keys then override every sweep of the file
    #[arg(value_name = "CONFIG|KEY=VALUE", value_hint = clap::ValueHint::FilePath)]
    words: Vec<OsString>,
}

/// What the words ask for.
pub(super) struct Loaded {
    pub config: Config,
    pub file: Option<PathBuf>,
    /// If there are pairs, a config that asks for the same without them.
    pub text: Option<String>,
}

impl Source {
    pub fn load(&self, catalogue: &Catalogue) -> Result<Loaded> {
        let (file, typed) = self.split()?;
        if file.is_none() && typed.is_empty() {
            return Err(Error::input(
                "give a CONFIG file, or keys such as algorithm=all n=100,1e4",
            ));
        }
        let document = file.as_deref().map(Document::read).transpose()?;
        let mut pairs = Vec::new();
        for pair in &typed {
            pairs.push(Pair::parse(pair)?);
        }
        let (config, text) = Config::with_pairs(document.as_ref(), &pairs, catalogue)?;
        print_notes(&config, file.as_deref());
        let text = (!pairs.is_empty()).then_some(text);
        Ok(Loaded { config, file, text })
    }

    /// The file, and the pairs, made whole where the shell split them at
    /// spaces.
    fn split(&self) -> Result<(Option<PathBuf>, Vec<String>)> {
        let mut file: Option<PathBuf> = None;
        let mut pairs: Vec<String> = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            let text = word.to_string_lossy();
            if self.is_file(index) {
                if let Some(first) = file.replace(word.into()) {
                    let message = format!("{} is the config already; give one", first.display());
                    return Err(Error::in_file(Path::new(word), message));
                }
            } else if let Some(pair) = pairs.last_mut().filter(|pair| goes_on(pair, &text)) {
                *pair += " ";
                *pair += &text;
            } else {
                pairs.push(text.into());
            }
        }
        Ok((file, pairs))
    }

    fn is_file(&self, index: usize) -> bool {
        let has_sign = |word: &OsStr| word.as_encoded_bytes().contains(&b'=');
        let path = Path::new(&self.words[index]);
        let extension = path.extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("toml") {
            return true;
        }
        if index > 0 {
            return false;
        }
        let next = self.words.get(1).map(|word| word.as_encoded_bytes());
        let is_key = has_sign(path.as_os_str()) || next.is_some_and(|next| next.starts_with(b"="));
        !is_key || (path.exists() && !path.is_dir())
    }
}

/// Whether `word` is more of `pair`, as in `n = 100, 1e4`.
fn goes_on(pair: &str, word: &str) -> bool {
    let is_open = pair.matches(['[', '{']).count() > pair.matches([']', '}']).count();
    let awaits_value = pair.ends_with(['=', ',']);
    let is_value = word.starts_with(['[', '{']) || !word.contains('=');
    is_open || word.starts_with(['=', ',']) || (awaits_value && is_value)
}

/// Says what the config's points leave out of what was asked.
pub(super) fn print_notes(config: &Config, file: Option<&Path>) {
    for note in &config.notes {
        match file {
            Some(file) => print_status(format!("note: {}: {note}", file.display())),
            None => print_status(format!("note: {note}")),
        }
    }
}
