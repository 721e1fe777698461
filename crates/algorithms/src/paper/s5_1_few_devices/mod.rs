//! §5.1: a Sender-CD election that is cheap when the devices are few.
//!
//! [`partitions`] is the deterministic algorithm that the section restates, and
//! [`few_devices`] is `lem:primitive-sender`, which gives it random IDs. They
//! differ only in where a device's parts come from, and share the loop in
//! [`sieve`].

pub(crate) mod few_devices;
pub(crate) mod partitions;
mod sieve;

pub use few_devices::FewDevices;
pub use partitions::Partitions;
