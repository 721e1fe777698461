//! A `KEY=VALUE` of the command line, read as a line of TOML would be.

use std::fmt::Display;

use elect_algorithms::catalogue::same_name;
use elect_messages::{Error, Result, excerpt};
use toml::de::DeValue;

use super::{Fields, Node, Origin, Place};

/// A key and its value, as typed.
pub struct Pair {
    typed: String,
    key: String,
    /// The value in TOML. It is parsed alone, so it can set no other key.
    value: String,
}

impl Pair {
    /// A value that starts with `[`, `{` or a quote is TOML. Any other is a
    /// list of bare words or numbers, split at commas.
    pub fn parse(typed: &str) -> Result<Self> {
        let Some((key, value)) = typed.split_once('=') else {
            return Err(error_in(
                typed,
                "this is no KEY=VALUE; join a list with commas, as in n=100,1e4, \
                 and put quotes around a pair that has spaces",
            ));
        };
        let (key, value) = (key.trim(), value.trim());
        if key.is_empty() {
            return Err(error_in(typed, "the key is missing; write, say, n=100"));
        }
        let value = if value.starts_with(['[', '{', '"', '\'']) {
            value.into()
        } else {
            bare_list(value).map_err(|fix| error_in(typed, fix))?
        };
        Ok(Self {
            typed: typed.into(),
            key: key.into(),
            value,
        })
    }

    /// Parses the values, and hands the pairs to `interpret` as one table.
    pub(crate) fn with_table<T>(
        pairs: &[Self],
        interpret: impl FnOnce(Fields<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut values = Vec::new();
        for pair in pairs {
            let value = DeValue::parse(&pair.value);
            values.push(value.map_err(|error| pair.syntax_error(&error))?);
        }
        let mut table = Fields {
            place: Place::whole(Origin::CommandLine),
            nodes: Vec::new(),
        };
        for (pair, value) in pairs.iter().zip(&values) {
            let node = Node::new(Origin::Pair(&pair.typed), &pair.key, value);
            if table.get(&pair.key).is_some() {
                return Err(node.error(repeated(&pair.key)));
            }
            table.nodes.push(node);
        }
        interpret(table)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        error_in(
            &self.typed,
            format!(
                "this is not one TOML value ({}); write a list bare, as in n=100,2^40, \
                 or keep the shell off its quotes, as in {QUOTED_RANGE}",
                error.message()
            ),
        )
    }
}

const QUOTED_RANGE: &str = r#"'n={from=16,to="2^20",points=5,spacing="log"}'"#;

pub(super) fn error_in(typed: &str, message: impl Display) -> Error {
    Error::input(format!("{}: {message}", excerpt(typed)))
}

fn repeated(key: &str) -> String {
    let mut message = "the key is given twice; give it once, with commas between its values".into();
    if same_name(key, "n") {
        message = format!("{message}, and write the paper's N as `id_space`");
    }
    message
}

/// `100,1e4` as `[100, "1e4"]`. The error is the fix.
fn bare_list(value: &str) -> Result<String, String> {
    if value.is_empty() {
        return Err("the value is missing; give one, or leave the pair out".into());
    }
    // An unquoted n={from=2,to=8} reaches us as n=from=2 n=to=8.
    if value.contains('=') {
        return Err(format!(
            "a value has no `=` outside braces; put spaces between pairs, \
             and quotes around one with braces, or the shell splits it: {QUOTED_RANGE}"
        ));
    }
    let mut items = Vec::new();
    for item in value.split(',').map(str::trim) {
        if item.is_empty() {
            return Err("a comma lacks a value on one side; remove it".into());
        }
        // Or 2,048 would run as 2 and 48.
        if !items.is_empty() && item.len() == 3 && item.starts_with('0') && is_digits(item) {
            return Err("commas part the values of a list; write a number without them".into());
        }
        items.push(bare_item(item));
    }
    Ok(match &items[..] {
        [item] => item.clone(),
        _ => format!("[{}]", items.join(", ")),
    })
}

/// In quotes, unless every reader of TOML takes it as it is.
fn bare_item(item: &str) -> String {
    let is_whole = item.parse::<i64>().is_ok_and(|n| n.to_string() == item);
    let is_share = item.strip_prefix("0.").is_some_and(is_digits);
    if is_whole || is_share || item == "true" || item == "false" {
        item.into()
    } else {
        toml::Value::from(item).to_string()
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
