//! The algorithms of Chang and Jiang, *The Energy Complexity of Las Vegas
//! Leader Election*, and the ones that it cites.
//!
//! [`catalogue`] has every algorithm by name. The subroutines are also types of
//! their own, for use in other protocols. Each has a fixed length, and starts
//! at any round that its caller names:
//!
//! ```
//! use elect_algorithms::{Contest, Tournament};
//! use elect_channel::{Options, Role, Round, simulate};
//!
//! let tournament = Tournament::over(16);
//! let execution = simulate([9, 4, 13], Options::default(), async |radio, id| {
//!     tournament.compete(radio, Round::new(1000), id).await
//! })?;
//! assert_eq!(execution.results[1], Some(Role::Leader));
//! assert_eq!(execution.energy, [4, 4, 3]);
//! # Ok::<(), elect_channel::Fault>(())
//! ```
//!
//! # The source
//!
//! Each part imports only those above it.
//!
//! | part | what it holds |
//! |---|---|
//! | `ending` | The announcement that ends an election. |
//! | `contest` | The trait of the deterministic subroutines. |
//! | `declaration/` | The types with which an algorithm is declared. |
//! | `cited/` | The subroutines that the paper only cites. |
//! | `paper/` | The paper's protocols, by section. |
//! | [`baselines`] | Known algorithms, for comparison. |
//! | [`catalogue`] | The list of them all. |
//! | `plan` | What the cohort engine reads of them. |
//!
//! A new algorithm is a file in one of the three folders of algorithms, with
//! its [`Algorithm`](catalogue::Algorithm) at the top, and a line in the
//! catalogue.

pub mod baselines;
pub mod catalogue;
#[doc(hidden)]
pub mod plan;

mod cited;
mod contest;
mod declaration;
mod ending;
mod paper;

pub use cited::dense::Dense;
pub use cited::pairing::Pairing;
pub use cited::tournament::Tournament;
pub use contest::{Announced, Contest};
pub use declaration::{Constants, PhaseTwo};
#[doc(hidden)]
pub use elect_numbers::is_rounded_power;
pub use elect_numbers::{NumberError, Size, parse_real};
pub use ending::announce;
pub use paper::s3_0_estimate::{Basic, Estimate, Instance, Unreachable};
pub use paper::s3_1_instances::{Instances, Pairs};
pub use paper::s5_1_few_devices::{FewDevices, Partitions};
