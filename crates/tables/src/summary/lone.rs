//! The computed columns of `decay-ladder`, which are about its N and t.

use elect_exact::{Computed, TOLERANCE};

use crate::column::Column;
use crate::column::Getter::{Int, Real};

pub(crate) const COLUMNS: &[Column<Computed>] = &[
    Column {
        name: "lone_chance_low",
        meaning: "One pass of this ladder has a lone transmission with at least this chance, at every n from √N to N.",
        value: Real(|computed| Some(computed.lone?.chance.low)),
    },
    Column {
        name: "lone_chance_high",
        meaning: "In t rounds, every Sender-CD or No-CD algorithm without IDs has at most this chance, at some such n.",
        value: Real(|computed| Some(computed.lone?.chance.high)),
    },
    Column {
        name: "lone_rounds_low",
        meaning: "Every such algorithm needs this many rounds to give each such n a chance of 1/4.",
        value: Int(|computed| Some(computed.lone?.rounds_low)),
    },
    Column {
        name: "lone_rounds_high",
        meaning: "This many are enough: it is the default `ladder_rounds`. Null if that is not proved.",
        value: Int(|computed| computed.lone?.rounds_high),
    },
    Column {
        name: "hitting_fraction",
        meaning: "The largest share of the family of `lem:constant-f` that one set of IDs hits, to within 10^-6 of itself; or null.",
        value: Real(|computed| computed.lone?.hitting_fraction.value_within(TOLERANCE)),
    },
];
