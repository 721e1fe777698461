//! The columns that give a point's sizes, constants and radio as numbers. They
//! end both the trials and the summary.
//!
//! They follow from the strings that name the point, so a row that was stored
//! without them can gain them as it is read.

use elect_algorithms::{Constants, PhaseTwo, Size};
use elect_channel::RadioPower;
use elect_config::{RADIO_KEYS, radio_named};

use crate::column::Getter::{Int, Real, Text};
use crate::column::{Column, push_columns};
use crate::point::{CONSTANTS, LOG2_PREFIX, RADIO};
use crate::record::{Cell, Record};

/// The column with this after the name of a size has it as a float.
pub const VALUE_SUFFIX: &str = "_value";

/// The columns that together say all that `constants` does.
pub const CONSTANT_NAMES: [&str; 4] = ["slots_per_device", "listens", "sampling", "phase_two"];

pub(crate) const OF_CONSTANTS: &[Column<Option<Constants>>] = &[
    Column {
        name: CONSTANT_NAMES[0],
        meaning: "Of the `constants`, also under `lean` and `paper`. Null for an algorithm that \
                  has none, as are the rest.",
        value: Int(|&constants| Some(constants?.slots_per_device())),
    },
    Column {
        name: CONSTANT_NAMES[1],
        meaning: "The listening IDs that a device draws.",
        value: Int(|&constants| Some(constants?.listens().into())),
    },
    Column {
        name: CONSTANT_NAMES[2],
        meaning: "A device joins an instance with this probability times n′/ñ.",
        value: Real(|&constants| Some(constants?.sampling())),
    },
    Column {
        name: CONSTANT_NAMES[3],
        meaning: "`dense` or `tournament`.",
        value: Text(|&constants| Some(constants?.phase_two().name().into())),
    },
];

pub(crate) const OF_RADIO: &[Column<Option<RadioPower>>] = &[
    Column {
        name: RADIO_KEYS[0],
        meaning: "The `radio`'s power while it transmits. Null without one, as are the rest.",
        value: Real(|&radio| Some(radio?.transmit_mw)),
    },
    Column {
        name: RADIO_KEYS[1],
        meaning: "While it listens.",
        value: Real(|&radio| Some(radio?.listen_mw)),
    },
    Column {
        name: RADIO_KEYS[2],
        meaning: "While it sleeps.",
        value: Real(|&radio| Some(radio?.sleep_mw)),
    },
    Column {
        name: RADIO_KEYS[3],
        meaning: "The length of a round.",
        value: Real(|&radio| Some(radio?.round_ms)),
    },
];

/// The cells for the point that `row` names, except in columns that it has
/// already. So a user's own key keeps its column, whatever its name.
pub fn missing_from(row: &Record) -> Record {
    let mut numbers = Record::default();
    for name in row.names() {
        if let Some(key) = name.strip_prefix(LOG2_PREFIX)
            && let Some(Cell::Text(text)) = row.cell(key)
        {
            let size = text.as_ref().and_then(|text| text.parse::<Size>().ok());
            let value = size.and_then(|size| size.nearest_f64());
            numbers.push(format!("{key}{VALUE_SUFFIX}"), Cell::Real(value));
        }
    }
    numbers.extend(of_constants(row));
    let radio = row.text(RADIO).and_then(radio_named);
    push_columns(&mut numbers, "", OF_RADIO, &radio);
    numbers.retain(|name| row.cell(name).is_none());
    numbers
}

/// The cells of [`CONSTANT_NAMES`] for the point that `row` names.
pub fn of_constants(row: &Record) -> Record {
    let constants = row.text(CONSTANTS).and_then(constants_named);
    let mut cells = Record::default();
    push_columns(&mut cells, "", OF_CONSTANTS, &constants);
    cells
}

/// The constants that print as `name`.
fn constants_named(name: &str) -> Option<Constants> {
    let parts: Vec<&str> = name.split('-').collect();
    match parts[..] {
        ["paper"] => Some(Constants::PAPER),
        ["lean"] => Some(Constants::LEAN),
        [slots, listens, sampling, phase_two] => {
            let mut elections = [PhaseTwo::Dense, PhaseTwo::Tournament].into_iter();
            let constants = Constants::new(
                slots.strip_prefix("slots")?.parse().ok()?,
                listens.strip_prefix("listens")?.parse().ok()?,
                sampling.strip_prefix("sampling")?.parse().ok()?,
                elections.find(|election| election.name() == phase_two)?,
            );
            constants.ok()
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use elect_maths::exp2;

    use super::*;

    fn row(n: &str) -> Record {
        let mut row = Record::default();
        row.push(
            "n",
            Cell::Text(Some(n.parse::<Size>().unwrap().to_string())),
        );
        row.push("log2_n", Cell::Real(Some(0.0)));
        row
    }

    #[test]
    fn a_size_is_the_nearest_float_or_null() {
        for (n, value) in [
            ("1000", Some(1000.0)),
            ("1e23", Some(1e23)),
            ("1e308", Some(1e308)),
            ("2^53+1", Some(exp2(53.0))),
            ("2^53+3", Some(exp2(53.0) + 4.0)),
            // The last term breaks a tie, from two 64-bit words further down.
            ("2^130+2^77+2^60", Some(exp2(130.0) + exp2(78.0))),
            ("2^60.5", Some(exp2(60.0) * std::f64::consts::SQRT_2)),
            ("2^1024-2^970-1", Some(f64::MAX)),
            ("2^1024-2^970", None),
            ("2^1024.5", None),
            ("2^2^40", None),
        ] {
            let cells = missing_from(&row(n));
            assert_eq!(cells.cell("n_value"), Some(&Cell::Real(value)), "{n}");
        }
    }

    #[test]
    fn constants_read_back_from_their_name() {
        let mut all = vec![Constants::PAPER, Constants::LEAN];
        for sampling in [0.01, 0.1 + 0.2, 1.0] {
            all.push(Constants::new(10_000, 3, sampling, PhaseTwo::Dense).unwrap());
            all.push(Constants::new(2, 100, sampling, PhaseTwo::Tournament).unwrap());
        }
        for constants in all {
            assert_eq!(constants_named(&constants.to_string()), Some(constants));
        }
    }
}
