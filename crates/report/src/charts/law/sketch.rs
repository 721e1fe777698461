//! What is drawn of one series: its means, a line, a band and rivals.
//!
//! The check's constants and band are drawn only under a consistent verdict.
//! Under any other, the law gets the same fit as its rivals, and no numbers.

use elect_figures::{Axis, Colouring, Style};
use elect_verdicts::rules::law::{LawClaim, Prediction, Predictions};
use elect_verdicts::{Band, Formula, LawConstants, Observation};

use super::rivals::{is_a_curve, worth_drawing};
use super::words::{law_name, with_law};
use super::{JudgedSeries, LawChart};
use crate::charts::axis::{ScaleChoice, XAxis, numeric_scale};
use crate::charts::{Dot, Plot, exact_dot};

/// What the legend says of a line and a band.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// Their constants, as the check's text has them.
    WithConstants,
    /// Only the band's. Lines with one label have the same dashes in all panels.
    BandWithConstants,
    /// Only what they are, so that panels can share the legend.
    Shared,
}

/// What the x axis shows: the law, or for a constant law the key that varies.
pub(super) fn x_quantity(claim: &LawClaim) -> Formula {
    match claim.along.first() {
        Some(key) if claim.law.is_constant() => Formula::column(key),
        _ => claim.law.clone(),
    }
}

/// The axis of that `quantity`. A law is placed by its value even if it is a
/// size, so that its line is straight.
pub(super) fn x_axis<'a>(
    chart: &LawChart<'_>,
    quantity: &'a Formula,
    points: &[&Observation],
) -> XAxis<'a> {
    if chart.claim.law.is_constant() {
        return XAxis::new(chart.catalogue, quantity, None, points);
    }
    let mut x_axis = XAxis::new(chart.catalogue, quantity, Some(ScaleChoice::Linear), points);
    let values = points
        .iter()
        .filter_map(|point| point.finite_value(quantity));
    if values.clone().all(|value| value > 0.0) {
        x_axis.axis.scale = numeric_scale(None, values);
    }
    x_axis
}

/// The line of the law, which is straight in the place on the axis.
pub(super) struct Line {
    pub plot: Plot,
    a: f64,
    b: f64,
}

impl Line {
    pub fn at(&self, x: f64) -> f64 {
        self.a + self.b * x
    }
}

/// The plots of one series.
pub(super) struct Sketch<'a> {
    pub judged: &'a JudgedSeries<'a>,
    pub x: Axis,
    pub measured: Plot,
    /// The means of `holds_at`, within the range of the fit.
    pub unseen: Option<Plot>,
    pub line: Option<Line>,
    pub band: Option<Plot>,
    pub rivals: Vec<Plot>,
    /// The name of the nearest rival, if it makes no curve on this axis.
    pub hidden_rival: Option<&'a str>,
}

impl<'a> Sketch<'a> {
    pub fn new(
        chart: &LawChart<'_>,
        x_axis: &XAxis<'_>,
        judged: &'a JudgedSeries<'a>,
        naming: Naming,
    ) -> Self {
        let fit = &judged.fit;
        let dots = x_axis.dots(&fit.series, &fit.metric);
        let mut sketch = Self {
            judged,
            x: x_axis.axis.clone(),
            measured: Plot::new("data", Style::Markers, dots),
            unseen: None,
            line: None,
            band: None,
            rivals: Vec::new(),
            hidden_rival: None,
        };
        // A level may have no dot, so predictions are paired with these.
        let levels = fit.series.levels.iter();
        let places: Option<Vec<f64>> = levels.map(|level| x_axis.position(level)).collect();
        let (Some(predictions), Some(places)) = (&fit.predictions, places) else {
            return sketch;
        };
        let first = predictions.left_out;
        match judged.established() {
            Some(constants) => sketch.add_constants(chart, constants, &places, naming),
            None => sketch.line = Some(unconfirmed(chart, &predictions.law, &places, first)),
        }
        // On flat data, every rival is fitted flat too, and would hide the line.
        if !chart.claim.law.is_constant() || judged.established().is_none() {
            sketch.add_rivals(chart, predictions, &places);
        }
        if let Some(unseen) = judged.unseen {
            let range = places[0]..=places[places.len() - 1];
            let mut dots = x_axis.dots(unseen, &fit.metric);
            dots.retain(|dot| range.contains(&dot.x));
            let label = "data kept out of the fit";
            sketch.unseen = (!dots.is_empty()).then(|| Plot::new(label, Style::Markers, dots));
        }
        sketch
    }

    fn add_rivals(&mut self, chart: &LawChart<'_>, predictions: &'a Predictions, places: &[f64]) {
        for rival in worth_drawing(&predictions.rivals, places) {
            let label = format!("rival: {}", law_name(chart, &rival.name));
            self.rivals
                .push(curve(label, rival, places, predictions.left_out));
        }
        let nearest = &predictions.rivals[0];
        if !is_a_curve(&nearest.values, places) {
            self.hidden_rival = Some(&nearest.name);
        }
    }

    fn add_constants(
        &mut self,
        chart: &LawChart<'_>,
        constants: &LawConstants,
        places: &[f64],
        naming: Naming,
    ) {
        let named = |what: &str, text: String, in_full: bool| {
            if in_full {
                format!("{what}: {}", with_law(chart, &text))
            } else {
                what.into()
            }
        };
        let (a, b) = (constants.a.value, constants.b.value);
        let dots = places.iter().map(|&x| exact_dot(x, a + b * x)).collect();
        let label = named(
            "fit",
            constants.line_text(),
            naming == Naming::WithConstants,
        );
        let plot = Plot::new(label, Style::Fit, dots);
        self.line = Some(Line { plot, a, b });
        if let Some(band) = constants.band {
            let law = &chart.claim.law;
            let label = named("band", band.text(law), naming != Naming::Shared);
            let constant = law.evaluate(&|_| None);
            let dots = places
                .iter()
                .map(|&x| across(band, x, constant.unwrap_or(x)));
            self.band = Some(Plot {
                colouring: Colouring::Like(self.measured.label.clone()),
                ..Plot::new(label, Style::Band, dots.collect())
            });
        }
    }
}

/// The band at the place `x`, where the law has the value `g`.
fn across(band: Band, x: f64, g: f64) -> Dot {
    let (low, high) = band.at(g);
    Dot {
        interval: Some((low, high)),
        ..exact_dot(x, f64::midpoint(low, high))
    }
}

/// The line on which the law was judged, from the level `first` on.
fn unconfirmed(chart: &LawChart<'_>, law: &Prediction, places: &[f64], first: usize) -> Line {
    let last = places.len() - 1;
    let run = places[last] - places[0];
    let rise = law.values[last] - law.values[0];
    let b = if run == 0.0 { 0.0 } else { rise / run };
    let label = format!("not confirmed: {}", law_name(chart, &law.name));
    Line {
        plot: curve(label, law, places, first),
        a: law.values[0] - b * places[0],
        b,
    }
}

/// `prediction` and `places` both have a value for every level.
fn curve(label: String, prediction: &Prediction, places: &[f64], first: usize) -> Plot {
    let pairs = places.iter().zip(&prediction.values).skip(first);
    let dots = pairs.map(|(&x, &y)| exact_dot(x, y)).collect();
    Plot::new(label, Style::Reference, dots)
}
