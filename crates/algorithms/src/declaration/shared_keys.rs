//! The keys that several algorithms share. A key has one column in the results,
//! whichever algorithm takes it.

use super::key::{Fallback, Key, Kind};

/// The largest ID space: its O(N) schedules still end before
/// [`Round::HORIZON`](elect_channel::Round::HORIZON).
pub(crate) const MAX_ID_SPACE: u128 = 1 << 120;

/// The constants of the basic algorithm.
pub const CONSTANTS: Key = Key {
    name: "constants",
    symbol: "constants",
    about: "the constants of the basic algorithm",
    kind: Kind::Constants,
    fallback: Fallback::Text("paper"),
};

/// An estimate of n that all devices know.
pub const ESTIMATE_KEY: Key = Key {
    name: "estimate",
    symbol: "ñ",
    about: "the estimate of n that the devices are given",
    kind: Kind::Size,
    fallback: Fallback::DeviceCount,
};

/// The size of the ID space, for a deterministic algorithm.
pub const ID_SPACE: Key = Key {
    name: "id_space",
    symbol: "N",
    about: "IDs are 0 to N − 1, with N up to 2^120",
    kind: Kind::Size,
    fallback: Fallback::Required,
};

/// The IDs in use, for a deterministic algorithm.
pub const IDS: Key = Key {
    name: "ids",
    symbol: "IDs",
    about: "the IDs that the devices have",
    kind: Kind::Ids,
    fallback: Fallback::Text("random"),
};

/// The seed of a table that all devices know.
pub const TABLE_SEED: Key = Key {
    name: "table_seed",
    symbol: "table",
    about: "the seed of the table that stands in for coins; the same in every trial",
    kind: Kind::Count {
        min: 0,
        // The largest integer that a config can hold.
        max: i64::MAX as u64,
    },
    fallback: Fallback::Text("0"),
};
