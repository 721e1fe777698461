//! The columns that say which point a row belongs to.

use elect_algorithms::catalogue::{Key, Kind, Value};

use super::part::TRIAL_COLUMNS;
use super::{Cell, Record};
use crate::catalogue::Catalogue;
use crate::point::Point;

/// `model` and `constants` are missing on purpose: some algorithms take them as keys.
const FIXED: [&str; 13] = [
    "point",
    "algorithm",
    "engine",
    "n",
    "log2_n",
    "max_rounds",
    "channel",
    "trials",
    "elected",
    "failed",
    "censored",
    "precision",
    "quick",
];

pub(crate) fn is_reserved_column(name: &str) -> bool {
    FIXED.contains(&name) || TRIAL_COLUMNS.contains(&name)
}

pub(crate) fn identity(point: &Point, catalogue: &Catalogue) -> Record {
    let (request, mut record) = (&point.request, Record::default());
    record.push("point", Cell::text(&point.name));
    record.push("algorithm", Cell::text(request.algorithm.name));
    record.push("model", Cell::text(point.setup.model()));
    record.push("engine", Cell::text(point.engine.name()));
    record.push(
        "constants",
        Cell::Text(request.settings.get("constants").map(Value::to_string)),
    );
    record.push("n", Cell::text(&request.n));
    record.push("log2_n", Cell::Real(Some(request.n.log2())));
    for key in catalogue
        .keys()
        .iter()
        .filter(|key| !["model", "constants"].contains(&key.name))
    {
        push_key(&mut record, key, request.settings.get(key.name));
    }
    record.push(
        "max_rounds",
        Cell::Real(request.max_rounds.map(|limit| limit.get() as f64)),
    );
    record.push(
        "channel",
        Cell::text(if request.silent { "silent" } else { "normal" }),
    );
    record
}

fn push_key(record: &mut Record, key: &Key, value: Option<&Value>) {
    let number = match value {
        Some(Value::Size(size)) => Some(size.log2()),
        Some(Value::Real(real)) => Some(*real),
        _ => None,
    };
    let cell = match (key.kind, value) {
        (Kind::Count { .. }, Some(Value::Count(count))) => Cell::count(*count),
        (Kind::Count { .. }, _) => Cell::Int(None),
        (Kind::Real { .. }, _) => Cell::Real(number),
        _ => Cell::Text(value.map(Value::to_string)),
    };
    record.push(key.name, cell);
    if key.kind == Kind::Size {
        record.push(format!("log2_{}", key.name), Cell::Real(number));
    }
}
