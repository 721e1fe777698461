//! The algorithms of Chang and Jiang, *The Energy Complexity of Las Vegas Leader Election*, and the
//! ones that it cites.
//!
//! [`catalogue`] has every algorithm by name. The subroutines are also types of their own, for use
//! in other protocols. Each has a fixed length, and starts at any round that its caller names:
//!
//! ```
//! use elect_algorithms::{Contest, Tournament};
//! use elect_channel::{Options, Role, Round, simulate};
//!
//! let tournament = Tournament::over(16);
//! let run = simulate([9, 4, 13], Options::default(), async |radio, id| {
//!     tournament.compete(radio, Round::new(1000), id).await
//! })?;
//! assert_eq!(run.results[1], Some(Role::Leader));
//! assert_eq!(run.energy, [4, 4, 3]);
//! # Ok::<(), elect_channel::Fault>(())
//! ```

pub mod baselines;
pub mod catalogue;
#[doc(hidden)]
pub mod plan;

mod audit;
mod basic;
mod calibration;
mod constants;
mod contest;
mod dense;
mod derandomized;
mod estimate;
mod few_devices;
mod framework;
mod instances;
mod las_vegas_no_cd;
mod las_vegas_sender_cd;
mod numbers;
mod pairing;
mod partitions;
mod tournament;

pub use basic::Basic;
pub use calibration::Unreachable;
pub use constants::{Constants, PhaseTwo};
pub use contest::{Announced, Contest, announce};
pub use dense::Dense;
pub use estimate::{Estimate, Instance};
pub use few_devices::FewDevices;
pub use instances::{Instances, Pairs};
pub use numbers::{NumberError, Size, is_rounded_power, parse_real};
pub use pairing::Pairing;
pub use partitions::Partitions;
pub use tournament::Tournament;
