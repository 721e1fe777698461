//! The bytes that a device takes on the device engine. They reach no result.

use elect_channel::{Protocol, Radio, SeededTable};

/// The engine's own entries for a device, and its ID. This many serve on an
/// impaired channel too.
const ENGINE: u64 = 128;

/// The engine wraps a device's future in one that holds its arguments.
const WRAPPER: u64 = 48;

/// The generator that a high ID's row of a table allocates.
const CIPHER: u64 = 320;

/// A device of `P` that allocates nothing itself.
pub(super) fn of_device<P: Protocol>() -> u64 {
    ENGINE + of_allocation(WRAPPER + size_of_future::<P, _>(P::run))
}

/// A device's row of a table, beyond its place in the future.
pub(super) fn of_table_row(id_space: u128) -> u64 {
    if id_space > SeededTable::FIRST_CIPHER_ID {
        of_allocation(CIPHER)
    } else {
        0
    }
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
