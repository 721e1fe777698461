//! A radio as a word in names and columns, and as a value in a config.

use elect_channel::RadioPower;

/// The name of [`RadioPower::CC2420`].
pub(crate) const CC2420: &str = "cc2420";

/// The keys of a `radio` table, which are also columns.
pub const RADIO_KEYS: [&str; 4] = ["transmit_mw", "listen_mw", "sleep_mw", "round_ms"];

/// What stands before each of those numbers in a name.
const PREFIXES: [&str; 4] = ["transmit", "listen", "sleep", "round"];

fn numbers(radio: &RadioPower) -> [f64; 4] {
    [
        radio.transmit_mw,
        radio.listen_mw,
        radio.sleep_mw,
        radio.round_ms,
    ]
}

/// `cc2420`, or as in `transmit50-listen60-sleep0.1-round2`. It is part of a
/// point's name, so it must never change.
pub fn radio_name(radio: &RadioPower) -> String {
    if *radio == RadioPower::CC2420 {
        return CC2420.into();
    }
    let mut parts = Vec::new();
    for (prefix, number) in PREFIXES.iter().zip(numbers(radio)) {
        parts.push(format!("{prefix}{number}"));
    }
    parts.join("-")
}

/// The radio that has this [`radio_name`].
pub fn radio_named(name: &str) -> Option<RadioPower> {
    if name == CC2420 {
        return Some(RadioPower::CC2420);
    }
    let mut parts = name.split('-');
    let [transmit_mw, listen_mw, sleep_mw, round_ms] =
        PREFIXES.map(|prefix| parts.next()?.strip_prefix(prefix)?.parse().ok());
    Some(RadioPower {
        transmit_mw: transmit_mw?,
        listen_mw: listen_mw?,
        sleep_mw: sleep_mw?,
        round_ms: round_ms?,
    })
}

pub(crate) fn to_toml(radio: &RadioPower) -> toml::Value {
    let mut table = toml::Table::new();
    for (key, number) in RADIO_KEYS.into_iter().zip(numbers(radio)) {
        table.insert(key.into(), number.into());
    }
    table.into()
}
