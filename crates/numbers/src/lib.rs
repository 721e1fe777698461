//! Numbers as configs write them, and the exact arithmetic that schedules need.
//!
//! - A [`Size`] is a count from 0 to 2^(2^48), such as a number of devices. It
//!   prints in one form whatever its spelling, since it is part of a point's
//!   name.
//! - [`parse_real`] reads the same syntax as an `f64`.
//! - A [`Decimal`] is a fraction such as 1.1, kept exactly, so that the
//!   ceilings of its powers are right.
//! - A [`Formula`] depends on n. Its value is an [`Amount`], which keeps a
//!   fraction exact. Ranges are computed in amounts too.
//!
//! Inside, `parser` turns a text into an `Expression`, and `number` does its
//! arithmetic and stays exact while it can. `size` makes a count of that, and
//! `spelling` turns the count back into a text.

mod amount;
mod decimal;
mod error;
mod formula;
mod fraction;
mod number;
mod parser;
mod size;
mod spelling;

pub use amount::Amount;
pub use decimal::Decimal;
pub use error::NumberError;
pub use formula::Formula;
pub use parser::{is_rounded_power, parse_real};
pub use size::Size;

/// ⌈log₂ value⌉, with 0 for 0.
#[inline]
pub fn ceil_log2(value: u128) -> u32 {
    u128::BITS - value.saturating_sub(1).leading_zeros()
}
