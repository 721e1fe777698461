//! The bytes that a device takes on the device engine. They reach no result.

use elect_channel::{Protocol, Radio};

/// The engine's own entries for a device, and its ID.
const ENGINE: u64 = 96;

/// The engine wraps a device's future in one that holds its arguments.
const WRAPPER: u64 = 48;

/// A device of `P` that allocates nothing itself.
pub(super) fn of_device<P: Protocol>() -> u64 {
    ENGINE + of_allocation(WRAPPER + size_of_future::<P, _>(P::run))
}

/// An allocator rounds a size up, by a quarter at the most.
pub(super) fn of_allocation(bytes: u64) -> u64 {
    bytes + bytes / 4
}

/// The future has no name, so its type is inferred from the function.
fn size_of_future<'a, P: Protocol, F>(_: impl Fn(&'a P, &'a Radio<P::Model>, P::Own) -> F) -> u64
where
    P::Model: 'a,
{
    size_of::<F>() as u64
}
