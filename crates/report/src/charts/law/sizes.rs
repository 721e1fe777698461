//! The top axis of a law's panel: the sizes at which the law has its values.

use elect_algorithms::catalogue::ID_SPACE;
use elect_figures::{Axis, Panel, Scale, Tick};
use elect_maths::{exp2, log2};
use elect_verdicts::{Formula, Magnitude, Observation, Series};

use super::LawChart;
use super::rivals::are_equal;
use super::words::with_minus_signs;
use crate::charts::dots;
use crate::charts::notation::axis_label;

/// Ticks are at least this share of the axis apart, which leaves room for a
/// tower of exponents on half a page.
const LEAST_GAP: f64 = 1.0 / 7.5;

/// A ladder has no more rungs, since they could not keep that gap.
const MOST_TICKS: usize = 8;

/// Ticks are tried at the multiples of each of these, as exponents.
const STEPS: [f64; 12] = [
    1.0, 2.0, 4.0, 5.0, 8.0, 10.0, 16.0, 20.0, 32.0, 64.0, 200.0, 1000.0,
];

/// Up to 2^10, a size is as short in digits.
const IN_DIGITS_UP_TO: f64 = 10.0;

/// The size that varies along a series.
#[derive(Clone, Copy)]
enum Size<'a> {
    Column(&'a str),
    /// N/n, where both vary.
    IdsPerDevice,
}

impl Size<'_> {
    fn bits(self, point: &Observation) -> Option<f64> {
        match self {
            Self::Column(column) => point.log2_size(column),
            Self::IdsPerDevice => Some(point.log2_size(ID_SPACE.name)? - point.log2_size("n")?),
        }
    }

    /// The value of `law` at a point like this `point`, but of so many `bits`.
    fn law_at(self, law: &Formula, point: &Observation, bits: f64) -> Option<f64> {
        let (varied, bits) = match self {
            Self::Column(column) => (column, bits),
            Self::IdsPerDevice => (ID_SPACE.name, bits + point.log2_size("n")?),
        };
        let value = law.evaluate(&|column| {
            if column == varied {
                Some(Magnitude::from_log2(bits))
            } else {
                point.magnitude(column)
            }
        });
        value.filter(|value| value.is_finite())
    }
}

/// A round size.
struct Rung {
    bits: f64,
    label: String,
}

/// `panel`, with the sizes of `series` above it if they can be read off the law.
pub(super) fn with_sizes(chart: &LawChart<'_>, mut panel: Panel, series: &Series<'_>) -> Panel {
    let has_dots = dots(&panel.series).next().is_some();
    let Some(top) = top_axis(chart, series, &panel.x.scale).filter(|_| has_dots) else {
        return panel;
    };
    // The grid then leads from each size to the law's value.
    let are_whole = top.ticks.iter().all(|tick| tick.value.fract() == 0.0);
    if panel.x.scale == Scale::Linear && are_whole && top.ticks.len() > 2 {
        panel.x.ticks = top.ticks.clone();
        for tick in &mut panel.x.ticks {
            tick.label = with_minus_signs(&tick.value.to_string());
        }
    }
    panel.top = Some(top);
    panel
}

/// The sizes of `series` along an axis of the law with this `scale`. `None`
/// unless one size alone sets the law's value at every level.
fn top_axis(chart: &LawChart<'_>, series: &Series<'_>, scale: &Scale) -> Option<Axis> {
    let (law, along) = (&chart.claim.law, &chart.claim.along);
    if law.is_constant() || law.as_column().is_some() {
        return None;
    }
    let mut sizes: Vec<Size<'_>> = along.iter().map(|key| Size::Column(key)).collect();
    sizes.push(Size::IdsPerDevice);
    let size = sizes
        .into_iter()
        .find(|&size| sets_the_law(size, law, series))?;
    let label = match size {
        Size::Column(column) => axis_label(chart.catalogue, &Formula::column(column)),
        Size::IdsPerDevice => "IDs for each device, N/n".into(),
    };
    Some(Axis {
        label,
        ticks: ticks(size, law, series, scale)?,
        ..Axis::default()
    })
}

/// Whether the law at each level is what it would be at the first, but for
/// `size`.
fn sets_the_law(size: Size<'_>, law: &Formula, series: &Series<'_>) -> bool {
    let Some(first) = series.points().next() else {
        return false;
    };
    series.points().all(|point| {
        let expected = size
            .bits(point)
            .and_then(|bits| size.law_at(law, first, bits));
        matches!((expected, point.finite_value(law)), (Some(a), Some(b)) if are_equal(a, b))
    })
}

/// The round sizes that leave the shortest stretch of the axis bare.
fn ticks(size: Size<'_>, law: &Formula, series: &Series<'_>, scale: &Scale) -> Option<Vec<Tick>> {
    let first = series.points().next()?;
    let bits: Vec<f64> = series
        .points()
        .filter_map(|point| size.bits(point))
        .collect();
    let least = bits.iter().copied().fold(f64::INFINITY, f64::min);
    let most = bits.iter().copied().fold(0.0, f64::max);
    let ends = [
        size.law_at(law, first, least)?,
        size.law_at(law, first, most)?,
    ];

    let (mut best, mut shortest) = (None, f64::INFINITY);
    for ladder in ladders(least, most) {
        let mut ticks = Vec::new();
        for Rung { bits, label } in ladder {
            ticks.extend(
                size.law_at(law, first, bits)
                    .map(|value| Tick { value, label }),
            );
        }
        if let Some(bare) = longest_gap(&ticks, ends, scale)
            && bare < shortest
        {
            (best, shortest) = (Some(ticks), bare);
        }
    }
    best
}

/// Lists of round sizes, of `least` to `most` bits: powers of two, towers, and
/// towers whose top doubles.
fn ladders(least: f64, most: f64) -> Vec<Vec<Rung>> {
    let mut ladders = Vec::new();
    for step in STEPS {
        ladders.push(multiples(step, least, most).map(power).collect());
    }
    let (low, high) = (log2(least.max(1.0)), log2(most.max(1.0)));
    for step in STEPS {
        ladders.push(multiples(step, low, high).map(tower).collect());
    }
    let doublings = multiples(1.0, log2(low.max(1.0)), log2(high.max(1.0)));
    ladders.push(doublings.map(exp2).map(tower).collect());
    ladders
}

/// Those from `low` to `high`, or none if they are too many.
fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    let count = ((high / step).floor() - first + 1.0) as usize;
    let count = if count > MOST_TICKS { 0 } else { count };
    (0..count).map(move |index| (first + index as f64) * step)
}

fn power(bits: f64) -> Rung {
    let label = if bits <= IN_DIGITS_UP_TO {
        exp2(bits).to_string()
    } else {
        format!("2^{{{bits}}}")
    };
    Rung { bits, label }
}

fn tower(top: f64) -> Rung {
    Rung {
        bits: exp2(top),
        label: format!("2^{{2^{{{top}}}}}"),
    }
}

/// The longest share of the axis between its `ends` that has no tick. `None`
/// if `ticks` are too few, too close or out of order.
fn longest_gap(ticks: &[Tick], ends: [f64; 2], scale: &Scale) -> Option<f64> {
    let place = |value: f64| {
        if *scale == Scale::Log {
            log2(value)
        } else {
            value
        }
    };
    let (start, end) = (place(ends[0]), place(ends[1]));
    let mut shares = Vec::new();
    for tick in ticks {
        shares.push((place(tick.value) - start) / (end - start));
    }
    let mut longest = shares.first()?.max(1.0 - shares.last()?);
    for pair in shares.windows(2) {
        let gap = pair[1] - pair[0];
        if gap.is_nan() || gap < LEAST_GAP {
            return None;
        }
        longest = longest.max(gap);
    }
    (ticks.len() > 1).then_some(longest)
}
