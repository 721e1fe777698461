//! The paper's own protocols. Each module is named after its section, and
//! builds on earlier ones. The one exception is that the framework has a place
//! for the subroutine of §5.1.
//!
//! | module | result |
//! |---|---|
//! | [`s3_0_estimate`] | An election given an estimate of n. |
//! | [`s3_1_instances`] | Many estimates at the energy of a few. |
//! | [`s3_2_derandomized`] | The deterministic election in No-CD. |
//! | [`s4_1_framework`] | Iterations, for when n is unknown. |
//! | [`s4_2_no_cd`] | O(log log n) energy in No-CD. |
//! | [`s5_1_few_devices`] | A Sender-CD subroutine for small n. |
//! | [`s5_2_sender_cd`] | O(log log log n) energy in Sender-CD. |
//!
//! docs/paper-map.md lists every departure from the text.

// An `async fn` keeps two copies of its arguments. In the five functions that
// every Las Vegas device is inside at once, that would be a third of its state.
#![expect(clippy::manual_async_fn, reason = "it makes a device smaller")]

pub(crate) mod s3_0_estimate;
pub(crate) mod s3_1_instances;
pub(crate) mod s3_2_derandomized;
pub(crate) mod s4_1_framework;
pub(crate) mod s4_2_no_cd;
pub(crate) mod s5_1_few_devices;
pub(crate) mod s5_2_sender_cd;
