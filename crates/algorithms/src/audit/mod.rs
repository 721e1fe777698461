//! What a deterministic protocol does on its worst inputs: the worst set of IDs, a certificate for a
//! table, and the adversary of §2. docs/deterministic.md has the methods.
//!
//! Every limit here counts work and never time, so that no result depends on the machine.

mod adversary;
mod certificate;
mod column;
mod engine_search;
mod enumeration;
mod record;
mod sets;
mod silent;
mod subject;
mod table;
mod table_search;
mod twins;
mod worst;

pub use adversary::Attack;
pub use certificate::Certificate;
pub(crate) use sets::random_set;
pub(crate) use subject::Subject;
pub(crate) use table::{CoinTable, UnionBound};
pub use worst::WorstSet;

use elect_channel::Fault;

use crate::catalogue::Refusal;

/// A refusal that blames the choice of algorithm.
pub(crate) fn refuse_algorithm(reason: impl ToString) -> Refusal {
    Refusal {
        key: "algorithm",
        reason: reason.to_string(),
    }
}

fn refuse_fault(fault: Fault) -> Refusal {
    refuse_algorithm(format!("it breaks the model: {fault}; mend the protocol"))
}

#[cfg(test)]
mod tests;
