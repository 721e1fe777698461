//! What is drawn of one series: its means, a line, a band and rivals.
//!
//! The check's constants and band are drawn only under a consistent verdict.
//! Under any other, the law gets the same fit as its rivals, and no numbers.

use elect_figures::{Axis, Scale, Style};
use elect_verdicts::rules::law::Prediction;
use elect_verdicts::{Band, Formula, LawConstants, Level, Observation, Series};

use super::rivals::{is_a_curve, worth_drawing};
use super::words::{in_print, law_name};
use super::{JudgedSeries, LawChart};
use crate::charts::axis::{ScaleChoice, XAxis, numeric_scale};
use crate::charts::{Dot, Plot, exact_dot};

/// What the legend says of a line and a band.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// Their constants, as the check's text has them.
    WithConstants,
    /// Only what they are, so that panels can share the legend.
    Shared,
}

/// The x axis: the law, or for a constant law the key that varies.
pub(super) struct Abscissa {
    quantity: Formula,
    axis: Axis,
}

impl Abscissa {
    pub fn new(chart: &LawChart<'_>, points: &[&Observation]) -> Self {
        let law = &chart.claim.law;
        if law.is_constant() {
            let quantity = Formula::column(&chart.claim.along[0]);
            let axis = XAxis::new(chart.catalogue, &quantity, None, points).axis;
            return Self { quantity, axis };
        }
        let mut axis = XAxis::new(chart.catalogue, law, Some(ScaleChoice::Linear), points).axis;
        let values: Vec<f64> = points
            .iter()
            .filter_map(|point| point.finite_value(law))
            .collect();
        if values.iter().all(|&value| value > 0.0) {
            axis.scale = numeric_scale(None, values.into_iter());
        }
        let quantity = law.clone();
        Self { quantity, axis }
    }

    /// Where `level` lies. A law has the value there that the verdict gave it.
    fn place(&self, level: &Level<'_>) -> Option<f64> {
        let point = level.first();
        match &self.axis.scale {
            Scale::Linear | Scale::Log => point.finite_value(&self.quantity),
            Scale::PowerOfTwo | Scale::Tower => point.log2_size(self.quantity.as_column()?),
            Scale::Categories(names) => {
                let own = point.text(self.quantity.as_column()?);
                Some(names.iter().position(|name| name == own)? as f64)
            }
        }
    }

    /// One for each level of `series` that has a place and a finite `metric`.
    fn dots(&self, chart: &LawChart<'_>, series: &Series<'_>, metric: &Formula) -> Vec<Dot> {
        // Against a constant every level has a place, so this gives the heights.
        let anywhere: Formula = "1".parse().expect("a number is a formula");
        let heights = XAxis::new(chart.catalogue, &anywhere, Some(ScaleChoice::Linear), &[]);
        let mut dots = Vec::new();
        for level in &series.levels {
            let alone = Series {
                label: String::new(),
                levels: vec![level.clone()],
            };
            if let (Some(x), Some(&dot)) = (self.place(level), heights.dots(&alone, metric).first())
            {
                dots.push(Dot { x, ..dot });
            }
        }
        dots
    }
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
        abscissa: &Abscissa,
        judged: &'a JudgedSeries<'a>,
        naming: Naming,
    ) -> Self {
        let fit = &judged.fit;
        let dots = abscissa.dots(chart, &fit.series, &fit.metric);
        let mut sketch = Self {
            judged,
            x: abscissa.axis.clone(),
            measured: Plot::new("measured", Style::Markers, dots),
            unseen: None,
            line: None,
            band: None,
            rivals: Vec::new(),
            hidden_rival: None,
        };
        let levels = fit.series.levels.iter();
        let places: Option<Vec<f64>> = levels.map(|level| abscissa.place(level)).collect();
        let (Some(predictions), Some(places)) = (&fit.predictions, places) else {
            return sketch;
        };
        let first = predictions.left_out;
        match judged.established() {
            Some(constants) => sketch.add_constants(chart, constants, &places, naming),
            None => sketch.line = Some(unconfirmed(chart, &predictions.law, &places, first)),
        }
        for rival in worth_drawing(&predictions.rivals, &places) {
            let label = format!("rival: {}", law_name(chart, &rival.name));
            sketch.rivals.push(curve(label, rival, &places, first));
        }
        let nearest = &predictions.rivals[0];
        if !is_a_curve(&nearest.values, &places) {
            sketch.hidden_rival = Some(&nearest.name);
        }
        if let Some(unseen) = judged.unseen {
            let range = places[0]..=places[places.len() - 1];
            let mut dots = abscissa.dots(chart, unseen, &fit.metric);
            dots.retain(|dot| range.contains(&dot.x));
            let label = "measured, and kept out of the fit";
            sketch.unseen = (!dots.is_empty()).then(|| Plot::new(label, Style::Markers, dots));
        }
        sketch
    }

    fn add_constants(
        &mut self,
        chart: &LawChart<'_>,
        constants: &LawConstants,
        places: &[f64],
        naming: Naming,
    ) {
        let named = |what: &str, text: String| match naming {
            Naming::WithConstants => format!("{what}: {}", in_print(chart, &text)),
            Naming::Shared => what.into(),
        };
        let (a, b) = (constants.a.value, constants.b.value);
        let dots = places.iter().map(|&x| exact_dot(x, a + b * x)).collect();
        let plot = Plot::new(named("fit", constants.line_text()), Style::Reference, dots);
        self.line = Some(Line { plot, a, b });
        if let Some(band) = constants.band {
            let law = &chart.claim.law;
            let label = named("band", band.text(law));
            let constant = law.evaluate(&|_| None);
            let dots = places
                .iter()
                .map(|&x| across(band, x, constant.unwrap_or(x)));
            self.band = Some(Plot::new(label, Style::Band, dots.collect()));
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
