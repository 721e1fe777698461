//! The algorithms on the device engine. One binary, since linking is most of a test's build time.

mod basic;
mod contests;
mod estimate;
mod few_devices;
mod instances;
mod las_vegas;
mod sizes;
mod support;
