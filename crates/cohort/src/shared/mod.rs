//! What the sampler of the paper's algorithms shares with those of `lavault`
//! and `monte-carlo-log-star`.
//!
//! All three cut the schedule into *periods*, in each of which every device
//! tosses fresh coins: a group of instances for the paper, an iteration for the
//! baselines. Part of a period may be *live*, which means that somebody could
//! be heard in it. A trial follows the devices that join a live part. Any other
//! device hears nothing, so its energy in the period is an independent draw
//! from a known distribution.
//!
//! - [`population`] holds the devices of one trial.
//! - [`background`] sums, over periods, what a device spends when it is not
//!   followed.
//! - [`distribution`] and [`cdf`] add up such distributions, and draw from
//!   them.
//! - [`headcount`] has n in the forms that the arithmetic needs.
//! - [`occupancy`] draws how many slots of a live part have one caller.

pub mod background;
pub mod cdf;
pub mod distribution;
pub mod headcount;
pub mod occupancy;
pub mod population;

/// What every built-in sampler adds to its neglected probability, for three
/// shortcuts that together come to far less:
///
/// - Distributions drop values whose probability is below e^-100.
/// - The largest energy in a crowd is taken to be the largest possible one,
///   where that is wrong with probability below e^-54.
/// - Binomial draws count at most 2^100 devices, which is within 2^-74.
pub(crate) const NEGLECTED_BY_SHORTCUTS: f64 = 1e-15;
