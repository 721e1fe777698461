//! What it takes to compare algorithms fairly. Tables and `below` checks share
//! it.
//!
//! | module | answers |
//! |---|---|
//! | [`axis`] | At which sizes were both measured? |
//! | [`profile`] | What does each assume, and what does it promise? |
//! | [`contender`] | Which series are settings of one algorithm? |
//! | [`tuning`] | Which of those settings is compared? |
//! | [`selection`] | Which series does an experiment file compare? |
//! | [`race`] | Which of two leads, and from where? |

mod axis;
mod contender;
mod profile;
mod race;
mod selection;
pub(crate) mod sleep;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use axis::Axis;
pub(crate) use profile::{Profile, is_reconstruction};
pub(crate) use race::{Lap, Race};
pub(crate) use selection::{Field, Selection};
pub(crate) use tuning::{Pick, Score, Tuned};
