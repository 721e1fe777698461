//! What a placeholder asks of its source: the word after the dot.

use elect_messages::suggest;

use crate::experiment::Scope;

/// A number that a sentence may quote.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Quantity {
    Law(OfLaw),
    Metric(OfMetric),
    Pair(OfPair),
    /// Between which values on the axis the metric first passes a limit.
    Tolerance,
    /// The value of this parameter, or its range.
    Key(String),
}

/// Of the law of a check, on one series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum OfLaw {
    Slope,
    Intercept,
    Band,
}

/// Of a formula over some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum OfMetric {
    Value,
    Least,
    Greatest,
    AtLeast,
    AtMost,
}

/// Of one series against one rival.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum OfPair {
    LessFrom,
    MoreFrom,
    Ratio,
    BreakEven,
}

static NAMED: [(&str, Quantity); 13] = [
    ("slope", Quantity::Law(OfLaw::Slope)),
    ("intercept", Quantity::Law(OfLaw::Intercept)),
    ("band", Quantity::Law(OfLaw::Band)),
    ("value", Quantity::Metric(OfMetric::Value)),
    ("least", Quantity::Metric(OfMetric::Least)),
    ("greatest", Quantity::Metric(OfMetric::Greatest)),
    ("at_least", Quantity::Metric(OfMetric::AtLeast)),
    ("at_most", Quantity::Metric(OfMetric::AtMost)),
    ("less_from", Quantity::Pair(OfPair::LessFrom)),
    ("more_from", Quantity::Pair(OfPair::MoreFrom)),
    ("ratio", Quantity::Pair(OfPair::Ratio)),
    ("break_even", Quantity::Pair(OfPair::BreakEven)),
    ("tolerance", Quantity::Tolerance),
];

impl Quantity {
    /// The error completes a sentence that begins with the placeholder.
    pub fn parse(word: &str, scope: &Scope<'_>) -> Result<Self, String> {
        if let Some((_, quantity)) = NAMED.iter().find(|named| named.0 == word) {
            return Ok(quantity.clone());
        }
        if let Ok(key) = scope.read_parameter(word) {
            return Ok(Self::Key(key));
        }
        let mut known: Vec<&str> = NAMED.iter().map(|named| named.0).collect();
        known.push("n");
        Err(format!(
            "names no quantity and no key of the points; {}",
            suggest(word, known)
        ))
    }

    /// As a placeholder writes it.
    pub fn name(&self) -> &str {
        if let Self::Key(key) = self {
            return key;
        }
        let named = NAMED.iter().find(|named| named.1 == *self);
        named.map_or("", |named| named.0)
    }
}
