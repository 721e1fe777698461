//! A table of `constants`: every combination of its four keys' values.

use elect_algorithms::catalogue::{Kind, Value};
use elect_algorithms::{Constants, PhaseTwo};
use elect_messages::Result;

use super::values::values;
use crate::document::{Fields, Node};
use crate::limits::{MAX_POINTS, too_many_points};

/// The two kinds take any number, and leave the limits to [`Constants::new`].
const WHOLE: Kind = Kind::Count {
    min: 0,
    max: i64::MAX as u64,
};
const REAL: Kind = Kind::Real {
    above: f64::NEG_INFINITY,
    below: f64::INFINITY,
};

/// `slots_per_device` varies fastest, and `phase_two` slowest.
pub(super) fn constants(node: &Node<'_>) -> Result<Vec<Value>> {
    let fields = node
        .fields()?
        .only(&["slots_per_device", "listens", "sampling", "phase_two"])?;
    let slots = numbers(&fields, "slots_per_device", "2", WHOLE)?;
    let listens = numbers(&fields, "listens", "2", WHOLE)?;
    let samplings = numbers(&fields, "sampling", "0.9", REAL)?;
    let choices = [PhaseTwo::Tournament, PhaseTwo::Dense].map(|phase| (phase.name(), phase));
    let mut phases = fields.each("phase_two", |node| node.choice(&choices))?;
    if phases.is_empty() {
        phases.push(PhaseTwo::Tournament);
    }
    let lengths = [slots.len(), listens.len(), samplings.len(), phases.len()];
    if lengths.into_iter().fold(1, usize::saturating_mul) > MAX_POINTS {
        return Err(too_many_points(node.place));
    }
    let refusal = |(key, allowed)| {
        fields
            .get(key)
            .unwrap_or(*node)
            .error(format!("give {allowed}"))
    };
    let mut all = Vec::new();
    for &phase in &phases {
        for &sampling in &samplings {
            for &listens in &listens {
                for &slots in &slots {
                    let constants = Constants::new(slots as u64, listens as u64, sampling, phase);
                    all.push(Value::Constants(constants.map_err(refusal)?));
                }
            }
        }
    }
    Ok(all)
}

/// The values of one key of a table, which must have it.
pub(super) fn numbers(
    fields: &Fields<'_>,
    key: &str,
    example: &str,
    kind: Kind,
) -> Result<Vec<f64>> {
    let node = fields.require(key, &format!("{key} = {example}"))?;
    let values = values(&node, kind)?;
    Ok(values.iter().map(|given| given.amount().to_f64()).collect())
}
