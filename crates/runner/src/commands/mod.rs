//! The command line: one file for each command, with its arguments and its
//! `execute`. [`choose`] reads `--point` for the commands that take it.

mod check;
mod choose;
mod deterministic;
mod fit;
mod init;
mod list;
mod merge;
mod plan;
mod plot;
mod run;
mod source;
mod submit;
mod table;
mod trace;
mod trace_text;

use clap::{CommandFactory, Parser, Subcommand};

use elect_config::Catalogue;
use elect_messages::{Result, print_result};

pub(crate) use source::with_tip_on_keys;

const EXAMPLES: &str = "\
Examples:
  elect run algorithm=all n=100,1e4           see which algorithm spends least
  elect init                                  write the starter configs and experiments here
  elect plan configs/example.toml             see the points and their cost
  elect run configs/example.toml              run them into results/example
  elect plot results/example --x 'log log n' --y energy_max --out energy.pdf
  elect fit results/example --law 'log log n'
  elect check experiments/*.toml --report     test every claim, and write results/REPORT.md

Exit status: 0 done, or the claim holds; 1 a claim fails or the data cannot decide it; 2 bad input;
3 the work could not be finished, as on a full disk.";

const PLOT_EXAMPLES: &str = "\
Examples:
  elect plot results/example                  redraw the default figures
  elect plot results/example --x 'log log n' --y energy_max --width column --out energy.pdf
  elect plot results/example --x epsilon --by n --where algorithm=las-vegas-sender-cd --where n=1000,1e6
  elect plot results/example --kind tail --x rounds --where n=1e6
  elect plot results/example --kind histogram --x energy_max --where n=2^40";

/// Energy-efficient leader election on a shared radio channel: run sweeps, and
/// test scaling laws.
#[derive(Parser)]
#[command(name = "elect", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Go ahead even if the work seems not to fit in memory
    #[arg(long, global = true)]
    ignore_memory: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run or resume a sweep, then write its summary and figures
    #[command(after_help = run::EXAMPLES)]
    Run(run::Arguments),
    /// List a config's points, engines, derived parameters, rough cost and memory
    #[command(
        after_help = "Examples:\n  elect plan configs/six-devices.toml --schedule\n  elect plan algorithm=all n=100,2^2^20"
    )]
    Plan(plan::Arguments),
    /// List the algorithms, or show one with its keys and bounds
    #[command(after_help = "Examples:\n  elect list las-vegas-no-cd\n  elect list --model No-CD")]
    List(list::Arguments),
    /// Print the summary of a run as text, CSV, Markdown or LaTeX
    #[command(after_help = table::EXAMPLES)]
    Table(table::Arguments),
    /// Draw a figure of your own from a run, or redraw its default figures
    #[command(after_help = PLOT_EXAMPLES)]
    Plot(Box<plot::Arguments>),
    /// Judge each series of a run against a growth law
    #[command(
        after_help = "Example:\n  elect fit results/example --metric energy_max --law 'log log n'"
    )]
    Fit(fit::Arguments),
    /// Run what experiments lack, judge their claims and draw their figures
    #[command(after_help = "Example:\n  elect check experiments/*.toml --report")]
    Check(check::Arguments),
    /// Replay one stored trial, as a table and a timeline
    #[command(
        after_help = "Example:\n  elect trace results/six-devices --point las-vegas-no-cd/n=6 --trial 3"
    )]
    Trace(trace::Arguments),
    /// Join shards into the rows of a single run
    #[command(after_help = "Example:\n  elect merge shards/* --out results/big")]
    Merge(merge::Arguments),
    /// Submit a config to Slurm as a job array and a merge
    #[command(
        after_help = "Example:\n  elect submit big.toml --shards 64 -- --time=2:00:00 --cpus-per-task=8"
    )]
    Submit(submit::Arguments),
    /// Show that each point's table serves every set of IDs, or find a set that
    /// it fails
    #[command(after_help = "Example:\n  elect certify configs/certify.toml")]
    Certify(deterministic::Arguments),
    /// Build, for each point, a set of IDs that never hear each other
    #[command(after_help = "Example:\n  elect adversary configs/adversary.toml")]
    Adversary(deterministic::Arguments),
    /// Write the starter configs and experiments
    Init(init::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(elect completions bash)")]
    Completions { shell: clap_complete::Shell },
}

impl Cli {
    /// Gives whether every claim that the command judged holds.
    pub fn execute(self, catalogue: &Catalogue, starter: &[(&str, &[u8])]) -> Result<bool> {
        crate::memory::start_threads(self.threads, self.ignore_memory)?;
        match self.command {
            Command::Run(arguments) => run::execute(&arguments, catalogue)?,
            Command::Plan(arguments) => plan::execute(&arguments, catalogue)?,
            Command::List(arguments) => list::execute(&arguments, catalogue)?,
            Command::Table(arguments) => table::execute(arguments, catalogue)?,
            Command::Plot(arguments) => plot::execute(&arguments, catalogue)?,
            Command::Fit(arguments) => return fit::execute(&arguments, catalogue),
            Command::Check(arguments) => return check::execute(&arguments, catalogue),
            Command::Trace(arguments) => trace::execute(&arguments, catalogue)?,
            Command::Merge(arguments) => merge::execute(&arguments, catalogue)?,
            Command::Submit(arguments) => submit::execute(&arguments, catalogue)?,
            Command::Certify(arguments) => return deterministic::certify(&arguments, catalogue),
            Command::Adversary(arguments) => {
                return deterministic::adversary(&arguments, catalogue);
            }
            Command::Init(arguments) => init::execute(&arguments, starter)?,
            Command::Completions { shell } => print_completions(shell),
        }
        Ok(true)
    }
}

fn print_completions(shell: clap_complete::Shell) {
    // Through a buffer, since clap_complete panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "elect", &mut script);
    print_result(String::from_utf8_lossy(&script).trim_end());
}
