//! From a TOML file to points that are known to run.
//!
//! 1. A [`Document`] is the file. Each of its values can name its own line in
//!    an error. Each [`Pair`] of a command line overrides a key of it.
//! 2. Each `[[sweep]]` table multiplies out into [`Request`]s, one for each
//!    combination of its keys' values. The [`Catalogue`] says which algorithms
//!    and keys there are.
//! 3. A request becomes a [`Point`] once its protocol is built, its engine is
//!    chosen and its name is fixed. A [`Config`] is a seed and its points.
//!
//! [`PointCoins`] has the coins of a point's trials, and runs one on the device
//! engine.
//!
//! Every mistake in a config is found in these steps, before any trial runs.
//!
//! Two more things about a point decide which stored rows are its own: the
//! [`History`] of its algorithm's draws, and the spelling under which the first
//! release [stored](StoredPoint) it. A [`Shard`] is a share of a config's
//! trials.
//!
//! This crate is a seam within the project, and may change in any release.

mod catalogue;
mod config;
mod document;
mod limits;
mod overriding;
mod pairing;
mod point;
mod radio;
mod request;
mod resolved;
mod revisions;
mod shard;
mod spelling;
mod sweep;
mod trial;

pub use catalogue::Catalogue;
pub use config::{Config, Overrides};
pub use document::{Document, Fields, Node, Pair, Place};
pub use point::{AUTO_DEVICE_UP_TO, Point};
pub use radio::{RADIO_KEYS, radio_name, radio_named};
pub use request::{Engine, Request};
pub use resolved::Resolved;
pub use revisions::{Change, FIRST_REVISION, History, PointHistory, Revision};
pub use shard::Shard;
pub use spelling::StoredPoint;
pub use sweep::INHERITED_KEYS;
pub use trial::PointCoins;
