//! The algorithms on the device engine. One binary, since linking is most of a test's build time.

mod adversary;
mod basic;
mod certificates;
mod contests;
mod derandomized;
mod estimate;
mod few_devices;
mod instances;
mod las_vegas;
mod sizes;
mod support;
mod worst;
