//! The types with which an algorithm is declared. Nothing here knows any
//! algorithm.
//!
//! An [`Algorithm`] lists its [`Key`]s. A config gives each a [`Value`], and
//! those make the [`Settings`]. From them the algorithm builds a [`Setup`],
//! which runs trials, or else gives a [`Refusal`]. A setup with a [`Sampler`]
//! runs on the cohort engine too.
//!
//! [`Constants`] and [`Ids`] are here because they are values of keys.

mod algorithm;
mod constants;
mod footprint;
mod id_source;
mod key;
mod refusal;
mod sampler;
mod settings;
mod setup;
mod shared_keys;

pub use algorithm::Algorithm;
pub use constants::{Constants, PhaseTwo};
pub use key::{Fallback, Ids, Key, Kind, Value, same_name};
pub use refusal::Refusal;
pub use sampler::{Sampler, Unsupported};
pub use settings::Settings;
pub use setup::{Setup, Table};
pub(crate) use shared_keys::MAX_ID_SPACE;
pub use shared_keys::{CONSTANTS, ESTIMATE_KEY, ID_SPACE, IDS, TABLE_SEED};
