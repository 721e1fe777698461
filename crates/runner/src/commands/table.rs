//! `elect table`: prints the summary of a run. It only reads the folder.

use std::path::PathBuf;

use elect_config::Catalogue;
use elect_messages::{Result, print_result, warn};
use elect_report::{TableFormat, TableRequest, custom_table, select};

use crate::reading::Reading;
use crate::results;

pub(super) const EXAMPLES: &str = "\
Examples:
  elect table results/example --sort n,energy_max
  elect table results/example --columns 'energy_max,rounds_q99,energy_max / log log n' --where n=1000..
  elect table results/example --format latex > table.tex";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    /// Columns of the summary, or formulas. A metric, such as energy_max,
    /// stands for its mean and interval [default: energy and time; in CSV, all]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// Keep only these points, as in n=1000, n=100,1e4 or n=100..2^20
    #[arg(long = "where", value_name = "KEY=VALUE")]
    conditions: Vec<String>,
    /// Put the least first; with --sort=-COLUMN, the greatest [default: the
    /// config's order]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    sort: Vec<String>,
    /// CSV has all digits, and the others are rounded
    #[arg(long, value_enum, ignore_case = true, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

pub(super) fn execute(arguments: Arguments, catalogue: &Catalogue) -> Result<()> {
    let all = results::open(&Reading::of_summary(&arguments.dir, catalogue)?, catalogue)?;
    let points = select(&all, &arguments.conditions)?;
    let request = TableRequest {
        columns: arguments.columns,
        sort: arguments.sort,
        format: match arguments.format {
            Format::Text => TableFormat::Text,
            Format::Csv => TableFormat::Csv,
            Format::Markdown => TableFormat::Markdown,
            Format::Latex => TableFormat::Latex,
        },
    };
    let table = custom_table(catalogue, &points, &request)?;
    print_result(table.text);
    table.warnings.iter().for_each(warn);
    Ok(())
}
