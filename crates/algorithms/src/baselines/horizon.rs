//! What a baseline's horizon may know of n.
//!
//! It is one number for every n that both engines can run. So they censor
//! alike, and the device engine need not tell n to the protocol.

use elect_numbers::Size;

/// The device engine holds fewer than 2^32 devices.
pub(super) const DEVICE_ENGINE_BITS: u64 = 32;

/// ⌈log n⌉, but at least [`DEVICE_ENGINE_BITS`]. It is at most 2^48.
pub(super) fn size_bits(n: &Size) -> u64 {
    (n.log2().ceil() as u64).max(DEVICE_ENGINE_BITS)
}
