//! The widest range of a key that an algorithm admits.
//!
//! Limits depend on the engine and on other keys, and a user's algorithm has its
//! own. So they are found by asking whether a config would be accepted.

use std::collections::BTreeMap;
use std::sync::Mutex;

use elect_algorithms::catalogue::{Fallback, ID_SPACE, IDS};
use elect_config::{Catalogue, Config, Document, Engine, Overrides, Point};
use elect_maths::{exp2, log2};

use super::stretch::LEAST_LOG_N;
use crate::data::Observation;

/// log₂ of the n that are tried as the top of a long range, as powers of two.
const LONG_TOPS: [i32; 7] = [48, 32, 24, 16, 13, 10, 8];

/// log₂ of the tops that are tried otherwise.
const TOPS: [i32; 13] = [120, 100, 64, 48, 32, 22, 20, 18, 16, 14, 12, 11, 10];

/// Past this many bits of N, no one method chooses the IDs at every size.
const MOST_BITS_OF_CHOSEN_IDS: i32 = 22;

/// A short range of n starts at 2 to this power.
const LEAST_BITS: f64 = 2.0;

/// A key that is no size moves by up to so many bits.
const MOST_BITS_FURTHER: i32 = 6;

/// Enough to average out teeth that triple a measurement. Their spacing is then
/// no whole number of stairs on any of the long ranges.
const POINTS: u32 = 60;

/// Where points are costly or must be whole numbers.
const FEW_POINTS: u32 = 16;

/// A trial on the device engine is costly if it takes longer.
const SECONDS_A_TRIAL: f64 = 0.01;

/// And so is a choice of IDs.
const SECONDS_A_CHOICE: f64 = 2.0;

/// What each config that was tried would take, or `None` if it is refused. A
/// refusal can take a second, and most series of a run ask the same.
static TRIED: Mutex<BTreeMap<String, Option<Needs>>> = Mutex::new(BTreeMap::new());

/// What it takes to run a point.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub cohort: bool,
    pub long_wait: bool,
    chosen_ids: bool,
}

impl Needs {
    fn of(point: &Point) -> Self {
        let cohort = point.engine == Engine::Cohort;
        Self {
            cohort,
            long_wait: point.seconds_to_choose_ids() > SECONDS_A_CHOICE
                || (!cohort && point.seconds > SECONDS_A_TRIAL),
            chosen_ids: point.chooses_ids(),
        }
    }
}

/// A range of a key. Its ends are logarithms to base 2.
pub(super) struct Span {
    pub from: f64,
    pub to: f64,
    pub points: u32,
    pub is_loglog: bool,
    /// Those of its far end.
    pub needs: Needs,
    /// Whether the key is a size, whose values are written as powers.
    is_size: bool,
}

impl Span {
    fn new(from: f64, to: f64, is_size: bool) -> Self {
        Self {
            from,
            to,
            points: POINTS,
            is_loglog: false,
            needs: Needs::default(),
            is_size,
        }
    }

    /// What the points are evenly spaced in, from log₂ of a value.
    pub fn height(&self, bits: f64) -> f64 {
        if self.is_loglog { log2(bits) } else { bits }
    }

    pub fn step(&self) -> f64 {
        (self.height(self.to) - self.height(self.from)) / f64::from(self.points - 1)
    }

    /// log₂ of each value.
    pub fn bits(&self) -> Vec<f64> {
        let mut all = Vec::new();
        for index in 0..self.points {
            let height = self.height(self.from) + self.step() * f64::from(index);
            all.push(if self.is_loglog { exp2(height) } else { height });
        }
        all
    }

    pub fn toml(&self) -> String {
        let (from, to, points) = (self.value(self.from), self.value(self.to), self.points);
        let spacing = if self.is_loglog { "loglog" } else { "log" };
        format!("{{ from = {from}, to = {to}, points = {points}, spacing = \"{spacing}\" }}")
    }

    fn value(&self, bits: f64) -> String {
        if self.is_size && self.is_loglog && bits > LEAST_LOG_N {
            format!("\"2^2^{}\"", log2(bits))
        } else if bits.abs() > LEAST_LOG_N && bits.fract() == 0.0 {
            format!("\"2^{bits}\"")
        } else {
            // Seven digits drop the noise that the logarithm left.
            let rounded = format!("{:.6e}", exp2(bits));
            rounded.parse().unwrap_or(f64::NAN).to_string()
        }
    }
}

/// The ranges of `axis` that can be run with the other settings of `point`,
/// the widest first. The series has the values from `low` to `high`, as
/// logarithms, and the law is greatest at that of `point`.
pub(super) fn admitted<'a>(
    catalogue: &'a Catalogue,
    point: &'a Observation,
    axis: &'a str,
    (low, high): (f64, f64),
) -> impl Iterator<Item = Span> + 'a {
    let spans = if point.log2_size(axis).is_some() {
        of_a_size(point, axis, low)
    } else {
        of_a_number(point, axis, low, high)
    };
    spans.into_iter().filter_map(move |mut span| {
        let far = if span.from < low && !span.is_size {
            span.from
        } else {
            span.to
        };
        span.needs = needs(config(catalogue, point, axis, &span.value(far))?, catalogue)?;
        if span.needs.chosen_ids || (axis == "n" && !span.needs.cohort) {
            span.points = FEW_POINTS;
        }
        Some(span)
    })
}

fn of_a_size(point: &Observation, axis: &str, low: f64) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut from = low.floor().max(1.0);
    let mut most = i32::MAX;
    if axis == "n" {
        from = LEAST_BITS;
        for top in LONG_TOPS {
            spans.push(Span {
                is_loglog: true,
                ..Span::new(LEAST_LOG_N, exp2(f64::from(top)), true)
            });
        }
    } else if axis == ID_SPACE.name {
        // Twice the devices, so that log(N/n) has a logarithm.
        from = point.log2_size("n").unwrap_or(0.0).ceil() + 1.0;
        if ["worst", "search"].contains(&point.text(IDS.name)) {
            most = MOST_BITS_OF_CHOSEN_IDS;
        }
    }
    for top in TOPS {
        if top <= most && f64::from(top) > from {
            spans.push(Span::new(from, f64::from(top), true));
        }
    }
    spans
}

fn of_a_number(point: &Observation, axis: &str, low: f64, high: f64) -> Vec<Span> {
    let grows_downwards = point.rank(axis).map(log2) == Some(low) && low < high;
    let mut spans = Vec::new();
    for further in (0..=MOST_BITS_FURTHER).rev() {
        // A range of many bits needs as many again to look any different.
        let further = f64::from(further) * ((high - low) / LEAST_LOG_N).floor().max(1.0);
        let (from, to) = if grows_downwards {
            (low - further, high)
        } else {
            (low, high + further)
        };
        spans.push(Span {
            points: FEW_POINTS,
            ..Span::new(from, to, false)
        });
    }
    spans
}

/// What the one point of the config `text` takes, unless it is refused.
fn needs(text: String, catalogue: &Catalogue) -> Option<Needs> {
    if let Some(&known) = TRIED.lock().ok()?.get(&text) {
        return known;
    }
    let path = "advice".into();
    let document = Document { path, text };
    let config = Config::parse(&document, catalogue, Overrides::default()).ok();
    let needs = config.and_then(|config| config.points.first().map(Needs::of));
    TRIED.lock().ok()?.insert(document.text, needs);
    needs
}

/// A config of `point`, with `value` for `axis`.
fn config(catalogue: &Catalogue, point: &Observation, axis: &str, value: &str) -> Option<String> {
    let name = point.algorithm();
    let mut algorithms = catalogue.algorithms().iter();
    let algorithm = algorithms.find(|algorithm| algorithm.name == name)?;
    let mut kept = vec!["n"];
    if point.is_silent() {
        kept.extend(["channel", "max_rounds"]);
    }
    for key in algorithm.keys {
        let text = point.setting(key.name).unwrap_or_default();
        let follows_n =
            key.fallback == Fallback::DeviceCount && point.text(key.name) == point.text("n");
        // A table of constants is stored by a name that no config can give.
        if !follows_n && key.kind.parse(&text).is_ok() {
            kept.push(key.name);
        }
    }
    let mut text = format!("[[sweep]]\nalgorithm = {name:?}\n{axis} = {value}\n");
    for key in kept.into_iter().filter(|&key| key != axis) {
        text += &format!("{key} = {:?}\n", point.setting(key)?);
    }
    Some(text)
}
