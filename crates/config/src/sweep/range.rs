//! A range from `from` to `to` with some `spacing`: so many `points`, or as many
//! as a `step` gives.
//!
//! A cost that is a staircase in n can look smooth on an even grid. So a range
//! may be drawn at random, or moved to either edge of each stair with `times`.

use elect_algorithms::catalogue::{Kind, Value};
use elect_algorithms::{Size, is_rounded_power, parse_real};
use elect_maths::log2;
use elect_messages::Result;
use elect_numbers::{Amount, Formula};

use super::{points, step};
use crate::document::Node;
use crate::limits::{MAX_POINTS, too_many_points};

/// What the values are evenly spaced in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    Linear,
    Log,
    LogLog,
}

const SPACINGS: [(&str, Spacing); 3] = [
    ("linear", Spacing::Linear),
    ("log", Spacing::Log),
    ("loglog", Spacing::LogLog),
];

/// A value that a config gives.
#[derive(Clone)]
pub(super) struct Given<T> {
    pub value: T,
    /// Whether it was rounded from a power, and not written out.
    pub is_rounded: bool,
}

/// What a range has, whichever way its values are placed.
pub(super) struct Range<'a> {
    pub node: Node<'a>,
    pub kind: Kind,
    pub from: Given<Value>,
    pub to: Given<Value>,
    pub spacing: Spacing,
}

impl Given<Value> {
    /// A value that is written out.
    pub fn parse(node: &Node<'_>, kind: Kind) -> Result<Self> {
        Ok(Self {
            value: node.parse(|text| kind.parse(text))?,
            is_rounded: is_rounded_power(&node.text()?),
        })
    }

    /// 0 if it is no number.
    pub fn amount(&self) -> Amount {
        match &self.value {
            Value::Size(size) => size.into(),
            &Value::Count(count) => Amount::whole(count),
            &Value::Real(real) => Amount::typed_as(real),
            _ => Amount::whole(0),
        }
    }
}

/// The value of `kind` that is nearest to `amount`. It may be out of range.
pub(super) fn nearest(amount: &Amount, kind: Kind) -> Option<Value> {
    match kind {
        Kind::Size => amount.to_size().ok().map(Value::Size),
        Kind::Count { .. } => {
            let count = amount.to_size().ok()?.to_u128()?;
            count.try_into().ok().map(Value::Count)
        }
        _ => Some(Value::Real(amount.to_f64())),
    }
}

/// All the values of the range at `node`, from one end to the other.
pub(super) fn values(node: &Node<'_>, kind: Kind) -> Result<Vec<Given<Value>>> {
    let fields = node
        .fields()?
        .only(&["from", "to", "points", "step", "spacing", "seed", "times"])?;
    let spacing = fields.optional("spacing", |node| node.choice(&SPACINGS))?;
    let range = Range {
        node: *node,
        kind,
        from: end(&fields.require("from", "from = 16")?, kind)?,
        to: end(&fields.require("to", "to = 16")?, kind)?,
        spacing: spacing.unwrap_or(Spacing::Linear),
    };
    range.check_spacing()?;
    let values = match fields.get("step") {
        Some(step) => step::values(&range, &step, &fields)?,
        None => points::values(&range, &fields)?,
    };
    let factors = fields.each("times", |node| factor(node, kind))?;
    if factors.is_empty() {
        return Ok(values);
    }
    if factors.len() * values.len() > MAX_POINTS {
        return Err(too_many_points(node.place));
    }
    let mut products = Vec::new();
    for given in &values {
        for &factor in &factors {
            products.push(range.multiplied(given, factor)?);
        }
    }
    Ok(products)
}

fn end(node: &Node<'_>, kind: Kind) -> Result<Given<Value>> {
    if Formula::parse(&node.text()?).is_some() {
        return Err(node.error(
            "a range cannot depend on n; give a number, or a list such as [\"n\", \"2 n\"] for the range",
        ));
    }
    Given::parse(node, kind)
}

impl Range<'_> {
    fn check_spacing(&self) -> Result<()> {
        for end in [self.from.amount(), self.to.amount()] {
            let (suits, mend) = match self.spacing {
                Spacing::Linear => (
                    matches!(end, Amount::Exact(_)),
                    "a linear range needs whole ends up to 2^4096; use spacing = \"log\"",
                ),
                Spacing::Log => (
                    end.log2().is_finite(),
                    "a log range needs ends above 0; use spacing = \"linear\"",
                ),
                Spacing::LogLog => (
                    end.log2() > 0.0,
                    "a loglog range needs ends above 1; use another spacing",
                ),
            };
            if !suits {
                return Err(self.node.error(mend));
            }
        }
        Ok(())
    }

    pub fn has_rounded_end(&self) -> bool {
        self.from.is_rounded || self.to.is_rounded
    }

    fn multiplied(&self, given: &Given<Value>, factor: f64) -> Result<Given<Value>> {
        if factor == 1.0 {
            return Ok(given.clone());
        }
        let size = given.amount();
        let exact = size.times(&Amount::typed_as(factor));
        let is_exact = exact.is_whole() && exact.is_round();
        let product = if is_exact {
            exact.to_size()
        } else {
            Size::from_log2(size.log2() + log2(factor))
        };
        match product {
            Ok(product) if product.log2() >= 1.0 => Ok(Given {
                value: Value::Size(product),
                is_rounded: given.is_rounded || !is_exact,
            }),
            _ => Err(self.node.error(format!(
                "{} times {factor} is not from 2 to 2^2^48; narrow the range, or change `times`",
                given.value
            ))),
        }
    }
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
