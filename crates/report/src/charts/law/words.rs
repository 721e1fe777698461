//! The words of a law's figure: its question, its verdicts and its remarks.

use elect_figures::Scale;
use elect_messages::{counted, plus_minus};
use elect_verdicts::{Series, Verdict};

use super::sketch::Sketch;
use super::{LawChart, share_a_panel};
use crate::charts::means;
use crate::charts::notation::{axis_label, in_symbols, superscripted};

/// A caption gives so many different reasons. The check's text has them all.
const MOST_REASONS: usize = 2;

/// A reason names so many series, and counts more.
const MOST_NAMED: usize = 3;

/// What the figure answers.
pub(super) fn question(chart: &LawChart<'_>) -> String {
    let (mut metric, law) = (metric_label(chart), &chart.claim.law);
    // The letters of a formula are symbols, and keep their case.
    if let (Some(_), Some(initial)) = (chart.claim.metric.as_column(), metric.get_mut(..1)) {
        initial.make_ascii_uppercase();
    }
    if law.is_constant() {
        return format!("{metric}: constant?");
    }
    format!("{metric}: linear in {}?", law_name(chart, &law.to_string()))
}

pub(super) fn metric_label(chart: &LawChart<'_>) -> String {
    axis_label(chart.catalogue, &chart.claim.metric)
}

/// The law or rival that is written as `text`.
pub(super) fn law_name(chart: &LawChart<'_>, text: &str) -> String {
    match text {
        "1" => "a constant".into(),
        _ => in_symbols(chart.catalogue, text),
    }
}

/// A line or a band of the check's text. Its digits stay as they are, and the
/// law in it gets the paper's symbols.
pub(super) fn with_law(chart: &LawChart<'_>, text: &str) -> String {
    let law = &chart.claim.law;
    let factor = format!(" · {}", law.as_factor());
    let Some((before, after)) = text.split_once(&factor) else {
        return with_minus_signs(text);
    };
    format!(
        "{} · {}{}",
        with_minus_signs(before),
        law_name(chart, &law.as_factor()),
        with_minus_signs(after)
    )
}

pub(super) fn with_minus_signs(numbers: &str) -> String {
    numbers.replace('-', "−")
}

/// Which series it is, if there are several, and its slope or its verdict.
pub(super) fn panel_title(chart: &LawChart<'_>, sketch: &Sketch<'_>) -> String {
    let judged = sketch.judged;
    let finding = match judged.established() {
        Some(found) if chart.claim.law.is_constant() => {
            format!("level {}", found.line_text())
        }
        Some(found) => {
            let slope = plus_minus(found.b.value, found.b.margin);
            // On logarithmic axes, a slope would be the power.
            let is_log = sketch.x.scale == Scale::Log;
            let name = if is_log { "coefficient" } else { "slope" };
            format!("{name} {}", with_minus_signs(&slope))
        }
        None => judged.verdict.name().into(),
    };
    format!("{}: {finding}", superscripted(&judged.swept.label))
}

/// The answer, on all the series of the check, whichever of them are drawn.
pub(super) fn verdicts(chart: &LawChart<'_>, sketches: &[Sketch<'_>]) -> String {
    let all = chart.series.len();
    let mut parts = Vec::new();
    for verdict in Verdict::ALL {
        let series = chart.series.iter();
        match series.filter(|judged| judged.verdict == verdict).count() {
            0 => {}
            1 if all == 1 => parts.push(verdict.name().into()),
            alike => parts.push(format!("{} on {alike} of {all} series", verdict.name())),
        }
    }
    let mut sentences = vec![format!("Verdict: {}", parts.join(", "))];
    sentences.extend(reasons(chart, sketches));
    superscripted(&sentences.join(". ")) + "."
}

/// The rest of what the caption must say of `sketches`.
pub(super) fn remarks(chart: &LawChart<'_>, sketches: &[Sketch<'_>]) -> Vec<String> {
    let swept: Vec<Series<'_>> = sketches
        .iter()
        .map(|sketch| sketch.judged.swept.clone())
        .collect();
    let mut remarks = Vec::new();
    if sketches.len() < chart.series.len() {
        remarks.push(format!(
            "Drawn: {} of the {} series",
            sketches.len(),
            chart.series.len()
        ));
    }
    remarks.extend(means::remarks(
        &swept,
        &[&chart.claim.metric, &chart.claim.law],
    ));
    for sketch in sketches {
        if let Some(method) = &sketch.judged.fit.method {
            remarks.push(format!("Judged on {method}"));
        }
        if sketch
            .judged
            .established()
            .is_some_and(|found| found.is_on_one_edge)
        {
            remarks.push("Where log n is no power of two, the cost may be higher".into());
        }
    }
    remarks.extend(on_unused_levels(sketches));
    if sketches
        .iter()
        .any(|sketch| panel_title(chart, sketch).contains('±'))
    {
        remarks.push("Each ± is a 95% interval".into());
    }
    if share_a_panel(sketches) {
        if sketches.iter().any(|sketch| sketch.line.is_some()) {
            remarks
                .push("Only a consistent series has a line, and no band or rival is drawn".into());
        }
        return remarks;
    }
    if sketches.iter().any(|sketch| sketch.band.is_some()) {
        remarks.push(on_the_band(sketches).into());
    }
    if sketches.iter().any(|sketch| !sketch.rivals.is_empty()) {
        remarks.push(
            "Each rival has its own intercept and slope, fitted to the relative misses".into(),
        );
    }
    for name in sketches.iter().filter_map(|sketch| sketch.hidden_rival) {
        let name = law_name(chart, name);
        remarks.push(format!(
            "The nearest rival, {name}, makes no curve on this axis"
        ));
    }
    remarks
}

fn on_the_band(sketches: &[Sketch<'_>]) -> &'static str {
    let mut means = sketches.iter().flat_map(|sketch| &sketch.measured.points);
    if means.any(|dot| dot.interval.is_some()) {
        "The band holds every fitted point, with three standard errors to spare"
    } else {
        "The band holds every fitted point"
    }
}

/// Why the law is not confirmed, unless there are too many reasons to read.
fn reasons(chart: &LawChart<'_>, sketches: &[Sketch<'_>]) -> Vec<String> {
    let mut labels_by_reason: Vec<(&str, Vec<&str>)> = Vec::new();
    for Sketch { judged, .. } in sketches {
        if judged.verdict == Verdict::Consistent {
            continue;
        }
        let label = judged.swept.label.as_str();
        match labels_by_reason
            .iter_mut()
            .find(|(reason, _)| *reason == judged.reason)
        {
            Some((_, labels)) => labels.push(label),
            None => labels_by_reason.push((&judged.reason, vec![label])),
        }
    }
    if labels_by_reason.len() > MOST_REASONS {
        return Vec::new();
    }
    let mut sentences = Vec::new();
    for (reason, labels) in labels_by_reason {
        sentences.push(if labels.len() == chart.series.len() {
            format!("Why: {reason}")
        } else if labels.len() > MOST_NAMED {
            format!("For {} series: {reason}", labels.len())
        } else {
            format!("For {}: {reason}", labels.join("; "))
        });
    }
    sentences
}

/// Counts the levels that are not drawn, and those that are drawn but not judged.
fn on_unused_levels(sketches: &[Sketch<'_>]) -> Vec<String> {
    let (mut not_drawn, mut not_judged) = (0, 0);
    for Sketch { judged, .. } in sketches {
        not_drawn += judged.swept.levels.len() - judged.fit.series.levels.len();
        if let Some(predictions) = &judged.fit.predictions {
            not_judged += predictions.left_out;
        }
    }
    let mut sentences = Vec::new();
    if not_drawn > 0 {
        let points = counted(not_drawn as u64, "point");
        sentences.push(format!(
            "Not drawn: {points} that the verdict could not use"
        ));
    }
    if not_judged > 0 {
        let points = counted(not_judged as u64, "point");
        sentences.push(format!(
            "The verdict and the rivals leave out {points} at the low end"
        ));
    }
    sentences
}
