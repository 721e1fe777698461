//! The `elect` command, as its users run it. One binary, since linking polars
//! takes time.

mod any_machine;
mod claims;
mod computed;
mod constants;
#[cfg(target_os = "linux")]
mod file_systems;
mod folders;
mod input;
mod list;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod numbers;
mod own_protocol;
mod pages;
mod paired;
mod pairs;
mod pinned;
mod plot;
mod ranges;
mod real_channels;
mod released;
mod resume;
mod revisions;
mod run;
mod shards;
mod shortcuts;
mod shown_channels;
mod submit;
mod support;
mod table;
mod text;
mod trace;
mod verify;
mod worst_ids;
