//! The histograms of one metric at some points, all with the same bars.

use elect_figures::{Axis, Figure, Panel, Scale, Style};
use elect_messages::{count, counted, number};
use elect_verdicts::{Bin, Formula, Observation, Series};

use super::axis::{ScaleChoice, numeric_scale};
use super::bars::{Bars, ends};
use super::caption::captioned;
use super::distribution::evaluate_with;
use super::notation::{axis_label, superscripted};
use super::{Dot, Plot, dots, exact_dot};
use crate::sources::Sources;

/// More tinted areas than this hide each other, so each gets a panel.
const MOST_OVERLAID: usize = 4;

/// Four rows of three fill a page.
pub(super) const MOST_POINTS: usize = 4 * COLUMNS;
const COLUMNS: usize = 3;

/// Values that span this factor get bars by doublings, of which there are then
/// six or more. Even bars would put most of them in the first few.
const WIDE_SPAN: f64 = 64.0;

/// Up to here, even bars are at most eight values wide, and are the default.
const SMALL_BELOW: f64 = 512.0;

/// How far from a straight line rounding may leave a formula, as a share.
const ROUNDING: f64 = 1e-6;

/// Room above the tallest bar of panels that share their axes.
const HEADROOM: f64 = 1.05;

/// What histograms show.
pub(super) struct Histogram<'a> {
    /// A formula in `metric`.
    pub x: &'a Formula,
    pub metric: &'a str,
    pub x_scale: Option<ScaleChoice>,
    pub y_scale: Option<ScaleChoice>,
    /// The bars are chosen for the trials whose x lies within this.
    pub window: (f64, f64),
}

impl Histogram<'_> {
    /// A histogram for each of `series`, which have one point each. The error
    /// says what is wrong with x.
    pub fn draw(
        &self,
        sources: &Sources<'_>,
        series: &[Series<'_>],
        remarks: &[String],
    ) -> Result<Figure, String> {
        let points: Vec<&Observation> = series.iter().flat_map(Series::points).collect();
        let mut inside = Vec::new();
        for point in &points {
            self.require_proportion(point)?;
            let ended = self.bins(sources, point, false);
            inside.extend(ended.filter(|bin| self.is_in_window(point, bin)));
        }
        if inside.is_empty() {
            return Err("no trial ended between --x-min and --x-max; widen them".into());
        }
        let (scale, bars) = self.scale_and_bars(&inside)?;

        let mut plots = Vec::new();
        let mut outside = 0.0;
        for series in series {
            for point in series.points() {
                let (outline, left_out) = self.outline(sources, point, bars, &inside, &scale);
                plots.push(Plot::new(
                    superscripted(&series.label),
                    Style::Histogram,
                    outline,
                ));
                outside += left_out;
            }
        }
        let mut sentences = vec![format!(
            "A bar spans {}, and its height is the share of the point's trials in it",
            bars.describe(self.metric)
        )];
        if outside > 0.0 {
            let trials = counted(outside as u64, "trial");
            sentences.push(format!("Beyond the limits of the axis: {trials}"));
        }
        sentences.extend(self.on_censoring(sources, &points));
        sentences.extend_from_slice(remarks);
        let x = Axis::new(axis_label(sources.catalogue, self.x), scale);
        let y_scale = numeric_scale(self.y_scale, std::iter::empty());
        let mut y = Axis::new("share of trials", y_scale);
        y.min = (y.scale == Scale::Linear).then_some(0.0);
        let columns = (plots.len() > MOST_OVERLAID).then_some(COLUMNS);
        let panels = panels(x, y, plots);
        Ok(Figure {
            columns,
            ..captioned(sources.catalogue, panels, &points, &sentences)
        })
    }

    fn bins(
        &self,
        sources: &Sources<'_>,
        point: &Observation,
        censored: bool,
    ) -> impl Iterator<Item = Bin> {
        let bins = sources.distributions.of(point, self.metric).iter();
        bins.copied().filter(move |bin| bin.censored == censored)
    }

    fn position(&self, point: &Observation, value: f64) -> f64 {
        evaluate_with(self.x, point, self.metric, value).unwrap_or(f64::NAN)
    }

    /// Any other formula would give bars of unequal widths, whose areas mislead.
    fn require_proportion(&self, point: &Observation) -> Result<(), String> {
        let [at_one, at_two, far] = [1.0, 2.0, 1001.0].map(|value| self.position(point, value));
        let rise = 1000.0 * (at_two - at_one);
        if rise > 0.0 && (far - at_one - rise).abs() <= ROUNDING * rise {
            return Ok(());
        }
        Err(format!(
            "a histogram needs a multiple of {0}, such as \"{0} / log n\"; for its logarithm use \
             --x-scale log",
            self.metric
        ))
    }

    fn is_in_window(&self, point: &Observation, bin: &Bin) -> bool {
        let (min, max) = self.window;
        min <= self.position(point, bin.high) && self.position(point, bin.low) <= max
    }

    fn scale_and_bars(&self, bins: &[Bin]) -> Result<(Scale, Bars), String> {
        let (least, greatest) = ends(bins);
        let is_wide = least > 0.0 && greatest >= WIDE_SPAN * least;
        let admits_log = self.window.0.is_infinite() || self.window.0 > 0.0;
        let is_log = match self.x_scale {
            Some(scale) => scale != ScaleChoice::Linear,
            None => is_wide && greatest >= SMALL_BELOW && admits_log,
        };
        match (is_log, is_wide) {
            (false, _) => Ok((Scale::Linear, Bars::even(bins))),
            (true, true) => Ok((Scale::Log, Bars::geometric(bins))),
            (true, false) if least > 0.0 => Ok((Scale::Log, Bars::even(bins))),
            (true, false) => Err("it is 0 in some trials, which a log axis cannot show; add \
                                  --x-min 1, or use --x-scale linear"
                .into()),
        }
    }

    /// The corners of the bars of `point` within the range of `inside`, and the
    /// number of its trials that ended outside it.
    fn outline(
        &self,
        sources: &Sources<'_>,
        point: &Observation,
        bars: Bars,
        inside: &[Bin],
        scale: &Scale,
    ) -> (Vec<Dot>, f64) {
        let (least, greatest) = ends(inside);
        let (first, last) = (bars.index(least), bars.index(greatest));
        let mut counts = vec![0.0; (last - first) as usize + 1];
        let mut outside = 0.0;
        for bin in self.bins(sources, point, false) {
            // A bar that a limit cuts keeps its whole height.
            let index = bars.index(bin.low);
            if (first..=last).contains(&index) {
                counts[(index - first) as usize] += bin.count;
            }
            if !self.is_in_window(point, &bin) {
                outside += bin.count;
            }
        }
        let all = sources.distributions.of(point, self.metric);
        let trials: f64 = all.iter().map(|bin| bin.count).sum();

        // Empty bars at the ends would only draw over other points' outlines.
        let from = counts.iter().position(|&count| count > 0.0);
        let to = counts.iter().rposition(|&count| count > 0.0);
        let (Some(from), Some(to)) = (from, to) else {
            return (Vec::new(), outside);
        };
        let mut corners = Vec::new();
        for bar in from..=to + 1 {
            let mut edge = bars.edge(first + bar as f64);
            if *scale == Scale::Log && edge <= 0.0 {
                edge = (least - 0.5).max(least / 2.0);
            }
            let share = counts[bar.min(to)] / trials;
            corners.push(exact_dot(self.position(point, edge), share));
        }
        (corners, outside)
    }

    fn on_censoring(&self, sources: &Sources<'_>, points: &[&Observation]) -> Option<String> {
        let mut censored = Vec::new();
        for point in points {
            censored.extend(self.bins(sources, point, true));
        }
        let trials: f64 = censored.iter().map(|bin| bin.count).sum();
        let (least, _) = ends(&censored);
        (trials > 0.0).then(|| {
            format!(
                "Censored trials ({}) count in the totals but are not drawn, so bars from {} = \
                 {} up may be too low",
                count(trials as u64),
                self.metric,
                number(least)
            )
        })
    }
}

/// One panel for a few `plots`, or else one for each, with the same axes.
fn panels(mut x: Axis, mut y: Axis, plots: Vec<Plot>) -> Vec<Panel> {
    let panel = |x: &Axis, y: &Axis, series| Panel {
        x: x.clone(),
        y: y.clone(),
        series,
        ..Panel::default()
    };
    if plots.len() <= MOST_OVERLAID {
        return vec![panel(&x, &y, plots)];
    }
    x.min = dots(&plots).map(|dot| dot.x).reduce(f64::min);
    x.max = dots(&plots).map(|dot| dot.x).reduce(f64::max);
    y.max = dots(&plots).map(|dot| HEADROOM * dot.y).reduce(f64::max);
    if y.scale == Scale::Log {
        let shares = dots(&plots).map(|dot| dot.y).filter(|&share| share > 0.0);
        y.min = shares.reduce(f64::min).map(|least| least / 2.0);
    }
    let mut panels = Vec::new();
    for mut plot in plots {
        let title = std::mem::take(&mut plot.label);
        panels.push(Panel {
            title,
            ..panel(&x, &y, vec![plot])
        });
    }
    panels
}
