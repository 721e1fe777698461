//! Numbers as configs write them, and the exact arithmetic that schedules need.

mod expression;
mod powers;
mod size;

pub use expression::{NumberError, is_rounded_power, parse_real};
pub(crate) use powers::Decimal;
pub use size::Size;

/// ⌈log₂ value⌉, with 0 for 0.
pub(crate) fn ceil_log2(value: u128) -> u32 {
    u128::BITS - value.saturating_sub(1).leading_zeros()
}
