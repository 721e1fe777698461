//! The samplers of the baselines. docs/baselines.md gives the argument for
//! each.
//!
//! They are of two kinds:
//!
//! - In a [`uniform`] protocol and in [`halving`] no device ever sleeps, so
//!   only the time need be drawn. [`always_awake`] makes a trial from it.
//! - In [`lavault`] and [`log_star`] devices sleep. Each says what an iteration
//!   costs and plays its live part, and [`iterated`] does the rest.
//!   [`log_log_star`] puts a search before [`log_star`].
//!
//! [`chances`] has the chances of silence and of a lone sender in one round.

mod always_awake;
mod chances;
pub mod halving;
mod iterated;
pub mod lavault;
pub mod log_log_star;
pub mod log_star;
pub mod uniform;
