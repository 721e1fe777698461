//! The known algorithms that the paper compares itself with, and a short way to add more.
//!
//! The algorithms are in the [catalogue](crate::catalogue), and docs/baselines.md describes them.
//! A protocol in which everyone transmits with one probability implements [`Uniform`], and then
//! runs on both engines.

pub(crate) mod aloha;
pub(crate) mod coin;
pub(crate) mod decay;
pub(crate) mod good_bins;
pub(crate) mod halving;
pub(crate) mod lavault;
mod model;
pub(crate) mod monte_carlo_log_star;
pub(crate) mod monte_carlo_sweep;
pub(crate) mod nakano_olariu;
pub(crate) mod uniform;
mod uniform_device;
pub(crate) mod willard;

pub use uniform::{Detection, Uniform};

use crate::Size;

/// The device engine holds fewer than 2^32 devices.
const DEVICE_ENGINE_BITS: u64 = 32;

/// What a horizon may know of n. It is one number for every n that both engines can run, so they
/// censor alike, and the device engine need not tell n to the protocol.
fn size_bits(n: &Size) -> u64 {
    (n.log2().ceil() as u64).max(DEVICE_ENGINE_BITS)
}
