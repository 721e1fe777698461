//! The computed baselines, against closed forms, enumeration and both engines.

mod engines;
mod good_bins;
mod known;
mod lavault;
mod own_protocols;
mod support;
