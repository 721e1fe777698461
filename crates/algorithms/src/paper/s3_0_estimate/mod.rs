//! §3: leader election given an estimate ñ of n.
//!
//! - [`basic`] is `lem:basic_alg`, which elects among about n′ devices.
//! - [`calibration`] finds the n′, or the repetitions, that bring its failure
//!   probability down to f.
//! - [`instance`] is what the devices that join then do.
//! - [`estimate`] is `lem:basic_alg2`: each device tosses a coin for whether it
//!   joins one instance.

pub(crate) mod basic;
pub(super) mod calibration;
pub(crate) mod estimate;
mod instance;

pub use basic::Basic;
pub use calibration::Unreachable;
pub use estimate::Estimate;
pub use instance::Instance;
