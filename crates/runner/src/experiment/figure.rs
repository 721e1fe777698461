//! A `[[figure]]` and its panels.

use super::Scope;
use crate::analysis::{Filter, Observation};
use crate::charts::{Curve, Drawn, PanelSpec, SCALES, Tail};
use crate::document::Node;
use crate::error::Result;

const MAX_PANELS: usize = 12;

pub(crate) struct FigureSpec {
    pub name: String,
    pub note: String,
    pub panels: Vec<PanelSpec>,
}

impl FigureSpec {
    pub fn parse(node: &Node<'_>, scope: &Scope<'_>) -> Result<Self> {
        let fields = node.fields()?.only(&["name", "note", "where", "panel"])?;
        let filter = scope.filter(&fields, "where")?;
        fields.require("panel", "a [[figure.panel]] table with x and y")?;
        let panels = fields.each("panel", |node| panel(node, scope, &filter))?;
        if panels.len() > MAX_PANELS {
            return Err(node.error(format!("a figure may have {MAX_PANELS} panels; split it")));
        }
        Ok(Self {
            name: fields.require("name", "name = \"energy\"")?.text()?,
            note: fields.text("note")?,
            panels,
        })
    }
}

fn panel(node: &Node<'_>, scope: &Scope<'_>, filter: &Filter) -> Result<PanelSpec> {
    let keys = [
        "title", "where", "x", "y", "share", "x_label", "y_label", "x_scale", "y_scale", "by",
        "curves",
    ];
    let fields = node.fields()?.only(&keys)?;
    let x_node = fields.require("x", "x = \"n\"")?;
    let x = scope.formula(&x_node)?;
    let y = match (fields.get("y"), fields.get("share")) {
        (Some(y), None) => Drawn::Quantity(scope.formula(&y)?),
        (None, Some(share)) => {
            let metrics: Vec<_> = x
                .columns
                .iter()
                .filter(|column| Observation::is_metric(column))
                .collect();
            if metrics.len() != 1 || metrics[0] == "energy_mean" {
                return Err(x_node.error(
                    "with `share`, name one metric other than energy_mean, such as rounds",
                ));
            }
            Drawn::Distribution(share.choice(&[("above", Tail::Above), ("at-most", Tail::AtMost)])?)
        }
        _ => return Err(node.error("give either `y` or `share`")),
    };
    let curve = |node: &Node<'_>| {
        let fields = node.fields()?.only(&["y", "label"])?;
        let y = scope.formula(&fields.require("y", "y = \"log n\"")?)?;
        Ok(Curve {
            label: fields
                .optional("label", Node::text)?
                .unwrap_or_else(|| y.to_string()),
            y,
        })
    };
    let scale = |key| fields.optional(key, |node| node.choice(&SCALES));
    Ok(PanelSpec {
        title: fields.text("title")?,
        filter: scope.filter(&fields, "where")?.and(filter),
        labels: [fields.text("x_label")?, fields.text("y_label")?],
        scales: [scale("x_scale")?, scale("y_scale")?],
        by: fields.optional("by", |_| fields.each("by", |node| scope.parameter(node)))?,
        curves: fields.each("curves", curve)?,
        x,
        y,
    })
}
