//! A TOML file whose every value can name its own line in an error.

use std::fmt::Display;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use elect_algorithms::Size;
use elect_algorithms::catalogue::same_name;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, Result, suggest};
use crate::text::excerpt;

const MAX_BYTES: u64 = 1 << 20;

pub(crate) struct Document {
    pub path: PathBuf,
    pub text: String,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)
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
            text: decode(&bytes),
        })
    }

    /// Parses the file, and hands its top table to `interpret`.
    pub fn with_root<T>(&self, interpret: impl FnOnce(Fields<'_>) -> Result<T>) -> Result<T> {
        let root = DeTable::parse(&self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let hint = match self.line_at(offset).1 {
                line if line.contains(['^', '*', '“', '”', '‘', '’'])
                    || error.message().contains("quoted") =>
                {
                    "put words, and powers such as \"2^40\", in straight quotes"
                }
                _ => "this is not valid TOML, so mend that line",
            };
            self.error_at(offset, format!("{}; {hint}", error.message()))
        })?;
        interpret(Fields::new(
            Place {
                document: self,
                key: "",
                offset: 0,
            },
            root.get_ref(),
        )?)
    }

    /// The number and the text of the line that holds a byte.
    fn line_at(&self, offset: usize) -> (usize, &str) {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        let index = before.iter().filter(|&&byte| byte == b'\n').count();
        (index + 1, self.text.lines().nth(index).unwrap_or(""))
    }

    fn error_at(&self, offset: usize, message: impl Display) -> Error {
        let (number, line) = self.line_at(offset);
        Error::input(format!(
            "{}:{number}: {message}\n  line {number}: {}",
            self.path.display(),
            excerpt(line)
        ))
    }
}

/// Keys and values are ASCII, so bytes of a legacy code page can only spoil a comment or a title.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(unit)
                .collect::<Vec<_>>(),
        )
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{FEFF}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Where a key or a value stands.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    document: &'a Document,
    pub key: &'a str,
    offset: usize,
}

impl Place<'_> {
    pub fn error(&self, message: impl Display) -> Error {
        match self.key {
            "" => self.document.error_at(self.offset, message),
            key => self
                .document
                .error_at(self.offset, format!("`{}`: {message}", excerpt(key))),
        }
    }
}

/// A value, with its place.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub place: Place<'a>,
    value: &'a DeValue<'a>,
}

impl<'a> Node<'a> {
    fn new(document: &'a Document, key: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self {
            place: Place {
                document,
                key,
                offset: value.span().start,
            },
            value: value.get_ref(),
        }
    }

    pub fn error(&self, message: impl Display) -> Error {
        self.place.error(message)
    }

    /// A string or a number, as it was written.
    pub fn text(&self) -> Result<String> {
        match self.value {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Integer(number) => Ok(u128::from_str_radix(number.as_str(), number.radix())
                .map_or_else(|_| number.to_string(), |number| number.to_string())),
            other => Err(self.error(format!(
                "give one number or string, not a {}",
                other.type_str()
            ))),
        }
    }

    /// The text, read by `parse`, whose error completes a sentence that begins with the text.
    pub fn parse<T, E: Display>(&self, parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T> {
        let text = self.text()?;
        parse(&text).map_err(|error| self.error(format!("\"{}\" {error}", excerpt(&text))))
    }

    pub fn whole(&self, range: RangeInclusive<u64>) -> Result<u64> {
        self.parse(|text| {
            let whole = text
                .parse::<Size>()
                .ok()
                .and_then(|size| size.to_u128()?.try_into().ok());
            whole.filter(|whole| range.contains(whole)).ok_or_else(|| {
                format!(
                    "is not allowed; give a whole number from {} to {}",
                    range.start(),
                    range.end()
                )
            })
        })
    }

    /// The one of `choices` that the text names.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        self.parse(|text| {
            let chosen = choices.iter().find(|(name, _)| same_name(name, text));
            let names = choices.iter().map(|(name, _)| *name);
            chosen
                .map(|(_, value)| *value)
                .ok_or_else(|| format!("is unknown; {}", suggest(text, names)))
        })
    }

    pub fn flag(&self) -> Result<bool> {
        self.value
            .as_bool()
            .ok_or_else(|| self.error("give true or false"))
    }

    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    pub fn is_table(&self) -> bool {
        self.value.is_table()
    }

    /// The items of a list, or else this value alone.
    pub fn items(&self) -> Result<Vec<Self>> {
        match self.value.as_array() {
            Some(items) if items.is_empty() => Err(self.error("the list is empty; give a value")),
            Some(items) => Ok(items
                .iter()
                .map(|item| Self::new(self.place.document, self.place.key, item))
                .collect()),
            None => Ok(vec![*self]),
        }
    }

    pub fn fields(&self) -> Result<Fields<'a>> {
        let table = self
            .value
            .as_table()
            .ok_or_else(|| self.error("give a table of keys"))?;
        Fields::new(self.place, table)
    }
}

/// A table's values, in the order in which they were written.
pub(crate) struct Fields<'a> {
    pub place: Place<'a>,
    pub nodes: Vec<Node<'a>>,
}

impl<'a> Fields<'a> {
    const MAX_KEYS: usize = 64;

    fn new(place: Place<'a>, table: &'a DeTable<'a>) -> Result<Self> {
        if table.len() > Self::MAX_KEYS {
            return Err(place.error("this table has more keys than any that elect reads"));
        }
        let mut nodes: Vec<Node<'a>> = table
            .iter()
            .map(|(key, value)| Node::new(place.document, key.get_ref(), value))
            .collect();
        nodes.sort_by_key(|node| node.place.offset);
        for (index, node) in nodes.iter().enumerate() {
            if let Some(twin) = nodes[..index]
                .iter()
                .find(|other| same_name(other.place.key, node.place.key))
            {
                let other = if same_name(node.place.key, "n") {
                    ", and write the paper's N as `id_space`"
                } else {
                    ""
                };
                return Err(node.error(format!(
                    "repeats `{}`; keep one{other}",
                    excerpt(twin.place.key)
                )));
            }
        }
        Ok(Self { place, nodes })
    }

    /// The first value whose key is not among `known`.
    pub fn stranger(&self, known: &[&str]) -> Option<Node<'a>> {
        self.nodes
            .iter()
            .copied()
            .find(|node| !known.iter().any(|name| same_name(name, node.place.key)))
    }

    /// Refuses any key that is not among `known`.
    pub fn only(self, known: &[&str]) -> Result<Self> {
        match self.stranger(known) {
            Some(node) => Err(node.error(format!(
                "unknown key; {}",
                suggest(node.place.key, known.iter().copied())
            ))),
            None => Ok(self),
        }
    }

    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.nodes
            .iter()
            .copied()
            .find(|node| same_name(node.place.key, key))
    }

    pub fn require(&self, key: &str, example: &str) -> Result<Node<'a>> {
        self.get(key).ok_or_else(|| {
            self.place
                .error(format!("`{key}` is missing; add, say, {example}"))
        })
    }

    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Node<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// Each item under `key`; none if it is left out.
    pub fn each<T>(&self, key: &str, read: impl FnMut(&Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.optional(key, Node::items)?
            .unwrap_or_default()
            .iter()
            .map(read)
            .collect()
    }

    /// The text under `key`; empty if it is left out.
    pub fn text(&self, key: &str) -> Result<String> {
        Ok(self
            .optional(key, Node::text)?
            .unwrap_or_default()
            .trim()
            .into())
    }
}
