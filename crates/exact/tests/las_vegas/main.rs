//! The computed times of the Las Vegas elections, against known values and
//! against both engines.

mod engines;
mod known;
mod past_the_schedule;
mod support;
