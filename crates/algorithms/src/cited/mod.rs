//! The deterministic elections that the paper cites and uses as subroutines.
//!
//! Each is a [`Contest`](crate::Contest), reconstructed to meet its published
//! bounds. [`tournament`] is the plain one, and the other two use its levels:
//! [`dense`] in phase II of §3, and [`pairing`] in §5.

pub(crate) mod dense;
pub(crate) mod pairing;
pub(crate) mod tournament;
