//! A `[[figure]]` and its panels.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use elect_algorithms::parse_real;
use elect_config::{Fields, Node};
use elect_figures::{Figure, Labels};
use elect_messages::{Result, count, suggest};
use elect_tables::trials::{is_metric, names};
use elect_verdicts::{Distributions, Formula, LABEL_SEPARATOR};

use super::scope::{Scope, positive_number};
use crate::charts::{
    AxisSpec, Content, PanelSpec, ReferenceSpec, ScaleChoice, Tail, Window, draw_panels,
    in_symbols, legend_entries, renamed, superscripted,
};
use crate::filter::Filter;
use crate::sources::Sources;

/// Four rows of three. More would not be legible on one page.
const MAX_PANELS: usize = 12;

/// More panels in a row would leave no room for their axes.
const MAX_COLUMNS: usize = 4;

/// A longer legend would not fit on a page.
const MAX_LABELS: usize = 120;

const FIGURE_KEYS: [&str; 6] = ["name", "title", "note", "columns", "where", "panel"];

const PANEL_KEYS: [&str; 17] = [
    "title", "where", "x", "y", "share", "x_label", "y_label", "x_scale", "y_scale", "by",
    "curves", "computed", "y_min", "x_max", "labels", "rename", "y_range",
];

const LABELS: [(&str, Labels); 2] = [("legend", Labels::Legend), ("beside", Labels::Beside)];

const SCALES: [(&str, ScaleChoice); 3] = [
    ("linear", ScaleChoice::Linear),
    ("log", ScaleChoice::Log),
    ("loglog", ScaleChoice::LogLog),
];

const TAILS: [(&str, Tail); 2] = [("above", Tail::Above), ("at-most", Tail::AtMost)];

/// A figure that an experiment asks for.
pub(crate) struct FigureSpec {
    pub name: String,
    title: String,
    note: String,
    columns: Option<usize>,
    panels: Vec<PanelSpec>,
    /// For each panel, the ends of its y axis if they are given.
    y_ranges: Vec<Option<(f64, f64)>>,
}

impl FigureSpec {
    pub(super) fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node.fields()?.only(&FIGURE_KEYS)?;
        let filter = scope.selection(&fields)?;
        fields.require("panel", "a [[figure.panel]] table with x and y")?;
        let panels = fields.each("panel", |node| parse_panel(node, scope, &filter))?;
        if panels.len() > MAX_PANELS {
            return Err(node.error(format!("a figure may have {MAX_PANELS} panels; split it")));
        }
        check_labels(&fields, scope, &panels)?;
        Ok(Self {
            name: fields.require("name", "name = \"energy\"")?.text()?,
            title: fields.text("title")?,
            columns: fields.optional("columns", columns)?,
            note: fields.text("note")?,
            y_ranges: fields.each("panel", |node| node.fields()?.optional("y_range", range))?,
            panels,
        })
    }

    pub fn draw(&self, sources: &Sources<'_>) -> Figure {
        let mut figure = draw_panels(sources, &self.panels, &self.note);
        figure.title = superscripted(&self.title);
        figure.columns = self.columns;
        for (panel, range) in figure.panels.iter_mut().zip(&self.y_ranges) {
            (panel.y.min, panel.y.max) = range.unzip();
        }
        figure
    }
}

fn range(node: &Node<'_>) -> Result<(f64, f64)> {
    let mut ends = Vec::new();
    for end in node.items()? {
        ends.push(end.parse(parse_real)?);
    }
    match ends[..] {
        [low, high] if low < high && (high - low).is_finite() => Ok((low, high)),
        _ => Err(node.error("give a low end and then a higher one, as in [0, 100]")),
    }
}

/// The y axis. One that reaches down to 0 cannot be logarithmic.
fn parse_y_axis(fields: &Fields<'_>, content: &Content) -> Result<AxisSpec> {
    let mut axis = parse_axis(fields, "y_label", "y_scale")?;
    if let Some(node) = fields.get("y_range")
        && range(&node)?.0 <= 0.0
    {
        let usual = match content {
            Content::ComputedTails(_) => ScaleChoice::Log,
            _ => ScaleChoice::Linear,
        };
        if *axis.scale.get_or_insert(usual) != ScaleChoice::Linear {
            let fix = "start above 0, or give y_scale = \"linear\"";
            return Err(node.error(format!("a logarithmic axis cannot reach 0; {fix}")));
        }
    }
    Ok(axis)
}

fn columns(node: &Node<'_>) -> Result<usize> {
    node.parse(|text| match text.parse() {
        Ok(columns @ 1..=MAX_COLUMNS) => Ok(columns),
        _ => Err(format!(
            "is no number of panels in a row; give 1 to {MAX_COLUMNS}"
        )),
    })
}

/// Refuses a legend that is too long to draw, and new names that do not fit.
fn check_labels(figure: &Fields<'_>, scope: &Scope<'_>, panels: &[PanelSpec]) -> Result<()> {
    let sources = Sources {
        catalogue: scope.catalogue,
        points: scope.points,
        distributions: &Distributions::default(),
    };
    let nodes = figure
        .require("panel", "a [[figure.panel]] table")?
        .items()?;
    for (node, labels) in nodes.iter().zip(legend_entries(&sources, panels)) {
        if labels.len() > MAX_LABELS {
            return Err(node.error(format!(
                "this panel would label {} series, and {MAX_LABELS} is the most; pick fewer \
                 with `where`, or let them differ in one number, which a colour scale shows \
                 unless labels = \"beside\"",
                count(labels.len() as u64)
            )));
        }
        // A quick run leaves points out, and with them parts of labels.
        if let Some(names) = node.fields()?.get("rename").filter(|_| !scope.quick) {
            check_new_names(&names, &labels)?;
        }
    }
    Ok(())
}

fn check_new_names(node: &Node<'_>, labels: &[String]) -> Result<()> {
    let parts = labels.iter().flat_map(|label| label.split(LABEL_SEPARATOR));
    for entry in node.fields()?.nodes {
        let old = entry.place.key;
        if !parts.clone().any(|part| part == old) {
            let suggestion = suggest(old, BTreeSet::from_iter(parts));
            return Err(entry.error(format!("no label of this panel has this; {suggestion}")));
        }
    }
    let pairs = new_names(node)?;
    let distinct: BTreeSet<String> = labels.iter().map(|label| renamed(label, &pairs)).collect();
    if distinct.len() < labels.len() {
        return Err(node.error("two series would have one label; give each a name of its own"));
    }
    Ok(())
}

fn new_names(node: &Node<'_>) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for entry in node.fields()?.nodes {
        pairs.push((entry.place.key.into(), entry.text()?));
    }
    Ok(pairs)
}

fn parse_panel(node: &Node<'_>, scope: &Scope<'_>, figure_filter: &Filter) -> Result<PanelSpec> {
    let fields = node.fields()?.only(&PANEL_KEYS)?;
    let x_node = fields.require("x", "x = \"n\"")?;
    let x = scope.formula(&x_node)?;
    let plain = match (fields.get("y"), fields.get("share")) {
        (Some(y), None) => Content::Quantity(scope.formula(&y)?),
        (None, Some(share)) => Content::Distribution {
            metric: metric_with_histogram(&x, &x_node)?,
            tail: share.choice(&TAILS)?,
        },
        _ => return Err(node.error("give either `y` or `share`")),
    };
    let content = with_computed_tails(plain, &fields)?;
    Ok(PanelSpec {
        title: fields.text("title")?,
        filter: scope.selection(&fields)?.and(figure_filter),
        x_axis: parse_axis(&fields, "x_label", "x_scale")?,
        y_axis: parse_y_axis(&fields, &content)?,
        by: scope.parameters(&fields, "by")?,
        references: fields.each("curves", |node| parse_reference(node, scope))?,
        labels: fields
            .optional("labels", |node| node.choice(&LABELS))?
            .unwrap_or_default(),
        renamed: fields.optional("rename", new_names)?.unwrap_or_default(),
        x,
        content,
    })
}

/// `content`, or the computed tails in its place if the panel asks for them.
fn with_computed_tails(content: Content, fields: &Fields<'_>) -> Result<Content> {
    let asked = match fields.get("computed") {
        Some(node) if node.flag()? => node,
        _ => {
            return match fields.get("y_min").or(fields.get("x_max")) {
                Some(node) => Err(node.error("this key needs `computed = true`; add that")),
                None => Ok(content),
            };
        }
    };
    if !matches!(&content, Content::Distribution { metric, tail: Tail::Above } if metric == names::rounds)
    {
        return Err(asked
            .error("only the time's tail is computed; give share = \"above\" and x = \"rounds\""));
    }
    let y_min = fields.optional("y_min", probability)?;
    Ok(Content::ComputedTails(Window {
        y_min: y_min.unwrap_or(Window::USUAL_Y_MIN),
        x_max: fields.optional("x_max", positive_number)?,
    }))
}

fn probability(node: &Node<'_>) -> Result<f64> {
    let value = positive_number(node)?;
    if value >= 1.0 {
        return Err(node.error("give a probability below 1, such as \"2^-40\""));
    }
    Ok(value)
}

/// The one metric in `x`. No histogram is stored for `energy_mean`.
fn metric_with_histogram(x: &Formula, node: &Node<'_>) -> Result<String> {
    let mut metrics = x.columns().to_vec();
    metrics.retain(|column| is_metric(column));
    match metrics.as_slice() {
        [metric] if metric != names::energy_mean => Ok(metric.clone()),
        _ => {
            Err(node.error("with `share`, name one metric other than energy_mean, such as rounds"))
        }
    }
}

fn parse_axis(fields: &Fields<'_>, label_key: &str, scale_key: &str) -> Result<AxisSpec> {
    Ok(AxisSpec {
        label: fields.text(label_key)?,
        scale: fields.optional(scale_key, |node| node.choice(&SCALES))?,
    })
}

fn parse_reference(node: &Node<'_>, scope: &Scope<'_>) -> Result<ReferenceSpec> {
    let fields = node.fields()?.only(&["y", "label"])?;
    let y = scope.formula(&fields.require("y", "y = \"log n\"")?)?;
    let label = fields.optional("label", Node::text)?;
    Ok(ReferenceSpec {
        label: label.unwrap_or_else(|| in_symbols(scope.catalogue, &y.to_string())),
        y,
    })
}
