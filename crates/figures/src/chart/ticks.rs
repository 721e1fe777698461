//! Chooses few, round ticks whose labels do not touch.

use super::number::{self, Decimal};
use super::range::{FLOOR, Range};
use crate::Scale;
use crate::draw::text::Text;

pub const SIZE: f64 = 27.0;
const MOST_TICKS: usize = 7;
/// Up to 2^(2^6), a tower reads better with its exponent written out.
const SHORT_TOWER: f64 = 7.0;

#[derive(Clone)]
pub struct Tick {
    /// How far along the axis, from 0 to 1.
    pub share: f64,
    pub text: Text,
}

/// Coordinates and their labels.
type Candidate = Vec<(f64, String)>;

/// The densest round ticks that fit an axis of `length`, where a label takes up `extent`.
pub fn numeric(range: &Range, length: f64, extent: impl Fn(&Text) -> f64) -> Vec<Tick> {
    let tick = |share, label: &str| Tick {
        share,
        text: Text::new(label, SIZE),
    };
    let floor = range.has_floor.then(|| {
        tick(
            FLOOR,
            if *range.scale == Scale::Tower {
                "≤ 1"
            } else {
                "≤ 0"
            },
        )
    });
    let placed = |candidate: Candidate| -> Vec<Tick> {
        candidate
            .iter()
            .map(|(coordinate, label)| tick(range.share_at(*coordinate), label))
            .collect()
    };
    let mut options: Vec<_> = candidates(range).into_iter().map(placed).collect();
    options.retain(|ticks| ticks.len() >= 2);
    let fits = |ticks: &&Vec<Tick>| {
        ticks.len() <= MOST_TICKS
            && ticks
                .windows(2)
                .all(|pair| apart(&pair[0], &pair[1], length, &extent))
    };
    let chosen = options
        .iter()
        .find(fits)
        .or(options.last())
        .cloned()
        .unwrap_or_default();
    thinned(floor.into_iter().chain(chosen), length, extent)
}

/// Drops each tick whose label would touch the one before.
pub fn thinned(
    ticks: impl Iterator<Item = Tick>,
    length: f64,
    extent: impl Fn(&Text) -> f64,
) -> Vec<Tick> {
    let mut kept: Vec<Tick> = Vec::new();
    for tick in ticks {
        if kept
            .last()
            .is_none_or(|last| apart(last, &tick, length, &extent))
        {
            kept.push(tick);
        }
    }
    kept
}

fn apart(a: &Tick, b: &Tick, length: f64, extent: impl Fn(&Text) -> f64) -> bool {
    (b.share - a.share).abs() * length >= extent(&a.text).midpoint(extent(&b.text))
}

/// In order of preference.
fn candidates(range: &Range) -> Vec<Candidate> {
    let Range { low, high, .. } = *range;
    match range.scale {
        Scale::Linear | Scale::Categories(_) => linear(low, high, range.whole),
        Scale::Log => logarithmic(low, high, range.whole),
        Scale::PowerOfTwo => exponents(low, high, |_, exponent| format!("2^{{{exponent}}}")),
        Scale::Tower if low > -1.0 && high < SHORT_TOWER => exponents(low, high, |level, _| {
            let exponent = 1u32 << level as u32;
            if exponent <= 8 {
                (1u32 << exponent).to_string()
            } else {
                format!("2^{{{exponent}}}")
            }
        }),
        Scale::Tower => exponents(low, high, |_, level| format!("2^{{2^{{{level}}}}}")),
    }
}

fn labelled(numbers: &[Decimal], coordinate: fn(f64) -> f64) -> Candidate {
    numbers
        .iter()
        .map(|number| coordinate(number.value()))
        .zip(number::labels(numbers))
        .collect()
}

fn linear(low: f64, high: f64, whole: bool) -> Vec<Candidate> {
    let progressions = number::progressions(low, high, whole);
    progressions
        .iter()
        .map(|numbers| labelled(numbers, |value| value))
        .collect()
}

fn logarithmic(low: f64, high: f64, whole: bool) -> Vec<Candidate> {
    let is_inside = |number: &Decimal| (low..=high).contains(&number.value().log10());
    let decades = |digits: &[i64], stride: i32| -> Vec<Decimal> {
        (low.floor() as i32..=high.ceil() as i32)
            .filter(|exponent| exponent % stride == 0)
            .flat_map(|exponent| {
                digits
                    .iter()
                    .map(move |&digits| Decimal { digits, exponent })
            })
            .filter(is_inside)
            .collect()
    };
    let mut options = Vec::new();
    if high - low < 3.0 {
        options.extend([decades(&[1, 2, 5], 1), decades(&[1, 3], 1)]);
        options.retain(|numbers| numbers.len() >= 3);
    }
    if high - low < 1.2 {
        let (least, most) = (10f64.powf(low), 10f64.powf(high).min(f64::MAX));
        options.extend(number::progressions(
            least,
            most,
            whole && most - least >= 2.0,
        ));
        options
            .iter_mut()
            .for_each(|numbers| numbers.retain(is_inside));
    }
    options.extend([1, 2, 3, 5, 10, 20, 50, 100, 200].map(|stride| decades(&[1], stride)));
    options
        .iter()
        .map(|numbers| labelled(numbers, f64::log10))
        .collect()
}

/// Whole exponents in strides of 1, 2, 4, …; `label` gets each as a number and as text.
fn exponents(low: f64, high: f64, label: impl Fn(f64, &str) -> String) -> Vec<Candidate> {
    let mut options = if low.abs().max(high.abs()) > 1e5 {
        linear(low, high, true)
    } else {
        let multiples = |stride: f64| -> Candidate {
            let indices = (low / stride).ceil() as i64..=(high / stride).floor() as i64;
            let values = indices.map(|index| index as f64 * stride);
            values
                .map(|value| (value, value.to_string().replace('-', "−")))
                .collect()
        };
        let strides = (0..18).map(|doublings| f64::from(1 << doublings));
        strides
            .filter(|stride| (high - low) / stride < 20.0)
            .map(multiples)
            .collect()
    };
    for (value, text) in options.iter_mut().flatten() {
        *text = label(*value, text);
    }
    options
}
