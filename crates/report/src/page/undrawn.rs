//! Takes a figure that could not be drawn out of the report.

use elect_messages::markdown;

use super::markup::image;
use crate::experiment::Experiment;

/// `report`, with a sentence wherever it showed the figure of `experiment` that
/// has this `name`.
pub fn without_figure(report: &str, experiment: &Experiment, name: &str) -> String {
    let untitled = image("", experiment, name);
    let link = untitled.trim_start_matches("![");
    let mut text = String::new();
    for line in report.split_inclusive('\n') {
        if line.starts_with("![") && line.trim_end().ends_with(link) {
            text += &format!("**The figure {} could not be drawn.**\n", markdown(name));
        } else {
            text += line;
        }
    }
    text
}
