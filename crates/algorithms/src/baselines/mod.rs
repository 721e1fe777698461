//! The known algorithms that the paper compares itself with, and a short way to
//! add more.
//!
//! The algorithms are in the [catalogue](crate::catalogue), and
//! docs/baselines.md describes them. A protocol in which everyone transmits
//! with one probability implements [`Uniform`], and then runs on both engines.

// The algorithms.
pub(crate) mod aloha;
pub(crate) mod decay;
pub(crate) mod decay_ladder;
pub(crate) mod good_bins;
pub(crate) mod halving;
pub(crate) mod lavault;
pub(crate) mod monte_carlo_log_log_star;
pub(crate) mod monte_carlo_log_star;
pub(crate) mod monte_carlo_sweep;
pub(crate) mod nakano_olariu;
pub(crate) mod willard;

// What several of them share.
pub(crate) mod coin;
mod horizon;
mod model;
mod search;
pub(crate) mod uniform;

pub use uniform::{Detection, Uniform};

// What the exact computation reads, besides `plan`.
#[doc(hidden)]
pub use {
    decay_ladder::{LEMMA_CHANCE, Ladder, LadderPlan, Promise},
    good_bins::GoodBinsPlan,
    search::Search,
    uniform::{UniformCursor, UniformShape},
};
