//! The columns that say which point a row belongs to.

use elect_algorithms::catalogue::{Key, Kind, Value};
use elect_config::{Catalogue, FIRST_REVISION, Point, StoredPoint, radio_name};

use crate::column::Getter::{Flag, Int, Real, Text};
use crate::column::{Column, push_columns};
use crate::record::{Cell, Record};
use crate::trials::names;

/// The column with the point's name. It joins the tables.
pub const NAME: &str = "point";

/// The column with the name of its algorithm.
pub const ALGORITHM: &str = "algorithm";

/// The column with the name of its constants.
pub const CONSTANTS: &str = "constants";

/// Beside a size, the column with this before its name has its logarithm.
pub const LOG2_PREFIX: &str = "log2_";

/// The column with the name of its radio.
pub const RADIO: &str = "radio";

/// Every point has these columns, and some algorithms take them as keys too.
const ALSO_KEYS: [&str; 2] = ["model", CONSTANTS];

/// These come before the algorithms' own keys.
pub(crate) const LEADING: &[Column<Point>] = &[
    Column {
        name: NAME,
        meaning: "The [point's name](configs.md#point-names). It joins the tables.",
        value: Text(|point| Some(point.name.as_str().into())),
    },
    Column {
        name: ALGORITHM,
        meaning: "Its name in `elect list`.",
        value: Text(|point| Some(point.algorithm().into())),
    },
    Column {
        name: "model",
        meaning: "The model in which it ran.",
        value: Text(|point| Some(point.setup.model().into())),
    },
    Column {
        name: "engine",
        meaning: "The engine that ran: `device` or `cohort`.",
        value: Text(|point| Some(point.engine.name().into())),
    },
    Column {
        name: CONSTANTS,
        meaning: "Null for an algorithm that has none.",
        value: Text(|point| Some(point.request.settings.get(CONSTANTS)?.to_string().into())),
    },
    Column {
        name: "n",
        meaning: "The number of devices, exactly.",
        value: Text(|point| Some(point.request.n.to_string().into())),
    },
    Column {
        name: "log2_n",
        meaning: "Its logarithm.",
        value: Real(|point| Some(point.request.n.log2())),
    },
];

/// These come after the algorithms' own keys.
pub(crate) const TRAILING: &[Column<Point>] = &[
    Column {
        name: "max_rounds",
        meaning: "As in the config, or null.",
        value: Real(|point| Some(point.request.max_rounds?.get() as f64)),
    },
    Column {
        name: "channel",
        meaning: "`normal` or `silent`.",
        value: Text(|point| {
            Some(
                if point.request.silent {
                    "silent"
                } else {
                    "normal"
                }
                .into(),
            )
        }),
    },
];

/// These come last. Each gives way to a user's own key of the same name.
pub(crate) const BEYOND_THE_PAPER: &[Column<Point>] = &[
    Column {
        name: "loss",
        meaning: "The chance of [losing a message](real-channels.md), or 0.",
        value: Real(|point| Some(point.request.impairments.loss)),
    },
    Column {
        name: "jamming",
        meaning: "The chance that a round is jammed, or 0.",
        value: Real(|point| Some(point.request.impairments.jamming)),
    },
    Column {
        name: "stagger",
        meaning: "The latest round at which a device may start, or 0.",
        value: Int(|point| Some(point.request.impairments.stagger)),
    },
    Column {
        name: RADIO,
        meaning: "`cc2420`, a name made of your own radio's numbers, or null.",
        value: Text(|point| Some(radio_name(point.request.radio.as_ref()?).into())),
    },
    Column {
        name: "paired",
        meaning: "Whether it shares its coins with the other points at its n.",
        value: Flag(|point| Some(point.request.paired)),
    },
];

/// The cells that begin each row of `point`.
///
/// There is a column for every key in the catalogue, so that the rows of all
/// algorithms make one table.
pub fn identity(point: &Point, catalogue: &Catalogue) -> Record {
    let mut record = Record::default();
    push_columns(&mut record, "", LEADING, point);
    for key in catalogue.keys() {
        if !ALSO_KEYS.contains(&key.name) {
            push_key(&mut record, key, point.request.settings.get(key.name));
        }
    }
    push_columns(&mut record, "", TRAILING, point);
    let mut beyond = Record::default();
    push_columns(&mut beyond, "", BEYOND_THE_PAPER, point);
    beyond.retain(|name| catalogue.key(name).is_none());
    record.extend(beyond);
    record
}

fn push_key(record: &mut Record, key: &Key, value: Option<&Value>) {
    let cell = match (key.kind, value) {
        (_, Some(&Value::Count(count))) => Cell::Int(count.try_into().ok()),
        (_, Some(&Value::Real(real))) => Cell::Real(Some(real)),
        (Kind::Count { .. }, _) => Cell::Int(None),
        (Kind::Real { .. } | Kind::UpTo { .. }, _) => Cell::Real(None),
        _ => Cell::Text(value.map(Value::to_string)),
    };
    record.push(key.name, cell);
    if key.kind == Kind::Size {
        let logarithm = match value {
            Some(Value::Size(size)) => Some(size.log2()),
            _ => None,
        };
        record.push(format!("{LOG2_PREFIX}{}", key.name), Cell::Real(logarithm));
    }
}

/// The name and the logarithms in a stored row.
pub fn stored_point(row: &Record) -> Option<StoredPoint> {
    let revision = row.real(names::draws_revision);
    let mut point = StoredPoint {
        name: row.text(NAME)?.into(),
        logarithms: Default::default(),
        is_of_first_revision: revision.is_none_or(|revision| revision == f64::from(FIRST_REVISION)),
    };
    for (column, cell) in row.iter() {
        if let (Some(key), Some(logarithm)) = (column.strip_prefix(LOG2_PREFIX), cell.as_real()) {
            point.logarithms.insert(key.into(), logarithm);
        }
    }
    Some(point)
}

pub(crate) fn reserved_columns() -> Vec<String> {
    let names = LEADING.iter().chain(TRAILING).map(|column| column.name);
    names
        .filter(|name| !ALSO_KEYS.contains(name))
        .map(String::from)
        .collect()
}
