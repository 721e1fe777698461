//! A range, such as `{ from = 4, to = "2^2^32", points = 31, spacing = "loglog"
//! }`.

use elect_algorithms::catalogue::{Kind, Value};
use elect_algorithms::{Size, is_rounded_power};
use elect_maths::{exp2, log2};
use elect_messages::Result;

use crate::document::Node;
use crate::limits::MAX_POINTS;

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

pub(super) struct Range<'a> {
    node: Node<'a>,
    kind: Kind,
    from: End,
    to: End,
    spacing: Spacing,
    /// One less than the number of values.
    pub steps: u64,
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
        let fields = node.fields()?.only(&["from", "to", "points", "spacing"])?;
        let from = End::parse(fields.require("from", "from = 16")?, kind)?;
        let to = End::parse(fields.require("to", "to = 16")?, kind)?;
        let fewest = if from.value == to.value { 1 } else { 2 };
        let points = fields
            .require("points", "points = 10")?
            .whole(fewest..=MAX_POINTS as u64)?;
        let spacing = fields.optional("spacing", |node| node.choice(&SPACINGS))?;
        Ok(Self {
            node: *node,
            kind,
            from,
            to,
            spacing: spacing.unwrap_or(Spacing::Linear),
            steps: points - 1,
        })
    }

    /// The value after `step` steps. The two ends are exactly as written.
    pub fn value(&self, step: u64) -> Result<Value> {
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
    pub fn is_rounded(&self, step: u64) -> bool {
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
