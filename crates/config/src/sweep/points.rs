//! The values of a range with so many `points`.
//!
//! A value that is exactly a round number is computed exactly. The others are
//! computed in floats, and their last digits are in the names of stored points,
//! so that arithmetic must never change.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Kind, Value};
use elect_channel::Streams;
use elect_maths::{exp2, log2};
use elect_messages::Result;
use elect_numbers::Amount;
use rand::RngExt;

use super::range::{Given, Range, Spacing, nearest};
use crate::document::Fields;
use crate::limits::MAX_POINTS;

/// A random range picks among so many even steps, which no sweep can tell from
/// a continuum.
const RANDOM_STEPS: u64 = 1 << 32;

pub(super) fn values(range: &Range<'_>, fields: &Fields<'_>) -> Result<Vec<Given<Value>>> {
    let fewest = if range.from.value == range.to.value {
        1
    } else {
        2
    };
    let points = fields
        .require("points", "points = 10, or a `step`")?
        .whole(fewest..=MAX_POINTS as u64)?;
    let (steps, places) = match fields.optional("seed", |node| node.whole(0..=u64::MAX))? {
        Some(seed) => (RANDOM_STEPS, random_places(seed, points)),
        None => (points - 1, (0..points).collect()),
    };
    let grid = Grid::new(range, steps);
    places.into_iter().map(|step| grid.value(step)).collect()
}

struct Grid<'a> {
    range: &'a Range<'a>,
    /// The even steps from one end to the other.
    steps: u64,
    ends: [Amount; 2],
    /// `to` over `from`.
    ratio: Amount,
    /// A number of which both ends are whole powers, and their exponents.
    powers: Option<(Amount, [Amount; 2])>,
}

impl<'a> Grid<'a> {
    fn new(range: &'a Range<'a>, steps: u64) -> Self {
        let (from, to) = (range.from.amount(), range.to.amount());
        let bases = [Amount::whole(2), Amount::whole(10), from.least_root()];
        let powers = bases.into_iter().find_map(|base| {
            let exponents = [from.exponent_of(&base)?, to.exponent_of(&base)?];
            Some((base, exponents))
        });
        Self {
            range,
            steps,
            ratio: to.over(&from),
            ends: [from, to],
            powers,
        }
    }

    /// The value after `step` steps. The two ends are exactly as written.
    fn value(&self, step: u64) -> Result<Given<Value>> {
        let range = self.range;
        if step == 0 {
            return Ok(range.from.clone());
        }
        if step == self.steps {
            return Ok(range.to.clone());
        }
        let landing = self.landing(step);
        let is_exact = landing.is_some() || range.spacing == Spacing::Linear;
        let value = match landing {
            Some(amount) => nearest(&amount, range.kind),
            None => self.interpolate(step),
        };
        match value {
            Some(value) if range.kind.admits(&value) => Ok(Given {
                value,
                is_rounded: !is_exact || range.has_rounded_end(),
            }),
            _ => Err(range
                .node
                .error("its ends are too close to tell its points apart; give a list")),
        }
    }

    /// The value after `step` steps, if it is a round number.
    fn landing(&self, step: u64) -> Option<Amount> {
        let share = Amount::whole(step).over(&Amount::whole(self.steps));
        if self.range.spacing == Spacing::Linear {
            return part_way(&self.ends, &share).filter(Amount::is_round);
        }
        if let Some((base, exponents @ [from, to])) = &self.powers {
            let exponent = match self.range.spacing {
                Spacing::LogLog => from.times(&to.over(from).raised_to(&share)),
                _ => part_way(exponents, &share)?,
            };
            return exponent.is_whole().then(|| base.raised_to(&exponent));
        }
        let value = self.ends[0].times(&self.ratio.raised_to(&share));
        let is_exact = match self.range.kind {
            Kind::Real { .. } | Kind::UpTo { .. } => matches!(value, Amount::Exact(_)),
            _ => value.is_whole(),
        };
        (is_exact && self.range.spacing == Spacing::Log).then_some(value)
    }

    fn interpolate(&self, step: u64) -> Option<Value> {
        match (&self.range.from.value, &self.range.to.value) {
            (Value::Size(from), Value::Size(to)) => self.size(from, to, step).map(Value::Size),
            (&Value::Count(from), &Value::Count(to)) => {
                self.count(from, to, step).map(Value::Count)
            }
            (&Value::Real(from), &Value::Real(to)) => self.real(from, to, step).map(Value::Real),
            _ => None,
        }
    }

    fn size(&self, from: &Size, to: &Size, step: u64) -> Option<Size> {
        if self.range.spacing == Spacing::Linear {
            return from.towards(to, step, self.steps);
        }
        Size::from_log2(self.exponent(from.log2(), to.log2(), step)?).ok()
    }

    fn count(&self, from: u64, to: u64, step: u64) -> Option<u64> {
        let size = self.size(&u128::from(from).into(), &u128::from(to).into(), step)?;
        let count = u64::try_from(size.to_u128()?).ok()?;
        Some(count.clamp(from.min(to), from.max(to)))
    }

    fn real(&self, from: f64, to: f64, step: u64) -> Option<f64> {
        if self.range.spacing == Spacing::Linear {
            return Some(self.linear(from, to, step));
        }
        let exponent = self.exponent(log2(from), log2(to), step)?;
        let value = exp2(exponent);
        // A power of two is exact already, however many digits it has.
        Some(if exponent.fract() == 0.0 {
            value
        } else {
            tidy(value)
        })
    }

    /// The logarithm of a value, from those of the two ends.
    fn exponent(&self, from: f64, to: f64, step: u64) -> Option<f64> {
        let exponent = if self.range.spacing == Spacing::LogLog {
            exp2(self.linear(log2(from), log2(to), step))
        } else {
            self.linear(from, to, step)
        };
        exponent
            .is_finite()
            .then(|| exponent.clamp(from.min(to), from.max(to)))
    }

    fn linear(&self, from: f64, to: f64, step: u64) -> f64 {
        tidy(from + (to - from) * step as f64 / self.steps as f64)
    }
}

fn part_way([from, to]: &[Amount; 2], share: &Amount) -> Option<Amount> {
    let span = to.plus(&from.negated()).ok()?;
    from.plus(&span.times(share)).ok()
}

/// In rising order. They depend on this seed alone, and not on the config's.
fn random_places(seed: u64, points: u64) -> Vec<u64> {
    let mut coins = Streams::new(seed, "range").trial(0);
    let mut places = Vec::new();
    for _ in 0..points {
        places.push(coins.random_range(0..=RANDOM_STEPS));
    }
    places.sort_unstable();
    places
}

/// Removes rounding noise, so that a range gives 0.3 where a list would, and
/// not 0.30000000000000004.
fn tidy(value: f64) -> f64 {
    let short: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if (short - value).abs() <= 1e-14 * value.abs() {
        short
    } else {
        value
    }
}
