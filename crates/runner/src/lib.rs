//! The `elect` command, as a library: give it algorithms of your own, and they
//! get its sweeps, tables, figures and traces.
//!
//! ```no_run
//! # const MINE: elect::algorithms::catalogue::Algorithm = elect::algorithms::catalogue::CATALOGUE[0];
//! fn main() -> std::process::ExitCode {
//!     elect::main(&[MINE])
//! }
//! ```
//!
//! Write a protocol against [`channel`], declare it with [`algorithms`], and
//! test it with [`verify`]. docs/add-a-protocol.md has two whole examples.
//!
//! Within the project, this crate joins the others and does the I/O. `commands`
//! has a file for each command. `run` brings a folder to what a config asks
//! for, with trials from a `simulator`, after `replay` has checked the stored
//! ones. `memory` keeps all that within what the process may take.

mod commands;
mod figure_file;
mod judging;
mod memory;
mod one_off;
mod pages;
mod pictures;
mod reading;
mod replay;
mod results;
mod run;
mod simulator;
mod slurm;
mod verify;

use std::process::ExitCode;

use clap::Parser;
use elect_algorithms::catalogue::Algorithm;
use elect_config::{Catalogue, History};
use elect_messages::{Result, confirm_results, print_status};

#[cfg(unix)]
#[doc(hidden)]
pub use memory::allocators::restart_under_ulimit;
pub use verify::verify;
pub use {elect_algorithms as algorithms, elect_channel as channel, rand};

/// Functions and draws that give the same bits on every machine.
///
/// `f64::exp` and its kin call the system's library, which differs between
/// machines. A protocol or a sampler that uses these instead draws the same
/// rows everywhere.
pub mod maths {
    pub use elect_maths::draws::binomial;
    pub use elect_maths::{exp, exp_m1, exp2, ln, ln_1p, log2, powf};
}

/// Runs the command line of `elect`, with `own` added to the catalogue.
pub fn main(own: &[Algorithm]) -> ExitCode {
    main_with(own, &[], History::RELEASED)
}

/// The stock binary passes the `starter` files of `elect init`, by name, so
/// that editing one recompiles no library. Tests pass a `history` from the
/// future.
#[doc(hidden)]
pub fn main_with(own: &[Algorithm], starter: &[(&str, &[u8])], history: History) -> ExitCode {
    match execute(own, starter, history) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            print_status(format!("error: {error}"));
            ExitCode::from(error.status())
        }
    }
}

/// Gives whether every claim that the command judged holds.
fn execute(own: &[Algorithm], starter: &[(&str, &[u8])], history: History) -> Result<bool> {
    let cli = match commands::Cli::try_parse() {
        Ok(cli) => cli,
        Err(mistake) if mistake.use_stderr() => commands::with_tip_on_keys(mistake).exit(),
        // To clap, the help and the version are errors too.
        Err(help) => return confirm_results(help.print()).map(|()| true),
    };
    let catalogue = Catalogue::new(own, &elect_tables::reserved_columns(), history)?;
    let holds = cli.execute(&catalogue, starter)?;
    confirm_results(Ok(()))?;
    Ok(holds)
}
