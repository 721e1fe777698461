//! A TOML file whose every value can name its own line in an error.
//!
//! A [`Document`] is the text. Parsing it gives the [`Fields`] of its top
//! table. Each value there is a [`Node`], which may be a list of nodes or a
//! table of more fields. All of them know their [`Place`]. Configs and
//! experiments are both read through these, and so is a [`Pair`] of the
//! command line.

mod encoding;
mod pair;
mod pasted;
mod tree;

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use elect_messages::{Error, Result, excerpt};
use toml::de::DeTable;

pub use pair::Pair;
pub use tree::{Fields, Node};

/// Far more than anyone writes by hand. It stops a Parquet file or a device,
/// given by mistake, from being read whole.
const MAX_BYTES: u64 = 1 << 20;

/// The text of a TOML file.
pub struct Document {
    /// Where it came from, for errors.
    pub path: PathBuf,
    /// With `\n` for every line ending.
    pub text: String,
}

impl Document {
    /// Reads the file at `path`, in UTF-8 or UTF-16.
    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| {
                Error::in_file(path, format!("{cause}; give the path of a TOML file"))
            })?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::in_file(
                path,
                "the limit is 1 MiB; use ranges, or split the file",
            ));
        }
        Ok(Self {
            path: path.into(),
            text: pasted::made_plain(&encoding::decode(&bytes)),
        })
    }

    /// Parses the file, and hands its top table to `interpret`.
    pub fn with_root<T>(&self, interpret: impl FnOnce(Fields<'_>) -> Result<T>) -> Result<T> {
        let root = DeTable::parse(&self.text).map_err(|error| self.syntax_error(&error))?;
        if let Some(offset) = encoding::first_garbled(root.get_ref()) {
            return Err(self.error_at(offset, encoding::NOT_UTF_8));
        }
        let place = Place::whole(Origin::File(self));
        interpret(Fields::new(place, root.get_ref())?)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let offset = error.span().map_or(0, |span| span.start);
        let (_, line) = self.line_at(offset);
        let lacks_quotes =
            line.contains(['^', '*', '“', '”', '‘', '’']) || error.message().contains("quoted");
        let hint = if line.contains(char::REPLACEMENT_CHARACTER) {
            encoding::NOT_UTF_8
        } else if lacks_quotes {
            "put words, and powers such as \"2^40\", in straight quotes"
        } else {
            "this is not valid TOML, so mend that line"
        };
        self.error_at(offset, format!("{}; {hint}", error.message()))
    }

    /// The number and the text of the line that holds a byte.
    fn line_at(&self, offset: usize) -> (usize, &str) {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        let index = before.iter().filter(|&&byte| byte == b'\n').count();
        (index + 1, self.text.lines().nth(index).unwrap_or(""))
    }

    fn error_at(&self, offset: usize, message: impl Display) -> Error {
        let (number, line) = self.line_at(offset);
        let remark = pasted::remark(line).map_or(String::new(), |remark| format!("\n  {remark}"));
        Error::input(format!(
            "{}:{number}: {message}\n  line {number}: {}{remark}",
            self.path.display(),
            excerpt(line)
        ))
    }
}

/// What a value was read from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    File(&'a Document),
    /// One pair, as it was typed.
    Pair(&'a str),
    /// The pairs as a whole.
    CommandLine,
}

/// Where a key or a value stands.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    origin: Origin<'a>,
    /// The key, as it was written. Empty for the whole file.
    pub key: &'a str,
    offset: usize,
}

impl<'a> Place<'a> {
    fn whole(origin: Origin<'a>) -> Self {
        Self {
            origin,
            key: "",
            offset: 0,
        }
    }

    /// An error that names the key, and its file and line or its pair.
    pub fn error(&self, message: impl Display) -> Error {
        let message = match self.key {
            "" => message.to_string(),
            key => format!("`{}`: {message}", excerpt(key)),
        };
        match self.origin {
            Origin::File(document) => document.error_at(self.offset, message),
            Origin::Pair(typed) => pair::error_in(typed, message),
            Origin::CommandLine => Error::input(message),
        }
    }
}
