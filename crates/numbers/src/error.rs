//! The errors of reading a number.

/// Why a text is not the number that was wanted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It does not follow the syntax.
    #[error("is not a number; write it like 1000, 1e6, \"2^40\", \"2^16+1\" or \"2^2^20.5\"")]
    Syntax,
    /// It has a fractional part or a sign.
    #[error("is not a whole number of 0 or more; round it")]
    NotWhole,
    /// It is past the limit.
    #[error("is too large; sizes go up to \"2^2^48\"")]
    TooLarge,
    /// It adds or subtracts where that could not be done exactly.
    #[error("uses + or - on something other than whole numbers up to 2^4096; drop the small term")]
    InexactSum,
}
