//! The algorithms on the device engine. One binary, since linking is most of a
//! test's build time.

mod adversary;
mod basic;
mod buckets;
mod catalogue;
mod certificates;
mod contests;
mod derandomized;
mod estimate;
mod extremes;
mod few_devices;
mod impaired;
mod instances;
mod las_vegas;
mod support;
mod support_checks;
mod table_shortcuts;
mod worst;
