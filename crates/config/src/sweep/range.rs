//! A range: so many `points` between `from` and `to`, with some `spacing`.
//!
//! A cost that is a staircase in n can look smooth on an even grid. So a range
//! may be drawn at random, or moved to either edge of each stair with `times`.

use elect_algorithms::catalogue::{Kind, Value};
use elect_algorithms::{Size, is_rounded_power, parse_real};
use elect_channel::Streams;
use elect_maths::{exp2, log2};
use elect_messages::Result;
use rand::RngExt;

use crate::document::Node;
use crate::limits::{MAX_POINTS, too_many_points};

/// What the values are evenly spaced in.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    Log,
    LogLog,
}

const SPACINGS: [(&str, Spacing); 3] = [
    ("linear", Spacing::Linear),
    ("log", Spacing::Log),
    ("loglog", Spacing::LogLog),
];

/// A random range picks among so many even steps, which no sweep can tell from
/// a continuum.
const RANDOM_STEPS: u64 = 1 << 32;

/// A value that a config gives.
pub(super) struct Given<T> {
    pub value: T,
    /// Whether it was rounded from a power, and not written out.
    pub is_rounded: bool,
}

pub(super) struct Range<'a> {
    node: Node<'a>,
    kind: Kind,
    from: End,
    to: End,
    spacing: Spacing,
    /// The even steps from one end to the other.
    steps: u64,
    /// After how many steps each value lies.
    places: Vec<u64>,
    /// Each size is taken times each of these. Empty for the size itself.
    factors: Vec<f64>,
}

struct End {
    value: Value,
    is_rounded: bool,
}

impl End {
    fn parse(node: Node<'_>, kind: Kind) -> Result<Self> {
        Ok(Self {
            value: node.parse(|text| kind.parse(text))?,
            is_rounded: is_rounded_power(&node.text()?),
        })
    }
}

impl<'a> Range<'a> {
    pub fn parse(node: &Node<'a>, kind: Kind) -> Result<Self> {
        let fields = node
            .fields()?
            .only(&["from", "to", "points", "spacing", "seed", "times"])?;
        let from = End::parse(fields.require("from", "from = 16")?, kind)?;
        let to = End::parse(fields.require("to", "to = 16")?, kind)?;
        let fewest = if from.value == to.value { 1 } else { 2 };
        let points = fields
            .require("points", "points = 10")?
            .whole(fewest..=MAX_POINTS as u64)?;
        let spacing = fields.optional("spacing", |node| node.choice(&SPACINGS))?;
        let (steps, places) = match fields.optional("seed", |node| node.whole(0..=u64::MAX))? {
            Some(seed) => (RANDOM_STEPS, random_places(seed, points)),
            None => (points - 1, (0..points).collect()),
        };
        let factors = fields.each("times", |node| factor(node, kind))?;
        if factors.len() * places.len() > MAX_POINTS {
            return Err(too_many_points(node.place));
        }
        Ok(Self {
            node: *node,
            kind,
            from,
            to,
            spacing: spacing.unwrap_or(Spacing::Linear),
            steps,
            places,
            factors,
        })
    }

    /// All its values, from one end to the other.
    pub fn values(&self) -> Result<Vec<Given<Value>>> {
        let mut values = Vec::new();
        for &step in &self.places {
            let value = self.value(step)?;
            if self.factors.is_empty() {
                let is_rounded = self.is_rounded(step);
                values.push(Given { value, is_rounded });
                continue;
            }
            for &factor in &self.factors {
                values.push(Given {
                    value: self.multiplied(&value, factor)?,
                    is_rounded: true,
                });
            }
        }
        Ok(values)
    }

    fn multiplied(&self, value: &Value, factor: f64) -> Result<Value> {
        if factor == 1.0 {
            return Ok(value.clone());
        }
        if let Value::Size(size) = value
            && let Ok(product) = Size::from_log2(size.log2() + log2(factor))
            && product.log2() >= 1.0
        {
            return Ok(Value::Size(product));
        }
        Err(self.node.error(format!(
            "{value} times {factor} is not from 2 to 2^2^48; narrow the range, or change `times`"
        )))
    }

    /// The value after `step` steps. The two ends are exactly as written.
    fn value(&self, step: u64) -> Result<Value> {
        match self.interpolate(step) {
            Some(value) if self.kind.admits(&value) => {
                Ok(self.end(step).map_or(value, |end| end.value.clone()))
            }
            _ => Err(self.node.error(match self.spacing {
                Spacing::Linear => {
                    "a linear range needs whole ends up to 2^4096; use spacing = \"log\""
                }
                Spacing::Log => "a log range needs ends above 0; use spacing = \"linear\"",
                Spacing::LogLog => "a loglog range needs ends above 1; use another spacing",
            })),
        }
    }

    /// Whether that value was rounded from a power.
    fn is_rounded(&self, step: u64) -> bool {
        match self.end(step) {
            Some(end) => end.is_rounded,
            None => self.spacing != Spacing::Linear || self.from.is_rounded || self.to.is_rounded,
        }
    }

    fn end(&self, step: u64) -> Option<&End> {
        if step == 0 {
            Some(&self.from)
        } else if step == self.steps {
            Some(&self.to)
        } else {
            None
        }
    }

    /// `None` if the spacing does not suit the ends.
    fn interpolate(&self, step: u64) -> Option<Value> {
        match (&self.from.value, &self.to.value) {
            (Value::Size(from), Value::Size(to)) => self.size(from, to, step).map(Value::Size),
            (&Value::Count(from), &Value::Count(to)) => {
                self.count(from, to, step).map(Value::Count)
            }
            (&Value::Real(from), &Value::Real(to)) => self.real(from, to, step).map(Value::Real),
            _ => None,
        }
    }

    fn size(&self, from: &Size, to: &Size, step: u64) -> Option<Size> {
        if self.spacing == Spacing::Linear {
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
        if self.spacing == Spacing::Linear {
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
        let exponent = if self.spacing == Spacing::LogLog {
            exp2(self.linear(log2(from), log2(to), step))
        } else {
            self.linear(from, to, step)
        };
        exponent
            .is_finite()
            .then(|| exponent.clamp(from.min(to), from.max(to)))
    }

    fn linear(&self, from: f64, to: f64, step: u64) -> f64 {
        tidy(from + (to - from) * step as f64 / self.steps.max(1) as f64)
    }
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

fn factor(node: &Node<'_>, kind: Kind) -> Result<f64> {
    if kind != Kind::Size {
        return Err(node.error("only a size, such as n, can be multiplied; remove `times`"));
    }
    let factor = node.parse(parse_real)?;
    if factor <= 0.0 {
        return Err(node.error("give factors above 0, such as [0.5, 4]"));
    }
    Ok(factor)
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
