//! The error of a point that cannot be run. It names a key, so that the message
//! can point into the config.

use std::fmt;

use elect_audit::AuditError;

use super::key::Key;
use super::shared_keys::ID_SPACE;

/// Why a point cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{key}`: {reason}")]
pub struct Refusal {
    /// The key to change.
    pub key: &'static str,
    /// What is wrong, and what to change.
    pub reason: String,
}

impl Refusal {
    /// A refusal that blames `key`.
    pub fn new(key: &Key, reason: impl fmt::Display) -> Self {
        Self {
            key: key.name,
            reason: reason.to_string(),
        }
    }

    /// A refusal that blames the choice of algorithm.
    pub(super) fn of_algorithm(reason: impl fmt::Display) -> Self {
        Self {
            key: "algorithm",
            reason: reason.to_string(),
        }
    }

    pub(super) fn of_audit(error: AuditError) -> Self {
        match error {
            AuditError::IdSpace(_) => Self::new(&ID_SPACE, error),
            AuditError::Protocol(_) | AuditError::Fault(_) => Self::of_algorithm(error),
        }
    }
}
