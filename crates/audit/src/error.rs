//! Why a question about a protocol has no answer.

use elect_channel::Fault;

/// Why a protocol cannot be audited. Each message says what is wrong, and then
/// what to change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AuditError {
    /// The question does not apply to this protocol.
    #[error("{0}")]
    Protocol(String),
    /// The ID space is too large or too small.
    #[error("{0}")]
    IdSpace(String),
    /// The protocol broke the model.
    #[error("it breaks the model: {0}; mend the protocol")]
    Fault(#[from] Fault),
}
