//! Compares the two halves of a range: whether they refute an order, and what
//! doubt they leave of it.
//!
//! The curves are staircases, so the ratio of a metric to its true order rises
//! and falls. Neither one high ratio nor one step is evidence about growth.

use crate::data::Reading;

/// So that no half rests on one point.
pub(super) const LEAST_IN_A_HALF: usize = 2;

/// The order grows at least this much past the lower half, and so would the
/// constant of a metric that is really its square.
pub(super) const LEAST_LEVER: f64 = 4.0;

/// The bound stands if the upper half needs at most this many times the lower
/// half's constant. That leaves room for a schedule that doubles in jumps.
const STANDS_UP_TO: f64 = 2.0;

/// It can fall beyond this many times. The gap between the two keeps a near
/// miss from being called either way.
const FALLS_BEYOND: f64 = 4.0;

/// A slope that stays this much steeper is more than a line's. An extra
/// logarithm adds a fifth over the narrowest range from 16 up.
const STEEPER: f64 = 1.15;

/// Values within this factor are taken for one stair.
const LEVEL: f64 = 1.05;

/// A slope is measured over at least this much growth of the order, since over
/// less it is mostly noise or one step.
const SLOPE_BASE: f64 = 1.5;

/// A ratio is a record if it passes the last by this factor, at an order that
/// does too. The several points on one step then make one record.
const RECORD: f64 = 1.25;

/// A range may begin between two steps and end on a third, so two records can
/// be chance.
const LEAST_RECORDS: usize = 3;

/// Ratios in random order rise through so many points once in 720 times.
const LEAST_STEADY: usize = 6;

/// The order and the metric at one level.
pub(super) struct Measurement {
    pub order: f64,
    pub reading: Reading,
}

impl Measurement {
    fn low_ratio(&self) -> f64 {
        self.reading.low / self.order
    }

    fn high_ratio(&self) -> f64 {
        self.reading.high / self.order
    }
}

/// The least constant that serves the values at `levels`.
pub(super) fn constant_for(levels: &[Measurement]) -> f64 {
    greatest(levels.iter().map(|at| at.reading.value / at.order))
}

/// The levels by rising order, and the same in two parts.
pub(super) struct Halves<'a> {
    all: &'a [Measurement],
    pub lower: &'a [Measurement],
    pub upper: &'a [Measurement],
}

impl<'a> Halves<'a> {
    /// Splits at the middle level or at the geometric middle of the order,
    /// whichever is later, but so as to leave the lever. `None` if too few
    /// levels are that low.
    pub fn of(all: &'a [Measurement]) -> Option<Self> {
        let (first, last) = (all.first()?.order, all.last()?.order);
        let middle = all[(all.len() - 1) / 2]
            .order
            .max(first.sqrt() * last.sqrt());
        let split = middle.min(last / LEAST_LEVER);
        let below = all.partition_point(|at| at.order <= split);
        let (lower, upper) = all.split_at(below.min(all.len().saturating_sub(LEAST_IN_A_HALF)));
        (lower.len() >= LEAST_IN_A_HALF).then_some(Self { all, lower, upper })
    }

    /// Whether the constant grows far, again and again, and not because the
    /// lower half's points miss its steps.
    pub fn refute(&self) -> bool {
        let allowed = greatest(self.upper.iter().map(Measurement::low_ratio)) / FALLS_BEYOND;
        allowed > greatest(self.lower.iter().map(Measurement::high_ratio))
            && self.records() >= LEAST_RECORDS
            && (self.rises_steadily() || allowed > self.constant_between_lower_levels())
    }

    fn records(&self) -> usize {
        let mut records = 0;
        let (mut held_at, mut held) = (self.all[0].order, 0.0_f64);
        for at in self.all {
            if at.order >= RECORD * held_at && at.low_ratio() > RECORD * held {
                records += 1;
                held_at = at.order;
            }
            if at.order < RECORD * held_at {
                held = held.max(at.high_ratio());
            }
        }
        records
    }

    /// Whether the ratio never surely falls, from within the lower half on.
    fn rises_steadily(&self) -> bool {
        let length = LEAST_STEADY.max(self.upper.len() + 1);
        let Some(start) = self.all.len().checked_sub(length) else {
            return false;
        };
        let mut steps = self.all[start..].windows(2);
        steps.all(|pair| pair[1].high_ratio() >= pair[0].low_ratio())
    }

    /// The most that the lower half could need, if a rising metric took each
    /// step just after a level.
    fn constant_between_lower_levels(&self) -> f64 {
        let steps = self.all[..=self.lower.len()].windows(2);
        greatest(steps.map(|pair| pair[1].reading.high / pair[0].order))
    }

    /// Why the order is not confirmed, if it is not.
    pub fn doubt(&self) -> Option<&'static str> {
        let needed = greatest(self.upper.iter().map(Measurement::high_ratio));
        let lower = Vec::from_iter(self.lower.iter().map(Measurement::low_ratio));
        if self.lower.iter().any(|at| at.reading.high.is_infinite()) {
            Some("the lower half has no upper bound")
        } else if needed > STANDS_UP_TO * greatest(lower.iter().copied()) {
            Some("that may be growth, a stair or noise; widen the range, or add points or trials")
        } else if needed > STANDS_UP_TO * second_greatest(lower) {
            Some("but one point alone needs so much in the lower half; add points there")
        } else if self.is_one_stair() {
            Some(
                "but the metric is level in the upper half, as one stair of any law is; widen \
                 the range, or use `at_most`",
            )
        } else if self.may_steepen() {
            Some(
                "but the metric may rise more steeply in the upper half; widen the range, or add \
                 points or trials",
            )
        } else if self.has_a_tall_step() {
            Some("but the upper half is short beside one step of the metric; widen the range")
        } else {
            None
        }
    }

    fn is_one_stair(&self) -> bool {
        let start = self.lower[self.lower.len() - 1].reading;
        let mut readings = self.upper.iter().map(|at| at.reading);
        readings.all(|at| at.low <= LEVEL * start.high && start.low <= LEVEL * at.high)
    }

    /// An intercept makes the early ratios large, and can hide any growth. It
    /// does not change a slope from the first level.
    fn may_steepen(&self) -> bool {
        let (lower_least, lower_most) = self.slopes(self.lower);
        let (upper_least, upper_most) = self.slopes(self.upper);
        let last_quarter = &upper_least[upper_least.len() / 2..];
        // Of two slopes the first is too short to stand alone.
        let usual = if lower_most.len() > 2 {
            second_greatest(lower_most)
        } else {
            greatest(lower_most)
        };
        greatest(upper_most) > STANDS_UP_TO * greatest(lower_least)
            || last_quarter.iter().all(|&slope| slope > STEEPER * usual)
    }

    /// Whether one step past the lower half steepens the slope by more than the
    /// order grows there. The next such step may lie just past the range.
    fn has_a_tall_step(&self) -> bool {
        let levels = &self.all[self.lower.len() - 1..];
        let lever = levels[levels.len() - 1].order / levels[0].order;
        let (least, most) = self.slopes(levels);
        (1..least.len()).any(|at| least[at] > lever * most[at - 1].max(0.0))
    }

    /// The least and the most that the slope from the first level to each of
    /// `levels` can be.
    fn slopes(&self, levels: &[Measurement]) -> (Vec<f64>, Vec<f64>) {
        let first = &self.all[0];
        let (mut least, mut most) = (Vec::new(), Vec::new());
        for at in levels {
            if at.order >= SLOPE_BASE * first.order {
                let run = at.order - first.order;
                least.push((at.reading.low - first.reading.high) / run);
                most.push((at.reading.high - first.reading.low) / run);
            }
        }
        (least, most)
    }
}

/// It is at least 0.
fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// The greatest but one, unless there is only one. It is at least 0.
fn second_greatest(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    if values.len() > 1 {
        values.pop();
    }
    greatest(values)
}
