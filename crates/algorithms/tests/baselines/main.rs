//! The baselines on the device engine, against exact values.

mod always_awake;
mod checkpoints;
mod good_bins;
mod safety;
mod sleeping;
#[path = "../algorithms/support.rs"]
#[allow(dead_code, reason = "the other test binary uses the rest")]
mod support;
