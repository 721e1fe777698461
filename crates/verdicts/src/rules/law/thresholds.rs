//! The thresholds of a ruling.
//!
//! They were chosen on the development half of `make error-rates`. Run it after
//! any change to them.

use std::f64::consts::{LN_2, LN_10};

/// The least lead of a winner. Data that lie on its line are then
/// three standard errors from the loser's.
pub(super) const LEAST_LEAD: f64 = 1.5;

/// The loser must also miss by this many times as much. Many levels on a few
/// broad stairs can give a lead to a law that fits hardly better.
pub(super) const LEAST_MISS_RATIO: f64 = 1.4;

/// Or this many times on rough data, where the place of each level on its stair
/// can favour either of two laws that are at all alike.
pub(super) const LEAST_MISS_RATIO_IF_ROUGH: f64 = 3.0;

/// There it must also miss by a factor of 10.
pub(super) const LEAST_MISS_IF_ROUGH: f64 = LN_10;

/// Data are rough if even the winner misses by more than this.
pub(super) const ROUGH: f64 = 0.15;

/// A law fits if it misses by at most a factor of 1.5, as it does on stairs that
/// each triple the measurement.
pub(super) const LARGEST_MISS: f64 = 0.405;

/// A verdict must not rest on the lowest levels: one in this many of them.
pub(super) const LOW_END: usize = 6;

/// Without its ends a range may be too short to show a lead. A law that is
/// confirmed must only not trail there by this much.
pub(super) const MOST_LAG: f64 = 1.0;

/// A smaller rise, as a share of the mean, is not taken for growth.
pub(super) const LEAST_GROWTH: f64 = 0.05;

/// Flat data have a trend within this share of their level, and scatter by at
/// most twice as much.
pub(super) const FLAT: f64 = 0.1;

/// The normal quantile for a bound on a trend or a drift.
pub(super) const Z_BOUND: f64 = 2.0;

/// The same for a trend that refutes a constant, which any rival may find.
pub(super) const Z_TREND: f64 = 3.0;

/// A law that grows this many times over can show its power closely.
pub(super) const FAST: f64 = 30.0;

/// Its power must then be within this of 1. Teeth that widen, as those of
/// log^1.1 n do, raise the mean power by only twice as much.
pub(super) const POWER_TOLERANCE: f64 = 0.025;

/// But this much drift is harmless on any range.
pub(super) const HARMLESS_DRIFT: f64 = 0.2;

/// A slower law may drift by this much, as a curve's start makes it.
pub(super) const SLOW_DRIFT: f64 = 0.35;

/// It has few stairs on any range, so its drift is known only roughly, and is
/// bounded at this normal quantile.
pub(super) const Z_SLOW_DRIFT: f64 = 1.0;

/// Teeth may seem 1.5 times as tall in the upper half by where the levels fall.
/// If they truly widen, their tips outgrow the law.
pub(super) const MOST_WIDENING: f64 = 0.405;

/// No law stands if its best power is surely more than this above 1.
pub(super) const MOST_EXTRA_POWER: f64 = 0.2;

/// Once data have grown this many times over, an intercept hardly shows in them.
pub(super) const PAST_THE_INTERCEPT: f64 = 16.0;

/// Of a rise that outgrows a law, at most this share of the logarithm may come
/// at one step.
pub(super) const MOST_IN_ONE_STEP: f64 = 2.0 / 3.0;

/// Data outgrow a law if they gain a factor of 4 on it, which is more than
/// teeth give.
pub(super) const LEAST_EXCESS: f64 = 2.0 * LN_2;

/// Three more than a line has constants.
pub(super) const LEAST_FITTED_LEVELS: usize = 5;

/// Fewer levels leave too much to luck for a cut or a short range, and can miss
/// the teeth.
pub(super) const MANY_LEVELS: usize = 8;

/// A miss this small leaves no room for stairs, or for a curve's start.
pub(super) const CLOSE_MISS: f64 = 0.03;
