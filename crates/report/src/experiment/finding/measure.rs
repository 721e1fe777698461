//! The numbers of a sentence, rounded and with their margins.
//!
//! Each function gives the text, or else why the results hold no such number. A
//! bound is never passed off as a value.

use elect_maths::{log10, powf};
use elect_messages::{number, plus_minus};
use elect_verdicts::rules::lead::{Entry, Standing};
use elect_verdicts::{Formula, Level, Observation, Reading, SamplingError, Series};

use super::quantity::{OfLaw, OfMetric, OfPair, Quantity};
use crate::comparison::sleep::{Order, order};
use crate::comparison::{Axis, Field, Lap, Race, Selection};
use crate::conclusion::JudgedCheck;
use crate::experiment::table::rough;

/// A bound that is rounded outwards keeps this many significant digits.
const BOUND_DIGITS: f64 = 3.0;

/// A value that passes a round number by less than this share of it does so by
/// the rounding of floats.
const ROUNDING: f64 = 1e-12;

/// Two digits of a ratio hide a margin that is less than this share of it.
const UNSEEN_IN_A_RATIO: f64 = 0.005;

/// The value of `key` at all `points`, or its least and its greatest.
pub(super) fn range(points: &[&Observation], key: &str) -> Result<String, String> {
    if let Some(point) = points.iter().find(|point| point.setting(key).is_none()) {
        return Err(format!("{} has no `{key}`; narrow `where`", point.name()));
    }
    let mut rising = points.to_vec();
    let rank = |point: &Observation| point.rank(key).unwrap_or(0.0);
    rising.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let keys = [key.to_owned()];
    let mut values: Vec<String> = rising.iter().map(|own| Axis(&keys).place(own)).collect();
    values.dedup();
    match &values[..] {
        [] => Err("no point is selected; widen `where`".into()),
        [only] => Ok(only.clone()),
        [first, .., last] if rising[0].rank(key).is_some() => Ok(format!("{first} to {last}")),
        _ => Err(format!("`{key}` has several words; narrow `where` to one")),
    }
}

/// `points` are some of the check's. If it has a law, they are one series.
pub(super) fn of_check(
    quantity: &Quantity,
    judged: &JudgedCheck<'_>,
    mut points: Vec<&Observation>,
) -> Result<String, String> {
    let is_among = |name: &String| points.iter().any(|point| point.name() == name);
    let mut series = judged.result.series.iter();
    let series = series.find(|series| series.judged.first().is_some_and(is_among));
    if judged.check.law().is_some() {
        // A verdict says nothing of the sizes that it left out.
        let names = series.map_or(&[][..], |series| &series.judged);
        points.retain(|point| names.iter().any(|name| name == point.name()));
    }
    let wanted = match quantity {
        Quantity::Key(key) => return range(&points, key),
        Quantity::Law(wanted) => wanted,
        _ => unreachable!("`offers` refuses the rest"),
    };
    let constants = series.and_then(|series| series.constants.as_ref());
    let (Some(series), Some(constants), Some(law)) = (series, constants, judged.check.law()) else {
        return Err("no line could be fitted".into());
    };
    let mut text = match (wanted, constants.band) {
        (OfLaw::Slope, _) => plus_minus(constants.b.value, constants.b.margin),
        (OfLaw::Intercept, _) => plus_minus(constants.a.value, constants.a.margin),
        (OfLaw::Band, Some(band)) => band.text(law),
        (OfLaw::Band, None) => constants.line_text(),
    };
    if series.is_on_searched_sets {
        text += " (on searched sets, which are lower estimates of the worst)";
    }
    if constants.is_on_one_edge {
        text += " (where log n is a power of two; other sizes may cost more)";
    }
    Ok(text)
}

pub(super) fn of_metric(
    wanted: OfMetric,
    field: &Field<'_>,
    metric: &Formula,
) -> Result<String, String> {
    let (mut shown, mut low, mut high) = (Vec::new(), f64::INFINITY, f64::NEG_INFINITY);
    for level in field.ours.iter().flat_map(|series| &series.levels) {
        let reading = sound(level, metric)?;
        shown.extend(level.shown(metric));
        low = low.min(reading.low);
        high = high.max(reading.high);
        let is_open = match wanted {
            OfMetric::AtLeast => reading.may_be_less() || !low.is_finite(),
            OfMetric::AtMost => reading.may_be_more() || !high.is_finite(),
            _ => false,
        };
        if is_open {
            let name = level.first().name();
            return Err(format!("{metric} has no finite bound at {name}"));
        }
    }
    shown.sort_by(|a, b| a.value.total_cmp(&b.value));
    let (Some(least), Some(greatest)) = (shown.first(), shown.last()) else {
        return Err("no point is selected".into());
    };
    Ok(match wanted {
        OfMetric::Value | OfMetric::Least => least.text(),
        OfMetric::Greatest => greatest.text(),
        OfMetric::AtLeast => number(0.0 - rounded_up(-low)),
        OfMetric::AtMost => number(rounded_up(high)),
    })
}

/// `metric` at `level`, unless it is missing or only bounded there.
fn sound(level: &Level<'_>, metric: &Formula) -> Result<Reading, String> {
    let name = level.first().name();
    match Entry::shown(level, metric) {
        None => Err(format!("{metric} has no value at {name}")),
        Some(entry) if entry.is_partly_known() => {
            Err(format!("only a bound on {metric} is known at {name}"))
        }
        Some(entry) => Ok(entry.reading),
    }
}

fn rounded_up(value: f64) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    let unit = powf(10.0, log10(value.abs()).floor() + 1.0 - BOUND_DIGITS);
    ((value - ROUNDING * value.abs()) / unit).ceil() * unit
}

pub(super) fn of_pair(
    wanted: OfPair,
    selection: &Selection,
    [ours, rival]: [&Series<'_>; 2],
) -> Result<String, String> {
    let (axis, metric) = (selection.axis(), &selection.metric);
    let shared = axis.shared(ours, rival);
    let race = Race::new(axis, ours, rival, metric);
    if wanted != OfPair::BreakEven && race.laps.len() < shared.len() {
        return Err(format!("{metric} has no value at some sizes"));
    }
    match wanted {
        OfPair::LessFrom => crossover(&race, Standing::Less),
        OfPair::MoreFrom => crossover(&race, Standing::More),
        OfPair::Ratio => ratio(&race),
        OfPair::BreakEven => match shared.first().and_then(|(a, b)| order(a, b)) {
            Some(Order::Changes(even)) if even.favours_first_below => Ok(format!(
                "{} mW ({} to {})",
                rough(even.power),
                rough(even.low),
                rough(even.high)
            )),
            _ => Err("the series is not surely cheaper below some power and dearer above".into()),
        },
    }
}

/// The size from which the series stands so, at every larger size sampled.
fn crossover(race: &Race<'_>, standing: Standing) -> Result<String, String> {
    let (_, settled) = race.split_at_crossover();
    let Some(first) = settled.first().filter(|lap| lap.standing == standing) else {
        return Err("the two do not stand so at the largest size".into());
    };
    let mut text = race.place(first);
    if let Some(gap) = race.last_gap() {
        let end = race.place(gap);
        text += &format!(" (sizes that were not sampled could reverse this, up to {end})");
    }
    Ok(text)
}

/// The series' value over the rival's, at its least and its greatest.
fn ratio(race: &Race<'_>) -> Result<String, String> {
    let mut ratios = Vec::new();
    for lap in &race.laps {
        let Some(ratio) = ratio_at(lap) else {
            let place = race.place(lap);
            return Err(format!(
                "at {place}, one of the two is infinite, only bounded, or not surely positive"
            ));
        };
        ratios.push(ratio);
    }
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut ends = Vec::new();
    for (_, text) in ratios.first().into_iter().chain(ratios.last()) {
        ends.push(text.as_str());
    }
    ends.dedup();
    Ok(ends.join(" to "))
}

fn ratio_at(lap: &Lap<'_>) -> Option<(f64, String)> {
    for entry in [&lap.ours, &lap.theirs] {
        if entry.is_partly_known() || entry.reading.is_infinite() || entry.reading.low <= 0.0 {
            return None;
        }
    }
    let (ours, theirs) = (lap.ours.reading, lap.theirs.reading);
    let ratio = ours.value / theirs.value;
    let margin = (ours.high / theirs.low - ratio).max(ratio - ours.low / theirs.high);
    let text = if [ours.error, theirs.error].contains(&SamplingError::Unknown) {
        format!("{} ± ?", rough(ratio))
    } else if margin < UNSEEN_IN_A_RATIO * ratio {
        rough(ratio)
    } else {
        plus_minus(ratio, margin)
    };
    margin.is_finite().then_some((ratio, text))
}
