//! Chooses few, round ticks whose labels do not touch.
//!
//! plotters' own key points take no account of how wide their labels are.

use super::coordinate::{self, Coordinate};
use super::number::{self, Decimal};
use crate::Scale;
use crate::page::text::Text;

pub const SIZE: f64 = 80.0;
const MOST_TICKS: usize = 7;
/// Up to 2^(2^6), a tower reads better with its exponent written out.
const SHORT_TOWER: f64 = 7.0;

/// A value and its label.
type Tick = (f64, Text);

/// Positions and their labels.
type Candidate = Vec<(f64, String)>;

/// An axis on the page.
#[derive(Clone, Copy)]
pub struct Ruler {
    pub length: f64,
    /// How much of the length a label takes, with the room around it.
    pub extent: fn(&Text) -> f64,
}

impl Ruler {
    pub fn horizontal(length: f64) -> Self {
        Self {
            length,
            extent: |text| text.width + 60.0,
        }
    }

    /// For labels that were chosen before the axis was shortened.
    pub fn tight(length: f64) -> Self {
        Self {
            length,
            extent: |text| text.width + 15.0,
        }
    }

    /// Also for a horizontal axis whose labels are turned.
    pub fn vertical(length: f64) -> Self {
        Self {
            length,
            extent: |text| text.height + 6.0,
        }
    }

    /// The ticks that the axis asks for, or else the densest round ones that
    /// fit. The names of categories wrap at `name_width`, in `most_lines`.
    pub fn ticks(self, coordinate: &Coordinate, name_width: f64, most_lines: usize) -> Vec<Tick> {
        let mut ticks = Vec::new();
        if let Scale::Categories(names) = &coordinate.axis.scale {
            for (index, name) in names.iter().enumerate() {
                ticks.push((
                    index as f64,
                    Text::fitted(name, SIZE, name_width, most_lines),
                ));
            }
        } else {
            for tick in &coordinate.axis.ticks {
                ticks.push((tick.value, Text::fitted(&tick.label, SIZE, name_width, 1)));
            }
        }
        ticks.retain(|&(value, _)| value.is_finite() && coordinate.shows(value));
        if ticks.is_empty() {
            ticks = self.round_ticks(coordinate);
        }
        if let Some(least) = coordinate.floor {
            let value = if coordinate.axis.scale == Scale::Tower {
                1
            } else {
                0
            };
            let sign = if least < 0.0 { "≤ " } else { "" };
            ticks.insert(0, (0.0, Text::new(&format!("{sign}{value}"), SIZE)));
        }
        self.thinned(coordinate, ticks)
    }

    /// Drops each tick whose label would touch the one before.
    pub fn thinned(self, coordinate: &Coordinate, mut ticks: Vec<Tick>) -> Vec<Tick> {
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        ticks.dedup_by(|tick, before| !self.are_apart(coordinate, before, tick));
        ticks
    }

    fn round_ticks(self, coordinate: &Coordinate) -> Vec<Tick> {
        let mut sparsest = Vec::new();
        for candidate in candidates(coordinate) {
            let mut ticks = Vec::new();
            for (position, label) in candidate {
                let value = coordinate::value(&coordinate.axis.scale, position);
                if coordinate.shows(value) {
                    ticks.push((value, Text::new(&label, SIZE)));
                }
            }
            if ticks.len() < 2 {
                continue;
            }
            let mut pairs = ticks.windows(2);
            if ticks.len() <= MOST_TICKS
                && pairs.all(|pair| self.are_apart(coordinate, &pair[0], &pair[1]))
            {
                return ticks;
            }
            sparsest = ticks;
        }
        sparsest
    }

    fn are_apart(self, coordinate: &Coordinate, a: &Tick, b: &Tick) -> bool {
        let distance = (coordinate.share(b.0) - coordinate.share(a.0)) * self.length;
        distance >= (self.extent)(&a.1).midpoint((self.extent)(&b.1))
    }
}

/// In order of preference.
fn candidates(coordinate: &Coordinate) -> Vec<Candidate> {
    let Coordinate {
        low, high, whole, ..
    } = *coordinate;
    let scale = &coordinate.axis.scale;
    let mut candidates = match scale {
        Scale::Linear | Scale::Categories(_) => linear(low, high, whole),
        Scale::Log => logarithmic(low, high, whole),
        Scale::PowerOfTwo => exponents(low, high, |_, exponent| format!("2^{{{exponent}}}")),
        Scale::Tower if low > -1.0 && high < SHORT_TOWER => exponents(low, high, short_tower),
        Scale::Tower => exponents(low, high, |_, level| format!("2^{{2^{{{level}}}}}")),
    };
    if *scale == Scale::Tower && high.floor() - low.ceil() < 2.0 && low > 0.0 && high < SHORT_TOWER
    {
        // Two ticks are too few to read by, so the exponents get smaller steps.
        let mut finer = exponents(low.exp2(), high.exp2(), |_, exponent| {
            format!("2^{{{exponent}}}")
        });
        finer.retain(|candidate| candidate.len() > 2);
        for (position, _) in finer.iter_mut().flatten() {
            *position = position.log2();
        }
        candidates.splice(..0, finer);
    }
    // Limits may leave no two whole exponents between them.
    if matches!(scale, Scale::PowerOfTwo | Scale::Tower) && high - low < 2.0 {
        for mut candidate in linear(low, high, false) {
            for (_, label) in &mut candidate {
                *label = format!("2^{{{label}}}");
                if *scale == Scale::Tower {
                    *label = format!("2^{{{label}}}");
                }
            }
            candidates.push(candidate);
        }
    }
    candidates
}

/// 2^(2^`level`), with its exponent written out.
fn short_tower(level: f64, _: &str) -> String {
    let exponent = 1u32 << level as u32;
    if exponent <= 8 {
        (1u32 << exponent).to_string()
    } else {
        format!("2^{{{exponent}}}")
    }
}

fn labelled(numbers: &[Decimal], position: fn(f64) -> f64) -> Candidate {
    numbers
        .iter()
        .map(|number| position(number.value()))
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
        let [least, most] = [low, high].map(|end| coordinate::value(&Scale::Log, end));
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
