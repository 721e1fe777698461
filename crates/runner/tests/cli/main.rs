//! The `elect` command, as its users run it. One binary, since linking polars
//! takes time.

mod any_machine;
mod claims;
mod computed;
mod constants;
mod input;
mod list;
mod numbers;
mod own_protocol;
mod pinned;
mod plot;
mod released;
mod resume;
mod revisions;
mod run;
mod shards;
mod support;
mod table;
mod text;
mod trace;
mod verify;
mod worst_ids;
