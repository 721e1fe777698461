//! What to run when a sweep decides nothing: a range, and the trials or tables
//! that it needs. Each setting is TOML between backticks.

use elect_algorithms::catalogue::{ID_SPACE, IDS, TABLE_SEED};
use elect_config::{AUTO_DEVICE_UP_TO, Catalogue};
use elect_maths::{log2, log10, powi, square};

use super::candidates::{LAW, PAST_A_STAIR_AS_A_FACTOR, factor, greatest, least};
use super::explanation::in_words;
use super::stretch::Extent;
use super::thresholds::CLOSE_MISS;
use super::widest::{Span, admitted};
use super::{LawClaim, LawFit, ONE_STANDARD_ERROR, relative_error};
use crate::data::{Observation, SamplingError, Series};
use crate::formula::Magnitude;

/// Means that are known to this share add little to the teeth.
const WANTED_ERROR: f64 = 0.015;

/// For a point whose trials are too few to show their spread.
const TRIALS_TO_SEE_A_SPREAD: f64 = 30.0;

/// More would take longer than anyone waits.
const MOST_TRIALS: f64 = 1e5;

/// One table's worst set is noise that no trial shows. This many average it out.
const TABLES: usize = 8;

impl LawClaim {
    /// If `fit` of `series` is inconclusive, adds what would decide it, if
    /// another sweep might.
    pub fn advise(&self, fit: &mut LawFit<'_>, series: &Series<'_>, catalogue: &Catalogue) {
        if fit.wants_another_sweep {
            let judged = Self {
                metric: fit.metric.clone(),
                ..self.clone()
            };
            let advice = judged.advice(series, &fit.series, catalogue);
            let advice = advice.unwrap_or("sweep a wider range, with more points".into());
            fit.finding.reason += &format!("; {advice}");
        }
    }

    /// `series` has the usable levels of `swept`. `None` if nothing is known of
    /// what the axis admits.
    fn advice(
        &self,
        swept: &Series<'_>,
        series: &Series<'_>,
        catalogue: &Catalogue,
    ) -> Option<String> {
        let axis = match self.along.iter().find(|&key| key == ID_SPACE.name) {
            Some(id_space) => id_space,
            None => self.along.first()?,
        };
        let point = widest_point(series, axis)?;
        let given = log2_values(swept, axis)?;
        let spans = admitted(catalogue, point, axis, (least(&given), greatest(&given)));
        let span = next_span(spans, &given)?;

        let mut settings = Vec::new();
        if !is_covered(&span, &given) {
            settings.push(format!("`{axis} = {}`", span.toml()));
            settings.extend(lifted_limits(series, axis, &span));
        }
        settings.extend(self.more_samples(series));
        let doubt = self.doubt(point, axis, &span);
        Some(match (settings.is_empty(), doubt) {
            (false, None) => format!("try {}", settings.join(" and ")),
            (false, Some(doubt)) => format!("try {}; but {doubt}", settings.join(" and ")),
            (true, Some(doubt)) => doubt,
            (true, None) => format!(
                "no other range would decide it, since this is about the widest that {} admits; \
                 a `within` check can still test a bound",
                point.algorithm()
            ),
        })
    }

    /// Why even `span` may not decide, if its sizes alone show that.
    fn doubt(&self, point: &Observation, axis: &str, span: &Span) -> Option<String> {
        let mut bits = span.bits();
        let extent = self.extent(point, bits.clone());
        let is_short = matches!(extent, Extent::Devices(_)) && !extent.is_long(0);
        if !is_short {
            bits.drain(..extent.first());
        }
        let candidates = self.candidates(bits.len(), &|level, column| {
            if column == axis {
                Some(Magnitude::from_log2(bits[level]))
            } else {
                point.magnitude(column)
            }
        });
        let (algorithm, law) = (point.algorithm(), candidates.get(LAW)?);
        if !self.law.is_constant() && !law.varies() {
            return None;
        }
        let lookalike = candidates[LAW + 1..].iter().find(|rival| {
            let hides = rival.varies()
                && factor(&law.values) < PAST_A_STAIR_AS_A_FACTOR
                && (is_short || !rival.passes_a_stair());
            hides || !law.is_separable_from(rival)
        });
        if let Some(rival) = lookalike {
            let (law, rival) = (in_words(&law.name), in_words(&rival.name));
            return Some(format!(
                "no range of {axis} that {algorithm} admits is wide enough \
                 to confirm {law} against {rival}"
            ));
        }
        is_short.then(|| {
            let percent = 100.0 * CLOSE_MISS;
            format!(
                "on the sizes that {algorithm} admits, a verdict needs a law \
                 that fits within {percent}%"
            )
        })
    }

    /// The setting that would bring the noise down, if it is too high.
    fn more_samples(&self, series: &Series<'_>) -> Option<String> {
        let last = series.levels.last()?;
        let point = last.first();
        let has_one_set = point.text(IDS.name) != "random";
        if has_one_set && point.setting(TABLE_SEED.name).is_some() {
            let (key, top) = (TABLE_SEED.name, TABLES - 1);
            let setting = format!("`{key} = {{ from = 0, to = {top}, points = {TABLES} }}`");
            return (last.points().len() < TABLES).then_some(setting);
        }
        let mut needed = Vec::new();
        for level in &series.levels {
            let reading = level.reading(&self.metric, ONE_STANDARD_ERROR)?;
            let error = relative_error(&reading);
            needed.push(match reading.error {
                SamplingError::Absent => 0.0,
                SamplingError::Unknown => TRIALS_TO_SEE_A_SPREAD,
                SamplingError::Known => {
                    level.first().trials() as f64 * square(error / WANTED_ERROR)
                }
            });
        }
        needed.sort_by(f64::total_cmp);
        let typical = needed[needed.len() / 2].min(MOST_TRIALS);
        if typical <= point.trials() as f64 {
            return None;
        }
        let unit = powi(10.0, log10(typical).floor() as i32);
        Some(format!("`trials = {}`", (typical / unit).ceil() * unit))
    }
}

/// The point that a range must suit: that with the most devices if they need
/// IDs, and otherwise that at which the law is greatest.
fn widest_point<'a>(series: &Series<'a>, axis: &str) -> Option<&'a Observation> {
    if axis != ID_SPACE.name {
        return series.points().last();
    }
    let devices = |point: &Observation| point.log2_size("n").unwrap_or(0.0);
    series
        .points()
        .max_by(|a, b| devices(a).total_cmp(&devices(b)))
}

/// log₂ of `axis` at each level, if all are finite.
fn log2_values(series: &Series<'_>, axis: &str) -> Option<Vec<f64>> {
    let mut all = Vec::new();
    for level in &series.levels {
        let point = level.first();
        let bits = point.log2_size(axis).or(point.rank(axis).map(log2));
        all.push(bits.filter(|bits| bits.is_finite())?);
    }
    Some(all)
}

/// The widest of `spans` that is cheap, or that ends where the `given` values
/// do. If they cover that already, then the widest of all.
fn next_span(spans: impl Iterator<Item = Span>, given: &[f64]) -> Option<Span> {
    let mut widest = None;
    for span in spans {
        if !span.needs.long_wait || span.to <= greatest(given) {
            let is_no_gain = is_covered(&span, given) || span.to < greatest(given);
            return Some(widest.filter(|_| is_no_gain).unwrap_or(span));
        }
        widest.get_or_insert(span);
    }
    widest
}

/// Whether the `given` values are as wide and dense as `span`, or nearly.
fn is_covered(span: &Span, given: &[f64]) -> bool {
    // Any range as dense has a value within half a step. One with as many
    // values may space them unevenly.
    let steps = if given.len() < span.points as usize {
        0.55
    } else {
        1.0
    };
    let reach = steps * span.step();
    let is_near = |a: f64, b: f64| (span.height(a) - span.height(b)).abs() <= reach;
    let mut wanted = span.bits().into_iter();
    wanted.all(|wanted| given.iter().any(|&bits| is_near(bits, wanted)))
}

/// The settings of `series` that would stop `span` from running to its end.
fn lifted_limits(series: &Series<'_>, axis: &str, span: &Span) -> Vec<String> {
    let mut settings = Vec::new();
    let is_held_to_devices = series.points().any(|point| {
        point.text("engine") == "device"
            && point.log2_size("n") > Some(log2(AUTO_DEVICE_UP_TO as f64))
    });
    if span.needs.cohort && is_held_to_devices {
        settings.push("`engine = \"auto\"`".into());
    }
    let is_cut_off = series
        .points()
        .any(|point| !point.is_silent() && point.setting("max_rounds").is_some());
    if is_cut_off && axis != "max_rounds" {
        settings.push("no `max_rounds`".into());
    }
    settings
}
