//! The `elect` command, as a library: give it algorithms of your own, and they get its sweeps, tables,
//! figures and traces.
//!
//! ```no_run
//! # const MINE: elect::algorithms::catalogue::Algorithm = elect::algorithms::catalogue::CATALOGUE[0];
//! fn main() -> std::process::ExitCode {
//!     elect::main(&[MINE])
//! }
//! ```
//!
//! docs/add-a-protocol.md has a whole example.

mod analysis;
mod catalogue;
mod charts;
mod commands;
mod config;
mod document;
mod error;
mod experiment;
mod panics;
mod point;
mod run;
mod store;
mod summary;
mod text;
mod verify;

use std::process::ExitCode;

use clap::Parser;
use elect_algorithms::catalogue::Algorithm;
pub use verify::verify;
pub use {elect_algorithms as algorithms, elect_channel as channel, rand};

/// Runs the command line of `elect`, with `own` added to the catalogue.
pub fn main(own: &[Algorithm]) -> ExitCode {
    main_with_starter(own, &[])
}

/// The stock binary holds the files of `elect init`, so that editing one recompiles no library.
#[doc(hidden)]
pub fn main_with_starter(own: &[Algorithm], starter: &[(&str, &[u8])]) -> ExitCode {
    let cli = commands::Cli::parse();
    match catalogue::Catalogue::with(own).and_then(|catalogue| cli.execute(&catalogue, starter)) {
        Ok(holds) => ExitCode::from(u8::from(!holds)),
        Err(error) => {
            text::tell(format!("error: {error}"));
            ExitCode::from(error.status())
        }
    }
}
