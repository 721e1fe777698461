//! Joules against the power of sleep, with a panel for each size.

use elect_config::Catalogue;
use elect_figures::{Axis, Figure, Panel, Scale, Style};
use elect_maths::powf;
use elect_verdicts::{Level, Series};

use super::caption::captioned;
use super::{Dot, Plot, dots, exact_dot, superscripted};
use crate::comparison::sleep::{highest_sleep, millijoules};
use crate::comparison::{Field, Selection};

/// The axis goes down this many powers of ten from the power of being awake,
/// which is below the sleep of any radio with a running clock.
const DECADES: u32 = 5;
const MARKS_A_DECADE: u32 = 2;

/// More would not be legible on one page.
const MOST_PANELS: usize = 6;

pub(crate) fn joules_by_sleep(
    catalogue: &Catalogue,
    selection: &Selection,
    field: &Field<'_>,
) -> Figure {
    let axis = selection.axis();
    let series: Vec<&Series<'_>> = field.ours.iter().collect();
    let places = axis.align(&series);
    let mut panels = Vec::new();
    for levels in places.iter().take(MOST_PANELS) {
        let Some(first) = levels.iter().flatten().next() else {
            continue;
        };
        let mut plots = Vec::new();
        for (series, level) in series.iter().zip(levels) {
            let curve = level.map(curve).unwrap_or_default();
            plots.push(Plot::new(
                superscripted(&series.label),
                Style::Measured,
                curve,
            ));
        }
        plots.extend(own_sleep(first, &plots));
        let title = format!(
            "{} = {}",
            axis.0.join(", "),
            axis.settings(first.first()).join(", ")
        );
        panels.push(Panel {
            title: superscripted(&title),
            x: Axis::new("power while asleep (mW)", Scale::Log),
            y: Axis::new("mean energy of a device (mJ)", Scale::Log),
            series: plots,
            ..Panel::default()
        });
    }
    let mut remarks = vec![
        "Each curve prices the same trials at other powers, with the computed mean time where \
         there is one. A mean that is infinite or only bounded is not drawn"
            .to_owned(),
    ];
    if places.len() > MOST_PANELS {
        remarks.push(format!(
            "Only the first {MOST_PANELS} of {} sizes are drawn",
            places.len()
        ));
    }
    captioned(catalogue, panels, &field.points, &remarks)
}

fn curve(level: &Level<'_>) -> Vec<Dot> {
    let highest = highest_sleep(level).unwrap_or(0.0);
    let mut curve = Vec::new();
    for mark in 0..=DECADES * MARKS_A_DECADE {
        let sleep_mw = highest * powf(0.1, f64::from(mark) / f64::from(MARKS_A_DECADE));
        if let Some(reading) = millijoules(level, sleep_mw) {
            curve.push(Dot {
                interval: Some((reading.low, reading.high)),
                ..exact_dot(sleep_mw, reading.value)
            });
        }
    }
    curve
}

/// An upright line through `plots`, at the radio's own sleep.
fn own_sleep(level: &Level<'_>, plots: &[Plot]) -> Option<Plot> {
    let sleep_mw = level.first().record().real("sleep_mw")?;
    let bottom = dots(plots).map(|dot| dot.y).reduce(f64::min)?;
    let top = dots(plots).map(|dot| dot.y).reduce(f64::max)?;
    let ends = vec![exact_dot(sleep_mw, bottom), exact_dot(sleep_mw, top)];
    let label = format!("sleep at {sleep_mw} mW");
    (sleep_mw > 0.0).then(|| Plot::new(label, Style::Reference, ends))
}
